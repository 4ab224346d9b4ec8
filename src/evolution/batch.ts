import { descriptionOf } from '../core/description.js';
import type { Space } from '../core/shape.js';
import type { Deadline, Steps } from '../core/steps.js';
import type { EnergyFunction } from '../energy/energy-function.js';
import type { Executor } from './executor.js';
import { breed, type Job, type JobResult, performJob } from './job.js';
import { fromReply, type JobReply, type JobTask, toTask } from './job-task.js';

/** How long aborted workers get to hand in what they have. */
const ABORT_GRACE_MS = 30;

export interface Venue {
  space: Space;
  energy: EnergyFunction;
  deadline: Deadline;
  executor?: Executor;
}

/** Takes one result, and says whether the rest are still wanted. */
type Receiver = (result: JobResult, index: number) => boolean;

/**
 * Runs jobs and hands over the results in the jobs' order, wherever they ran. Returns whether the
 * batch ran undisturbed; after an interrupt its results may be missing or cut short.
 */
export function* runBatch(jobs: Job[], venue: Venue, receive: Receiver): Steps<boolean> {
  const { space, energy, deadline, executor } = venue;
  if (executor && jobs.some((job) => job.optimizer)) {
    return yield* runElsewhere(jobs, venue, executor, receive);
  }
  for (const [index, job] of jobs.entries()) {
    const wanted = receive(yield* performJob(job, space, energy, deadline), index);
    if (yield) return false;
    if (!wanted) break;
  }
  return true;
}

function* runElsewhere(
  jobs: Job[],
  venue: Venue,
  executor: Executor,
  receive: Receiver,
): Steps<boolean> {
  const { space, energy, deadline } = venue;
  // One for each task: Node warns when many listen to one signal.
  const pending = new Set<AbortController>();
  const replies = new Map<number, JobReply | undefined>();
  let failure: { error: unknown } | undefined;
  let wake = (): void => {};
  // Browsers offer shared memory only to pages that are cross-origin isolated.
  const abortFlag =
    typeof SharedArrayBuffer === 'function' ? new Int32Array(new SharedArrayBuffer(4)) : undefined;
  let waiting = !deadline.signal?.aborted;
  let grace: ReturnType<typeof setTimeout> | undefined;
  const onAbort = (): void => {
    if (abortFlag) Atomics.store(abortFlag, 0, 1);
    grace = setTimeout(
      () => {
        waiting = false;
        wake();
      },
      abortFlag ? ABORT_GRACE_MS : 0,
    );
  };
  deadline.signal?.addEventListener('abort', onAbort);
  try {
    for (const [index, job] of jobs.entries()) {
      const sent = yield* withPortableBreeding(job, venue);
      const task: JobTask = { ...toTask(sent, space, energy, deadline), abortFlag };
      const controller = new AbortController();
      pending.add(controller);
      void executor
        .run(task, controller.signal)
        .then(
          (reply) => replies.set(index, reply as JobReply | undefined),
          (error: unknown) => (failure ??= { error }),
        )
        .then(() => {
          pending.delete(controller);
          wake();
        });
    }
    let whole = true;
    for (let index = 0; index < jobs.length; index++) {
      while (!replies.has(index) && waiting) {
        if (failure) throw failure.error;
        yield new Promise<void>((resolve) => (wake = resolve));
      }
      const reply = replies.get(index);
      whole &&= reply !== undefined && reply.stopReason !== 'timeLimit';
      if (reply && !receive(fromReply(reply, space), index)) break;
    }
    return whole && !deadline.check();
  } finally {
    clearTimeout(grace);
    deadline.signal?.removeEventListener('abort', onAbort);
    // The last first, or each cancelled worker would start on a task that is about to be cancelled.
    for (const controller of [...pending].reverse()) controller.abort();
  }
}

/** A user's strategy cannot travel, so it runs here and only the relaxation is sent. */
function* withPortableBreeding(job: Job, { space, energy }: Venue): Steps<Job> {
  const strategy = job.crossover ?? job.mutation;
  if (!strategy || descriptionOf(strategy)) return job;
  const child = yield* breed(job, space, energy);
  return { ...job, parents: [child], crossover: undefined, mutation: undefined };
}
