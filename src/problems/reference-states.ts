import { checkChoice, checkInteger, checkOptions } from '../core/checks.js';
import type { Frame } from '../core/frame.js';
import { minBy } from '../core/lists.js';
import type { FieldOptions, Space } from '../core/shape.js';
import { RieszEnergy } from '../energy/built-in.js';
import { CoherenceEnergy } from '../energy/coherence-energy.js';
import { GeneticAlgorithm } from '../evolution/genetic-algorithm.js';
import { resolveSpace } from '../evolution/settings.js';
import { HoleMutation, RestartMutation } from '../evolution/strategies/mutation.js';
import { LbfgsOptimizer } from '../local/lbfgs-optimizer.js';
import { MinimaxOptimizer } from '../local/minimax-optimizer.js';
import { isTrivial, trivialFrame } from '../local/start.js';
import { meshNorm, spaceShares } from '../metrics/coverage.js';
import { coherence } from '../metrics/overlaps.js';

/** Minima whose energies are within this share of the lowest are candidates. */
const ENERGY_WINDOW = 0.02;
const MOST_CANDIDATES = 4;
/** Multiplications for the search, and again for comparing the shares of each candidate. */
const WORK = 8e7;

/** Options of {@link referenceStates}. */
export interface ReferenceStateOptions extends FieldOptions {
  /** The levels of the qudit. */
  dimension: number;
  classes: number;
  /** Default 0, so that the same call gives the same states. */
  seed?: number;
  /**
   * How to choose among the low-energy candidates: the most even shares of the space (default),
   * the least coherence, or the largest mesh norm.
   */
  criterion?: 'shares' | 'coherence' | 'meshNorm';
}

/**
 * One state for each class of a quantum classifier, as far apart and as evenly spread as can be.
 */
export function referenceStates(options: ReferenceStateOptions): Frame {
  checkOptions('referenceStates', options, ['dimension', 'classes', 'seed', 'criterion', 'field']);
  const space = resolveSpace({ ...options, size: checkInteger('classes', options.classes, 1) });
  const seed = checkInteger('seed', options.seed ?? 0, 0);
  const criterion = checkChoice('criterion', options.criterion ?? 'shares', [
    'shares',
    'coherence',
    'meshNorm',
  ]);
  if (isTrivial(space)) return trivialFrame(space);

  const { field } = space;
  const candidates = lowEnergyFrames(space, seed);
  if (criterion === 'coherence') {
    const optimizer = new MinimaxOptimizer({
      firstP: 16,
      tolerance: 1e-10,
      maxIterations: 3 * iterationsFor(space),
    });
    const packed = candidates.map(
      (frame) => optimizer.minimize(frame, new CoherenceEnergy(), { field }).frame,
    );
    return minBy(packed, coherence).fixGauge();
  }
  const chosen =
    candidates.length === 1 ? candidates[0] : mostEven(candidates, criterion, space, seed);
  const polish = new LbfgsOptimizer({ maxIterations: 4 * iterationsFor(space) });
  return polish.minimize(chosen, new RieszEnergy(), { field }).frame.fixGauge();
}

/** Large frames get fewer iterations, and so still come back in seconds. */
function iterationsFor({ dimension, size }: Space): number {
  return Math.max(10, Math.min(400, Math.floor((20 * WORK) / (dimension * size * size))));
}

/** Distinct local minima of the Riesz energy, lowest first. */
function lowEnergyFrames(space: Space, seed: number): Frame[] {
  const maxIterations = iterationsFor(space);
  const descents = WORK / (maxIterations * space.dimension * space.size ** 2);
  const search = new GeneticAlgorithm({
    ...space,
    seed,
    localOptimizer: new LbfgsOptimizer({ tolerance: 1e-6, maxIterations }),
    mutation: [{ mutation: new RestartMutation() }, { mutation: new HoleMutation() }],
    populationSize: 1,
    parentCount: 1,
    mutationCount: Math.min(20, Math.floor(descents / 4)),
    relaxChildren: true,
  });
  search.step();
  const { population } = search;
  return population
    .filter(({ energy }, k) => k === 0 || energy > population[k - 1].energy * (1 + 1e-6))
    .filter(({ energy }) => energy <= population[0].energy * (1 + ENERGY_WINDOW))
    .slice(0, MOST_CANDIDATES)
    .map(({ frame }) => frame);
}

function mostEven(
  candidates: Frame[],
  criterion: 'shares' | 'meshNorm',
  space: Space,
  seed: number,
): Frame {
  const { dimension, size, field } = space;
  if (criterion === 'meshNorm') {
    return minBy(candidates, (frame) => -meshNorm(frame, { field, seed, samples: 2000 }));
  }
  const samples = Math.min(200_000, Math.ceil(WORK / (4 * dimension * size)));
  const measured = candidates.map((frame) => spaceShares(frame, { field, seed, samples }));
  const lowest = Math.min(...measured.map(({ standardDeviation }) => standardDeviation));
  // Differences within the noise of sampling say nothing, and then the lower energy wins.
  const noise = (2 * measured[0].samplingError) / Math.sqrt(size);
  return candidates[
    measured.findIndex(({ standardDeviation }) => standardDeviation <= lowest + noise)
  ];
}
