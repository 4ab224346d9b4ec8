/** A unit of work as plain data. Its other fields are private, and may change between releases. */
export interface Task {
  readonly kind: string;
}

/** Runs tasks somewhere else. `orthoframe/parallel` and `orthoframe/bullmq` provide executors. */
export interface Executor {
  /** How many tasks it is worth handing over at once. */
  readonly workers: number;
  /** Resolves with the task's result. Once `signal` aborts, the result is no longer wanted. */
  run(task: Task, signal: AbortSignal): Promise<unknown>;
}

/** An executor that holds threads or connections. */
export interface ClosableExecutor extends Executor {
  /** Lets go of them now. */
  close(): Promise<void>;
}
