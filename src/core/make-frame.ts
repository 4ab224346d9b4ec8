import type { Complex } from './complex.js';
import { adoptFrame, dataOf, type Frame } from './frame.js';
import { gaussianEntries, type Random } from './random.js';
import { checkShape, type Field } from './shape.js';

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

/** Moves every vector about `distance` in a random direction. */
export function jitter(frame: Frame, distance: number, field: Field, random: Random): Frame {
  const { dimension, size } = frame;
  const data = gaussianEntries(dimension * size, field, random);
  const scale = distance / Math.sqrt(field === 'real' ? dimension : 2 * dimension);
  const original = dataOf(frame);
  for (let k = 0; k < data.length; k++) data[k] = original[k] + scale * data[k];
  return adoptFrame(dimension, data);
}
