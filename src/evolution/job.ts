// A job makes and scores one frame. Jobs share nothing, so they can run anywhere, in any order.
import { nameOf } from '../core/description.js';
import { OrthoframeError } from '../core/errors.js';
import { type Frame, misfit, randomFrame } from '../core/frame.js';
import { createRandom } from '../core/random.js';
import type { Space } from '../core/shape.js';
import type { Deadline, Steps } from '../core/steps.js';
import type { EnergyFunction } from '../energy/energy-function.js';
import { type LocalOptimizer, type LocalStopReason, optimize } from '../local/local-optimizer.js';
import { type CrossoverStrategy, mutateInSteps, type MutationStrategy } from './strategy.js';
import { relativeExcess, type Score, scoreOf } from '../energy/score.js';

export interface Job {
  /** None for a random frame, one to keep or mutate, two to cross. */
  parents: Frame[];
  crossover?: CrossoverStrategy;
  mutation?: MutationStrategy;
  optimizer?: LocalOptimizer;
  cutoff: number;
  /** Breeding uses this seed and relaxing the next, so the two can be done in different places. */
  seed: number;
}

export interface JobResult extends Score {
  frame: Frame;
  stopReason?: LocalStopReason;
}

export function* breed(job: Job, space: Space, energy: EnergyFunction): Steps<Frame> {
  const { parents, crossover, mutation } = job;
  const random = createRandom(job.seed);
  const context = { field: space.field, energy };
  const checked = (child: Frame, kind: string, strategy: object): Frame => {
    const problem = misfit(child, space);
    if (!problem) return child;
    throw new OrthoframeError(
      'INVALID_STRATEGY',
      `The ${kind} ${nameOf(strategy)} returned ${problem}.`,
    );
  };
  if (crossover) {
    return checked(
      crossover.cross(parents[0], parents[1], random, context),
      'crossover',
      crossover,
    );
  }
  if (mutation) {
    return checked(
      yield* mutateInSteps(mutation, parents[0], random, context),
      'mutation',
      mutation,
    );
  }
  return parents[0] ?? randomFrame(space, random).fixGauge();
}

export function* performJob(
  job: Job,
  space: Space,
  energy: EnergyFunction,
  deadline: Deadline,
): Steps<JobResult> {
  const child = yield* breed(job, space, energy);
  if (!job.optimizer) return { frame: child, ...scoreOf(energy, child) };

  const random = createRandom((job.seed + 1) % 2 ** 53);
  const context = { space, cutoff: job.cutoff, random, deadline };
  const { frame, stopReason } = yield* optimize(job.optimizer, child, energy, context);
  const gauged = frame.fixGauge();
  const [before, after] = [scoreOf(energy, frame), scoreOf(energy, gauged)];
  // A custom energy may depend on the basis, and then the frame must not be turned.
  const invariant = Math.abs(relativeExcess(after, before)) < 1e-9;
  return invariant ? { frame: gauged, ...after, stopReason } : { frame, ...before, stopReason };
}
