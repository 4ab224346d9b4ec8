// The 276 equiangular lines of ℝ²³, from the 23 points and 253 blocks of the Witt design (Lemmens and
// Seidel, J. Algebra 24, 494, 1973).

import type { Frame } from '../core/frame.js';
import { range, sum } from '../core/lists.js';
import { tabulated } from '../core/make-frame.js';
import type { Steps } from '../core/steps.js';

const POINTS = 23;
/** The coefficients of x¹¹ + x⁹ + x⁷ + x⁶ + x⁵ + x + 1, which generates the binary Golay code. */
const GOLAY = 0b1010_1110_0011;

export function wittVectors(count: number): Steps<Frame> {
  let words = [0];
  for (const shift of range(12)) words = [...words, ...words.map((w) => w ^ (GOLAY << shift))];
  const blocks = words
    .map((word) => range(POINTS).map((k) => (word >> k) & 1))
    .filter((bits) => sum(bits) === 7);
  const vectors = [
    ...range(POINTS).map((i) => range(POINTS).map((k) => (k === i ? 7 : -1))),
    ...blocks.map((bits) => bits.map((bit) => 4 * bit - 1)),
  ];
  // Each has a 24th entry, minus a fifth of the sum of these. Spreading it over them keeps all products.
  const spread = (Math.sqrt(1 + POINTS / 25) - 1) / POINTS;
  const shifts = vectors.map((vector) => spread * sum(vector));
  return tabulated(POINTS, count, (i, k) => vectors[i][k] + shifts[i]);
}
