import { createHash } from 'node:crypto';
import { Queue, QueueEvents } from 'bullmq';
import { checkOptions } from '../core/checks.js';
import { OrthoframeError } from '../core/errors.js';
import type { ClosableExecutor, Task } from '../evolution/executor.js';
import { connect, type QueueOptions } from './connection.js';

/** How long a result waits for a coordinator that has gone away. */
const KEEP_SECONDS = 30 * 24 * 3600;
/** Events can be lost with a connection, so each job is also looked up this often. */
const POLL_MS = 15_000;

/**
 * An executor for `sweep` that hands its shapes to workers on other machines. A job's name is a
 * hash of its data, so a restarted sweep picks up the jobs and results that it left in the queue.
 */
export async function createQueueExecutor(options: QueueOptions): Promise<ClosableExecutor> {
  checkOptions('createQueueExecutor', options, ['url', 'queue']);
  const { redis, queue: name, failure } = await connect(options);
  const queue = new Queue(name, { connection: redis });
  const events = new QueueEvents(name, { connection: redis });
  const wakers = new Map<string, () => void>();
  const wake = ({ jobId }: { jobId: string }): void => wakers.get(jobId)?.();
  events.on('completed', wake).on('failed', wake);
  // Lost connections are retried; without listeners their errors would be printed.
  queue.on('error', () => {});
  events.on('error', () => {});
  await events.waitUntilReady();
  let closed = false;

  /** The job's result if it has ended. Adding a job that exists changes nothing. */
  async function collect(task: Task, jobId: string): Promise<{ value: unknown } | undefined> {
    const retention = { age: KEEP_SECONDS };
    await queue.add(task.kind, task, {
      jobId,
      attempts: 3,
      removeOnComplete: retention,
      removeOnFail: retention,
    });
    const job = await queue.getJob(jobId);
    if (!job?.finishedOn) return undefined;
    const failed = await job.isFailed();
    await job.remove();
    if (failed) throw new Error(`a worker failed on ${JSON.stringify(task)}: ${job.failedReason}`);
    return { value: job.returnvalue as unknown };
  }

  async function run(task: Task, signal: AbortSignal): Promise<unknown> {
    if (task.kind !== 'packing') {
      const message =
        'A queue runs whole shapes of a sweep. For a single search, use createWorkerPool.';
      throw new OrthoframeError('NOT_PORTABLE', message);
    }
    const jobId = `shape-${createHash('sha256').update(JSON.stringify(task)).digest('hex').slice(0, 32)}`;
    let abort = (): void => {};
    const aborted = new Promise<undefined>((resolve) => (abort = () => resolve(undefined)));
    let timer: NodeJS.Timeout | undefined;
    signal.addEventListener('abort', abort);
    try {
      while (!signal.aborted && !closed) {
        const woken = new Promise<void>((resolve) => {
          wakers.set(jobId, resolve);
          clearTimeout(timer);
          timer = setTimeout(resolve, POLL_MS);
        });
        const result = await Promise.race([collect(task, jobId), aborted]);
        if (result) return result.value;
        await Promise.race([woken, aborted]);
      }
      throw new Error('the job was left in the queue.');
    } catch (error) {
      throw failure(error);
    } finally {
      clearTimeout(timer);
      wakers.delete(jobId);
      signal.removeEventListener('abort', abort);
    }
  }

  return {
    workers: Infinity,
    run,
    async close() {
      closed = true;
      wakers.forEach((waker) => waker());
      await Promise.allSettled([events.close(), queue.close()]);
      redis.disconnect();
    },
  };
}
