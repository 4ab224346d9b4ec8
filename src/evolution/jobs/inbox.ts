import { orNothing } from '../../core/or-nothing.js';
import type { Executor } from './executor.js';
import { SentTask } from './sent-task.js';
import { isReply, type JobReply, type JobTask } from './task.js';

/** Jobs that are out on an executor, by their order, and what has come back of them. */
export class Inbox {
  /** Nothing for a job that was stopped with nothing to show, or whose result was damaged on its way. */
  readonly replies = new Map<number, JobReply | undefined>();
  private readonly tasks: SentTask[] = [];
  private drafts = new Map<number, JobReply>();
  private failure: { error: unknown } | undefined;
  private wake = (): void => {};

  send(executor: Executor, task: JobTask, onDeath: (cause: string) => void): void {
    const index = this.tasks.length;
    const onUpdate = (draft: unknown): void => {
      if (isReply(draft)) this.drafts.set(index, draft);
      this.wake();
    };
    this.tasks.push(new SentTask(executor, task, { onUpdate, onDeath }));
    void this.tasks[index].reply
      .then(
        (reply) => this.replies.set(index, isReply(reply) ? reply : undefined),
        (error: unknown) => (this.failure ??= { error }),
      )
      .then(() => this.wake());
  }

  /** Whether this job is still out. Once any job has failed, it throws that error instead. */
  isOpen(index: number): boolean {
    const open = index < this.tasks.length && !this.replies.has(index);
    if (open && this.failure) throw this.failure.error;
    return open;
  }

  /** Whether some job may be on a worker now. */
  get isServed(): boolean {
    return this.tasks.some((task) => !task.isSettled && !task.isQueued);
  }

  /** Resolves when something comes back, or after this long. */
  news(milliseconds: number): Promise<unknown> {
    return orNothing(new Promise<void>((resolve) => (this.wake = resolve)), milliseconds);
  }

  takeDrafts(): Map<number, JobReply> {
    const { drafts } = this;
    this.drafts = new Map();
    return drafts;
  }

  /** Jobs that are at work return what they have, and the others are cancelled. */
  askToHandIn(): void {
    for (const task of this.lastFirst()) if (!task.askToStop()) task.cancel();
  }

  /** Cancels all jobs but one, which is left to come back empty when its turn comes. */
  leaveOne(index: number): SentTask {
    this.cancel(this.tasks[index]);
    this.tasks[index].askToStop();
    return this.tasks[index];
  }

  cancel(spared?: SentTask): void {
    for (const task of this.lastFirst()) if (task !== spared) task.cancel();
  }

  /** In the other order, each freed worker would start on a job that is about to be stopped. */
  private lastFirst(): SentTask[] {
    return [...this.tasks].reverse();
  }
}
