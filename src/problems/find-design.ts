import { resolveDomain } from '../constraints/domain.js';
import { checkInteger, checkOptions } from '../core/checks.js';
import type { Frame } from '../core/frame.js';
import type { FieldOptions, Shape } from '../core/shape.js';
import { done, mapResult, type Steps } from '../core/steps.js';
import { DesignEnergy } from '../energy/design-energy.js';
import { type ScoredFrame, scoreOf } from '../energy/score.js';
import type { StopReason } from '../evolution/options.js';
import type { GeometryName } from '../geometry/geometry.js';
import { DESIGN_TOLERANCE, MOST_STRENGTH } from '../metrics/designs.js';
import { resolveTolerance } from '../metrics/overlaps.js';
import { planDesign } from '../plan/design.js';
import { type Judge, type LongSearchOptions, type Moment, SEARCH_KEYS } from './problem.js';
import { runSearch } from './runner.js';

/** Generations without progress, after which the search takes it that there is no design. */
const PATIENCE = 30;

/** The frame that is nearest to a design so far. */
export interface DesignProgress extends Moment {
  frame: Frame;
  residual: number;
}

/** Options of {@link findDesign}. */
export interface DesignSearchOptions extends Shape, FieldOptions, LongSearchOptions {
  /** The t of the t-design. */
  strength: number;
  /** `'points'` asks for a spherical design. Default `'lines'`, for a projective one. */
  geometry?: GeometryName;
  /** The largest residual that counts as a design. Default 1e-10. */
  tolerance?: number;
  /** Called at each improvement and after each generation. Return `true` to stop. */
  onProgress?: (progress: DesignProgress) => unknown;
}

/** The outcome of {@link findDesign}. */
export interface DesignResult {
  /** A design if `found`; otherwise the nearest miss. */
  frame: Frame;
  found: boolean;
  /** The largest residual of the degrees up to the strength: about 1 for random lines. */
  residual: number;
  generations: number;
  seed: number;
  stopReason: StopReason;
  /** The sum of the residuals after each generation. {@link findDesign} always sets this and the next two. */
  history?: number[];
  /** The same on the way down the first descent. */
  descent?: number[];
  /** What is doubtful but not wrong. */
  warnings?: string[];
}

/**
 * Searches for a projective or spherical t-design. It stops when it has one, when its budget is
 * spent, or after 30 generations without progress. Not finding one proves nothing.
 *
 * @example
 * ```ts
 * import { findDesign } from 'orthoframe';
 *
 * const { found, frame } = await findDesign({ dimension: 2, size: 6, strength: 3, seed: 1 });
 * console.log(found, frame.size); // true 6
 * ```
 */
export async function findDesign(options: DesignSearchOptions): Promise<Required<DesignResult>> {
  checkOptions('findDesign', options, [
    'dimension',
    'size',
    'strength',
    'field',
    'geometry',
    'tolerance',
    ...SEARCH_KEYS,
  ]);
  const domain = resolveDomain(options);
  const strength = checkInteger('strength', options.strength, 1, MOST_STRENGTH);
  const tolerance = resolveTolerance(options, DESIGN_TOLERANCE);
  const energy = new DesignEnergy({ strength });
  function* view({ frame }: ScoredFrame): Steps<Omit<DesignProgress, keyof Moment>> {
    if (!energy.largestResiduals.has(frame)) yield* scoreOf(energy, frame, domain);
    return { frame, residual: energy.largestResiduals.get(frame)! };
  }
  const judge: Judge<Omit<DesignProgress, keyof Moment>, Required<DesignResult>> = {
    optimalEnergy: () => done(tolerance / 2),
    meets: (target, scored) => mapResult(view(scored), ({ residual }) => residual <= target),
    view,
    result: ({ best, record }) =>
      mapResult(view(best), (design) => ({
        ...design,
        found: design.residual <= tolerance,
        ...record,
      })),
  };
  return runSearch(
    {
      name: 'design',
      domain,
      energy,
      planner: planDesign,
      stallGenerations: PATIENCE,
      judge: () => done(judge),
    },
    options,
  );
}
