import { pow, wholePower } from '../../core/elementary.js';
import { NOWHERE } from '../kernel.js';
import type { WeightKernel } from '../weight-kernel.js';
import type { Heap } from './heap.js';

function power(base: number, exponent: number): number {
  return exponent === (exponent & 0xffff) ? wholePower(base, exponent) : pow(base, exponent);
}

export function weightOperations(heap: Heap): WeightKernel {
  return {
    powerWeights(closeness, weights, length, scale, exponent, cut) {
      const { values } = heap;
      let sum = 0;
      for (let k = 0; k < length; k++) {
        const base = values[closeness + k] * scale;
        const weight = base > cut ? power(base, exponent - 1) : 0;
        values[weights + k] = weight;
        sum += weight * base;
      }
      return sum;
    },

    rieszWeights(closeness, weights, length, gap, exponent, cut, factors) {
      const { values } = heap;
      let sum = 0;
      for (let k = 0; k < length; k++) {
        const distance = 1 - values[closeness + k];
        const base = gap / Math.max(distance, gap);
        const factor = factors === NOWHERE ? 1 : values[factors + k];
        const weight = distance <= 1 && base > cut ? factor * power(base, exponent + 1) : 0;
        values[weights + k] = weight;
        sum += weight * Math.max(distance, gap + exponent * (gap - distance));
      }
      return sum / gap;
    },

    hingeWeights(closeness, shifts, weights, length, level, out) {
      const { values } = heap;
      let sum = 0;
      let count = 0;
      let sumOfSquares = 0;
      for (let k = 0; k < length; k++) {
        const excess = Math.max(0, values[closeness + k] - level + values[shifts + k]);
        values[weights + k] = excess;
        if (excess > 0) count++;
        sum += excess;
        sumOfSquares += excess * excess;
      }
      values[out] = count;
      values[out + 1] = sumOfSquares;
      return sum;
    },

    takeRoots(closeness, length) {
      const { values } = heap;
      for (let k = closeness; k < closeness + length; k++) {
        if (values[k] > 0) values[k] = Math.sqrt(Math.min(1, values[k]));
      }
    },

    divideByRoots(weights, roots, length) {
      const { values } = heap;
      for (let k = 0; k < length; k++) {
        const root = values[roots + k];
        values[weights + k] = root > 0 ? values[weights + k] / (2 * root) : 0;
      }
    },
  };
}
