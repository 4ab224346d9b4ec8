// Where the jobs of a search run: here, with helpers on each evaluation, or one on each worker.

import { mapInSteps, type Steps, unlessOver } from '../../core/steps.js';
import { sumsPowers } from '../../energy/built-in.js';
import { isCoherence } from '../../energy/kernel-energy.js';
import type { Goal } from '../../energy/score.js';
import { kernelWarning } from '../../kernel/backend.js';
import type { Crew } from '../../kernel/strip-sum.js';
import { isChunked } from '../../local/pair-source.js';
import { descriptionOf } from '../parts.js';
import { hireCrew } from './crew.js';
import type { Executor } from './executor.js';
import { Inbox } from './inbox.js';
import { breed, type Job, type JobResult, performJob, type SeededJob } from './job.js';
import { hasSharedMemory, type SentTask } from './sent-task.js';
import { fromReply, toTask } from './task.js';

/** How often a caller that waits for workers looks at its budget. */
const POLL_MS = 10;
/** The longest wait for a worker that has been asked to hand in. It may be stuck in a user's code. */
const HAND_IN_MS = 10_000;
/** An executor that has begun no job for this long, or for this share of the time left, is busy. Workers start sooner. */
const BUSY_MS = 500;
const BUSY_SHARE = 0.25;
/** A worker has its deadline by the wall clock, so its time may run out this much before the caller's. */
const CLOCKS_DIFFER_MS = 20;

const LOST =
  'The executor gave no result for a job, so it ran here. Its run must return the result, and copy tasks and results as structuredClone does.';

interface Receiver {
  /** Takes the results in the jobs' order, and says whether the rest are still wanted. */
  onResult(result: JobResult, job: Job): Steps<boolean>;
  onDraft(draft: JobResult, job: Job): Steps<void>;
}

export class Scheduler {
  /** A task that was left with a busy executor. Until it comes back, jobs run here. */
  private sentinel: SentTask | undefined;

  constructor(
    private readonly context: Goal,
    private readonly warn: (message: string) => void,
    private readonly executor?: Executor,
  ) {}

  /** Says whether the jobs ran undisturbed. Once the budget is over, results may be missing or cut short. */
  *run(jobs: SeededJob[], receiver: Receiver): Steps<boolean> {
    const free = this.sentinel?.isSettled ?? true;
    const executor = free && jobs.some((job) => job.optimizer) ? this.executor : undefined;
    if (executor && !this.isBetterTogether(jobs, executor)) {
      return yield* this.runElsewhere(jobs, receiver, executor);
    }
    const hired = executor && hireCrew(executor, this.warn);
    try {
      const whole = yield* this.runHere(jobs, receiver, hired?.crew);
      // The news of a helper's death may still be on its way.
      if (hired) yield hired.dismiss();
      return whole;
    } finally {
      void hired?.dismiss();
    }
  }

  close(): void {
    this.sentinel?.cancel();
  }

  private *runHere(jobs: SeededJob[], receiver: Receiver, crew?: Crew): Steps<boolean> {
    const { domain, energy } = this.context;
    const budget = yield;
    for (const job of jobs) {
      if (!job.required && budget.check()) return false;
      const result = yield* performJob(job, {
        domain,
        energy,
        crew,
        onDraft: (draft) => receiver.onDraft(draft, job),
      });
      const warning = kernelWarning();
      if (warning) this.warn(warning);
      if (!result) return false;
      if (!(yield* receiver.onResult(result, job))) break;
    }
    return !budget.check();
  }

  /** Whether the workers do more by sharing each evaluation than by taking a job each. */
  private isBetterTogether(jobs: Job[], { workers }: Executor): boolean {
    const { domain, energy } = this.context;
    const powers = isCoherence(energy) || sumsPowers(energy);
    const few = jobs.length < workers || jobs.some(({ timeShare = 1 }) => timeShare < 1);
    return powers && few && isChunked(domain) && hasSharedMemory() && workers < Infinity;
  }

  private *runElsewhere(jobs: SeededJob[], receiver: Receiver, executor: Executor): Steps<boolean> {
    const budget = yield;
    const inbox = new Inbox();
    try {
      yield* unlessOver(mapInSteps(jobs, (job) => this.send(job, executor, inbox)));
      let whole = true;
      for (const [index, job] of jobs.entries()) {
        const answered = yield* this.awaitReply(inbox, index, (draft, from) =>
          receiver.onDraft(draft, jobs[from]),
        );
        const reply = inbox.replies.get(index);
        // A worker answers with nothing only once the budget is over. Sent again, the job would be lost again.
        const lost = answered && !reply && !budget.check() && budget.remainingMs > CLOCKS_DIFFER_MS;
        if (lost) this.warn(LOST);
        if (lost || !answered) {
          this.sentinel = inbox.leaveOne(index);
          return (yield* this.runHere(jobs.slice(index), receiver)) && whole;
        }
        whole &&= reply !== undefined && reply.stopReason !== 'interrupted';
        if (reply?.warning) this.warn(reply.warning);
        if (reply && !(yield* receiver.onResult(fromReply(reply), job))) break;
      }
      return whole && !budget.check();
    } finally {
      inbox.cancel(this.sentinel);
    }
  }

  private *send(job: SeededJob, executor: Executor, inbox: Inbox): Steps<void> {
    const strategy = job.crossover ?? job.mutation;
    // A user's strategy cannot travel, so it runs here and only the descent is sent.
    const bred = strategy &&
      !descriptionOf(strategy) && {
        parents: [yield* breed(job, this.context)],
        crossover: undefined,
        mutation: undefined,
      };
    const timeShare = job.timeShare && Math.min(1, job.timeShare * executor.workers);
    const task = yield* toTask({ ...job, ...bred, timeShare }, this.context, executor);
    inbox.send(executor, task, (cause) =>
      this.warn(`A worker died, and its job was done again: ${cause}`),
    );
  }

  /** Says `false` if time is limited and the executor is busy with other work. */
  private *awaitReply(
    inbox: Inbox,
    index: number,
    onDraft: (draft: JobResult, index: number) => Steps<void>,
  ): Steps<boolean> {
    const budget = yield;
    const patience =
      budget.remainingMs < Infinity ? Math.min(BUSY_MS, BUSY_SHARE * budget.remainingMs) : Infinity;
    let [servedAt, askedAt] = [budget.now(), Infinity];
    while (inbox.isOpen(index)) {
      const [interrupt, now] = [budget.check(), budget.now()];
      if (interrupt) {
        askedAt = Math.min(askedAt, now);
        // A callback or a target has been given the frame that it asked for.
        const wanted = interrupt === 'timeLimit' || interrupt === 'aborted';
        const stuck = now - askedAt >= HAND_IN_MS;
        if (stuck) this.warn('A worker never handed in its job.');
        if (wanted && !stuck) inbox.askToHandIn();
        else inbox.cancel();
      } else if (inbox.isServed) servedAt = now;
      else if (now - servedAt > patience) return false;
      yield inbox.news(POLL_MS);
      for (const [from, draft] of inbox.takeDrafts()) yield* onDraft(fromReply(draft), from);
    }
    return true;
  }
}
