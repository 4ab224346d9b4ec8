import { dataOf, type Frame } from './frame.js';
import { range } from './lists.js';

/** For each coordinate, its values in all vectors, interleaved. */
export function coordinateRows(frame: Frame): Float64Array[] {
  const { dimension, size } = frame;
  const data = dataOf(frame);
  return range(dimension).map((k) =>
    Float64Array.from(
      { length: 2 * size },
      (_, t) => data[2 * ((t >> 1) * dimension + k) + (t & 1)],
    ),
  );
}
