/**
 * Reading and writing frames, on bytes and strings.
 * @module orthoframe/io
 */
export type { Format, ReadOptions, WriteOptions } from './options.js';
export { readFrame } from './read.js';
export { writeFrame } from './write.js';
