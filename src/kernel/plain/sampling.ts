import { cos, log, sin } from '../../core/elementary.js';
import type { SamplingKernel } from '../sampling-kernel.js';
import type { Heap } from './heap.js';

/** One step of the xoshiro128+ stream in the given lane: the upper 23 bits of its draw. */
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
  return result >>> 9;
}

export function samplingOperations(heap: Heap): SamplingKernel {
  return {
    gaussians(state, out, quads, dimension, complex) {
      const words = new Int32Array(heap.values.buffer, 8 * state, 16);
      const floats = new Float32Array(heap.values.buffer, 8 * out, 8 * dimension * quads);
      for (let k = 0; k < floats.length; k += 8) {
        for (let lane = 0; lane < 4; lane++) {
          const radius = Math.sqrt(-2 * log((draw(words, lane) + 0.5) / (1 << 23)));
          const angle = Math.PI * (draw(words, lane) / (1 << 22) - 1);
          floats[k + lane] = radius * cos(angle);
          floats[k + lane + 4] = complex ? radius * sin(angle) : 0;
        }
      }
    },

    nearest(samples, quads, frame, size, dimension, squares, indices) {
      const floats = new Float32Array(heap.values.buffer);
      const integers = new Int32Array(heap.values.buffer);
      for (let s = 0; s < 4 * quads; s++) {
        const first = 2 * samples + 8 * dimension * (s >> 2) + (s & 3);
        const end = first + 8 * dimension;
        let best = -1;
        for (let i = 0, v = 2 * frame; i < size; i++) {
          let re = 0;
          let im = 0;
          for (let p = first; p < end; p += 8, v += 2) {
            re += floats[p] * floats[v] + floats[p + 4] * floats[v + 1];
            im += floats[p] * floats[v + 1] - floats[p + 4] * floats[v];
          }
          if (re * re + im * im > best) {
            best = re * re + im * im;
            integers[2 * indices + s] = i;
          }
        }
        let squaredNorm = 0;
        for (let p = first; p < end; p += 4) squaredNorm += floats[p] * floats[p];
        floats[2 * squares + s] = best / squaredNorm;
      }
    },
  };
}
