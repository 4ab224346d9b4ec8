// The ETFs of a skew conference matrix C: antisymmetric, of signs, with CCᵀ = (m − 1)·1.

import { orthonormalized } from '../core/basis.js';
import type { Complex } from '../core/complex.js';
import { type Frame, vectorsOf } from '../core/frame.js';
import { tabulated } from '../core/make-frame.js';
import type { Steps } from '../core/steps.js';
import { GaloisField, isPrimePower } from './galois-field.js';

type Matrix = (i: number, j: number) => number;

/** Paley's matrices, and what doubling makes of them. */
export function hasSkewConference(order: number): boolean {
  return order % 4 === 0 && (isPrimePower(order - 1) || hasSkewConference(order / 2));
}

/** Paley's conference matrix, for a prime power and 1. It is skew if 4 divides the order, and otherwise symmetric. */
export function paleyConference(order: number): Matrix {
  const field = new GaloisField(order - 1);
  const squares = new Set(field.nonZeroSquares());
  return (i, j) => {
    if (i * j === 0 || i === j) return order % 4 === 0 ? Math.sign(j - i) : Number(i !== j);
    return squares.has(field.add(j - 1, i - 1, field.prime - 1)) ? 1 : -1;
  };
}

/** Its first row is all 1, but for the diagonal. */
export function skewConference(order: number): Matrix {
  if (isPrimePower(order - 1)) return paleyConference(order);
  const [half, small] = [order / 2, skewConference(order / 2)];
  // [[C, C + 1], [C − 1, −C]]
  return (i, j) =>
    (i >= half && j >= half ? -1 : 1) * small(i % half, j % half) +
    (Math.abs(j - i) === half ? Math.sign(j - i) : 0);
}

/** m vectors in dimension m/2, with the Gram matrix 1 + iC/√(m − 1). */
export function skewConferenceFrame(order: number): Steps<Frame> {
  const matrix = skewConference(order);
  return fromProjection(order / 2, order, (i, j) => ({
    re: Number(i === j),
    im: matrix(i, j) / Math.sqrt(order - 1),
  }));
}

/** From C less its first row and column: n = m − 1 vectors in dimension (n − 1)/2. */
export function skewCoreFrame(order: number): Steps<Frame> {
  const [matrix, n] = [skewConference(order), order - 1];
  return fromProjection((n - 1) / 2, n, (i, j) => ({
    re: Number(i === j) - 1 / n,
    im: matrix(i + 1, j + 1) / Math.sqrt(n),
  }));
}

/** The tight frame whose Gram matrix is a multiple of this projection: a basis of its rows, read across. */
function* fromProjection(
  dimension: number,
  size: number,
  entry: (i: number, j: number) => Complex,
): Steps<Frame> {
  const rows = yield* orthonormalized(vectorsOf(yield* tabulated(size, size, entry)), dimension);
  return yield* tabulated(dimension, size, (i, k) => ({
    re: rows[k][2 * i],
    im: rows[k][2 * i + 1],
  }));
}
