import { fromBase64 } from '../core/base64.js';
import { OrthoframeError } from '../core/errors.js';
import type { Heap } from './plain/heap.js';

const DOUBLES_PER_PAGE = 8192;
const PAGES_PER_MB = 16;
const MOST_PAGES = 65_536;
/**
 * Without guard pages a memory reserves all that it may grow to, which by default is 4 GB. So it
 * starts with this maximum, and a heap that outgrows its memory moves to one with room to spare.
 */
export const FIRST_MEMORY_MB = 128;
const FIRST_PAGES = FIRST_MEMORY_MB * PAGES_PER_MB;
const ROOM_TO_SPARE = 4;
/** A token of three bytes stands for 66 at most. */
const MOST_EXPANSION = 22;

/** A set of loops. Each is a module of its own, so that a bundle holds only those that it calls. */
export interface KernelModule<T> {
  /** WebAssembly, compressed and in base64. */
  binary: string;
  plain?: (heap: Heap) => T;
}

/** A heap, and the means to run loops on it. */
export interface Machine {
  readonly backend: 'simd' | 'plain';
  instantiate<T>(module: KernelModule<T>): T;
  /**
   * Makes room for `length` doubles, keeping the contents, and returns the heap. A heap whose
   * contents may be lost can be told the length `expected` of it, to spare it a long copy on the way.
   */
  reserve(length: number, expected?: number): Float64Array;
}

const compiled = /* @__PURE__ */ new WeakMap<object, WebAssembly.Module | null>();

/**
 * SIMD code repeats itself. A token below 32 is followed by that many bytes and one; any other
 * says how many to copy, and from how far back, which is never less far than that many. An inflater
 * would cost a bundle more than it saved.
 */
function expand(packed: Uint8Array): Uint8Array<ArrayBuffer> {
  const bytes = new Uint8Array(MOST_EXPANSION * packed.length);
  let end = 0;
  for (let at = 0; at < packed.length;) {
    const token = packed[at++];
    if (token < 32) {
      for (let left = token; left >= 0; left--) bytes[end++] = packed[at++];
      continue;
    }
    const from = end - 256 * (token < 192 ? token & 15 : packed[at++]) - packed[at++];
    const count = token < 192 ? 1 + (token >> 4) : token - 189;
    bytes.copyWithin(end, from, from + count);
    end += count;
  }
  return bytes.subarray(0, end);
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

export function createMemory(initial = 1, maximum = FIRST_PAGES): WebAssembly.Memory {
  return new WebAssembly.Memory({ initial, maximum });
}

function pagesFor(length: number): number {
  return Math.ceil(length / DOUBLES_PER_PAGE);
}

function outOfMemory(length: number, cause: unknown): OrthoframeError {
  const needed = `${Math.ceil(length / (1 << 17))} MB`;
  const message = `The kernel could not get ${needed} of memory. Use a smaller frame, or raise any limit on memory.`;
  return new OrthoframeError('LIMIT_EXCEEDED', message, { cause });
}

export function createSimdMachine(memory = createMemory()): Machine {
  let maximum = FIRST_PAGES;
  let heap = new Float64Array(memory.buffer);
  const instances = new Map<object, KernelModule<unknown>>();
  const link = (module: KernelModule<unknown>, loops: object): object =>
    Object.assign(loops, new WebAssembly.Instance(compile(module)!, { env: { memory } }).exports);
  const replaceMemory = (pages: number, most: number): void => {
    most = Math.min(most, MOST_PAGES);
    [memory, maximum] = [createMemory(pages, most), most];
    heap = new Float64Array(memory.buffer);
    // Callers hold these objects, so the loops are replaced inside them.
    instances.forEach(link);
  };
  return {
    backend: 'simd',
    instantiate<T>(module: KernelModule<T>) {
      const loops = link(module, {});
      instances.set(loops, module);
      return loops as T;
    },
    reserve(length, expected = 0) {
      try {
        if (pagesFor(expected) > maximum) replaceMemory(1, pagesFor(expected));
      } catch {
        // Addresses are scarce, and the heap may never need that many.
      }
      if (length <= heap.length) return heap;
      const pages = pagesFor(length);
      const contents = heap;
      try {
        if (pages > maximum) {
          replaceMemory(pages, ROOM_TO_SPARE * pages);
          heap.set(contents);
        } else memory.grow(pages - pagesFor(heap.length));
      } catch (cause) {
        throw outOfMemory(length, cause);
      }
      return (heap = new Float64Array(memory.buffer));
    },
  };
}

export function createPlainMachine(): Machine {
  const heap: Heap = { values: new Float64Array(0) };
  return {
    backend: 'plain',
    instantiate: (module) => module.plain!(heap),
    reserve(length) {
      if (length <= heap.values.length) return heap.values;
      try {
        const grown = new Float64Array(Math.ceil(1.25 * length));
        grown.set(heap.values);
        return (heap.values = grown);
      } catch (cause) {
        throw outOfMemory(length, cause);
      }
    },
  };
}
