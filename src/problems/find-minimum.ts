import { DOMAIN_KEYS, type DomainOptions, resolveDomain } from '../constraints/domain.js';
import { checkOptions } from '../core/checks.js';
import type { Frame } from '../core/frame.js';
import type { Shape } from '../core/shape.js';
import { done, type Steps } from '../core/steps.js';
import { checkEnergy, type EnergyFunction } from '../energy/energy-function.js';
import { hasCorners, isCoherence } from '../energy/kernel-energy.js';
import { type Goal, type Outcome, outcomeOf } from '../energy/score.js';
import { traitsOf } from '../energy/traits.js';
import type { SearchResult } from '../evolution/options.js';
import { planMinimum } from '../plan/minimum.js';
import { PACKING_KEYS, PackingJudge, type PackingSearchOptions } from './packing.js';
import type { Judge, Moment, Problem } from './problem.js';
import type { Provenance } from './provenance.js';
import { runSearch } from './runner.js';
import { checkInitialFrame } from './starts.js';

/** The lowest frame so far. */
export interface MinimumProgress extends Outcome, Moment {}

/** Options of {@link findMinimum}. */
export interface MinimumOptions extends Shape, DomainOptions, PackingSearchOptions {
  /** Any energy, built in or your own. */
  energy: EnergyFunction;
  /** A frame to improve on; the result is never worse. One of another size has vectors removed or added. */
  initialFrame?: Frame;
  /** Called at each improvement, also within a long descent, and after each generation. Return `true` to stop. */
  onProgress?: (progress: MinimumProgress) => unknown;
}

/** The outcome of {@link findMinimum}. */
export interface MinimumResult extends SearchResult, Provenance {}

/** Finds n vectors in dimension d with the least energy that it can, until its budget is spent. */
export async function findMinimum(options: MinimumOptions): Promise<MinimumResult> {
  checkOptions('findMinimum', options, [
    'dimension',
    'size',
    'energy',
    'initialFrame',
    ...DOMAIN_KEYS,
    ...PACKING_KEYS,
  ]);
  const goal = { domain: resolveDomain(options), energy: checkEnergy(options.energy) };
  const problem = minimumProblem(goal, options.initialFrame);
  return runSearch({ ...problem, unstated: { field: !options.field } }, options);
}

export function minimumProblem(goal: Goal, initialFrame?: Frame): Problem<Outcome, MinimumResult> {
  return {
    name: 'minimum',
    ...goal,
    planner: planMinimum,
    traits: traitsOf,
    initialFrame: done(checkInitialFrame(initialFrame, goal.domain)),
    judge: judgeMinimum,
  };
}

function* judgeMinimum(goal: Goal): Steps<Judge<Outcome, MinimumResult>> {
  const { domain, energy } = goal;
  const packing = isCoherence(energy) ? yield* PackingJudge.of(goal) : undefined;
  return {
    optimalEnergy: packing && ((generation) => packing.optimalEnergy(generation)),
    view: (scored) => outcomeOf(energy, scored, domain),
    *result({ best, provenance, record }) {
      record.warnings.push(...fixedWorstCase(best.frame, goal));
      return { ...(yield* outcomeOf(energy, best, domain)), ...provenance, ...record };
    },
  };
}

/** A warning if only fixed vectors have a say in a formula's worst case, which then hides all progress. */
export function fixedWorstCase(frame: Frame, { energy, domain }: Goal): string[] {
  if (!domain.fixed || domain.fixed.size === domain.size || !hasCorners(energy, domain)) return [];
  const slopes = energy.gradient(frame);
  const pulled = slopes.map((slope) => Number(slope !== 0)).lastIndexOf(1);
  return pulled >= 0 && pulled < 2 * domain.dimension * domain.fixed.size
    ? [
        'The worst case of the formula lies among the fixed vectors, so the others were not improved. Multiply by a mask that leaves those entries out.',
      ]
    : [];
}
