// A job makes and scores one frame. Jobs share nothing, so they can run anywhere, in any order.

import { admit, domainInvariance } from '../../constraints/domain.js';
import { nameOf } from '../../core/description.js';
import type { Frame } from '../../core/frame.js';
import { drawnFrame } from '../../core/make-frame.js';
import { createRandom, SEED_RANGE } from '../../core/random.js';
import { type Steps, unlessOver } from '../../core/steps.js';
import { energyInvariance, invarianceOf } from '../../energy/kernel-energy.js';
import { type Goal, relativeExcess, type ScoredFrame, Scorer } from '../../energy/score.js';
import type { Crew } from '../../kernel/strip-sum.js';
import type { EndReason } from '../../local/ending.js';
import {
  admitReturned,
  isBuiltIn,
  keepsSymmetry,
  type LocalOptimizer,
  runOptimizer,
} from '../../local/local-optimizer.js';
import type { Trail } from '../leads.js';
import {
  type BreedingContext,
  crossInSteps,
  type CrossoverStrategy,
  mutateInSteps,
  type MutationStrategy,
} from '../strategies/strategy.js';
import { draftWatcher, traceWatcher } from './watchers.js';

export interface Job {
  /** None for a random frame, one to keep or mutate, two to cross. */
  parents: Frame[];
  crossover?: CrossoverStrategy;
  mutation?: MutationStrategy;
  optimizer?: LocalOptimizer;
  /** A descent that will not get below this energy may give up. */
  cutoff?: number;
  /** The score of the basin that it takes further: a child below that is still of use. */
  rival?: number;
  /** The basin or the walk that it takes further. */
  lead?: Trail;
  /** What the result's `source` will call its frame. */
  source: string;
  /** The index of the move that it tries. */
  move?: number;
  /** Of a job on the best frame so far, whose child counts only if it is better still. */
  role?: 'elite' | 'polish';
  /** The part of the time left in which it should finish, if the search is paced by the clock. */
  timeShare?: number;
  /** Whether to note the energy on the way down. */
  traced?: boolean;
  /** Whether its frame is made and scored even after the budget is over. */
  required?: boolean;
}

/** Breeding uses the seed and relaxing the next, so the two can be done in different places. */
export type SeededJob = Job & { seed: number };

export interface JobResult extends ScoredFrame {
  stopReason?: EndReason;
  trace?: number[];
  /** Where its mutation's walk ended, and the energy that the frame was heading for. */
  trail?: Trail;
  estimate?: number;
}

/** The problem that jobs belong to, and the means that they have. */
export interface JobContext extends Goal {
  crew?: Crew;
  /** Gets the frame of a long job now and then. */
  onDraft?: (draft: ScoredFrame) => Steps<void>;
}

/** The job's frame before any descent. */
export function* breed(
  { parents, crossover, mutation, seed, cutoff, lead }: SeededJob,
  { domain, energy }: JobContext,
  means: Pick<BreedingContext, 'pace' | 'watch' | 'leave'> = {},
): Steps<Frame> {
  const random = createRandom(seed);
  const breeding = { field: domain.field, energy, domain, cutoff, lead, ...means };
  const strategy = crossover ?? mutation;
  if (strategy) {
    const child = yield* crossover
      ? crossInSteps(crossover, parents[0], parents[1], random, breeding)
      : mutateInSteps(mutation!, parents[0], random, breeding);
    const who = `${crossover ? 'crossover' : 'mutation'} ${nameOf(strategy)} returned`;
    return yield* admitReturned(who, child, domain, random, parents);
  }
  if (parents.length > 0) return parents[0];
  const frame = yield* drawnFrame(domain, random);
  yield;
  const gauged = invarianceOf(energy, domain).unitary
    ? yield* domain.geometry.canonical(frame)
    : frame;
  return yield* admit(domain, gauged, random);
}

/** Gives nothing if the budget was over before the job had anything to show. */
export function* performJob(job: SeededJob, context: JobContext): Steps<JobResult | undefined> {
  const { domain, energy, crew } = context;
  const { optimizer, cutoff = Infinity, timeShare } = job;
  const budget = yield;
  const pace = timeShare ? budget.slice(timeShare) : undefined;
  const scorer = new Scorer({ energy, domain });
  const attempt = <T>(steps: Steps<T>): Steps<T | undefined> =>
    job.required ? steps : unlessOver(steps);
  const drafts = context.onDraft && draftWatcher(context, budget, context.onDraft);
  let trail: Trail | undefined;
  const leave = (left: Trail): void => void (trail = left);
  const child = yield* attempt(breed(job, context, { pace, watch: drafts, leave }));
  if (!child || !optimizer) return child && (yield* attempt(scorer.scored(child)));

  const trace = job.traced ? [] : undefined;
  const watch = trace ? traceWatcher(trace, context, drafts) : drafts;
  const random = createRandom((job.seed + 1) % SEED_RANGE);
  const means = { domain, cutoff, rival: job.rival, random, pace, crew, watch };
  const { frame, iterations, stopReason, estimate } = yield* runOptimizer(
    optimizer,
    child,
    energy,
    means,
    scorer,
  );
  // A user's optimiser may also run out of a time of its own, which ends nothing here.
  if (stopReason === 'interrupted' && budget.check()) {
    // One more pass over the pairs is all that a finished budget can spare, so the gauge is left.
    if (iterations === 0 && !job.required) return undefined;
    return { ...(yield* scorer.scored(yield* domain.geometry.nearest(frame))), stopReason, trace };
  }
  // A user's optimiser may have enforced something that turning the frame would undo, as it would hide a symmetry.
  const { unitary, phase } = domainInvariance(domain);
  const turns = isBuiltIn(optimizer) && !keepsSymmetry(optimizer) && unitary && phase;
  const gauged = yield* scorer.scored(turns ? yield* domain.geometry.canonical(frame) : frame);
  // Of an energy that is not known to allow the turn, that is checked frame by frame.
  const plain = energyInvariance(energy, domain.geometry).unitary
    ? gauged
    : yield* scorer.scored(frame);
  return {
    ...(Math.abs(relativeExcess(gauged, plain)) < 1e-12 ? gauged : plain),
    stopReason,
    trace,
    trail,
    estimate,
  };
}
