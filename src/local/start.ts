import { adoptFrame, type Frame, joinVectors, vectorsOf } from '../core/frame.js';
import { range } from '../core/lists.js';
import { gaussianEntries, type Random } from '../core/random.js';
import type { Field, Shape } from '../core/shape.js';
import { addScaled, basisVector, orthonormalBasis, standardBasis } from '../core/vectors.js';
import { forEachOverlap, largestOverlap } from '../kernel/pairs.js';

const DUPLICATE_OVERLAP = 1 - 1e-9;
const NUDGE = 0.05;

/** Whether the vectors can be orthonormal, or have only one line to lie on. */
export function isTrivial({ dimension, size }: Shape): boolean {
  return size <= dimension || dimension === 1;
}

/** The minimum of every energy for a trivial shape. */
export function trivialFrame({ dimension, size }: Shape): Frame {
  return joinVectors(range(size).map((k) => basisVector(dimension, k % dimension)));
}

/** Like `trivialFrame`, but near the given frame. */
export function trivialOptimum(frame: Frame): Frame | undefined {
  if (!isTrivial(frame)) return undefined;
  if (frame.dimension === 1) return frame;
  function* candidates(): Generator<Float64Array> {
    yield* vectorsOf(frame);
    yield* standardBasis(frame.dimension);
  }
  return joinVectors(orthonormalBasis(candidates(), frame.size));
}

/** Two copies of a line feel the same force and would never part, so one of them is nudged. */
export function separateDuplicates(frame: Frame, field: Field, random: Random): Frame {
  if (largestOverlap(frame) < DUPLICATE_OVERLAP) return frame;
  const duplicates = new Set<number>();
  forEachOverlap(frame, (overlap, _, j) => {
    if (overlap >= DUPLICATE_OVERLAP) duplicates.add(j);
  });
  const { dimension } = frame;
  const data = frame.toInterleaved();
  for (const j of duplicates) {
    const vector = data.subarray(2 * dimension * j, 2 * dimension * (j + 1));
    addScaled(vector, NUDGE, 0, gaussianEntries(dimension, field, random));
  }
  return adoptFrame(dimension, data);
}
