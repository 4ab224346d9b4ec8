import { invalid } from '../core/errors.js';
import { checkLimit } from '../core/shape.js';
import { forEachIndex, type Steps } from '../core/steps.js';
import { malformed } from '../core/versioned.js';
import { type PairWeights, WORK_PER_WEIGHT } from '../kernel/weighted-pairs.js';

/** A table of them takes 64 MB at this size. */
const MOST_VECTORS = 4096;

/** Makes some pairs count for more than others. */
export interface PairWeightOptions {
  /** A finite weight of at least 0 for each pair i < j. */
  pairWeights?: (i: number, j: number) => number;
}

/** The user's weights, each checked as it is asked for. */
export function checkedWeights(pairWeights: PairWeights | undefined): PairWeights | undefined {
  return (
    pairWeights &&
    ((i, j) => {
      const weight = pairWeights(i, j);
      if (typeof weight === 'number' && weight >= 0 && weight < Infinity) return weight;
      throw invalid(`pairWeights(${i}, ${j})`, 'a finite number of at least 0', weight);
    })
  );
}

/** Visits the weight of each pair i < j, but for those among the first `held` vectors. */
export function forEachWeight(
  pairWeights: PairWeights,
  size: number,
  held: number,
  visit: (weight: number) => void,
): Steps<void> {
  const weightOf = checkedWeights(pairWeights)!;
  return forEachIndex(size, WORK_PER_WEIGHT * size, (i) => {
    for (let j = Math.max(held, i + 1); j < size; j++) visit(weightOf(i, j));
  });
}

/** Of the pairs that a search can change. With no weight above 0, all three are 0. */
export function* weightRange(
  pairWeights: PairWeights,
  size: number,
  held = 0,
): Steps<{ least: number; leastPositive: number; most: number }> {
  let [least, leastPositive, most] = [Infinity, Infinity, 0];
  yield* forEachWeight(pairWeights, size, held, (weight) => {
    least = Math.min(least, weight);
    if (weight > 0) leastPositive = Math.min(leastPositive, weight);
    most = Math.max(most, weight);
  });
  return { least: Math.min(least, most), leastPositive: Math.min(leastPositive, most), most };
}

export function checkWeightedSize(size: number): void {
  checkLimit('With pairWeights, the size', size, MOST_VECTORS);
}

export const countPairs = (size: number): number => (size * (size - 1)) / 2;
const sizeOf = ({ length }: Float64Array): number => Math.floor(0.5 + Math.sqrt(0.25 + 2 * length));

/** The weights column by column, as checkpoints save them. */
export function* weightColumns(pairWeights: PairWeights, size: number): Steps<Float64Array> {
  checkWeightedSize(size);
  const weightOf = checkedWeights(pairWeights)!;
  const columns = new Float64Array(countPairs(size));
  yield* forEachIndex(size, WORK_PER_WEIGHT * size, (j) => {
    for (let i = 0, at = countPairs(j); i < j; i++) columns[at++] = weightOf(i, j);
  });
  return columns;
}

/** The weights row by row, as pairs are visited. In a large table of columns each would miss the cache. */
export function* weightRows(
  pairWeights: PairWeights,
  size: number,
  Memory: new (bytes: number) => ArrayBufferLike = ArrayBuffer,
): Steps<Float64Array> {
  checkWeightedSize(size);
  const rows = new Float64Array(new Memory(8 * countPairs(size)));
  let at = 0;
  yield* forEachWeight(pairWeights, size, 0, (weight) => (rows[at++] = weight));
  return rows;
}

export function weightsFromRows(rows: Float64Array): PairWeights {
  const size = sizeOf(rows);
  return (i, j) => {
    if (j >= size) throw malformed(`The saved weights end at ${size} vectors.`);
    return rows[rows.length - countPairs(size - i) + j - i - 1];
  };
}

export function* weightsFromColumns(columns: Float64Array): Steps<PairWeights> {
  return weightsFromRows(yield* weightRows((i, j) => columns[countPairs(j) + i], sizeOf(columns)));
}
