import { OrthoframeError } from '../core/errors.js';
import { KERNEL_BASE64 } from './binary.generated.js';
import type { Kernel, Machine } from './kernel.js';

const DOUBLES_PER_PAGE = 8192;

let compiled: WebAssembly.Module | null | undefined;

/** The compiled kernel, or null where WebAssembly or its SIMD is missing or forbidden. */
export function simdModule(): WebAssembly.Module | null {
  if (compiled === undefined) {
    try {
      compiled = new WebAssembly.Module(
        Uint8Array.from(atob(KERNEL_BASE64), (c) => c.charCodeAt(0)),
      );
    } catch {
      compiled = null;
    }
  }
  return compiled;
}

export function createSimdMachine(module: WebAssembly.Module): Machine {
  const { memory, ...kernel } = new WebAssembly.Instance(module).exports as unknown as Kernel & {
    memory: WebAssembly.Memory;
  };
  let heap = new Float64Array(memory.buffer);
  return {
    kernel,
    reserve(length) {
      if (length > heap.length) {
        try {
          memory.grow(Math.ceil((length - heap.length) / DOUBLES_PER_PAGE));
        } catch (cause) {
          const needed = `${Math.ceil(length / 2 ** 17)} MB`;
          const message = `The kernel could not get ${needed} of memory. Use a smaller frame.`;
          throw new OrthoframeError('LIMIT_EXCEEDED', message, { cause });
        }
        heap = new Float64Array(memory.buffer);
      }
      return heap;
    },
  };
}
