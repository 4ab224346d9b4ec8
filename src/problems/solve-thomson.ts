import { resolveDomain } from '../constraints/domain.js';
import { icosahedralLattices } from '../constructions/icosahedral.js';
import { checkCallback, checkOptions } from '../core/checks.js';
import { checkFits, checkFrame, joinVectors, vectorsOf, type Frame } from '../core/frame.js';
import type { Space } from '../core/shape.js';
import { RieszEnergy } from '../energy/built-in.js';
import type { GeneticAlgorithmOptions, Progress, SearchResult } from '../evolution/options.js';
import { RotatedCrossover } from '../evolution/strategies/crossover.js';
import { HoleMutation, JitterMutation } from '../evolution/strategies/mutation.js';
import { ResizeMutation } from '../evolution/strategies/removal.js';
import { DiversitySelection } from '../evolution/strategies/selection.js';
import type { Move } from '../evolution/strategies/strategy.js';
import { SymmetricMutation } from '../evolution/strategies/symmetric-mutation.js';
import { LbfgsOptimizer } from '../local/smooth/lbfgs-optimizer.js';
import { blochCoordinates } from '../metrics/states.js';
import {
  LONG_SEARCH_KEYS,
  runLongSearch,
  type LongSearchOptions,
  type Recipe,
} from './long-search.js';
import { scheduleFor } from './packing-recipe.js';
import type { Provenance } from './provenance.js';

/** Options of {@link solveThomson}. */
export interface ThomsonOptions extends LongSearchOptions {
  /** The number of charges. */
  size: number;
  /** An arrangement to improve on: qubit states, or real points in dimension 3. */
  initialFrame?: Frame;
  /** Called at each improvement and after each generation. Return `true` to stop. */
  onProgress?: (progress: Progress & { elapsedMs: number }) => unknown;
}

/** The outcome of {@link solveThomson}. `frame` holds the points as qubit states. */
export interface ThomsonResult extends SearchResult, Provenance {
  /** Points on the unit sphere. */
  points: [number, number, number][];
}

/** From this many charges the minima are lattices, which differ in where their defects lie. */
const LATTICE_SIZE = 150;

function thomsonRecipe(space: Space, initialFrames: Frame[]): Recipe {
  const { size } = space;
  const provenance: Recipe['provenance'] = {};
  const fromLattices = (): Move[] =>
    icosahedralLattices(size, 3).map((lattice) => {
      const label = `icosahedral 3x${lattice.size}`;
      provenance[label] = {
        origin: lattice.size > size ? 'removal' : 'search',
        construction: label,
      };
      return {
        label,
        mutation: new ResizeMutation({ frame: asQubits(lattice.build()) }),
        weight: 0.3,
        opening: 1,
      };
    });
  const mutation: Move[] =
    size < LATTICE_SIZE
      ? [
          { mutation: new SymmetricMutation({ trials: 2 }), weight: 3 },
          { mutation: new HoleMutation() },
          { mutation: new JitterMutation() },
        ]
      : [
          ...fromLattices(),
          {
            mutation: new SymmetricMutation({ trials: size < 1000 ? 12 : 2 }),
            weight: 2,
          },
          // A vacancy here and an extra charge there make defects climb.
          { mutation: new HoleMutation(), weight: 3 },
        ];
  const schedule = scheduleFor(space, size < LATTICE_SIZE ? 20 : 8, 10);
  const options: GeneticAlgorithmOptions = {
    dimension: 2,
    size,
    ...schedule,
    initialFrames,
    mutation,
    energy: new RieszEnergy({ s: 1 }),
    localOptimizer: new LbfgsOptimizer({ tolerance: 1e-4, maxIterations: 400 }),
    polishOptimizer: new LbfgsOptimizer(),
    polishResult: true,
    selection: new DiversitySelection({ diversityRatio: 1e-7 }),
    crossover: new RotatedCrossover(),
    crossoverCount: size < LATTICE_SIZE ? 4 : 0,
    relaxChildren: true,
    restartAfter: size < LATTICE_SIZE ? 8 : Infinity,
  };
  return { options, provenance };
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
  const { size, onProgress } = options;
  const initialFrame =
    options.initialFrame && asQubits(checkFrame(options.initialFrame, 'initialFrame'));
  const space = resolveDomain({ dimension: 2, size });
  checkCallback('onProgress', onProgress);
  if (initialFrame !== undefined) checkFits('initialFrame', initialFrame, space);
  const initialFrames = initialFrame ? [initialFrame] : [];

  const { frame, energy, generations, history, descent, seed, stopReason, warnings, provenance } =
    await runLongSearch(
      {
        name: 'thomson',
        domain: space,
        given: { initialFrames },
        prepare: () => thomsonRecipe(space, initialFrames),
        report: (progress) => onProgress?.(progress),
      },
      options,
    );
  return {
    points: blochCoordinates(frame),
    ...provenance,
    energy,
    objective: energy,
    frame,
    generations,
    history,
    descent,
    seed,
    stopReason,
    warnings,
  };
}

/** The states with these Bloch vectors. Of the two forms, each takes the one that has no cancellation. */
function asQubits(frame: Frame): Frame {
  if (frame.dimension !== 3 || frame.field !== 'real') return frame;
  return joinVectors(
    vectorsOf(frame).map(([x, , y, , z]) =>
      z >= 0 ? Float64Array.of(1 + z, 0, x, y) : Float64Array.of(x, -y, 1 - z, 0),
    ),
  );
}
