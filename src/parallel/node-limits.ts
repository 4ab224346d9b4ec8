// Threads under `ulimit -v`. Node aborts the whole process when one cannot reserve its addresses.
import { readFileSync } from 'node:fs';
import type { ResourceLimits } from 'node:worker_threads';

/** The addresses that Node takes by itself, with room for its heap. */
const PROCESS_MB = 1400;
/** Those of one more thread: its code, stack, heap and the allocator's arena. */
const THREAD_MB = 256;
/** V8 surrounds each WebAssembly memory with guard pages, unless told not to or short of room. */
const GUARDED_MEMORY_MB = 10 * 1024;

/** With this flag a WebAssembly memory takes only the addresses that it may grow into. */
export const UNGUARDED_FLAG = '--disable-wasm-trap-handler';

export function hasUnguardedFlag(): boolean {
  return [...process.execArgv, process.env.NODE_OPTIONS].join().includes(UNGUARDED_FLAG);
}

/** Infinity if there is no limit. Only Linux enforces one. */
function addressLimitMb(): number {
  try {
    const bytes = /^Max address space +(\d+)/m.exec(readFileSync('/proc/self/limits', 'utf8'));
    return bytes ? Number(bytes[1]) / (1 << 20) : Infinity;
  } catch {
    return Infinity;
  }
}

/** By default a thread reserves 512 MB for its compiled code, and ours needs a few. */
export function threadLimits(): ResourceLimits | undefined {
  return addressLimitMb() < Infinity ? { codeRangeSizeMb: 32 } : undefined;
}

/** How many threads fit, the caller included, if each holds so many WebAssembly memories of that size. */
export function threadsThatFit(memories: number, memoryMb: number): number {
  const limit = addressLimitMb();
  const guarded = !hasUnguardedFlag() && limit > 2 * GUARDED_MEMORY_MB;
  const each = THREAD_MB + memories * (guarded ? GUARDED_MEMORY_MB : memoryMb);
  return Math.floor((limit - PROCESS_MB) / each);
}
