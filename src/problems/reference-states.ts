import { randomFrameIn } from '../constraints/domain.js';
import { checkInteger, checkOptions } from '../core/checks.js';
import type { Frame } from '../core/frame.js';
import { createRandom } from '../core/random.js';
import { mapResult, runSteps, type Steps } from '../core/steps.js';
import type { Goal } from '../energy/score.js';
import { findStarts } from '../evolution/starts.js';
import type { SearchPlan } from '../plan/plan.js';
import type { Packing } from './packing.js';
import type { Judge } from './problem.js';
import { searchSteps } from './runner.js';
import { BuiltStarts } from './starts.js';
import { type OnQubits, type ReferenceStateOptions, STATE_KEYS } from './states-options.js';
import { type StatesProblem, statesProblem } from './states-problem.js';
import { limitedByWork } from './work-limit.js';

/**
 * One state for each class of a quantum classifier, as far apart and as evenly spread as a few
 * seconds allow. {@link findReferenceStates} can take longer, and be stopped.
 *
 * @example
 * ```ts
 * import { referenceStates } from 'orthoframe';
 *
 * const states = referenceStates({ qubits: 2, classes: 10 });
 * console.log(states.dimension, states.size); // 4 10
 * ```
 */
export function referenceStates(
  options: ReferenceStateOptions | OnQubits<ReferenceStateOptions>,
): Frame {
  checkOptions<Partial<OnQubits<ReferenceStateOptions>>>('referenceStates', options, [
    ...STATE_KEYS,
    'seed',
  ]);
  const problem = runSteps(limitedByWork(statesProblem(options)));
  const seed = checkInteger('seed', options.seed ?? 0, 0);
  return runSteps(
    problem.plan.generations === 0
      ? unsearched(problem, problem.plan, seed)
      : searched(problem, seed),
  );
}

/** Runs the search for its frame alone. The figures of a result may take longer than the search. */
function searched(problem: StatesProblem, seed: number): Steps<Frame> {
  function* judge(goal: Goal): Steps<Judge<Packing, Frame>> {
    return {
      ...(yield* problem.judge(goal)),
      result: (found) => mapResult(problem.choose(found, goal), ({ frame }) => frame),
    };
  }
  return searchSteps({ ...problem, judge }, { seed, maxGenerations: problem.countedGenerations });
}

/** With no pass over all pairs. An exact frame is built only if it beats the start before it. */
function* unsearched(goal: Goal, plan: SearchPlan, seed: number): Steps<Frame> {
  const { frames } = yield* findStarts(goal, new BuiltStarts(goal, plan, { seed }).frames());
  return frames.at(-1) ?? (yield* randomFrameIn(goal.domain, createRandom(seed)));
}
