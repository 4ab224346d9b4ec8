import type { Kernel } from '../kernel.js';
import type { Heap } from './heap.js';
import { pairOperations } from './pairs.js';
import { vectorOperations } from './vectors.js';

/** The kernel in plain TypeScript, for where WebAssembly is missing or blocked. */
export function coreOperations(heap: Heap): Kernel {
  return { ...vectorOperations(heap), ...pairOperations(heap) };
}
