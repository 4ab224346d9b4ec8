import { checkOptions } from '../core/checks.js';
import { runStepsAsync, type Steps } from '../core/steps.js';
import { budgetOf } from '../evolution/stopping.js';
import type { PackingResult } from './find-packing.js';
import type { Packing } from './packing.js';
import { type LongSearchOptions, type Moment, SEARCH_KEYS } from './problem.js';
import type { Provenance } from './provenance.js';
import { runSearch, searchSteps } from './runner.js';
import { openSearchCheckpoint } from './search-checkpoint.js';
import { type OnQubits, type ReferenceStateOptions, STATE_KEYS } from './states-options.js';
import { statesProblem } from './states-problem.js';
import { limitedByWork, PATIENCE } from './work-limit.js';

/** Up to here a count of work gives states that 10 seconds would hardly improve. */
const MOST_COUNTED_CLASSES = 100;

/** The best states so far. Of points, `coherence` and its bound are cosines. */
export interface ReferenceStateProgress
  extends Pick<Packing, 'frame' | 'coherence' | 'lowerBound'>, Moment {
  /** With an `energy` of your own: its value. */
  energy?: number;
}

/** Options of {@link findReferenceStates}. */
export interface ReferenceSearchOptions
  extends Omit<ReferenceStateOptions, 'seed'>, LongSearchOptions {
  /** Called at each improvement and after each generation. Return `true` to stop. */
  onProgress?: (progress: ReferenceStateProgress) => unknown;
}

/**
 * The outcome of {@link findReferenceStates}. Of points, `coherence` and its bound are cosines.
 * `history` and `descent` hold what the search lowers: the Riesz energy, or with `pairWeights` or
 * `criterion: 'coherence'` the objective. With an `energy` of your own, that is the objective.
 */
export type ReferenceStateResult = Omit<PackingResult, keyof Provenance> & {
  /** With an `energy` of your own: its value. */
  energy?: number;
};

/**
 * Reference states from a search that has a budget, and can be stopped, spread over workers and
 * resumed. With no budget or `target`, up to 100 classes get the states that {@link referenceStates}
 * gives for the same seed; for more, it ends when it stops improving, or after 10 seconds.
 *
 * @example
 * ```ts
 * import { findReferenceStates } from 'orthoframe';
 *
 * const found = await findReferenceStates({ qubits: 5, classes: 200, timeLimitMs: 500 });
 * console.log(found.frame.size, found.coherence >= found.lowerBound); // 200 true
 * ```
 */
export async function findReferenceStates(
  options: ReferenceSearchOptions | OnQubits<ReferenceSearchOptions>,
): Promise<ReferenceStateResult> {
  checkOptions<Partial<OnQubits<ReferenceSearchOptions>>>('findReferenceStates', options, [
    ...STATE_KEYS,
    ...SEARCH_KEYS,
  ]);
  const { timeLimitMs, maxGenerations, target } = options;
  const resume = options.resume === undefined ? undefined : openSearchCheckpoint(options.resume);
  const problem = statesProblem(options, resume);
  const controls = { ...options, resume };
  if ((timeLimitMs ?? maxGenerations) !== undefined) return runSearch(problem, controls);

  const isCounted = resume
    ? resume.countedGenerations !== undefined
    : problem.domain.size <= MOST_COUNTED_CLASSES;
  if (!isCounted || target !== undefined) {
    return runSearch({ ...problem, stallGenerations: PATIENCE }, controls);
  }
  function* search(): Steps<ReferenceStateResult> {
    const limited = yield* limitedByWork(problem, resume?.countedGenerations);
    return yield* searchSteps(limited, { ...controls, maxGenerations: limited.countedGenerations });
  }
  return runStepsAsync(search(), budgetOf(Infinity, options));
}
