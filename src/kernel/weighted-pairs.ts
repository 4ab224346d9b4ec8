import { pow } from '../core/elementary.js';
import { forEachIndex, mapResult, type Steps } from '../core/steps.js';
import type { Address } from './kernel.js';
import { ForwardingPairs, type Pairs, type PowerLaw, type PowerSum } from './pairs.js';
import { sumPowers } from './power-sum.js';
import { suitsStrips } from './strip-sum.js';

/** A number for each pair i < j. */
export type PairWeights = (i: number, j: number) => number;

/** For pairs in single precision, which tabulate what multiplies each closeness or, with a pole, each term. */
export interface FactoredLaw extends PowerLaw {
  factorOf?: PairWeights;
}

/** What asking for the weight of one pair is taken to cost, in multiplications. */
export const WORK_PER_WEIGHT = 50;

/** For each tile, the factor of each slot. An empty slot has 1. */
export function* tabulateFactors(pairs: Pairs, factorOf: PairWeights): Steps<Address[]> {
  const { workspace, capacity } = pairs;
  const factors: Address[] = [];
  yield* forEachIndex(pairs.tiles, WORK_PER_WEIGHT * capacity, (tile) => {
    const table = (factors[tile] = workspace.allocate(capacity));
    const { heap } = workspace;
    heap.fill(1, table, table + capacity);
    pairs.forEachPair(tile, (slot, i, j) => (heap[table + slot] = factorOf(i, j)));
  });
  return factors;
}

/** The same of (weight / largest weight)^power, which cannot overflow whatever the weights' scale. `least` is above 0. */
export function* tabulateRelative(
  pairs: Pairs,
  weightOf: PairWeights,
  power = 1,
): Steps<{ factors: Address[]; factorOf: PairWeights; least: number; largest: number }> {
  let [least, largest] = [Infinity, Number.MIN_VALUE];
  const factors = yield* tabulateFactors(pairs, (i, j) => {
    const weight = weightOf(i, j);
    largest = Math.max(largest, weight);
    if (weight > 0) least = Math.min(least, weight);
    return weight;
  });
  const factorFor = (weight: number): number =>
    power === 1 ? weight / largest : pow(weight / largest, power);
  const { heap } = pairs.workspace;
  yield* forEachIndex(pairs.tiles, WORK_PER_WEIGHT * pairs.capacity, (tile) =>
    pairs.forEachPair(tile, (slot) => {
      heap[factors[tile] + slot] = factorFor(heap[factors[tile] + slot]);
    }),
  );
  return { factors, factorOf: (i, j) => factorFor(weightOf(i, j)), least, largest };
}

/** Dense pairs whose closeness is multiplied by a factor each. */
export class WeightedPairs extends ForwardingPairs {
  private slots = 0;

  /** With `factorOf`, pairs in single precision keep it for their sums. Without, all is in double. */
  constructor(
    inner: Pairs,
    private readonly factors: Address[],
    private readonly factorOf?: PairWeights,
  ) {
    super(inner);
  }

  override get noise(): number {
    return this.factorOf ? this.inner.noise : 0;
  }

  override quickPowers(law: PowerLaw, gradient?: Address): Steps<PowerSum> | undefined {
    if (!this.noise || gradient === undefined || !suitsStrips(law)) return undefined;
    const factored: FactoredLaw = { ...law, factorOf: this.factorOf };
    return sumPowers(this.inner, factored, gradient);
  }

  override measure(tile: number): Steps<number> {
    const { closeness } = this.inner;
    return mapResult(this.inner.measure(tile), (slots) => {
      this.workspace.kernel.multiply(closeness, closeness, this.factors[tile], slots);
      return (this.slots = slots);
    });
  }

  override accumulate(tile: number, gradient: Address): Steps<void> {
    const { weights } = this.inner;
    this.workspace.kernel.multiply(weights, weights, this.factors[tile], this.slots);
    return this.inner.accumulate(tile, gradient);
  }
}
