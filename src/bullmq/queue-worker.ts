import { Worker } from 'bullmq';
import { checkCallback, checkMethod, checkOptions } from '../core/checks.js';
import type { Shape } from '../core/shape.js';
import type { Executor } from '../evolution/jobs/executor.js';
import { createWorkerPool } from '../parallel/worker-pool.js';
import { checkShapeTask, type ShapeTask } from '../sweep/task.js';
import { connect, KEEP_SECONDS, type QueueOptions, resultKey } from './connection.js';

/** A job whose worker has been silent this long goes back to the queue. */
const LOCK_MS = 10_000;

/** Options of {@link startQueueWorker}. */
export interface QueueWorkerOptions extends QueueOptions {
  /**
   * A worker pool, to search as many shapes at once as it has workers. Default: one, on a
   * thread of its own, so that a long step cannot keep this one from renewing its lock.
   */
  executor?: Executor;
  /** Called as each search begins. */
  onJob?: (shape: Shape) => void;
}

/** A running worker. */
export interface QueueWorker {
  /** Stops it. A search under way is dropped, and another worker takes it over. */
  close(): Promise<void>;
}

/**
 * Serves the sweeps that use this queue, until it is closed. Jobs hold numbers only, never code.
 */
export async function startQueueWorker(options: QueueWorkerOptions): Promise<QueueWorker> {
  checkOptions('startQueueWorker', options, ['url', 'queue', 'executor', 'onJob', 'onError']);
  const { onJob, onError } = options;
  const executor = checkMethod(
    'executor',
    options.executor ?? createWorkerPool({ workers: 1 }),
    'run',
  );
  checkCallback('onJob', onJob);

  const { redis, queue, failure, ready, close } = await connect(options);
  const searches = new Set<AbortController>();

  const worker = new Worker<ShapeTask>(
    queue,
    async ({ id, data }) => {
      const task = checkShapeTask(data);
      const search = new AbortController();
      searches.add(search);
      try {
        onJob?.({ dimension: task.dimension, size: task.size });
        const reply = await executor.run(task, search.signal);
        // A search that was cut short must not pass for a whole one.
        search.signal.throwIfAborted();
        await redis.set(resultKey(queue, id), JSON.stringify(reply), 'EX', KEEP_SECONDS);
      } finally {
        searches.delete(search);
      }
    },
    {
      connection: redis,
      concurrency: executor.workers,
      lockDuration: LOCK_MS,
      stalledInterval: LOCK_MS / 4,
      maxStalledCount: 10,
    },
  );
  worker.on('error', (error) => onError?.(failure(error)));
  worker.on('failed', (_, error) => onError?.(failure(error)));
  await ready(worker);

  return {
    async close() {
      await close([worker.close(true)]);
      searches.forEach((search) => search.abort());
    },
  };
}
