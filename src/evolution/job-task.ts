// Jobs as plain data, on their way to a worker and back.
import { type Description, descriptionOf, nameOf } from '../core/description.js';
import { OrthoframeError } from '../core/errors.js';
import { adoptFrame, dataOf } from '../core/frame.js';
import type { Space } from '../core/shape.js';
import { Deadline, type Interrupt, runSteps } from '../core/steps.js';
import type { EnergyFunction } from '../energy/energy-function.js';
import type { LocalOptimizer } from '../local/local-optimizer.js';
import type { Task } from './executor.js';
import { type Job, type JobResult, performJob } from './job.js';
import type { CrossoverStrategy, MutationStrategy } from './strategy.js';

export interface JobTask extends Task {
  kind: 'job';
  space: Space;
  energy: Description;
  parents: Float64Array[];
  crossover?: Description;
  mutation?: Description;
  optimizer?: Description;
  cutoff: number;
  seed: number;
  /** In the milliseconds of `Date.now()`, because a task may wait in a queue. */
  endsAt: number;
  /** Set to 1 on an abort. A busy worker reads no messages, but it does see shared memory. */
  abortFlag?: Int32Array;
}

export type JobReply = Omit<JobResult, 'frame'> & { data: Float64Array };

function portable(component: object, role: 'energy' | 'optimiser'): Description {
  const description = descriptionOf(component);
  if (description) return description;
  const mend =
    role === 'energy'
      ? 'Put it in a module and load that with importEnergy(url) from orthoframe/parallel'
      : 'Use a built-in optimiser';
  throw new OrthoframeError(
    'NOT_PORTABLE',
    `The ${role} ${nameOf(component)} is code in this thread, which a worker cannot be sent. ` +
      `${mend}, or run without an executor.`,
  );
}

export function toTask(
  job: Job,
  space: Space,
  energy: EnergyFunction,
  deadline: Deadline,
): JobTask {
  return {
    kind: 'job',
    space,
    energy: portable(energy, 'energy'),
    parents: job.parents.map(dataOf),
    crossover: job.crossover && descriptionOf(job.crossover),
    mutation: job.mutation && descriptionOf(job.mutation),
    optimizer: job.optimizer && portable(job.optimizer, 'optimiser'),
    cutoff: job.cutoff,
    seed: job.seed,
    endsAt: Date.now() + deadline.remainingMs,
  };
}

export function fromReply({ data, ...rest }: JobReply, space: Space): JobResult {
  return { frame: adoptFrame(space.dimension, data), ...rest };
}

class SharedDeadline extends Deadline {
  constructor(
    timeLimitMs: number,
    private readonly abortFlag?: Int32Array,
  ) {
    super(timeLimitMs);
  }

  override check(): Interrupt | undefined {
    return this.abortFlag && Atomics.load(this.abortFlag, 0) ? 'aborted' : super.check();
  }
}

/** The worker's side. It answers `undefined` if the run ended before the task's turn came. */
export function performJobTask(
  task: JobTask,
  energy: EnergyFunction,
  restore: (description: Description) => object,
): JobReply | undefined {
  const remainingMs = task.endsAt - Date.now();
  const deadline = new SharedDeadline(Math.max(0, remainingMs), task.abortFlag);
  if (deadline.check()) return undefined;
  const job: Job = {
    parents: task.parents.map((data) => adoptFrame(task.space.dimension, data)),
    crossover: task.crossover && (restore(task.crossover) as CrossoverStrategy),
    mutation: task.mutation && (restore(task.mutation) as MutationStrategy),
    optimizer: task.optimizer && (restore(task.optimizer) as LocalOptimizer),
    cutoff: task.cutoff,
    seed: task.seed,
  };
  const { frame, ...rest } = runSteps(performJob(job, task.space, energy, deadline), deadline);
  return { data: dataOf(frame), ...rest };
}
