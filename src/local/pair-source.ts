import { type Domain, pairsOf, roomFor } from '../constraints/domain.js';
import type { Space } from '../core/shape.js';
import type { Steps } from '../core/steps.js';
import { kernelBackend } from '../kernel/backend.js';
import { BlockedPairs } from '../kernel/blocked-pairs.js';
import { denseCounts } from '../kernel/dense-strips.js';
import type { Address } from '../kernel/kernel.js';
import { NeighbourPairs } from '../kernel/neighbour-pairs.js';
import type { Pairs } from '../kernel/pairs.js';
import { SievedPairs } from '../kernel/sieved-pairs.js';
import type { Crew } from '../kernel/strip-sum.js';
import { chunkCount } from '../kernel/strips.js';
import { type PairWeights, tabulateFactors, WeightedPairs } from '../kernel/weighted-pairs.js';
import { stepsWithWorkspace, type Workspace } from '../kernel/workspace.js';

/** From this size on, lists and single precision are worth their set-up. */
const LEAST_TUNED_SIZE = 140;
/** A multiplier for each of this many pairs takes 80 MB. */
const MOST_SLOTS = 2.1e6;
/** Past this power, single precision blurs the weights. */
const LAST_SINGLE_POWER = 2 ** 14;
/** A list keeps the terms down to e to the minus this, of the largest. */
const LIST_DEPTH = 11;

/** In more dimensions a list has so thin a margin that nearly every step makes it anew. */
const MOST_LISTED_DIMENSION = 20;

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

/** Chooses, for each stage of a descent, the fastest pairs that are accurate enough. */
export class PairSource {
  /** Every pair in double precision. */
  dense: Pairs;
  private tuned: boolean;
  private factors: PairWeights | undefined;
  private blocked: Pairs | undefined;
  private whole: Pairs | undefined;
  private listed: { pairs: Pairs; list: NeighbourPairs } | undefined;

  constructor(
    readonly workspace: Workspace,
    readonly domain: Domain,
    private readonly options: PairSourceOptions = {},
  ) {
    const { leading } = options;
    this.tuned =
      domain.size >= LEAST_TUNED_SIZE && workspace.backend === 'simd' && !(leading ?? domain.fixed);
    this.dense = pairsOf(workspace, domain, { leading }, (...args) => new SievedPairs(...args));
  }

  /** From now on, each closeness is multiplied by its factor. */
  *weigh(factors: PairWeights): Steps<void> {
    [this.factors, this.tuned] = [factors, false];
    this.dense = yield* this.weighted(this.dense);
  }

  /** For the early part of a descent on a sum of powers. Their largest closeness is exact all the same. */
  coarse(): Pairs {
    if (!this.tuned) return this.dense;
    return (this.blocked ??= pairsOf(
      this.workspace,
      this.domain,
      {},
      (...args) => new BlockedPairs(...args, this.options.crew),
    ));
  }

  /** For Σ uᵖ near the vectors at `x`, whose largest closeness is given. */
  *forPower(x: Address, largest: number, p: number): Steps<Pairs> {
    return (
      (yield* this.neighbours(x, largest, p)) ??
      (p <= LAST_SINGLE_POWER ? this.coarse() : this.dense)
    );
  }

  /** The same pairs in a single tile, if they fit. */
  *forMultipliers(x: Address, largest: number, p: number): Steps<Pairs | undefined> {
    const { size, fixed } = this.domain;
    const rows = this.options.leading ?? size - (fixed?.size ?? 0);
    const listed = yield* this.neighbours(x, largest, p);
    if (listed || rows * (size - rows / 2) > MOST_SLOTS) return listed;
    return yield* this.singleTile();
  }

  *singleTile(): Steps<Pairs> {
    const { workspace, domain, dense, options } = this;
    if (dense.tiles === 1) return dense;
    return (this.whole ??= yield* this.weighted(
      pairsOf(workspace, domain, { leading: options.leading, singleTile: true }),
    ));
  }

  private *weighted(pairs: Pairs): Steps<Pairs> {
    return this.factors
      ? new WeightedPairs(pairs, yield* tabulateFactors(pairs, this.factors))
      : pairs;
  }

  private *neighbours(x: Address, largest: number, p: number): Steps<Pairs | undefined> {
    const { geometry, dimension } = this.domain;
    const share = Math.exp(-LIST_DEPTH / p);
    // A list that reached down to the mean closeness would hold too many pairs, and finding that out is dear.
    if (!this.tuned || share * largest < (geometry.signed ? 0.5 : geometry.rank ** 2 / dimension)) {
      return undefined;
    }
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

/** Whether most of a descent goes into evaluations that threads can share. */
export function isChunked({ dimension, size, field }: Space): boolean {
  const rows = field === 'real' ? dimension : 2 * dimension;
  // In few dimensions a list of neighbours soon takes over.
  return (
    rows >= 12 &&
    size >= LEAST_TUNED_SIZE &&
    chunkCount(denseCounts({ size, rows })) > 1 &&
    kernelBackend() === 'simd'
  );
}
