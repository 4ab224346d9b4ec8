import { SHARES_MEMORY } from '../../core/hidden.js';

/**
 * A unit of work as data that `structuredClone` can copy. Only those of a sweep also survive JSON.
 * Its other fields are private, and may change between releases.
 */
export interface Task {
  readonly kind: string;
}

/** Runs tasks somewhere else. `orthoframe/parallel` and `orthoframe/bullmq` provide executors. */
export interface Executor {
  /** How many tasks it is worth handing over at once. */
  readonly workers: number;
  /**
   * Resolves with the task's result. Once `signal` aborts, the result is no longer wanted. An
   * executor that can may pass what a long task sends meanwhile to `onUpdate`.
   */
  run(task: Task, signal: AbortSignal, onUpdate?: (update: unknown) => void): Promise<unknown>;
  /** Called once a task's result has been saved, for an executor that keeps results until then. */
  release?(task: Task): Promise<void>;
  /**
   * Whether its workers are threads of this process, which need no copy of a large table.
   * @internal
   */
  readonly [SHARES_MEMORY]?: boolean;
}

/** An executor that holds threads or connections. */
export interface ClosableExecutor extends Executor {
  /** Lets go of them now, and fails the tasks that are not done. */
  close(): Promise<void>;
}
