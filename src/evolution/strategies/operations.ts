// Operations on frames that several strategies share.
import { type Domain, forEachRootIn } from '../../constraints/domain.js';
import { pow } from '../../core/elementary.js';
import { dataOf, type Frame, joinVectors, randomFrame, vectorsOf } from '../../core/frame.js';
import { FULLY_INVARIANT, type Invariance } from '../../core/invariance.js';
import { ascendingOrder, range } from '../../core/lists.js';
import { drawnFrame } from '../../core/make-frame.js';
import { gaussianEntries, type Random } from '../../core/random.js';
import type { Field } from '../../core/shape.js';
import { forEachIndex, type Steps, unlessOver } from '../../core/steps.js';
import { addScaled, inner } from '../../core/vectors.js';
import { invarianceOf } from '../../energy/kernel-energy.js';
import { LINES } from '../../geometry/lines.js';
import { deepestSamples } from '../../kernel/sampler.js';
import type { BreedingContext } from './strategy.js';

/** What a strategy may do to a parent without spoiling it. */
export function allows(context?: BreedingContext): Invariance {
  return context?.domain ? invarianceOf(context.energy, context.domain) : FULLY_INVARIANT;
}

/** A parent is crossed with every other, and sorted only once. */
const ordersFromPole = /* @__PURE__ */ new WeakMap<Frame, readonly number[]>();

/** The indices of the vectors, nearest to e₁ first. */
export function orderFromPole(frame: Frame): readonly number[] {
  const known = ordersFromPole.get(frame);
  if (known) return known;
  const [data, width] = [dataOf(frame), 2 * frame.dimension];
  const nearness = (re: number, im: number): number => re * re + im * im;
  const order = ascendingOrder(
    range(frame.size).map((i) => -nearness(data[i * width], data[i * width + 1])),
  );
  ordersFromPole.set(frame, order);
  return order;
}

/** Where to cut a sorted frame: from 1 to n − 1. */
export function cutPoint(frame: Frame, random: Random): number {
  return 1 + random.integer(frame.size - 1);
}

/** The frame under a product of d random reflections, which turns it in every direction. */
export function* rotateAtRandom(frame: Frame, field: Field, random: Random): Steps<Frame> {
  const { dimension } = frame;
  const vectors = vectorsOf(frame).map((vector) => vector.slice());
  yield* forEachIndex(dimension, 8 * dimension * frame.size, () => {
    const mirror = dataOf(randomFrame({ dimension, size: 1, field }, random));
    for (const vector of vectors) {
      const { re, im } = inner(mirror, vector);
      addScaled(vector, -2 * re, -2 * im, mirror);
    }
  });
  return joinVectors(vectors);
}

/** The point, of `samples` random ones, that is farthest from every vector. */
export function* findHole(
  frame: Frame,
  { field, geometry }: Domain,
  samples: number,
  random: Random,
): Steps<Float64Array> {
  if (geometry === LINES) return (yield* deepestSamples(frame, field, samples, 1, random))[0];
  const size = Math.ceil(samples / (4 * geometry.rank));
  const candidates = vectorsOf(randomFrame({ dimension: frame.dimension, size, field }, random));
  const depths = candidates.map(() => 0);
  const joined = joinVectors([...candidates, ...vectorsOf(frame)]);
  yield* forEachRootIn(joined, field, geometry, size, (root, i, j) => {
    if (j >= size) depths[i] = Math.max(depths[i], root);
  });
  return candidates[ascendingOrder(depths)[0]];
}

const HOLE_SAMPLES = 256;
/** Each costs a pass over the frame, and a descent spreads random ones as well as it does these. */
const MOST_HOLES = 32;

/** Adds vectors in holes, or removes some by a rule drawn at random, until the domain's size. */
export function* resize(frame: Frame, domain: Domain, random: Random): Steps<Frame> {
  const { size } = domain;
  for (let holes = 0; frame.size < size; holes++) {
    // Once time is up, random vectors will do.
    const late = holes === MOST_HOLES || (yield).check();
    const hole = late
      ? undefined
      : yield* unlessOver(findHole(frame, domain, HOLE_SAMPLES, random));
    const added = hole
      ? [hole]
      : vectorsOf(yield* drawnFrame({ ...domain, size: size - frame.size }, random));
    frame = joinVectors([...vectorsOf(frame), ...added]);
  }
  if (frame.size === size) return frame;
  return frame.select(ascendingOrder(yield* removalKeys(frame, domain, random)).slice(0, size));
}

/** Those with the highest keys go. Which rule frees the rest to move differs from frame to frame. */
function* removalKeys(frame: Frame, { field, geometry }: Domain, random: Random): Steps<number[]> {
  const vectors = vectorsOf(frame);
  const rule = random.integer(4);
  if (rule === 0) return vectors.map(() => random.uniform());
  if (rule === 1) {
    const crowding = vectors.map(() => 1e-12 * random.uniform());
    yield* forEachRootIn(frame, field, geometry, frame.size, (root, i, j) => {
      const push = pow(root, geometry.signed ? 32 : 8);
      crowding[i] += push;
      crowding[j] += push;
    });
    return crowding;
  }
  const centre = gaussianEntries(frame.dimension / geometry.rank, field, random);
  return vectors.map(
    (vector) => (rule === 2 ? 1 : -1) * geometry.closenessToVector(vector, centre),
  );
}
