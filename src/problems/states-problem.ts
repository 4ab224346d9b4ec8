// The search for reference states, which is the same whether a caller isSynchronous for it or not.

import { checkCallback } from '../core/checks.js';
import { done, mapResult, type Steps } from '../core/steps.js';
import { mismatch } from '../core/versioned.js';
import { CoherenceEnergy } from '../energy/coherence-energy.js';
import { isCoherence } from '../energy/kernel-energy.js';
import { type Goal, type ScoredFrame, scoredFrame } from '../energy/score.js';
import type { Member } from '../evolution/state.js';
import { packsStates, planStates } from '../plan/states.js';
import { chosenStates, type Criterion } from './choice.js';
import { minimumProblem } from './find-minimum.js';
import type { PackingResult } from './find-packing.js';
import { judgeByEnergy } from './own-energy-states.js';
import { type Packing, PackingJudge, packingProblem, type PackingProblem } from './packing.js';
import type { Found, Judge } from './problem.js';
import { UNSAVED_WEIGHTS } from './reopen.js';
import type { SearchCheckpoint } from './search-checkpoint.js';
import { migratedKind, withWeightsAsPacking } from './states-migration.js';
import { resolveStates, type StateOptions } from './states-options.js';

export interface StatesProblem extends PackingProblem {
  /** Picks the states that the result is of. */
  choose(found: Found, goal: Goal): Steps<Member>;
}

export function statesProblem(options: StateOptions, resume?: SearchCheckpoint): StatesProblem {
  const { pairWeights } = options;
  checkCallback('pairWeights', pairWeights);
  const saved = resume && migratedKind(resume);
  const savedCriterion = (saved?.criterion ??
    (saved?.problem === 'packing' ? 'coherence' : undefined)) as Criterion | undefined;
  const named = options.criterion ?? savedCriterion;
  const { domain, energy, criterion } = resolveStates({ ...options, criterion: named });
  if (options.energy !== undefined || (saved?.problem === 'minimum' && !pairWeights)) {
    const choose = chooser(named);
    return {
      ...minimumProblem({ domain, energy }),
      criterion: named,
      unstated: { field: !options.field, energy: !options.energy },
      choose,
      judge: (goal) => judgeByEnergy(goal, choose),
    };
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
  const choose = chooser(criterion === 'coherence' ? undefined : criterion);
  return {
    ...packingProblem(domain, options),
    ...(!packed && { name: 'states', energy, planner: planStates }),
    criterion,
    migrate: (checkpoint) => withWeightsAsPacking(checkpoint, pairWeights),
    choose,
    judge: (goal) => judgeStates(goal, choose),
  };
}

/** With no criterion, the lowest energy wins. */
function chooser(criterion: Criterion | undefined): StatesProblem['choose'] {
  return (found, { domain }) =>
    criterion ? chosenStates(found, domain, criterion) : done(found.best);
}

/** States are judged as a packing, whatever energy the search lowers. */
function* judgeStates(
  goal: Goal,
  choose: StatesProblem['choose'],
): Steps<Judge<Packing, PackingResult>> {
  const { domain, energy } = goal;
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
      const chosen = yield* choose(found, goal);
      const provenance = chosen === found.best ? found.provenance : { origin: 'search' as const };
      return yield* judge.result({ ...found, best: yield* asPacking(chosen), provenance });
    },
  };
}
