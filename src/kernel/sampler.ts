import { dataOf, type Frame } from '../core/frame.js';
import { type Random, WORD_RANGE } from '../core/random.js';
import type { Field } from '../core/shape.js';
import { forEachIndex, type Steps } from '../core/steps.js';
import { normalizeEach } from '../core/vectors.js';
import { SAMPLING } from './sampling.js';
import { stepsWithWorkspace } from './workspace.js';

const BATCH_ENTRIES = 2048;

/** Haar samples with their nearest frame vectors. It is valid only during the visit. */
export interface SampleBatch {
  /** The largest squared overlap of each sample with the frame. */
  squares: Float32Array;
  /** The index of the vector that has that overlap. */
  nearest: Int32Array;
  /** A copy of one sample, as a unit vector. */
  vector(index: number): Float64Array;
}

/** Streams `count` Haar-random vectors past a frame, a batch at a time. */
export function sampleSpace(
  frame: Frame,
  field: Field,
  count: number,
  random: Random,
  visit: (batch: SampleBatch) => void,
): Steps<void> {
  return stepsWithWorkspace((workspace) => {
    const { dimension, size } = frame;
    const quads = 2 * Math.ceil(Math.min(count, BATCH_ENTRIES / dimension) / 8);
    const vectors = workspace.allocate(dimension * size);
    const samples = workspace.allocate(4 * dimension * quads);
    const squares = workspace.allocate(2 * quads);
    const indices = workspace.allocate(2 * quads);
    const state = workspace.allocate(8);
    const kernel = workspace.load(SAMPLING);
    const floats = new Float32Array(workspace.heap.buffer);
    const integers = new Int32Array(workspace.heap.buffer);
    floats.set(dataOf(frame), 2 * vectors);
    for (let k = 0; k < 16; k++) integers[2 * state + k] = random.integer(WORD_RANGE);

    const vector = (index: number): Float64Array => {
      const first = 2 * samples + 8 * dimension * (index >> 2) + (index & 3);
      const data = new Float64Array(2 * dimension).map((_, row) => floats[first + 4 * row]);
      normalizeEach(data, data.length);
      return data;
    };
    const batch = 4 * quads;
    return forEachIndex(Math.ceil(count / batch), 2 * batch * dimension * size, (index) => {
      kernel.gaussians(state, samples, quads, dimension, field === 'complex' ? 1 : 0);
      kernel.nearest(samples, quads, vectors, size, dimension, squares, indices);
      const used = Math.min(batch, count - index * batch);
      visit({
        squares: floats.subarray(2 * squares, 2 * squares + used),
        nearest: integers.subarray(2 * indices, 2 * indices + used),
        vector,
      });
    });
  });
}

/** The `keep` of `count` Haar samples that lie farthest from every vector, farthest first. */
export function* deepestSamples(
  frame: Frame,
  field: Field,
  count: number,
  keep: number,
  random: Random,
): Steps<Float64Array[]> {
  const deepest: { square: number; vector: Float64Array }[] = [];
  let threshold = Infinity;
  yield* sampleSpace(frame, field, count, random, ({ squares, vector }) => {
    for (let k = 0; k < squares.length; k++) {
      if (squares[k] >= threshold) continue;
      const place = deepest.findIndex(({ square }) => square > squares[k]);
      deepest.splice(place < 0 ? deepest.length : place, 0, {
        square: squares[k],
        vector: vector(k),
      });
      if (deepest.length > keep) deepest.pop();
      if (deepest.length === keep) threshold = deepest[keep - 1].square;
    }
  });
  return deepest.map(({ vector }) => vector);
}
