import { Worker } from 'bullmq';
import { checkCallback, checkMethod, checkOptions } from '../core/checks.js';
import type { Shape } from '../core/shape.js';
import type { Executor } from '../evolution/executor.js';
import {
  checkPackingTask,
  type PackingTask,
  performPackingTask,
} from '../problems/packing-task.js';
import { connect, type QueueOptions } from './connection.js';

/** A job whose worker has been silent this long goes back to the queue. */
const LOCK_MS = 10_000;

/** Options of {@link startQueueWorker}. */
export interface QueueWorkerOptions extends QueueOptions {
  /**
   * A worker pool, to search as many shapes at once as it has workers. Default: one, in this
   * thread.
   */
  executor?: Executor;
  /** Called as each search begins. */
  onJob?: (shape: Shape) => void;
  /** Called when a job fails or the connection is lost. The worker carries on. */
  onError?: (error: Error) => void;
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
  const { executor, onJob, onError } = options;
  if (executor !== undefined) checkMethod('executor', executor, 'run');
  checkCallback('onJob', onJob);
  checkCallback('onError', onError);
  const { redis, queue, failure } = await connect(options);
  const searches = new Set<AbortController>();

  const worker = new Worker<PackingTask>(
    queue,
    async ({ data }) => {
      const task = checkPackingTask(data);
      const search = new AbortController();
      searches.add(search);
      try {
        onJob?.({ dimension: task.dimension, size: task.size });
        const reply = await (executor
          ? executor.run(task, search.signal)
          : performPackingTask(task, search.signal));
        // A search that was cut short must not pass for a whole one.
        search.signal.throwIfAborted();
        return reply;
      } finally {
        searches.delete(search);
      }
    },
    {
      connection: redis,
      concurrency: executor?.workers ?? 1,
      lockDuration: LOCK_MS,
      stalledInterval: LOCK_MS / 4,
      maxStalledCount: 10,
    },
  );
  worker.on('error', (error) => onError?.(failure(error)));
  worker.on('failed', (_, error) => onError?.(failure(error)));
  await worker.waitUntilReady();

  return {
    async close() {
      await worker.close(true);
      redis.disconnect();
      searches.forEach((search) => search.abort());
    },
  };
}
