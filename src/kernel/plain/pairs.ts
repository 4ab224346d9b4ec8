import { type Kernel, SQUARED } from '../kernel.js';
import { type Heap, imaginaryProduct, realProduct, vectorStart } from './heap.js';

type PairOperations = Pick<Kernel, 'normalize' | 'project' | 'overlaps' | 'accumulate'>;

/** Where the real part of a slot's inner product lies; the imaginary part is 2 further. */
function productOffset(slot: number): number {
  return 2 * slot - (slot & 1);
}

export function pairOperations(heap: Heap): PairOperations {
  return {
    normalize(x, unit, inverseNorms, blocks, rows) {
      const { values } = heap;
      for (let i = 0; i < 2 * blocks; i++) {
        const from = vectorStart(x, rows, i);
        const to = vectorStart(unit, rows, i);
        const squared = realProduct(values, from, from, rows);
        const inverse = squared > 0 ? 1 / Math.sqrt(squared) : 0;
        values[inverseNorms + i] = inverse;
        for (let r = 0; r < 2 * rows; r += 2) values[to + r] = values[from + r] * inverse;
      }
    },

    project(gradient, unit, inverseNorms, scale, blocks, rows) {
      const { values } = heap;
      for (let i = 0; i < 2 * blocks; i++) {
        const g = vectorStart(gradient, rows, i);
        const u = vectorStart(unit, rows, i);
        const radial = realProduct(values, g, u, rows);
        const factor = values[inverseNorms + i] * scale;
        for (let r = 0; r < 2 * rows; r += 2) {
          values[g + r] = (values[g + r] - radial * values[u + r]) * factor;
        }
      }
    },

    overlaps(unit, products, closeness, size, leading, rows, complex, offset, from, to) {
      const { values } = heap;
      let slot = 0;
      for (let block = from; block < to; block++) {
        for (let column = 2 * block; column < size; column += 2) {
          for (let corner = 0; corner < 4; corner++, slot++) {
            const i = 2 * block + (corner >> 1);
            const j = column + (corner & 1);
            const a = vectorStart(unit, rows, i);
            const x = vectorStart(unit, rows, j);
            const re = realProduct(values, x, a, rows);
            const im = complex ? imaginaryProduct(values, x, a, rows) : 0;
            values[products + productOffset(slot)] = offset === SQUARED ? re : (1 - offset) / 2;
            values[products + productOffset(slot) + 2] = im;
            const u =
              offset === SQUARED ? re * re + im * im : Math.max(0, offset + (1 - offset) * re);
            values[closeness + slot] = i < j && j < size && i < leading ? u : -1;
          }
        }
      }
      for (; slot & 7; slot++) values[closeness + slot] = -1;
      return slot;
    },

    accumulate(unit, products, weights, gradient, _scratch, size, rows, complex, from, to) {
      const { values } = heap;
      const shift = gradient - unit;
      let slot = 0;
      for (let block = from; block < to; block++) {
        for (let column = 2 * block; column < size; column += 2) {
          for (let corner = 0; corner < 4; corner++, slot++) {
            const weight = values[weights + slot];
            if (weight === 0) continue;
            const a = vectorStart(unit, rows, 2 * block + (corner >> 1));
            const x = vectorStart(unit, rows, column + (corner & 1));
            const re = weight * values[products + productOffset(slot)];
            for (let r = 0; r < 2 * rows; r += 2) {
              values[a + r + shift] += re * values[x + r];
              values[x + r + shift] += re * values[a + r];
            }
            if (!complex) continue;
            const im = weight * values[products + productOffset(slot) + 2];
            for (let r = 0; r < 2 * rows; r += 4) {
              values[a + r + shift] -= im * values[x + r + 2];
              values[a + r + shift + 2] += im * values[x + r];
              values[x + r + shift] += im * values[a + r + 2];
              values[x + r + shift + 2] -= im * values[a + r];
            }
          }
        }
      }
    },
  };
}
