import { checkCallback, checkOptions } from '../core/checks.js';
import { done, mapResult, type Steps } from '../core/steps.js';
import { mismatch } from '../core/versioned.js';
import { CoherenceEnergy } from '../energy/coherence-energy.js';
import { isCoherence } from '../energy/kernel-energy.js';
import { type Goal, type ScoredFrame, scoredFrame } from '../energy/score.js';
import { packsStates, planStates } from '../plan/states.js';
import { chosenStates, type Criterion } from './choice.js';
import { minimumProblem } from './find-minimum.js';
import type { PackingResult } from './find-packing.js';
import { judgeByEnergy } from './own-energy-states.js';
import { type Packing, PackingJudge, type PackingProblem, packingProblem } from './packing.js';
import { type Judge, type LongSearchOptions, type Moment, SEARCH_KEYS } from './problem.js';
import type { Provenance } from './provenance.js';
import { type ReferenceStateOptions, resolveStates, STATE_KEYS } from './reference-states.js';
import { UNSAVED_WEIGHTS } from './reopen.js';
import { runSearch } from './runner.js';
import { openSearchCheckpoint } from './search-checkpoint.js';
import { migratedKind, withWeightsAsPacking } from './states-migration.js';

/** With no budget given, the search ends after this many generations without progress. */
const PATIENCE = 4;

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
 * resumed. With no budget it ends when it stops improving, or after 10 seconds.
 */
export async function findReferenceStates(
  options: ReferenceSearchOptions,
): Promise<ReferenceStateResult> {
  checkOptions('findReferenceStates', options, [...STATE_KEYS, ...SEARCH_KEYS]);
  const { pairWeights, timeLimitMs, maxGenerations } = options;
  checkCallback('pairWeights', pairWeights);
  const resume = options.resume === undefined ? undefined : openSearchCheckpoint(options.resume);
  const saved = resume && migratedKind(resume);
  const savedCriterion = (saved?.criterion ??
    (saved?.problem === 'packing' ? 'coherence' : undefined)) as Criterion | undefined;
  const { domain, energy, criterion } = resolveStates({
    ...options,
    criterion: options.criterion ?? savedCriterion,
  });
  const stallGenerations = (timeLimitMs ?? maxGenerations) === undefined ? PATIENCE : undefined;
  if (options.energy !== undefined || (saved?.problem === 'minimum' && !pairWeights)) {
    const chosenBy = options.criterion ?? savedCriterion;
    return runSearch(
      {
        ...minimumProblem({ domain, energy }),
        criterion: chosenBy,
        stallGenerations,
        unstated: { field: !options.field, energy: !options.energy },
        judge: (goal) => judgeByEnergy(goal, chosenBy),
      },
      { ...options, resume },
    );
  }
  // Saved weights, and a size that was searched as a packing, need not be stated again.
  const savedAsPacking = saved?.problem === 'packing' && savedCriterion !== 'coherence';
  const packed =
    criterion === 'coherence' ||
    pairWeights !== undefined ||
    savedAsPacking ||
    (!saved && packsStates({ domain, energy }));
  if (saved?.problem === (packed ? 'states' : 'packing')) {
    throw mismatch(
      pairWeights
        ? UNSAVED_WEIGHTS
        : `The checkpoint has criterion "${savedCriterion ?? 'shares'}", but "${criterion}" was passed.`,
    );
  }
  const problem: PackingProblem = {
    ...packingProblem(domain, options),
    ...(!packed && { name: 'states', energy, planner: planStates }),
    criterion,
    stallGenerations,
    migrate: (checkpoint) => withWeightsAsPacking(checkpoint, pairWeights),
    judge: (goal) => judgeStates(goal, criterion),
  };
  return runSearch(problem, { ...options, resume });
}

/** States are judged as a packing, whatever energy the search lowers. */
function* judgeStates(
  { domain, energy }: Goal,
  criterion: Criterion,
): Steps<Judge<Packing, PackingResult>> {
  const packed = isCoherence(energy);
  const coherence = packed ? energy : new CoherenceEnergy();
  const judge = yield* PackingJudge.of({ domain, energy: coherence });
  const asPacking = (scored: ScoredFrame): Steps<ScoredFrame> =>
    packed ? done(scored) : scoredFrame(scored.frame, { domain, energy: coherence });
  return {
    optimalEnergy: packed ? (strongest) => judge.optimalEnergy(strongest) : undefined,
    meets: (target, scored) => mapResult(asPacking(scored), (packing) => packing.energy <= target),
    *view(scored, moment) {
      return yield* judge.view(yield* asPacking(scored), moment);
    },
    *result(found) {
      const chosen =
        criterion === 'coherence' ? found.best : yield* chosenStates(found, domain, criterion);
      const provenance = chosen === found.best ? found.provenance : { origin: 'search' as const };
      return yield* judge.result({ ...found, best: yield* asPacking(chosen), provenance });
    },
  };
}
