import type { BoundName } from '../bounds/coherence-bounds.js';
import { type ConstraintOptions, resolveDomain } from '../constraints/domain.js';
import { checkCallback, checkOptions } from '../core/checks.js';
import type { Frame } from '../core/frame.js';
import type { Shape } from '../core/shape.js';
import type { PairWeightOptions } from '../energy/pair-weights.js';
import { packingFigures } from './find-packing.js';
import {
  PACKING_KEYS,
  type PackingSearchOptions,
  type PackingSearchResult,
  searchPacking,
  type Standing,
} from './packing-search.js';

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

function codeOf(standing: Standing): SphericalCode {
  const { coherence: maxCosine, ...figures } = packingFigures(standing);
  return { ...figures, maxCosine, minAngle: Math.acos(maxCosine) };
}

/** Finds n points on the unit sphere of ℝᵈ with the largest least angle it can: the Tammes problem. */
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
  const { standing, result } = await searchPacking(
    resolveDomain({ ...options, geometry: 'points' }),
    {
      ...options,
      onStanding:
        onProgress &&
        ((now) =>
          onProgress({ ...codeOf(now), generation: now.generation, elapsedMs: now.elapsedMs })),
    },
  );
  return { ...codeOf(standing), ...result };
}
