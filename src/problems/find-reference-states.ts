import { freeDomain } from '../constraints/domain.js';
import { checkCallback, checkOptions } from '../core/checks.js';
import type { Frame } from '../core/frame.js';
import { ENGINE } from '../core/hidden.js';
import { range } from '../core/lists.js';
import type { BuiltInEnergy } from '../energy/built-in.js';
import { CoherenceEnergy } from '../energy/coherence-energy.js';
import { outcomeOf, scoreOf } from '../energy/score.js';
import type { GeneticAlgorithmOptions } from '../evolution/options.js';
import { RestartMutation } from '../evolution/strategies/mutation.js';
import { DiversitySelection } from '../evolution/strategies/selection.js';
import type { Move } from '../evolution/strategies/strategy.js';
import { isLarge } from '../local/pair-source.js';
import { LbfgsOptimizer } from '../local/smooth/lbfgs-optimizer.js';
import { packingBounds } from './bounds.js';
import { packingFigures, type PackingResult } from './find-packing.js';
import {
  givenDomain,
  LONG_SEARCH_KEYS,
  type LongSearchOptions,
  runLongSearch,
} from './long-search.js';
import { scheduleFor } from './packing-recipe.js';
import { searchPacking } from './packing-search.js';
import { bestConstruction, buildStart } from './packing-starts.js';
import type { Provenance } from './provenance.js';
import {
  distinctMinima,
  mostEven,
  type ReferenceStateOptions,
  resolveStates,
  STATE_KEYS,
  type StateProblem,
  stateSearchOptions,
} from './reference-states.js';

/** With no budget given, the search ends after this many generations without progress. */
const PATIENCE = 4;

/** The best states so far. Of points, `coherence` and its bound are cosines. */
export interface ReferenceStateProgress {
  frame: Frame;
  coherence: number;
  lowerBound: number;
  /** Generations completed. */
  generation: number;
  elapsedMs: number;
}

/** Options of {@link findReferenceStates}. */
export interface ReferenceSearchOptions
  extends Omit<ReferenceStateOptions, 'seed'>, LongSearchOptions {
  /** Called at each improvement and after each generation. Return `true` to stop. */
  onProgress?: (progress: ReferenceStateProgress) => unknown;
}

/** The outcome of {@link findReferenceStates}. Of points, `coherence` and its bound are cosines. */
export type ReferenceStateResult = Omit<PackingResult, keyof Provenance>;

/**
 * Reference states from a search that has a budget, and can be stopped, spread over workers and
 * resumed. With no budget it ends when it stops improving, or after 10 seconds.
 */
export async function findReferenceStates(
  options: ReferenceSearchOptions,
): Promise<ReferenceStateResult> {
  checkOptions('findReferenceStates', options, [...STATE_KEYS, 'onProgress', ...LONG_SEARCH_KEYS]);
  const { onProgress, pairWeights } = options;
  checkCallback('onProgress', onProgress);
  const problem = resolveStates(options);
  const { domain } = problem;
  const stallGenerations =
    (options.timeLimitMs ?? options.maxGenerations) === undefined ? PATIENCE : undefined;
  if (problem.criterion === 'coherence') {
    const { standing, result } = await searchPacking(domain, {
      ...options,
      stallGenerations,
      onStanding:
        onProgress &&
        (({ frame, largest, bound, generation, elapsedMs }) =>
          onProgress({
            frame,
            coherence: largest,
            lowerBound: bound.value,
            generation,
            elapsedMs,
          })),
    });
    return { ...packingFigures(standing), ...result };
  }
  const largestOf = (frame: Frame): number =>
    scoreOf(new CoherenceEnergy(), frame, freeDomain(domain, domain.geometry)).energy;
  const { whole, target } = packingBounds(domain, options, false);
  const found = await runLongSearch(
    {
      name: 'states',
      domain,
      stallGenerations,
      given: { ...givenDomain(domain, options), energy: pairWeights && problem.energy },
      prepare: () => ({ options: evenRecipe(problem), provenance: {} }),
      report: ({ frame, generation, elapsedMs }) =>
        onProgress?.({
          frame,
          coherence: largestOf(frame),
          lowerBound: whole.value,
          generation,
          elapsedMs,
        }),
    },
    options,
  );
  const { generations, seed, stopReason, history, descent, warnings, search } = found;
  const settled = {
    ...problem,
    seed,
    domain: search[ENGINE].settings.domain,
    energy: search[ENGINE].settings.energy as BuiltInEnergy,
  };
  const rivals =
    stopReason === 'aborted' || isLarge(domain) ? [] : search.population.map(({ frame }) => frame);
  const frame =
    rivals.length > 0
      ? mostEven(distinctMinima([found.frame, ...rivals], settled), settled)
      : found.frame;
  const sharp = new CoherenceEnergy({ pairWeights });
  const { energy, ...outcome } = outcomeOf(
    sharp,
    { frame, ...scoreOf(sharp, frame, settled.domain) },
    settled.domain,
  );
  return {
    ...outcome,
    coherence: pairWeights ? largestOf(frame) : energy,
    lowerBound: whole.value,
    boundName: whole.name,
    provedOptimal: outcome.objective <= target,
    generations,
    seed,
    stopReason,
    history,
    descent,
    warnings,
  };
}

function evenRecipe(problem: StateProblem): GeneticAlgorithmOptions {
  const { domain } = problem;
  const construction = isLarge(domain) ? bestConstruction(domain) : undefined;
  const exact = construction && buildStart(construction, domain).select(range(domain.size));
  const options = stateSearchOptions(problem, 1000);
  // An exact frame is a stationary point, so the first descent starts elsewhere.
  const opening = exact ? [{ mutation: new RestartMutation(), opening: 1 }] : [];
  return {
    ...options,
    ...scheduleFor(domain, 20),
    mutation: [...opening, ...(options.mutation as Move[])],
    initialFrames: exact && [exact],
    crossoverCount: 0,
    selection: new DiversitySelection({ diversityRatio: 1e-6 }),
    polishOptimizer: new LbfgsOptimizer(),
    polishResult: true,
    stallTolerance: 1e-6,
  };
}
