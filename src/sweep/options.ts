import type { FieldOptions } from '../core/shape.js';
import type { AsyncOptions } from '../evolution/options.js';
import type { GeometryName } from '../geometry/geometry.js';
import type { SweepEntry } from './entry.js';

/** How far a sweep has come. */
export interface SweepProgress {
  /** Shapes searched, those of an earlier run included. */
  completed: number;
  total: number;
  elapsedMs: number;
  /** An estimate, once the first search has ended. */
  remainingMs?: number;
}

/** Options of {@link sweep}. */
export interface SweepOptions extends FieldOptions, AsyncOptions {
  dimensions: readonly number[];
  /** Each is paired with every dimension below it. */
  sizes: readonly number[];
  /** `'points'` sweeps spherical codes. Default `'lines'`. */
  geometry?: GeometryName;
  /** Sweeps subspaces of this rank, in the dimensions above it. Every size from 2 is then taken. */
  rank?: number;
  /** With no seed, that of the `known` entries is used, or one is drawn and reported. */
  seed?: number;
  /** For each shape. Default 10,000, unless `maxGenerations` is given. */
  timeLimitMs?: number;
  /** For each shape. */
  maxGenerations?: number;
  /** As in {@link findPacking}. */
  constructions?: boolean;
  /** Search only every `count`-th shape, starting at `index`, which counts from 0. */
  shard?: { index: number; count: number };
  /**
   * Entries of earlier sweeps, or their JSON. None is replaced by a worse one, and a shape that has
   * had this seed and budget is not searched again.
   */
  known?: readonly (SweepEntry | object | string)[];
  /** Receives each entry that changed, for saving. It is awaited. */
  onEntry?: (entry: SweepEntry) => unknown;
  /** Called at the start, and after each shape. */
  onProgress?: (progress: SweepProgress) => void;
  /** Hears at once of a pool's worker that dies. */
  onWarning?: (message: string) => void;
}
