import { cores, startThread, threadsThatFit } from '#threads';
import { checkInteger, checkOptions } from '../core/checks.js';
import { messageOf, OrthoframeError } from '../core/errors.js';
import { SHARES_MEMORY } from '../core/hidden.js';
import { orNothing } from '../core/or-nothing.js';
import type { ClosableExecutor, Task } from '../evolution/jobs/executor.js';
import {
  type DeathNotice,
  hasSharedMemory,
  type StoppableTask,
} from '../evolution/jobs/sent-task.js';
import { hasRoomForMemories, kernelBackend, MEMORIES_PER_THREAD } from '../kernel/backend.js';
import { FIRST_MEMORY_MB } from '../kernel/machine.js';
import type { Thread } from './thread.js';

const ATTEMPTS = 3;
/** Idle workers are ended after this long, which lets the process exit. They restart on demand. */
const IDLE_MS = 300;
/** A worker inside a call to the system cannot be ended, so `close` waits no longer than this. */
const ENDING_MS = 2000;

/** Options of {@link createWorkerPool}. */
export interface WorkerPoolOptions {
  /** Default: one for each core. Under `ulimit -v`, the pool has only as many as fit. */
  workers?: number;
  /** Where `orthoframe/browser-worker.js` is served, if your bundler does not copy it and your content policy forbids blobs. */
  workerUrl?: URL | string;
}

interface Assignment {
  task: StoppableTask;
  deaths: number;
  onUpdate?: (update: unknown) => void;
  resolve(value: unknown): void;
  reject(error: unknown): void;
}

/**
 * An executor on worker threads in Node, and on web workers in a browser. A task whose worker dies
 * is tried again. An idle pool holds no thread, so closing it is optional.
 *
 * @example
 * ```ts
 * import { findPacking } from 'orthoframe';
 * import { createWorkerPool } from 'orthoframe/parallel';
 *
 * const executor = createWorkerPool({ workers: 2 });
 * const best = await findPacking({ dimension: 3, size: 20, maxGenerations: 2, executor });
 * console.log(best.generations); // 2
 * ```
 */
export function createWorkerPool(options: WorkerPoolOptions = {}): ClosableExecutor {
  checkOptions('createWorkerPool', options, ['workers', 'workerUrl']);
  const wanted = checkInteger('workers', options.workers ?? cores(), 1, 1024);
  const memories = kernelBackend() === 'simd' ? MEMORIES_PER_THREAD : 0;
  const workers = Math.max(1, Math.min(wanted, threadsThatFit(memories, FIRST_MEMORY_MB) - 1));
  const threads = new Map<Thread, Assignment | undefined>();
  const endings = new Set<Promise<unknown>>();
  let waiting: Assignment[] = [];
  let idleTimer: ReturnType<typeof setTimeout> | undefined;

  function hire(): Thread {
    const thread: Thread = startThread(
      {
        onMessage(message) {
          const assignment = threads.get(thread);
          if (!assignment) return;
          if ('update' in message) return assignment.onUpdate?.(message.update);
          threads.set(thread, undefined);
          if ('error' in message) {
            assignment.reject(new OrthoframeError(message.error.code, message.error.message));
          } else assignment.resolve(message.value);
          assign();
        },
        onDeath(cause, harmless) {
          const assignment = threads.get(thread);
          const death = messageOf(cause).split('\n')[0];
          if (assignment?.task.reportsDeaths && !harmless) {
            assignment.onUpdate?.({ death } satisfies DeathNotice);
          }
          if (assignment && ++assignment.deaths < ATTEMPTS) waiting.unshift(assignment);
          else {
            assignment?.reject(
              new OrthoframeError(
                'WORKER_FAILED',
                `A worker died ${ATTEMPTS} times on one task: ${death}`,
                { cause },
              ),
            );
          }
          dismiss(thread);
        },
      },
      options.workerUrl,
    );
    return thread;
  }

  function end(thread: Thread): void {
    const forget = (): boolean => endings.delete(ending);
    const ending: Promise<unknown> = thread.end().then(forget, forget);
    endings.add(ending);
  }

  function dismiss(thread: Thread): void {
    if (!threads.delete(thread)) return;
    end(thread);
    assign();
  }

  function assign(): void {
    clearTimeout(idleTimer);
    while (waiting.length > 0) {
      const free = [...threads.keys()].find((thread) => !threads.get(thread));
      if (!free && threads.size >= workers) return;
      const assignment = waiting.shift()!;
      try {
        const thread = free ?? hire();
        threads.set(thread, undefined);
        thread.send({ ...assignment.task, roomy: hasRoomForMemories() });
        threads.set(thread, assignment);
      } catch (cause) {
        assignment.reject(
          new OrthoframeError(
            'WORKER_FAILED',
            `A task could not be handed to a worker: ${messageOf(cause)}`,
            { cause },
          ),
        );
      }
    }
    if (threads.size > 0 && ![...threads.values()].some(Boolean)) {
      idleTimer = setTimeout(() => void close(), IDLE_MS);
    }
  }

  async function close(): Promise<void> {
    clearTimeout(idleTimer);
    const dropped = [...threads.values(), ...waiting];
    for (const thread of threads.keys()) end(thread);
    threads.clear();
    waiting = [];
    for (const assignment of dropped) {
      assignment?.reject(
        new OrthoframeError('WORKER_FAILED', 'The pool was closed before its task was done.'),
      );
    }
    await orNothing(Promise.all(endings), ENDING_MS);
  }

  function run(
    task: Task,
    signal: AbortSignal,
    onUpdate?: (update: unknown) => void,
  ): Promise<unknown> {
    let cancel = (): void => {};
    return new Promise((resolve, reject) => {
      const assignment: Assignment = { task, deaths: 0, onUpdate, resolve, reject };
      cancel = () => {
        assignment.reject(signal.reason);
        waiting = waiting.filter((other) => other !== assignment);
        // A busy worker cannot answer a request to stop.
        for (const [thread, held] of [...threads]) if (held === assignment) dismiss(thread);
      };
      if (signal.aborted) return cancel();
      signal.addEventListener('abort', cancel);
      waiting.push(assignment);
      assign();
    }).finally(() => signal.removeEventListener('abort', cancel));
  }

  return { workers, close, run, [SHARES_MEMORY]: hasSharedMemory() };
}
