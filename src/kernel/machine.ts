import { fromBase64 } from '../core/base64.js';
import { OrthoframeError } from '../core/errors.js';
import type { Heap } from './plain/heap.js';

const DOUBLES_PER_PAGE = 8192;

/** A set of loops. Each is a module of its own, so that a bundle holds only those that it calls. */
export interface KernelModule<T> {
  /** WebAssembly, compressed and in base64. */
  binary: string;
  plain?: (heap: Heap) => T;
}

/** A heap, and the means to run loops on it. */
export interface Machine {
  instantiate<T>(module: KernelModule<T>): T;
  /** Makes room for `length` doubles, keeping the contents, and returns the heap. */
  reserve(length: number): Float64Array;
}

const compiled = /* @__PURE__ */ new WeakMap<object, WebAssembly.Module | null>();

/**
 * SIMD code repeats itself. A token below 32 is followed by that many bytes and one; any other
 * says how many to copy, and from how far back. An inflater would cost a bundle more than it saved.
 */
function expand(packed: Uint8Array): Uint8Array<ArrayBuffer> {
  const bytes: number[] = [];
  for (let at = 0; at < packed.length;) {
    const token = packed[at++];
    if (token < 32) {
      bytes.push(...packed.subarray(at, (at += token + 1)));
      continue;
    }
    const back = 256 * (token < 192 ? token & 15 : packed[at++]) + packed[at++];
    for (let left = token < 192 ? 1 + (token >> 4) : token - 189; left > 0; left--) {
      bytes.push(bytes[bytes.length - back]);
    }
  }
  return new Uint8Array(bytes);
}

/** The compiled module, or null where WebAssembly or its SIMD is missing or forbidden. */
export function compile(module: KernelModule<unknown>): WebAssembly.Module | null {
  if (!compiled.has(module)) {
    try {
      compiled.set(module, new WebAssembly.Module(expand(fromBase64(module.binary))));
    } catch {
      compiled.set(module, null);
    }
  }
  return compiled.get(module)!;
}

export function createSimdMachine(): Machine {
  const memory = new WebAssembly.Memory({ initial: 1 });
  let heap = new Float64Array(memory.buffer);
  return {
    instantiate: <T>(module: KernelModule<T>) =>
      ({ ...new WebAssembly.Instance(compile(module)!, { env: { memory } }).exports }) as T,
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

export function createPlainMachine(): Machine {
  const heap: Heap = { values: new Float64Array(0) };
  return {
    instantiate: (module) => module.plain!(heap),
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
