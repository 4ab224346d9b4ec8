import { invalid } from '../core/errors.js';
import { checkLimit } from '../core/shape.js';
import type { PairWeights } from '../kernel/weighted-pairs.js';

/** A table of them takes 64 MB at this size. */
const MOST_VECTORS = 4096;

/** Makes some pairs count for more than others. */
export interface PairWeightOptions {
  /** A finite weight of at least 0 for each pair i < j. */
  pairWeights?: (i: number, j: number) => number;
}

/** The user's weights, each checked as it is asked for, and raised to a power. */
export function checkedWeights(
  pairWeights: PairWeights | undefined,
  power = 1,
): PairWeights | undefined {
  return (
    pairWeights &&
    ((i, j) => {
      const weight = pairWeights(i, j);
      if (typeof weight === 'number' && weight >= 0 && weight < Infinity) {
        return power === 1 ? weight : weight ** power;
      }
      throw invalid(`pairWeights(${i}, ${j})`, 'a finite number of at least 0', weight);
    })
  );
}

const indexOf = (i: number, j: number): number => (j * (j - 1)) / 2 + i;

export function weightTable(pairWeights: PairWeights, size: number): Float64Array {
  checkLimit('With pairWeights, the size', size, MOST_VECTORS);
  const weightOf = checkedWeights(pairWeights)!;
  const table = new Float64Array(indexOf(0, size));
  for (let j = 1; j < size; j++) for (let i = 0; i < j; i++) table[indexOf(i, j)] = weightOf(i, j);
  return table;
}

export function weightsFromTable(table: Float64Array): PairWeights {
  return (i, j) => table[indexOf(i, j)];
}
