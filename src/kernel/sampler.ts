import { dataOf, type Frame } from '../core/frame.js';
import type { Random } from '../core/random.js';
import type { Field } from '../core/shape.js';
import { normalizeEach } from '../core/vectors.js';
import { Layout } from './layout.js';
import { withWorkspace } from './workspace.js';

const BATCH_DOUBLES = 2048;

/** Haar samples with their nearest frame vectors. It is valid only during the visit. */
export interface SampleBatch {
  /** The largest squared overlap of each sample with the frame. */
  squares: Float64Array;
  /** The index of the vector that has that overlap. */
  nearest: Float64Array;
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
): void {
  withWorkspace((workspace) => {
    const { dimension, size } = frame;
    const unit = new Layout(workspace, { dimension, size, field }).place(dataOf(frame));
    const batchSize = 4 * Math.ceil(Math.min(count, BATCH_DOUBLES / (2 * dimension)) / 4);
    const batch = new Layout(workspace, { dimension, size: batchSize, field });
    const samples = workspace.allocate(batch.length);
    const squares = workspace.allocate(batchSize);
    const indices = workspace.allocate(batchSize);
    const state = workspace.allocate(8);
    const { kernel, heap } = workspace;
    const words = new Uint32Array(heap.buffer, 8 * state, 16);
    for (let k = 0; k < words.length; k++) words[k] = random.integer(2 ** 32);

    const vector = (index: number): Float64Array => {
      const data = batch.read(samples, index, 1);
      normalizeEach(data, data.length);
      return data;
    };
    const { blocks, rows, complex } = batch;
    for (let done = 0; done < count; done += batchSize) {
      kernel.gaussians(state, samples, blocks, rows, complex);
      kernel.nearest(samples, blocks, unit, size, rows, complex, squares, indices);
      const used = Math.min(batchSize, count - done);
      visit({
        squares: heap.subarray(squares, squares + used),
        nearest: heap.subarray(indices, indices + used),
        vector,
      });
    }
  });
}

/** The `keep` of `count` Haar samples that lie farthest from every vector, farthest first. */
export function deepestSamples(
  frame: Frame,
  field: Field,
  count: number,
  keep: number,
  random: Random,
): Float64Array[] {
  const deepest: { square: number; vector: Float64Array }[] = [];
  let threshold = Infinity;
  sampleSpace(frame, field, count, random, ({ squares, vector }) => {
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
