import {
  DOMAIN_KEYS,
  type DomainOptions,
  randomFrameIn,
  resolveDomain,
} from '../constraints/domain.js';
import { checkChoice, checkInteger, checkOptions } from '../core/checks.js';
import { refusal } from '../core/errors.js';
import type { Frame } from '../core/frame.js';
import { minBy } from '../core/lists.js';
import { createRandom } from '../core/random.js';
import { done, mapInSteps, runSteps, type Steps } from '../core/steps.js';
import { RieszEnergy } from '../energy/built-in.js';
import { CoherenceEnergy } from '../energy/coherence-energy.js';
import { checkEnergy, type EnergyFunction } from '../energy/energy-function.js';
import { isCoherence } from '../energy/kernel-energy.js';
import { checkWeightedSize, type PairWeightOptions } from '../energy/pair-weights.js';
import type { Goal } from '../energy/score.js';
import { performJob } from '../evolution/jobs/job.js';
import { plannedPart } from '../evolution/parts.js';
import { findStarts } from '../evolution/starts.js';
import type { LocalOptimizer } from '../local/local-optimizer.js';
import { planQuickMinimum } from '../plan/minimum.js';
import type { SearchPlan } from '../plan/plan.js';
import { planQuickStates } from '../plan/states.js';
import { candidatesAmong, chosenStates, type Criterion, preferred } from './choice.js';
import { minimumProblem } from './find-minimum.js';
import { type Found, limitsOf } from './problem.js';
import { searchSteps } from './runner.js';
import { BuiltStarts } from './starts.js';

/** Options of {@link referenceStates}. */
export interface ReferenceStateOptions extends DomainOptions, PairWeightOptions {
  /** The levels of the qudit. */
  dimension: number;
  /** It counts any fixed states. */
  classes: number;
  /** Default 0, so that the same call gives the same states. */
  seed?: number;
  /** What to minimise in place of the Riesz energy. */
  energy?: EnergyFunction;
  /**
   * How to choose among the low-energy candidates: the most even shares of the space, the least
   * coherence, or the largest mesh norm. Default: the shares, or with an `energy` the lowest.
   */
  criterion?: 'shares' | 'coherence' | 'meshNorm';
}

export const STATE_KEYS = [
  'dimension',
  'classes',
  'criterion',
  'energy',
  'pairWeights',
  ...DOMAIN_KEYS,
] as const;

/** The minima of the energy are the candidates. */
export function resolveStates(options: ReferenceStateOptions): Goal & { criterion: Criterion } {
  const { pairWeights } = options;
  const domain = resolveDomain({ ...options, size: checkInteger('classes', options.classes, 1) });
  const criterion = checkChoice('criterion', options.criterion ?? 'shares', [
    'shares',
    'coherence',
    'meshNorm',
  ]);
  if (options.energy !== undefined) {
    if (pairWeights === undefined) {
      return { domain, criterion, energy: checkEnergy(options.energy) };
    }
    throw refusal('energy and pairWeights cannot be combined. Put the weights into the energy.');
  }
  // In a sum, one heavy pair would drown all the others.
  const energy =
    pairWeights === undefined ? new RieszEnergy() : new CoherenceEnergy({ pairWeights });
  if (pairWeights) checkWeightedSize(domain.size);
  return { domain, criterion, energy };
}

/**
 * One state for each class of a quantum classifier, as far apart and as evenly spread as a few
 * seconds allow. {@link findReferenceStates} can take longer, and be stopped.
 */
export function referenceStates(options: ReferenceStateOptions): Frame {
  checkOptions('referenceStates', options, [...STATE_KEYS, 'seed']);
  const { domain, criterion, energy: candidateEnergy } = resolveStates(options);
  const seed = checkInteger('seed', options.seed ?? 0, 0);
  if (options.energy) {
    return runSteps(quickMinimum({ domain, energy: options.energy }, options.criterion, seed));
  }
  const sharp = criterion === 'coherence';
  const finalEnergy = sharp
    ? new CoherenceEnergy({ pairWeights: options.pairWeights })
    : candidateEnergy;
  const request = { domain, limits: limitsOf({ maxGenerations: 1 }), constructions: true };
  const { finishers, descends } = planQuickStates({ ...request, energy: finalEnergy });
  const energy = finishers ? candidateEnergy : finalEnergy;
  const plan = planQuickStates({ ...request, energy });
  if (!descends) return runSteps(unsearched({ domain, energy }, plan, seed));

  function* finish({ best, population, record }: Found): Steps<Frame> {
    if (!finishers || record.stopReason === 'trivial') return best.frame;
    const candidates = candidatesAmong(population, domain);
    const chosen = sharp ? candidates : [yield* preferred(candidates, domain, criterion, seed)];
    const optimizer = plannedPart<LocalOptimizer>(
      finishers[isCoherence(finalEnergy) ? 'coherence' : 'smooth'],
    );
    const finished = yield* mapInSteps(chosen, ({ frame, source }) =>
      performJob({ parents: [frame], optimizer, source, seed }, { domain, energy: finalEnergy }),
    );
    return minBy(finished, (result) => result!.energy)!.frame;
  }
  const judge = { view: () => done({}), result: finish };
  const problem = {
    name: 'states',
    domain,
    energy,
    planner: () => plan,
    judge: () => done(judge),
  } as const;
  return runSteps(searchSteps(problem, { seed, maxGenerations: 1 }));
}

function quickMinimum(goal: Goal, criterion: Criterion | undefined, seed: number): Steps<Frame> {
  function* result(found: Found): Steps<Frame> {
    return (criterion ? yield* chosenStates(found, goal.domain, criterion) : found.best).frame;
  }
  const judge = { view: () => done({}), result };
  return searchSteps(
    { ...minimumProblem(goal), planner: planQuickMinimum, judge: () => done(judge) },
    { seed, maxGenerations: 1 },
  );
}

/** With no pass over all pairs. An exact frame is built only if it beats the start before it. */
function* unsearched(goal: Goal, plan: SearchPlan, seed: number): Steps<Frame> {
  const { frames } = yield* findStarts(goal, new BuiltStarts(goal, plan, { seed }).frames());
  return frames.at(-1) ?? (yield* randomFrameIn(goal.domain, createRandom(seed)));
}
