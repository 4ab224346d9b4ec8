import type { BoundName } from '../bounds/coherence-bounds.js';
import { type ConstraintOptions, resolveDomain } from '../constraints/domain.js';
import { checkCallback, checkOptions } from '../core/checks.js';
import { acos } from '../core/elementary.js';
import type { Frame } from '../core/frame.js';
import type { Shape } from '../core/shape.js';
import type { PairWeightOptions } from '../energy/pair-weights.js';
import { POINTS } from '../geometry/points.js';
import {
  type Packing,
  PACKING_KEYS,
  packingProblem,
  type PackingSearchOptions,
  type PackingSearchResult,
} from './packing.js';
import { runSearch } from './runner.js';

/** Points on a sphere, and how close the closest two are. */
export interface SphericalCode {
  /** One real unit vector for each point. */
  frame: Frame;
  maxCosine: number;
  /** In radians. */
  minAngle: number;
  /** What was minimised: `maxCosine` without the pairs of two fixed points. */
  objective: number;
  /** With {@link ParametrizedVectors}: the parameters of each point, and none for a fixed one. */
  parameters?: number[][];
  /** The strongest lower bound on `maxCosine`. */
  lowerBound: number;
  boundName: BoundName;
}

/** Options of {@link findSphericalCode}. */
export interface SphericalCodeOptions
  extends Shape, ConstraintOptions, PairWeightOptions, PackingSearchOptions {
  /** Points to improve on. Of another number, some are removed or added. */
  initialFrame?: Frame;
  /** Called at each improvement and after each generation. Return `true` to stop. */
  onProgress?: (progress: SphericalCode & { generation: number; elapsedMs: number }) => unknown;
}

/** The outcome of {@link findSphericalCode}. */
export interface SphericalCodeResult extends SphericalCode, PackingSearchResult {}

function asCode<T extends Packing>({
  coherence,
  ...rest
}: T): Omit<T, 'coherence'> & Pick<SphericalCode, 'maxCosine' | 'minAngle'> {
  return { ...rest, maxCosine: coherence, minAngle: acos(coherence) };
}

/**
 * Finds n points on the unit sphere of ℝᵈ with the largest least angle it can: the Tammes problem.
 *
 * @example
 * ```ts
 * import { findSphericalCode } from 'orthoframe';
 *
 * const { maxCosine } = await findSphericalCode({ dimension: 3, size: 12 });
 * console.log(maxCosine.toFixed(6)); // 0.447214
 * ```
 */
export async function findSphericalCode(
  options: SphericalCodeOptions,
): Promise<SphericalCodeResult> {
  checkOptions('findSphericalCode', options, [
    'dimension',
    'size',
    'fixed',
    'constraint',
    'pairWeights',
    'initialFrame',
    ...PACKING_KEYS,
  ]);
  const { onProgress } = options;
  checkCallback('onProgress', onProgress);
  const problem = packingProblem(resolveDomain(options, POINTS), options);
  return asCode(
    await runSearch(problem, {
      ...options,
      onProgress: onProgress && ((now) => onProgress(asCode(now))),
    }),
  );
}
