import type { Complex } from './complex.js';
import { adoptFrame, dataOf, type Frame } from './frame.js';
import { gaussianEntries, type Random } from './random.js';
import { checkShape, type Field, type Space } from './shape.js';
import { forEachIndex, inRanges, runSteps, type Steps } from './steps.js';

type Entry = (vector: number, coordinate: number) => Complex | number;

/** What an entry may cost, in multiplications: many take a sine and a cosine. */
const WORK_PER_ENTRY = 100;

/** The frame whose vector i has `entry(i, k)` as coordinate k, before normalising. Entries are asked for in order. */
export function* tabulated(dimension: number, size: number, entry: Entry): Steps<Frame> {
  checkShape(dimension, size);
  const data = new Float64Array(2 * dimension * size);
  yield* forEachIndex(size, WORK_PER_ENTRY * dimension, (i) => {
    for (let k = 0, at = 2 * dimension * i; k < dimension; k++, at += 2) {
      const value = entry(i, k);
      data[at] = typeof value === 'number' ? value : value.re;
      if (typeof value !== 'number') data[at + 1] = value.im;
    }
  });
  return adoptFrame(dimension, data);
}

/** The same with no pause. */
export function tabulate(dimension: number, size: number, entry: Entry): Frame {
  return runSteps(tabulated(dimension, size, entry));
}

function* gaussianVectors({ dimension, size, field }: Space, random: Random): Steps<Float64Array> {
  const data = new Float64Array(2 * dimension * size);
  yield* inRanges(size, WORK_PER_ENTRY * dimension, (from, to) =>
    data.set(gaussianEntries(dimension * (to - from), field, random), 2 * dimension * from),
  );
  return data;
}

/** The frame that `randomFrame` gives, with pauses. */
export function* drawnFrame(space: Space, random: Random): Steps<Frame> {
  return adoptFrame(space.dimension, yield* gaussianVectors(space, random));
}

/** Moves every vector about `distance` in a random direction. */
export function* jitter(
  frame: Frame,
  distance: number,
  field: Field,
  random: Random,
): Steps<Frame> {
  const { dimension, size } = frame;
  const data = yield* gaussianVectors({ dimension, size, field }, random);
  const scale = distance / Math.sqrt(field === 'real' ? dimension : 2 * dimension);
  const original = dataOf(frame);
  for (let k = 0; k < data.length; k++) data[k] = original[k] + scale * data[k];
  return adoptFrame(dimension, data);
}
