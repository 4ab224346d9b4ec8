import type { ErrorCode } from '../core/errors.js';
import type { Task } from '../evolution/jobs/executor.js';

/**
 * What a worker sends. A task's own error comes back as data, so that it is not taken for a dead worker.
 */
export type Message =
  { update: unknown } | { value: unknown } | { error: { code: ErrorCode; message: string } };

/** What a worker is sent: a task, and whether its caller has room for WebAssembly memories. */
export type Posted<T extends Task = Task> = T & { roomy: boolean };

export interface ThreadEvents {
  onMessage(message: Message): void;
  /** `harmless` if only its file was missing, and the next worker will start without it. */
  onDeath(cause: unknown, harmless?: boolean): void;
}

/** A worker of Node or of a browser. The package's import `#threads` chooses between them. */
export interface Thread {
  send(task: Posted): void;
  end(): Promise<unknown>;
}
