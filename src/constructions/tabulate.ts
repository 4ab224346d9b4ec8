import type { Complex } from '../core/complex.js';
import { adoptFrame, type Frame, vectorsOf } from '../core/frame.js';
import { checkShape } from '../core/shape.js';
import { inner, orthonormalBasis, standardBasis } from '../core/vectors.js';

/** The frame whose vector i has `entry(i, k)` as coordinate k, before normalising. */
export function tabulate(
  dimension: number,
  size: number,
  entry: (vector: number, coordinate: number) => Complex | number,
): Frame {
  checkShape(dimension, size);
  const data = new Float64Array(2 * dimension * size);
  for (let i = 0, at = 0; i < size; i++) {
    for (let k = 0; k < dimension; k++, at += 2) {
      const value = entry(i, k);
      data[at] = typeof value === 'number' ? value : value.re;
      if (typeof value !== 'number') data[at + 1] = value.im;
    }
  }
  return adoptFrame(dimension, data);
}

/** An orthonormal basis of all that is orthogonal to the given vectors. */
export function orthogonalComplement(vectors: Float64Array[]): Float64Array[] {
  const dimension = vectors[0].length / 2;
  function* candidates(): Generator<Float64Array> {
    yield* vectors;
    yield* standardBasis(dimension);
  }
  return orthonormalBasis(candidates(), dimension).slice(vectors.length);
}

/** The vectors orthogonal to all the given independent ones, in coordinates of that subspace. */
export function section(frame: Frame, normals: Float64Array[]): Frame {
  const basis = orthogonalComplement(normals);
  const isOrthogonal = (a: Float64Array, b: Float64Array): boolean => {
    const { re, im } = inner(a, b);
    return Math.hypot(re, im) < 1e-9;
  };
  const kept = vectorsOf(frame).filter((v) => normals.every((normal) => isOrthogonal(normal, v)));
  return tabulate(basis.length, kept.length, (i, k) => inner(basis[k], kept[i]));
}
