import { done, runSteps, type Steps } from '../core/steps.js';
import { CORE, createMachine, kernelBackend } from './backend.js';
import type { Address, Kernel } from './kernel.js';
import type { KernelModule, Machine } from './machine.js';

/** WebAssembly memory cannot shrink, so a machine that grew past 64 MB is not kept. */
const MOST_KEPT_DOUBLES = 1 << 23;
const MOST_IDLE = 8;

const idle: Workspace[] = [];

export function padded(length: number): number {
  return Math.ceil(length / 8) * 8;
}

/** A typed array's own methods are slow to call, so they beat the kernel only on long arrays. */
function suitsKernel(length: number): boolean {
  return length % 8 === 0 && length <= 1024;
}

/**
 * A kernel and its heap, lent to one computation. Nested and interleaved computations each get
 * their own, so a user's energy may call back into the library.
 */
export class Workspace {
  readonly kernel: Kernel;
  /** It is `'plain'` on a thread that runs SIMD too, once WebAssembly memories have run out. */
  readonly backend: Machine['backend'];
  /** Replaced by `allocate`; do not hold it across one. */
  heap: Float64Array;
  private top = 0;
  private readonly loaded = new Map<object, unknown>();
  /** Each evaluation of a descent asks for the same loops, and a small one would feel the look-up. */
  private lastModule?: object;
  private lastLoops: unknown;

  constructor(private readonly machine: Machine) {
    this.kernel = this.load(CORE);
    this.backend = machine.backend;
    this.heap = machine.reserve(0);
  }

  /** More loops, on the same heap. */
  load<T>(module: KernelModule<T>): T {
    if (module !== this.lastModule) {
      if (!this.loaded.has(module)) this.loaded.set(module, this.machine.instantiate(module));
      [this.lastModule, this.lastLoops] = [module, this.loaded.get(module)];
    }
    return this.lastLoops as T;
  }

  /** Before the first `allocate`: says roughly how many doubles will be taken. */
  expect(length?: number): void {
    this.heap = this.machine.reserve(0, length);
  }

  /** Reserves a zeroed, padded array. */
  allocate(length: number): Address {
    const start = this.top as Address;
    this.top += padded(length);
    // New memory is zero already, and is slow to touch for the first time.
    this.heap.fill(0, start, this.top);
    if (this.top > this.heap.length) this.heap = this.machine.reserve(this.top);
    return start;
  }

  clear(start: Address, length: number): void {
    if (suitsKernel(length)) this.kernel.clear(start, length);
    else this.heap.fill(0, start, start + length);
  }

  scale(start: Address, factor: number, length: number): void {
    this.kernel.combine(start, factor, start, 0, start, length);
  }

  norm(start: Address, length: number): number {
    return Math.sqrt(this.kernel.dot(start, start, length));
  }

  /** Valid until the next `allocate`. */
  view(start: Address, length: number): Float64Array {
    return this.heap.subarray(start, start + length);
  }

  /** The two arrays must not overlap. */
  copy(to: Address, from: Address, length: number): void {
    if (suitsKernel(length)) this.kernel.copy(to, from, length);
    else this.heap.copyWithin(to, from, from + length);
  }

  /** Says whether it is kept to be lent again. */
  release(): boolean {
    this.top = 0;
    if (this.heap.length > MOST_KEPT_DOUBLES || idle.length >= MOST_IDLE) return false;
    // A plain stand-in is the last to be lent again.
    if (this.backend === kernelBackend()) idle.push(this);
    else idle.unshift(this);
    return true;
  }
}

export function withWorkspace<T>(use: (workspace: Workspace) => T): T {
  return runSteps(stepsWithWorkspace((workspace) => done(use(workspace))));
}

/** The last workspace of a repeated call that was too large to keep, until the collector takes it. */
let lingering: WeakRef<Workspace> | undefined;

/** For a call that users make again and again. Fresh memory may take longer to touch than the call's own work. */
export function runRepeatable<T>(use: (workspace: Workspace) => Steps<T>): T {
  const workspace = lingering?.deref() ?? idle.pop() ?? new Workspace(createMachine());
  lingering = undefined;
  try {
    return runSteps(use(workspace));
  } finally {
    if (!workspace.release()) lingering = new WeakRef(workspace);
  }
}

/** `expected` is roughly how many doubles it will take, if that may be a great many. */
export function* stepsWithWorkspace<T>(
  use: (workspace: Workspace) => Steps<T>,
  expected?: number,
): Steps<T> {
  const workspace = idle.pop() ?? new Workspace(createMachine());
  workspace.expect(expected);
  try {
    return yield* use(workspace);
  } finally {
    workspace.release();
  }
}
