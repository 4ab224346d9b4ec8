// Which kernel this thread runs. V8 reserves up to 10 GB of addresses for each WebAssembly memory,
// however small, so under `ulimit -v` it may grant none, or only a few.

import { BINARY } from './core.generated.js';
import type { Kernel } from './kernel.js';
import {
  compile,
  createMemory,
  createPlainMachine,
  createSimdMachine,
  type KernelModule,
  type Machine,
} from './machine.js';
import { coreOperations } from './plain/core.js';

/** A descent, a measurement inside it, and a memory to grow into. */
export const MEMORIES_PER_THREAD = 3;

export const CORE: KernelModule<Kernel> = { binary: BINARY, plain: coreOperations };

/** Memories that were made to find out whether there is room, until they are used. */
let spare: WebAssembly.Memory[] = [];
let roomy: boolean | undefined;
let mixed = false;

/** Whether this thread has room for its memories. With fewer, the bits would depend on who got them. */
export function hasRoomForMemories(): boolean {
  return (roomy ??= !compile(CORE) || tryMemories());
}

function tryMemories(): boolean {
  try {
    // One is dropped, to leave the room for growing.
    spare = Array.from({ length: MEMORIES_PER_THREAD }, () => createMemory()).slice(1);
    return true;
  } catch {
    collectGarbage();
    return false;
  }
}

/** Frees the addresses of memories that were dropped: V8 collects before it refuses a buffer. */
function collectGarbage(): void {
  try {
    new ArrayBuffer(32 * (1 << 30));
  } catch {
    // Under a limit on addresses it fails, as meant. With none, there is nothing to free.
  }
}

/** A worker takes its caller's word, so that both run the same kernel. */
export function assumeRoomForMemories(room: boolean): void {
  roomy = room;
}

/**
 * Which implementation of the hot loops runs here. `'plain'` means that WebAssembly SIMD is
 * blocked, or that a limit such as `ulimit -v` leaves no room for its memories.
 */
export function kernelBackend(): 'simd' | 'plain' {
  return compile(CORE) && hasRoomForMemories() ? 'simd' : 'plain';
}

/** Says so if the plain kernel has had to stand in on this thread. */
export function kernelWarning(): string | undefined {
  return mixed
    ? 'WebAssembly memories ran out, so some work fell to the plain kernel, which is slower and rounds differently. Raise ulimit -v, or run fewer searches at once.'
    : undefined;
}

export function createMachine(): Machine {
  if (kernelBackend() === 'plain') return createPlainMachine();
  try {
    return createSimdMachine(spare.pop());
  } catch {
    mixed = true;
    return createPlainMachine();
  }
}
