// Reference states for a caller who gave no budget.

import { type Steps, unlessOverdue } from '../core/steps.js';
import { planQuickMinimum } from '../plan/minimum.js';
import type { CountedPlan } from '../plan/plan.js';
import { planQuickStates } from '../plan/states.js';
import { limitsOf } from './problem.js';
import type { StatesProblem } from './states-problem.js';

/** With no budget given, the search ends after this many generations without progress. */
export const PATIENCE = 4;

/**
 * The problem with a count of work in place of a budget, and the plan that fits that work. A
 * checkpoint brings the count of generations that it began with.
 */
export function* limitedByWork(
  problem: StatesProblem,
  savedCount?: number,
): Steps<StatesProblem & { plan: CountedPlan }> {
  const { domain, energy, name } = problem;
  const plan = (name === 'minimum' ? planQuickMinimum : planQuickStates)({
    domain,
    energy,
    limits: limitsOf({ maxGenerations: 1 }),
    traits: problem.traits && (yield* unlessOverdue(problem.traits(problem))),
    constructions: true,
  });
  return {
    ...problem,
    plan,
    planner: () => plan,
    traits: undefined,
    *judge(goal) {
      const judge = yield* problem.judge(goal);
      // The linear program of the strongest bound would take longer than the search.
      return {
        ...judge,
        optimalEnergy: judge.optimalEnergy && (() => judge.optimalEnergy!(false)),
      };
    },
    stallGenerations: PATIENCE,
    countedGenerations: savedCount ?? plan.generations,
  };
}
