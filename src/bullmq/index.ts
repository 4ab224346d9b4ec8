/**
 * Sweeps across machines, on BullMQ. Install `bullmq` and `ioredis` to use it. Node only.
 * @module orthoframe/bullmq
 */
export type { QueueOptions } from './connection.js';
export { createQueueExecutor } from './queue-executor.js';
export { type QueueWorker, type QueueWorkerOptions, startQueueWorker } from './queue-worker.js';
