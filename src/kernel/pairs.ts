import type { Space } from '../core/shape.js';
import type { Steps } from '../core/steps.js';
import type { Address } from './kernel.js';
import { Layout } from './layout.js';

export interface PairOptions {
  /** How a product becomes a closeness; see `Kernel.overlaps`. Default `SQUARED`. */
  offset?: number;
  /** The first vectors, between which no pair counts. */
  held?: number;
  /** Count only the pairs i < j with i below this. */
  leading?: number;
  /** Hold every pair at once, at the price of O(n²) memory. */
  singleTile?: boolean;
}

/** Terms b^exponent, of the base b = u·scale or, with a pole, b = scale/(1 − u). */
export interface PowerLaw {
  exponent: number;
  pole: boolean;
  /** With a pole: for each tile, what multiplies each term. */
  factors?: Address[];
}

/** A sum of powers, at a scale that keeps it within range. */
export interface PowerSum {
  sum: number;
  scale: number;
}

/** The scale that brings the base of this closeness to 1. A pole ends at a gap of 10⁻¹⁴. */
export function scaleOf({ pole }: PowerLaw, closeness: number): number {
  return pole ? Math.max(1 - closeness, 1e-14) : 1 / Math.max(closeness, 1e-100);
}

/** The power of the base in a term's derivative. */
export function weightExponent({ exponent, pole }: PowerLaw): number {
  return pole ? exponent + 1 : exponent - 1;
}

/**
 * The pairs of a frame, each with a closeness in [0, 1], visited a tile at a time. An evaluation is
 * `begin`; for each tile `measure`, fill `weights`, `accumulate`; then `finish`. Each of these
 * pauses where it is long.
 */
export abstract class Pairs extends Layout {
  abstract readonly closeness: Address;
  abstract readonly weights: Address;
  abstract readonly tiles: number;
  /** Slots in the largest tile. */
  abstract readonly capacity: number;
  /** Roughly the multiplications in an evaluation. */
  abstract readonly cost: number;
  /** Changes whenever a slot comes to stand for another pair. */
  abstract readonly revision: number;

  /** The relative error of a mean closeness, where it is more than that of doubles. */
  get noise(): number {
    return 0;
  }

  /** Takes the vectors at `x`, of any length, and clears the gradient if there is one. */
  abstract begin(x: Address, gradient?: Address): Steps<void>;
  /** Fills `closeness` for a tile and returns the number of slots. */
  abstract measure(tile: number): Steps<number>;
  abstract accumulate(tile: number, gradient: Address): Steps<void>;
  /** Completes the gradient, with respect to `x`, of scale · Σ weight · closeness. */
  abstract finish(gradient: Address, scale: number): Steps<void>;
  /** Calls `visit` for each pair i < j of a tile. */
  abstract forEachPair(tile: number, visit: (slot: number, i: number, j: number) => void): void;
  /** Where a slot stands for several pairs of a symmetric frame: how many, for each slot of a tile. */
  multiplicities?(tile: number): Address;

  /** The largest closeness of the vectors at `x`. It may allocate, and leaves `closeness` undefined. */
  *largest(x: Address): Steps<number> {
    yield* this.begin(x);
    let largest = 0;
    for (let tile = 0; tile < this.tiles; tile++) {
      const slots = yield* this.measure(tile);
      largest = Math.max(largest, this.workspace.kernel.maximum(this.closeness, slots));
    }
    return largest;
  }

  /** A quicker way to what `sumPowers` does, where these pairs have one for the law. */
  quickPowers?(law: PowerLaw, gradient?: Address): Steps<PowerSum> | undefined;

  /** Multiplies what has been accumulated so far. */
  rescale(gradient: Address, factor: number): void {
    this.workspace.scale(gradient, factor, this.length);
  }
}

/** Pairs that hand on to others whatever they do not override. */
export class ForwardingPairs extends Pairs {
  constructor(
    protected readonly inner: Pairs,
    space: Space = inner,
  ) {
    super(inner.workspace, space, inner.held);
  }

  get closeness(): Address {
    return this.inner.closeness;
  }
  get weights(): Address {
    return this.inner.weights;
  }
  get tiles(): number {
    return this.inner.tiles;
  }
  get capacity(): number {
    return this.inner.capacity;
  }
  get cost(): number {
    return this.inner.cost;
  }
  get revision(): number {
    return this.inner.revision;
  }
  override get noise(): number {
    return this.inner.noise;
  }

  begin(x: Address, gradient?: Address): Steps<void> {
    return this.inner.begin(x, gradient);
  }

  measure(tile: number): Steps<number> {
    return this.inner.measure(tile);
  }

  accumulate(tile: number, gradient: Address): Steps<void> {
    return this.inner.accumulate(tile, gradient);
  }

  finish(gradient: Address, scale: number): Steps<void> {
    return this.inner.finish(gradient, scale);
  }

  forEachPair(tile: number, visit: (slot: number, i: number, j: number) => void): void {
    this.inner.forEachPair(tile, visit);
  }

  override rescale(gradient: Address, factor: number): void {
    this.inner.rescale(gradient, factor);
  }
}
