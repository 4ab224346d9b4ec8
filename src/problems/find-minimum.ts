import { DOMAIN_KEYS, type DomainOptions, resolveDomain } from '../constraints/domain.js';
import { checkOptions } from '../core/checks.js';
import type { Frame } from '../core/frame.js';
import type { Shape } from '../core/shape.js';
import { done, type Steps } from '../core/steps.js';
import { checkEnergy, type EnergyFunction } from '../energy/energy-function.js';
import { isCoherence } from '../energy/kernel-energy.js';
import { type Goal, type Outcome, outcomeOf } from '../energy/score.js';
import { traitsOf } from '../energy/traits.js';
import type { SearchResult } from '../evolution/options.js';
import { planMinimum } from '../plan/minimum.js';
import { fixedWorstCase } from './fixed-worst-case.js';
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

/**
 * Finds n vectors in dimension d with the least energy that it can, until its budget is spent.
 *
 * @example
 * ```ts
 * import { findMinimum, PFrameEnergy } from 'orthoframe';
 *
 * const energy = new PFrameEnergy({ p: 2 });
 * const best = await findMinimum({ dimension: 2, size: 4, energy, maxGenerations: 1 });
 * console.log(best.energy.toFixed(6)); // 0.666667
 * ```
 */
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
    optimalEnergy: packing && ((strongest) => packing.optimalEnergy(strongest)),
    view: (scored) => outcomeOf(energy, scored, domain),
    *result({ best, provenance, record }) {
      record.warnings.push(...(yield* fixedWorstCase(best, goal)));
      return { ...(yield* outcomeOf(energy, best, domain)), ...provenance, ...record };
    },
  };
}
