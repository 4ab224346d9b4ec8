import type { Steps } from '../core/steps.js';
import type { Kernel, Machine } from './kernel.js';
import { createPlainMachine } from './plain/machine.js';
import { createSimdMachine, simdModule } from './simd-machine.js';

/** WebAssembly memory cannot shrink, so a machine that grew past 64 MB is not kept. */
const MOST_KEPT_DOUBLES = 2 ** 23;
const MOST_IDLE = 8;

const idle: Workspace[] = [];

/** Which implementation of the hot loops runs here. `'plain'` means WebAssembly SIMD is blocked. */
export function kernelBackend(): 'simd' | 'plain' {
  return simdModule() ? 'simd' : 'plain';
}

export function padded(length: number): number {
  return Math.ceil(length / 8) * 8;
}

/**
 * A kernel and its heap, lent to one computation. Nested and interleaved computations each get
 * their own, so a user's energy may call back into the library.
 */
export class Workspace {
  readonly kernel: Kernel;
  /** Replaced by `allocate`; do not hold it across one. */
  heap: Float64Array;
  private top = 0;

  constructor(private readonly machine: Machine) {
    this.kernel = machine.kernel;
    this.heap = machine.reserve(0);
  }

  /** Reserves a zeroed, padded array and returns its index. */
  allocate(length: number): number {
    const start = this.top;
    this.top += padded(length);
    if (this.top > this.heap.length) this.heap = this.machine.reserve(this.top);
    this.heap.fill(0, start, this.top);
    return start;
  }

  copy(to: number, from: number, length: number): void {
    this.heap.copyWithin(to, from, from + length);
  }

  release(): void {
    this.top = 0;
    if (this.heap.length <= MOST_KEPT_DOUBLES && idle.length < MOST_IDLE) idle.push(this);
  }
}

function borrow(): Workspace {
  const module = simdModule();
  return idle.pop() ?? new Workspace(module ? createSimdMachine(module) : createPlainMachine());
}

export function withWorkspace<T>(use: (workspace: Workspace) => T): T {
  const workspace = borrow();
  try {
    return use(workspace);
  } finally {
    workspace.release();
  }
}

export function* stepsWithWorkspace<T>(use: (workspace: Workspace) => Steps<T>): Steps<T> {
  const workspace = borrow();
  try {
    return yield* use(workspace);
  } finally {
    workspace.release();
  }
}
