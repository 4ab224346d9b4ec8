/**
 * Searching on every core, in Node and in browsers.
 * @module orthoframe/parallel
 */
export { importConstraint, importEnergy } from './import-module.js';
export { createWorkerPool, type WorkerPoolOptions } from './worker-pool.js';
