import {
  type ConstraintOptions,
  type DomainOptions,
  optionsOf,
  resolveDomain,
} from '../constraints/domain.js';
import { checkBoolean, checkOptions } from '../core/checks.js';
import type { Frame } from '../core/frame.js';
import type { FieldOptions, Shape } from '../core/shape.js';
import { runSteps } from '../core/steps.js';
import type { PairWeightOptions } from '../energy/pair-weights.js';
import type { GeneticAlgorithmOptions } from '../evolution/options.js';
import { findStarts } from '../evolution/starts.js';
import type { Move } from '../evolution/strategies/strategy.js';
import { proverOf } from './bounds.js';
import {
  type Packing,
  PACKING_KEYS,
  packingProblem,
  type PackingSearchOptions,
  type PackingSearchResult,
} from './packing.js';
import type { Moment } from './problem.js';
import { engineOptions, runSearch } from './runner.js';
import { BuiltStarts } from './starts.js';

/** The best packing so far. */
export interface PackingProgress
  extends Pick<Packing, 'frame' | 'coherence' | 'objective' | 'lowerBound'>, Moment {}

/** Options of {@link findPacking}. */
export interface PackingOptions
  extends Shape, FieldOptions, ConstraintOptions, PairWeightOptions, PackingSearchOptions {
  /** A frame to improve on; the result is never worse. One of another size has vectors removed or added. */
  initialFrame?: Frame;
  /** Called at each improvement, also within a long descent, and after each generation. Return `true` to stop. */
  onProgress?: (progress: PackingProgress) => unknown;
}

/** The outcome of {@link findPacking}. */
export interface PackingResult extends Packing, PackingSearchResult {}

const PROBLEM_KEYS = [
  'dimension',
  'size',
  'field',
  'fixed',
  'constraint',
  'pairWeights',
  'initialFrame',
] as const;

/**
 * Finds n lines in dimension d with the least coherence it can. It stops when its budget is spent,
 * or when a lower bound is met.
 *
 * @example
 * ```ts
 * import { findPacking } from 'orthoframe';
 *
 * const best = await findPacking({ dimension: 4, size: 13, timeLimitMs: 2000 });
 * console.log(best.coherence.toFixed(6), best.provedOptimal); // 0.433013 true
 * ```
 */
export async function findPacking(options: PackingOptions): Promise<PackingResult> {
  checkOptions('findPacking', options, [...PROBLEM_KEYS, ...PACKING_KEYS]);
  return runSearch(packingProblem(resolveDomain(options), options), options);
}

/**
 * The options with which {@link findPacking} runs its {@link GeneticAlgorithm}, exact starts
 * included. Add a seed and a budget, and change what you like.
 */
export function packingRecipe(
  options: Pick<PackingOptions, (typeof PROBLEM_KEYS)[number] | 'constructions'> & DomainOptions,
): GeneticAlgorithmOptions & { mutation: readonly Move[] } {
  checkOptions('packingRecipe', options, [...PROBLEM_KEYS, 'geometry', 'constructions']);
  const domain = resolveDomain(options);
  const { energy, planner } = packingProblem(domain, options);
  const { initialFrame } = options;
  const constructions = checkBoolean('constructions', options.constructions ?? true);
  const limits = { timeLimitMs: Infinity, maxGenerations: Infinity };
  const plan = planner({ domain, energy, limits, initialSize: initialFrame?.size, constructions });
  const targetEnergy = runSteps(proverOf(domain, options.pairWeights)).quick.optimal;
  const built = new BuiltStarts({ domain, energy }, plan, { seed: 0, initialFrame });
  const initialFrames = runSteps(findStarts({ domain, energy }, built.frames())).frames;
  return {
    dimension: domain.dimension,
    size: domain.size,
    ...optionsOf(domain),
    ...engineOptions(plan, built),
    energy,
    initialFrames,
    targetEnergy,
    stallGenerations: Infinity,
  };
}
