import { type Domain, pairsOf, roomFor } from '../constraints/domain.js';
import { exp } from '../core/elementary.js';
import type { Steps } from '../core/steps.js';
import { kernelBackend } from '../kernel/backend.js';
import { BlockedPairs } from '../kernel/blocked-pairs.js';
import { denseCounts, STRIP } from '../kernel/dense-strips.js';
import { type Address, SQUARED } from '../kernel/kernel.js';
import { NeighbourPairs } from '../kernel/neighbour-pairs.js';
import type { Pairs } from '../kernel/pairs.js';
import { SievedPairs } from '../kernel/sieved-pairs.js';
import type { Crew } from '../kernel/strip-sum.js';
import { chunkCount } from '../kernel/strips.js';
import { type PairWeights, tabulateFactors, WeightedPairs } from '../kernel/weighted-pairs.js';
import { stepsWithWorkspace, type Workspace } from '../kernel/workspace.js';
import { lastSinglePower, MOST_LISTED_DIMENSION } from '../plan/dense-descent.js';
import { meanCloseness, MOST_MULTIPLIERS, type Source } from './source.js';

/** From these sizes on, lists and single precision are worth their set-up. */
const LEAST_LISTED_SIZE = 40;
const LEAST_TUNED_SIZE = 140;
/** Integers save little on vectors of fewer rows, whose pulls also cancel more nearly than they can tell. */
const LEAST_INTEGER_ROWS = 12;
/** With fewer rows a list of neighbours soon takes over, and threads have nothing to share. */
const LEAST_SHARED_ROWS = 12;
/** Products are of integers while a term changes by at most this many times as much as a product. */
const MOST_INTEGER_GAIN = 1000;
/** A tile's pulls share one scale, so they are of integers only if none is this much steeper than is usual. */
const MOST_INTEGER_STEEPNESS = 8;
/** A list keeps the terms down to e to the minus this, of the largest. */
const LIST_DEPTH = 11;

interface PairSourceOptions {
  leading?: number;
  crew?: Crew;
}

/** A descent takes 19 to 29 arrays as long as its frame, with the default memory of steps. */
const ARRAYS_PER_DESCENT = 32;

/** Lends a descent the pairs of a domain, in a workspace with room for all that it will need. */
export function withPairSource<T>(
  domain: Domain,
  crew: Crew | undefined,
  descend: (source: PairSource) => Steps<T>,
): Steps<T> {
  return stepsWithWorkspace(
    (workspace) => descend(new PairSource(workspace, domain, { crew })),
    roomFor(domain, ARRAYS_PER_DESCENT),
  );
}

/** The pairs of a frame whose vectors are all written out. */
export class PairSource implements Source {
  dense: Pairs;
  private readonly tuned: boolean;
  private weights: { factorOf: PairWeights; tables: Address[]; largest: number } | undefined;
  private blocked: { pairs: Pairs; sums: BlockedPairs } | undefined;
  private whole: Pairs | undefined;
  private listed: { pairs: Pairs; list: NeighbourPairs } | undefined;

  constructor(
    readonly workspace: Workspace,
    readonly domain: Domain,
    private readonly options: PairSourceOptions = {},
  ) {
    const { leading } = options;
    this.tuned = isTunable(domain) && workspace.backend === 'simd' && !leading;
    this.dense = pairsOf(workspace, domain, { leading }, (...args) => new SievedPairs(...args));
  }

  /** From now on, each closeness is multiplied by its factor. */
  *weigh(factorOf: PairWeights): Steps<void> {
    let largest = 0;
    const tables = yield* tabulateFactors(this.dense, (i, j) => {
      const factor = factorOf(i, j);
      largest = Math.max(largest, factor);
      return factor;
    });
    this.weights = { factorOf, tables, largest };
    this.dense = new WeightedPairs(this.dense, tables);
  }

  coarse(): Pairs {
    return this.tuned ? this.single().pairs : this.dense;
  }

