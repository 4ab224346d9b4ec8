import type { Kernel } from '../kernel.js';
import { type Heap, imaginaryProduct, realProduct, vectorStart } from './heap.js';

/** One step of the xoshiro128+ stream in the given lane. */
function draw(words: Int32Array, lane: number): number {
  const [s0, s1, s2, s3] = [lane, lane + 4, lane + 8, lane + 12];
  const result = (words[s0] + words[s3]) | 0;
  const shifted = words[s1] << 9;
  words[s2] ^= words[s0];
  words[s3] ^= words[s1];
  words[s1] ^= words[s2];
  words[s0] ^= words[s3];
  words[s2] ^= shifted;
  words[s3] = (words[s3] << 11) | (words[s3] >>> 21);
  return result;
}

export function samplingOperations(heap: Heap): Pick<Kernel, 'gaussians' | 'nearest'> {
  return {
    gaussians(state, out, blocks, rows, complex) {
      const { values } = heap;
      const words = new Int32Array(values.buffer, 8 * state, 16);
      for (let k = out; k < out + 2 * rows * blocks; k += complex ? 4 : 2) {
        for (let lane = 0; lane < 2; lane++) {
          const radius = Math.sqrt(-2 * Math.log((draw(words, lane) + 2 ** 31 + 0.5) / 2 ** 32));
          const angle = (draw(words, lane + 2) * Math.PI) / 2 ** 31;
          values[k + lane] = radius * Math.cos(angle);
          if (complex) values[k + lane + 2] = radius * Math.sin(angle);
        }
      }
    },

    nearest(samples, blocks, unit, size, rows, complex, squares, indices) {
      const { values } = heap;
      for (let s = 0; s < 2 * blocks; s++) {
        const sample = vectorStart(samples, rows, s);
        let best = -1;
        for (let i = 0; i < size; i++) {
          const vector = vectorStart(unit, rows, i);
          const re = realProduct(values, sample, vector, rows);
          const im = complex ? imaginaryProduct(values, sample, vector, rows) : 0;
          if (re * re + im * im > best) {
            best = re * re + im * im;
            values[indices + s] = i;
          }
        }
        values[squares + s] = best / realProduct(values, sample, sample, rows);
      }
    },
  };
}
