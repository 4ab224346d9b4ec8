import { checkCallback, checkOptions } from '../core/checks.js';
import { checkFits, type Frame } from '../core/frame.js';
import type { Space } from '../core/shape.js';
import { RieszEnergy } from '../energy/built-in.js';
import type { GeneticAlgorithmOptions, Progress, SearchResult } from '../evolution/options.js';
import { resolveSpace } from '../evolution/settings.js';
import { RotatedCrossover } from '../evolution/strategies/crossover.js';
import { HoleMutation, JitterMutation } from '../evolution/strategies/mutation.js';
import { DiversitySelection } from '../evolution/strategies/selection.js';
import { SymmetricMutation } from '../evolution/symmetry/symmetric-mutation.js';
import { LbfgsOptimizer } from '../local/lbfgs-optimizer.js';
import { blochCoordinates } from '../metrics/states.js';
import { LONG_SEARCH_KEYS, type LongSearchOptions, runLongSearch } from './long-search.js';

/** Options of {@link solveThomson}. */
export interface ThomsonOptions extends LongSearchOptions {
  /** The number of charges. */
  size: number;
  /** An arrangement to improve on, as qubit states. */
  initialFrame?: Frame;
  /** Called at each improvement and after each generation. Return `true` to stop. */
  onProgress?: (progress: Progress & { elapsedMs: number }) => unknown;
}

/** The outcome of {@link solveThomson}. `frame` holds the points as qubit states. */
export interface ThomsonResult extends SearchResult {
  /** Points on the unit sphere. */
  points: [number, number, number][];
}

function thomsonRecipe(space: Space): GeneticAlgorithmOptions {
  return {
    ...space,
    energy: new RieszEnergy({ s: 1 }),
    localOptimizer: new LbfgsOptimizer({ tolerance: 1e-4, maxIterations: 400 }),
    polishOptimizer: new LbfgsOptimizer(),
    selection: new DiversitySelection({ diversityRatio: 1e-7 }),
    crossover: new RotatedCrossover(),
    mutation: [
      { mutation: new SymmetricMutation({ trials: 2 }), weight: 3 },
      { mutation: new HoleMutation() },
      { mutation: new JitterMutation() },
    ],
    populationSize: 4,
    crossoverCount: 4,
    mutationCount: 20,
    relaxChildren: true,
    restartAfter: 8,
  };
}

/**
 * Places `size` unit charges on the sphere with the least Coulomb energy Σ 1/r that it can find.
 */
export async function solveThomson(options: ThomsonOptions): Promise<ThomsonResult> {
  checkOptions('solveThomson', options, [
    'size',
    'initialFrame',
    'onProgress',
    ...LONG_SEARCH_KEYS,
  ]);
  const { size, initialFrame, onProgress } = options;
  const space = resolveSpace({ dimension: 2, size });
  checkCallback('onProgress', onProgress);
  if (initialFrame !== undefined) checkFits('initialFrame', initialFrame, space);
  const initialFrames = initialFrame ? [initialFrame] : [];

  const { frame, energy, generations, history, seed, stopReason } = await runLongSearch(
    {
      name: 'thomson',
      space,
      prepare: () => ({ options: { ...thomsonRecipe(space), initialFrames }, starts: [] }),
      report: (progress, elapsedMs) => onProgress?.({ ...progress, elapsedMs }),
    },
    options,
  );
  return { points: blochCoordinates(frame), energy, frame, generations, history, seed, stopReason };
}
