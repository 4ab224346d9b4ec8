import type { Space } from '../../core/shape.js';

export const CHECKPOINT_VERSION = 5;

/** A genetic algorithm between two generations, as plain JSON data. Its other fields are private. */
export interface Checkpoint extends Space {
  readonly format: 'orthoframe/checkpoint';
  readonly version: 1 | 2 | 3 | 4 | 5;
  readonly seed: number;
  /** Generations completed. */
  readonly generation: number;
}
