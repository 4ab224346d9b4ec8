// Handing a task to an executor in a way that lets it be stopped without losing its work.

import type { StopSignal } from '../../core/budget.js';
import { isRecord } from '../../core/checks.js';
import type { Executor, Task } from './executor.js';

const STOP = 0;
const BEGUN = 1;

export interface StoppableTask extends Task {
  /** A busy worker reads no messages, but it does see shared memory. */
  flags?: Int32Array;
  /** Asks a pool, which tries a task again when its worker dies, to pass that on as an update. */
  reportsDeaths?: boolean;
}

export interface DeathNotice {
  death: string;
}

interface Listeners {
  onUpdate?: (update: unknown) => void;
  onDeath?: (cause: string) => void;
}

/** Browsers offer shared memory only to pages that are cross-origin isolated. */
export function hasSharedMemory(): boolean {
  return typeof SharedArrayBuffer === 'function';
}

/** Executors that have answered a task which they never marked as begun, and so work on copies. */
const copying = /* @__PURE__ */ new WeakSet<Executor>();

/** The caller's side of a task. */
export class SentTask {
  /** Nothing if the task was cancelled. */
  readonly reply: Promise<unknown>;
  private readonly flags: Int32Array | undefined;
  private readonly controller = new AbortController();
  private giveUp: (() => void) | undefined;

  constructor(executor: Executor, task: Task, { onUpdate, onDeath }: Listeners) {
    const shares = hasSharedMemory() && !copying.has(executor);
    this.flags = shares ? new Int32Array(new SharedArrayBuffer(8)) : undefined;
    const cancelled = new Promise<void>((resolve) => (this.giveUp = resolve));
    const stoppable: StoppableTask = {
      ...task,
      flags: this.flags,
      ...(onDeath && { reportsDeaths: true }),
    };
    const running = executor.run(stoppable, this.controller.signal, (update) => {
      if (isRecord(update) && typeof update.death === 'string') onDeath?.(update.death);
      else onUpdate?.(update);
    });
    this.reply = Promise.race([cancelled, running])
      .then((reply) => {
        if (reply && this.isQueued) copying.add(executor);
        return reply;
      })
      .finally(() => (this.giveUp = undefined));
  }

  get isSettled(): boolean {
    return !this.giveUp;
  }

  /** Whether it is known to be waiting for a worker. That takes shared memory. */
  get isQueued(): boolean {
    return this.flags !== undefined && Atomics.load(this.flags, BEGUN) === 0;
  }

  /** Asks the task to stop, now or as soon as it begins, and says whether it is at work and will hand in. */
  askToStop(): boolean {
    if (this.flags) Atomics.store(this.flags, STOP, 1);
    return this.flags !== undefined && !this.isQueued;
  }

  cancel(): void {
    if (!this.giveUp) return;
    this.giveUp();
    this.controller.abort();
  }
}

/** The worker's side: says that the task has begun, and gives the signal that asks it to stop. */
export function beginTask({ flags }: StoppableTask): StopSignal {
  // An executor that sends tasks as JSON leaves a plain object of the flags.
  if (!ArrayBuffer.isView(flags)) return { aborted: false };
  Atomics.store(flags, BEGUN, 1);
  return {
    get aborted() {
      return Atomics.load(flags, STOP) === 1;
    },
  };
}

/** Runs a task to its end or, once `stop` aborts, for whatever it has. */
export async function runUntil(
  executor: Executor,
  task: Task,
  stop: AbortSignal,
  onDeath: Listeners['onDeath'],
): Promise<unknown> {
  let latest: unknown;
  const sent = new SentTask(executor, task, { onUpdate: (update) => (latest = update), onDeath });
  // A task that is at work is waited for, since a large frame may take long to measure.
  const finish = (): void => void (sent.askToStop() || sent.cancel());
  stop.addEventListener('abort', finish);
  try {
    return (await sent.reply) ?? latest;
  } finally {
    stop.removeEventListener('abort', finish);
  }
}
