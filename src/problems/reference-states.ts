import { randomFrameIn } from '../constraints/domain.js';
import { checkInteger, checkOptions } from '../core/checks.js';
import type { Frame } from '../core/frame.js';
import { createRandom } from '../core/random.js';
import { mapResult, runSteps, type Steps } from '../core/steps.js';
import type { Goal } from '../energy/score.js';
import { findStarts } from '../evolution/starts.js';
import type { Packing } from './packing.js';
import { type Judge, limitsOf } from './problem.js';
import { searchSteps } from './runner.js';
import { BuiltStarts } from './starts.js';
import { type OnQubits, type ReferenceStateOptions, STATE_KEYS } from './states-options.js';
import { counted, type StatesProblem, statesProblem } from './states-problem.js';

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
  const problem = runSteps(counted(statesProblem(options, { waits: true })));
  const seed = checkInteger('seed', options.seed ?? 0, 0);
  return runSteps((problem.countedGenerations === 0 ? unsearched : searched)(problem, seed));
}

/** The result's figures are left out, since they may take longer than the search. */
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
function* unsearched(problem: StatesProblem, seed: number): Steps<Frame> {
  const { domain, energy } = problem;
  const limits = limitsOf({ maxGenerations: 1 });
  const plan = problem.planner({ domain, energy, limits, constructions: true });
  const { frames } = yield* findStarts(problem, new BuiltStarts(problem, plan, { seed }).frames());
  return frames.at(-1) ?? (yield* randomFrameIn(domain, createRandom(seed)));
}
