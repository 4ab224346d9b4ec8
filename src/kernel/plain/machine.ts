import type { Machine } from '../kernel.js';
import type { Heap } from './heap.js';
import { pairOperations } from './pairs.js';
import { samplingOperations } from './sampling.js';
import { vectorOperations } from './vectors.js';
import { weightOperations } from './weights.js';

/** The kernel in plain TypeScript, for where WebAssembly is missing or blocked. */
export function createPlainMachine(): Machine {
  const heap: Heap = { values: new Float64Array(0) };
  return {
    kernel: {
      ...vectorOperations(heap),
      ...pairOperations(heap),
      ...weightOperations(heap),
      ...samplingOperations(heap),
    },
    reserve(length) {
      if (length > heap.values.length) {
        const grown = new Float64Array(Math.ceil(1.25 * length));
        grown.set(heap.values);
        heap.values = grown;
      }
      return heap.values;
    },
  };
}
