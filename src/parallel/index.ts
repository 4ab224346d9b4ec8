/**
 * Searching on every core, in Node and in browsers.
 * @module orthoframe/parallel
 */
export { importEnergy } from './import-energy.js';
export { createWorkerPool, type WorkerPoolOptions } from './worker-pool.js';
