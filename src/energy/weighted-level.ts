// The level of a weighted packing is the largest weight × root of a closeness: the overlap of
// lines, or cos(θ/2) of points, which unlike their cosine is never negative.

import { selectRank } from '../core/lists.js';
import type { Steps } from '../core/steps.js';
import type { Geometry } from '../geometry/geometry.js';
import type { Address } from '../kernel/kernel.js';
import type { Pairs } from '../kernel/pairs.js';
import type { PairWeights } from '../kernel/weighted-pairs.js';
import { countPairs, forEachWeight } from './pair-weights.js';

/** A closeness up to this is rounding, which a huge weight would make into the whole objective. */
export function roundingFloor({ signed }: Geometry): number {
  return signed ? 1e-15 : 1e-30;
}

/** The level of the vectors at `x`, among the pairs closer than `floor`. `tables` may hold the weights of each tile. */
export function* levelAt(
  pairs: Pairs,
  x: Address,
  weights: PairWeights,
  floor: number,
  tables?: Address[],
): Steps<number> {
  let level = 0;
  yield* pairs.begin(x);
  for (let tile = 0; tile < pairs.tiles; tile++) {
    if (tile > 0) yield;
    const slots = yield* pairs.measure(tile);
    const { heap } = pairs.workspace;
    const table = tables?.[tile] ?? pairs.weights;
    if (!tables) pairs.forEachPair(tile, (slot, i, j) => (heap[table + slot] = weights(i, j)));
    level = Math.max(level, levelOfTile(pairs, table, slots, floor));
  }
  return level;
}

function levelOfTile(
  { workspace: { heap }, closeness }: Pairs,
  table: Address,
  slots: number,
  floor: number,
): number {
  let level = 0;
  for (let slot = 0; slot < slots; slot++) {
    const u = Math.min(1, heap[closeness + slot]);
    if (u > floor) level = Math.max(level, heap[table + slot] * Math.sqrt(u));
  }
  return level;
}

/** Between a level and the objective that users see. Both grow in step with the weights. */
export interface LevelScale {
  objectiveOf(level: number): number;
  levelOf(objective: number): number;
}

/** Of points, the objective is the median weight × the cosine that a pair of that weight may have. */
export function* levelScale(
  weights: PairWeights,
  size: number,
  { signed }: Geometry,
): Steps<LevelScale> {
  if (!signed) {
    return { objectiveOf: (level) => level, levelOf: (objective) => Math.max(0, objective) };
  }
  const median = yield* medianWeight(weights, size);
  return {
    objectiveOf: (level) => Math.min(Number.MAX_VALUE, 2 * (level * (level / median) - median / 2)),
    levelOf: (objective) => median * Math.sqrt(Math.max(0, objective / median + 1) / 2),
  };
}

/** Of the weights above 0, and the lower one of two in the middle. With none it is 1. */
export function* medianWeight(weights: PairWeights, size: number): Steps<number> {
  const positive = new Float64Array(countPairs(size));
  let count = 0;
  yield* forEachWeight(weights, size, 0, (weight) => {
    if (weight > 0) positive[count++] = weight;
  });
  return count === 0 ? 1 : selectRank(positive.subarray(0, count), (count - 1) >> 1);
}
