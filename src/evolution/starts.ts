import { admitStart } from '../constraints/domain.js';
import { deferredFrame, type Frame } from '../core/frame.js';
import type { Space } from '../core/shape.js';
import { mapInSteps, type Steps, unlessOver, unlessOverdue } from '../core/steps.js';
import { noteCeiling } from '../energy/noted-largest.js';
import type { Goal } from '../energy/score.js';
import type { LocalOptimizer } from '../local/local-optimizer.js';
import { roomyFrame, trivialFrame } from '../local/start.js';
import type { MovePlan } from '../plan/plan.js';
import type { Job } from './jobs/job.js';
import { plannedPart } from './parts.js';
import type { MutationStrategy } from './strategies/strategy.js';

/** The frames that a first population begins with. */
export interface Starts {
  frames: Frame[];
  /** Whether the one frame is known to be the minimum. */
  trivial: boolean;
  /** How many of the first frames are scored even after the budget is over. Default: all. */
  required?: number;
  /** They make the next frames, ahead of the random ones. */
  moves?: MovePlan[];
}

/** The minimum, where that is known without a search; otherwise the frames that are offered. */
export function* findStarts(
  { domain, energy }: Goal,
  offered: Steps<readonly Frame[]>,
): Steps<Starts> {
  const optimum = yield* unlessOverdue(trivialFrame(energy, domain));
  if (optimum) noteCeiling(optimum, domain, domain.geometry.bound(domain).value);
  const given = optimum ? [optimum] : yield* offered;
  // Where there is room, an orthonormal frame is worth a look whatever the energy.
  const frames = given.length > 0 ? given : [(yield* unlessOver(roomyFrame(domain))) ?? []].flat();
  return {
    frames: yield* mapInSteps(frames, (frame) => admitStart(domain, frame)),
    trivial: optimum !== undefined,
  };
}

/** The job of a move that takes only the shape of its parent, where there is no parent yet. */
export function plannedJob({ mutation, localOptimizer, label }: MovePlan, space: Space): Job {
  const shapeOnly = deferredFrame(space, () => {
    throw new Error(`The move ${label} has no parent to read.`);
  });
  return {
    parents: [shapeOnly],
    mutation: plannedPart<MutationStrategy>(mutation),
    optimizer: plannedPart<LocalOptimizer>(localOptimizer!),
    source: label!,
  };
}
