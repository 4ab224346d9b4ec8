/**
 * Reading and writing frames, on bytes and strings.
 * @module orthoframe/io
 */
export type { Format } from './formats/index.js';
export type { ReadOptions, WriteOptions } from './options.js';
export { readFrame, readSubspaces } from './read.js';
export { writeFrame, writeSubspaces } from './write.js';
