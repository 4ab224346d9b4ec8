import { pairsOf, type Domain } from '../constraints/domain.js';
import type { Shape, Space } from '../core/shape.js';
import { kernelBackend } from '../kernel/backend.js';
import { BlockedPairs, chunkCount, type Crew } from '../kernel/blocked-pairs.js';
import type { Address } from '../kernel/kernel.js';
import { NeighbourPairs } from '../kernel/neighbour-pairs.js';
import type { Pairs } from '../kernel/pairs.js';
import { tabulateFactors, WeightedPairs, type PairWeights } from '../kernel/weighted-pairs.js';
import type { Workspace } from '../kernel/workspace.js';

/** From this size on, lists and single precision are worth their set-up. */
const LARGE_SIZE = 140;
/** A multiplier for each of this many pairs takes 80 MB. */
const MOST_SLOTS = 2.1e6;
/** Past this power, single precision blurs the weights. */
const LAST_SINGLE_POWER = 2 ** 14;
/** A list keeps the terms down to e to the minus this, of the largest. */
const LIST_DEPTH = 11;

/** In more dimensions a list has so thin a margin that nearly every step makes it anew. */
const MOST_LISTED_DIMENSION = 20;

export interface PairSourceOptions {
  leading?: number;
  /** Multiply the closenesses. */
  weights?: PairWeights;
  crew?: Crew;
}

export function isLarge({ size }: Shape): boolean {
  return size >= LARGE_SIZE;
}

/** Roughly the multiplications in one evaluation. */
export function evaluationCost({ dimension, size, field }: Space): number {
  return size * size * dimension * (field === 'real' ? 1 : 2);
}

/** Whether an evaluation takes so long that a descent gets only some hundreds of them. */
export function isHuge(space: Space): boolean {
  return evaluationCost(space) >= 1e8 && space.dimension > 8;
}

/** Chooses, for each stage of a descent, the fastest pairs that are accurate enough. */
export class PairSource {
  /** Every pair in double precision. */
  readonly dense: Pairs;
  private readonly tuned: boolean;
  private blocked: Pairs | undefined;
  private whole: Pairs | undefined;
  private listed: { pairs: Pairs; list: NeighbourPairs } | undefined;

  constructor(
    readonly workspace: Workspace,
    readonly domain: Domain,
    private readonly options: PairSourceOptions = {},
  ) {
    const { leading, weights } = options;
    this.tuned =
      isLarge(domain) && workspace.backend === 'simd' && !(leading ?? weights ?? domain.fixed);
    this.dense = this.makeDense(false);
  }

  /** For the early part of a descent on a sum of powers. */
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
  forPower(x: Address, largest: number, p: number): Pairs {
    return this.neighbours(x, largest, p) ?? (p <= LAST_SINGLE_POWER ? this.coarse() : this.dense);
  }

  /** The same pairs in a single tile, if they fit. */
  forMultipliers(x: Address, largest: number, p: number): Pairs | undefined {
    const { size, fixed } = this.domain;
    const rows = this.options.leading ?? size - (fixed?.size ?? 0);
    const listed = this.neighbours(x, largest, p);
    if (listed || rows * (size - rows / 2) > MOST_SLOTS) return listed;
    return this.singleTile();
  }

  singleTile(): Pairs {
    return (this.whole ??= this.dense.tiles === 1 ? this.dense : this.makeDense(true));
  }

  private makeDense(singleTile: boolean): Pairs {
    const { leading, weights } = this.options;
    const pairs = pairsOf(this.workspace, this.domain, { leading, singleTile });
    return weights ? new WeightedPairs(pairs, tabulateFactors(pairs, weights)) : pairs;
  }

  private neighbours(x: Address, largest: number, p: number): Pairs | undefined {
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
    pairs.begin(x);
    return list.focus(largest, share) ? pairs : undefined;
  }
}

/** Whether most of a descent goes into evaluations that threads can share. */
export function isChunked({ dimension, size, field }: Space): boolean {
  const rows = field === 'real' ? dimension : 2 * dimension;
  // In few dimensions a list of neighbours soon takes over.
  return (
    rows >= 12 &&
    isLarge({ dimension, size }) &&
    chunkCount(size, rows) > 1 &&
    kernelBackend() === 'simd'
  );
}
