import type { GramMatrix } from '../core/frame.js';
import { addScaled } from '../core/vectors.js';
import { Hermitian } from './hermitian.js';

const POWER_STEPS = 2;

/**
 * Vectors whose Gram matrix is the best approximation of rank d to `gram`, given vectors whose own
 * is close to it. Subspace iteration from there needs only d×d eigendecompositions, where a full
 * one would cost O(n³).
 */
export function leadingFactor({ size, re, im }: GramMatrix, guess: Float64Array[]): Float64Array[] {
  const timesGram = (vectors: Float64Array[]): Float64Array[] =>
    vectors.map((first, j) => {
      const column = new Float64Array(first.length);
      vectors.forEach((vector, i) => addScaled(column, re[i * size + j], im[i * size + j], vector));
      return column;
    });
  let basis = guess;
  let image = guess;
  for (let step = 0; step < POWER_STEPS; step++) {
    basis = new Hermitian(image).whiten(image);
    image = timesGram(basis);
  }
  // The Nyström form: with Y = WG, the factor is (YW†)^(−1/2)·Y.
  return new Hermitian(image, basis).whiten(image);
}
