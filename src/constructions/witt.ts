// The 276 equiangular lines of ℝ²³ and the 176 of ℝ²², from the 23 points and 253 blocks of the Witt design
// (Lemmens and Seidel, J. Algebra 24, 494, 1973).

import type { Frame } from '../core/frame.js';
import { range, sum } from '../core/lists.js';
import { tabulated } from '../core/make-frame.js';
import type { Steps } from '../core/steps.js';

const POINTS = 23;
/** The coefficients of x¹¹ + x⁹ + x⁷ + x⁶ + x⁵ + x + 1, which generates the binary Golay code. */
const GOLAY = 0b1010_1110_0011;

function wittBlocks(): number[][] {
  let words = [0];
  for (const shift of range(12)) words = [...words, ...words.map((w) => w ^ (GOLAY << shift))];
  return words
    .map((word) => range(POINTS).map((k) => (word >> k) & 1))
    .filter((bits) => sum(bits) === 7);
}

export function wittVectors(count: number): Steps<Frame> {
  const vectors = [
    ...range(POINTS).map((i) => range(POINTS).map((k) => (k === i ? 7 : -1))),
    ...wittBlocks().map((bits) => bits.map((bit) => 4 * bit - 1)),
  ];
  // Each has a 24th entry, minus a fifth of the sum of these. Spreading it over them keeps all products.
  const spread = (Math.sqrt(1 + POINTS / 25) - 1) / POINTS;
  const shifts = vectors.map((vector) => spread * sum(vector));
  return tabulated(POINTS, count, (i, k) => vectors[i][k] + shifts[i]);
}

/** The blocks that miss the last point. They meet in 1 or 3 points, and the shift makes their products ∓1. */
export function residualWittVectors(count: number): Steps<Frame> {
  const blocks = wittBlocks().filter((bits) => bits[POINTS - 1] === 0);
  const shift = (7 - Math.sqrt(5)) / 22;
  return tabulated(POINTS - 1, count, (i, k) => blocks[i][k] - shift);
}
