import { range } from '../core/lists.js';
import type { Address } from './kernel.js';
import { ForwardingPairs, type Pairs } from './pairs.js';

/** A number for each pair i < j. */
export type PairWeights = (i: number, j: number) => number;

/** For each tile, the value of each slot over the largest value. An empty slot has 1. */
export function tabulateFactors(
  pairs: Pairs,
  factorOf: PairWeights,
): { factors: Address[]; largest: number } {
  const { workspace, capacity } = pairs;
  let largest = Number.MIN_VALUE;
  const factors = range(pairs.tiles).map(() => workspace.allocate(capacity));
  const { heap } = workspace;
  factors.forEach((table, tile) => {
    heap.fill(1, table, table + capacity);
    pairs.forEachPair(tile, (slot, i, j) => {
      largest = Math.max(largest, (heap[table + slot] = factorOf(i, j)));
    });
  });
  factors.forEach((table, tile) =>
    pairs.forEachPair(tile, (slot) => (heap[table + slot] /= largest)),
  );
  return { factors, largest };
}

/** Dense pairs whose closeness is multiplied by a factor each, over the largest factor. */
export class WeightedPairs extends ForwardingPairs {
  readonly largestFactor: number;
  private readonly factors: Address[];
  private slots = 0;

  constructor(inner: Pairs, factorOf: PairWeights) {
    super(inner);
    ({ factors: this.factors, largest: this.largestFactor } = tabulateFactors(inner, factorOf));
  }

  override measure(tile: number): number {
    const { closeness } = this.inner;
    this.slots = this.inner.measure(tile);
    this.workspace.kernel.multiply(closeness, closeness, this.factors[tile], this.slots);
    return this.slots;
  }

  override accumulate(tile: number, gradient: Address): void {
    const { weights } = this.inner;
    this.workspace.kernel.multiply(weights, weights, this.factors[tile], this.slots);
    this.inner.accumulate(tile, gradient);
  }
}
