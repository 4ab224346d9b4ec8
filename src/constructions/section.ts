import { completedBasis } from '../core/basis.js';
import { hypot } from '../core/elementary.js';
import { type Frame, vectorsOf } from '../core/frame.js';
import { tabulate } from '../core/make-frame.js';
import { runSteps, type Steps } from '../core/steps.js';
import { inner } from '../core/vectors.js';

/** An orthonormal basis of all that is orthogonal to the given vectors. */
export function* orthogonalComplement(vectors: Float64Array[]): Steps<Float64Array[]> {
  return (yield* completedBasis(vectors, vectors[0].length / 2)).slice(vectors.length);
}

/** The vectors orthogonal to all the given independent ones, in coordinates of that subspace. */
export function section(frame: Frame, normals: Float64Array[]): Frame {
  const basis = runSteps(orthogonalComplement(normals));
  const isOrthogonal = (a: Float64Array, b: Float64Array): boolean => {
    const { re, im } = inner(a, b);
    return hypot(re, im) < 1e-9;
  };
  const kept = vectorsOf(frame).filter((v) => normals.every((normal) => isOrthogonal(normal, v)));
  return tabulate(basis.length, kept.length, (i, k) => inner(basis[k], kept[i]));
}