  *forPower(x: Address, largest: number, p: number): Steps<Pairs> {
    const listed = yield* this.neighbours(x, largest, p);
    if (listed || !this.tuned) return listed ?? this.dense;
    const { pairs, sums } = this.single();
    // How much the logarithm of a closeness as large as this changes with its product.
    const gainAt = (closeness: number): number =>
      sums.closenessOffset === SQUARED
        ? 2 / Math.sqrt(closeness)
        : (1 - sums.closenessOffset) / closeness;
    const gain = gainAt(largest / (this.weights?.largest ?? 1));
    const steepness = this.weights ? Math.max(1, gain / gainAt(meanCloseness(this.domain))) : 1;
    if (!(p * steepness <= lastSinglePower(this.domain))) return this.dense;
    const integerPulls = sums.rows >= LEAST_INTEGER_ROWS && steepness <= MOST_INTEGER_STEEPNESS;
    sums.rounding = {
      integerPulls,
      integerProducts: integerPulls && p * gain <= MOST_INTEGER_GAIN,
    };
    return pairs;
  }

  *forMultipliers(x: Address, largest: number, p: number): Steps<Pairs | undefined> {
    const { size, fixed } = this.domain;
    const rows = this.options.leading ?? size - (fixed?.size ?? 0);
    const listed = yield* this.neighbours(x, largest, p);
    if (listed || rows * (size - rows / 2) > MOST_MULTIPLIERS) return listed;
    return yield* this.singleTile();
  }

  *singleTile(): Steps<Pairs> {
    const { workspace, domain, dense, options } = this;
    if (dense.tiles === 1) return dense;
    return (this.whole ??= yield* this.weighted(
      pairsOf(workspace, domain, { leading: options.leading, singleTile: true }),
    ));
  }

  private single(): { pairs: Pairs; sums: BlockedPairs } {
    if (this.blocked) return this.blocked;
    const { workspace, domain, weights, options } = this;
    let sums!: BlockedPairs;
    const pairs = pairsOf(
      workspace,
      domain,
      {},
      (...args) => (sums = new BlockedPairs(...args, options.crew)),
    );
    return (this.blocked = {
      pairs: weights ? new WeightedPairs(pairs, weights.tables, weights.factorOf) : pairs,
      sums,
    });
  }

  private *weighted(pairs: Pairs): Steps<Pairs> {
    return this.weights
      ? new WeightedPairs(pairs, yield* tabulateFactors(pairs, this.weights.factorOf))
      : pairs;
  }

  private *neighbours(x: Address, largest: number, p: number): Steps<Pairs | undefined> {
    const { geometry, fixed } = this.domain;
    const listable =
      this.domain.size >= LEAST_LISTED_SIZE &&
      this.workspace.backend === 'simd' &&
      !this.options.leading;
    if (!listable || fixed || this.weights) return undefined;
    const share = exp(-LIST_DEPTH / p);
    if (share * largest < meanCloseness(this.domain)) return undefined;
    if (geometry.tangentDimension(this.domain) > MOST_LISTED_DIMENSION) return undefined;
    if (!this.listed) {
      let list!: NeighbourPairs;
      const pairs = pairsOf(
        this.workspace,
        this.domain,
        {},
        (...args) => (list = new NeighbourPairs(...args)),
      );
      this.listed = { pairs, list };
    }
    const { pairs, list } = this.listed;
    yield* pairs.begin(x);
    return (yield* list.focus(largest, share)) ? pairs : undefined;
  }
}

/** Fewer moving vectors than a strip would leave most of it empty. */
function isTunable({ size, fixed }: Domain): boolean {
  return size >= LEAST_TUNED_SIZE && size - (fixed?.size ?? 0) >= STRIP;
}

/** Whether most of a descent goes into evaluations that threads can share. */
export function isChunked(domain: Domain): boolean {
  const { dimension, size, field, fixed } = domain;
  const complex = field === 'real' ? 0 : 1;
  const rows = dimension << complex;
  return (
    rows >= LEAST_SHARED_ROWS &&
    isTunable(domain) &&
    chunkCount(denseCounts({ size, leading: size - (fixed?.size ?? 0), rows, complex })) > 1 &&
    kernelBackend() === 'simd'
  );
}
