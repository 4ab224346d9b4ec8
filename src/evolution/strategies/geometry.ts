// Operations on frames that several strategies share.
import {
  adoptFrame,
  dataOf,
  type Frame,
  joinVectors,
  randomFrame,
  vectorsOf,
} from '../../core/frame.js';
import { ascendingOrder } from '../../core/lists.js';
import { gaussianEntries, type Random } from '../../core/random.js';
import type { Field } from '../../core/shape.js';
import type { Steps } from '../../core/steps.js';
import { addScaled, inner, squaredOverlap } from '../../core/vectors.js';
import { forEachOverlap } from '../../kernel/pairs.js';
import { deepestSamples } from '../../kernel/sampler.js';

/** Copies of the vectors, nearest to e₁ first. */
export function sortedFromPole(frame: Frame): Float64Array[] {
  const vectors = vectorsOf(frame);
  const order = ascendingOrder(vectors.map(([re, im]) => -(re * re + im * im)));
  return order.map((index) => vectors[index].slice());
}

/** Where to cut a sorted frame: from 1 to n − 1. */
export function cutPoint(frame: Frame, random: Random): number {
  return 1 + random.integer(frame.size - 1);
}

/** The frame under a product of d random reflections, which turns it in every direction. */
export function rotateAtRandom(frame: Frame, field: Field, random: Random): Frame {
  const { dimension } = frame;
  const vectors = vectorsOf(frame).map((vector) => vector.slice());
  for (const mirror of vectorsOf(randomFrame({ dimension, size: dimension, field }, random))) {
    for (const vector of vectors) {
      const { re, im } = inner(mirror, vector);
      addScaled(vector, -2 * re, -2 * im, mirror);
    }
  }
  return joinVectors(vectors);
}

/** Moves every vector about `distance` in a random direction. */
export function jitter(frame: Frame, distance: number, field: Field, random: Random): Frame {
  const { dimension, size } = frame;
  const data = gaussianEntries(dimension * size, field, random);
  const scale = distance / Math.sqrt(field === 'real' ? dimension : 2 * dimension);
  const original = dataOf(frame);
  for (let k = 0; k < data.length; k++) data[k] = original[k] + scale * data[k];
  return adoptFrame(dimension, data);
}

/** The point, of `samples` random ones, that is farthest from every vector. */
export function findHole(
  frame: Frame,
  field: Field,
  samples: number,
  random: Random,
): Float64Array {
  return deepestSamples(frame, field, samples, 1, random)[0];
}

const HOLE_SAMPLES = 256;

/** Adds vectors in holes, or removes some by a rule drawn at random, until `size` remain. */
export function* resize(frame: Frame, size: number, field: Field, random: Random): Steps<Frame> {
  while (frame.size < size) {
    // Once time is up, random vectors will do.
    const added = (yield)
      ? vectorsOf(
          randomFrame({ dimension: frame.dimension, size: size - frame.size, field }, random),
        )
      : [findHole(frame, field, HOLE_SAMPLES, random)];
    frame = joinVectors([...vectorsOf(frame), ...added]);
  }
  if (frame.size === size) return frame;
  return frame.select(ascendingOrder(removalKeys(frame, field, random)).slice(0, size));
}

/**
 * Those with the highest keys go. Which rule frees the rest to move differs from frame to frame.
 */
function removalKeys(frame: Frame, field: Field, random: Random): number[] {
  const vectors = vectorsOf(frame);
  const rule = random.integer(4);
  if (rule === 0) return vectors.map(() => random.uniform());
  if (rule === 1) {
    const crowding = vectors.map(() => 1e-12 * random.uniform());
    forEachOverlap(frame, (overlap, i, j) => {
      const push = overlap ** 8;
      crowding[i] += push;
      crowding[j] += push;
    });
    return crowding;
  }
  const centre = gaussianEntries(frame.dimension, field, random);
  return vectors.map((vector) => (rule === 2 ? 1 : -1) * squaredOverlap(centre, vector));
}
