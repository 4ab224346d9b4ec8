import workerpool from 'workerpool';
import { checkInteger, checkOptions } from '../core/checks.js';
import { messageOf, OrthoframeError } from '../core/errors.js';
import type { ClosableExecutor, Task } from '../evolution/executor.js';
import type { Reply } from './reply.js';

const NODE_WORKER = './worker.js';
const ATTEMPTS = 3;
/** Idle workers are ended after this long, which lets the process exit. They restart on demand. */
const IDLE_MS = 300;

/** Options of {@link createWorkerPool}. */
export interface WorkerPoolOptions {
  /** Default: one for each core. */
  workers?: number;
  /** Where a browser finds `orthoframe/browser-worker.js`, if your bundler does not copy it. */
  workerUrl?: URL | string;
}

type Pool = ReturnType<typeof workerpool.pool>;

function startPool(maxWorkers: number, workerUrl: URL | string | undefined): Pool {
  // A busy worker cannot answer a request to stop, so it is not waited for.
  const common = { maxWorkers, workerTerminateTimeout: 1 };
  if (workerpool.platform === 'browser') {
    // Bundlers look for this very expression, and copy the file.
    const script = workerUrl ?? new URL('./browser-worker.js', import.meta.url);
    return workerpool.pool(String(script), { ...common, workerOpts: { type: 'module' } });
  }
  const script = new URL(workerUrl ?? NODE_WORKER, import.meta.url);
  // A worker inherits Node's flags, and cannot start with this one.
  const evaluated = process.execArgv.some((flag) => flag.startsWith('--input-type'));
  return workerpool.pool({
    ...common,
    workerThreadOpts: evaluated ? { execArgv: [] } : {},
    // Node's Worker takes a URL, which workerpool lets through only here.
    onCreateWorker: () => ({ script: script as unknown as string }),
  });
}

/**
 * An executor on worker threads in Node, and on web workers in a browser. A task whose worker dies
 * is tried again. An idle pool holds no thread, so closing it is optional.
 */
export function createWorkerPool(options: WorkerPoolOptions = {}): ClosableExecutor {
  checkOptions('createWorkerPool', options, ['workers', 'workerUrl']);
  const workers = checkInteger('workers', options.workers ?? (workerpool.cpus || 1), 1, 1024);
  let pool: Pool | undefined;
  let idleTimer: ReturnType<typeof setTimeout> | undefined;
  let running = 0;

  async function close(): Promise<void> {
    clearTimeout(idleTimer);
    const closing = pool;
    pool = undefined;
    await closing?.terminate(true);
  }

  async function send(task: Task, signal: AbortSignal): Promise<Reply> {
    for (let attempt = 1; ; attempt++) {
      signal.throwIfAborted();
      const used = (pool ??= startPool(workers, options.workerUrl));
      const pending = used.exec('run', [task]);
      const cancel = (): void => void pending.cancel();
      signal.addEventListener('abort', cancel);
      try {
        return (await pending) as Reply;
      } catch (cause) {
        signal.throwIfAborted();
        if (pool !== used) {
          throw new OrthoframeError(
            'WORKER_FAILED',
            'The pool was closed before its task was done.',
          );
        }
        if (attempt === ATTEMPTS) {
          const reason = messageOf(cause).split('\n')[0];
          throw new OrthoframeError(
            'WORKER_FAILED',
            `A worker died ${ATTEMPTS} times on one task: ${reason}`,
            { cause },
          );
        }
      } finally {
        signal.removeEventListener('abort', cancel);
      }
    }
  }

  return {
    workers,
    close,
    async run(task, signal) {
      clearTimeout(idleTimer);
      running++;
      try {
        const reply = await send(task, signal);
        if ('error' in reply) throw new OrthoframeError(reply.error.code, reply.error.message);
        return reply.value;
      } finally {
        if (--running === 0 && pool) idleTimer = setTimeout(() => void close(), IDLE_MS);
      }
    },
  };
}
