import type { BoundName } from '../bounds/coherence-bounds.js';
import { type Domain, freeDomain } from '../constraints/domain.js';
import { checkInteger, checkOptions } from '../core/checks.js';
import { square } from '../core/elementary.js';
import { checkFits } from '../core/fit.js';
import type { Frame } from '../core/frame.js';
import { checkField, type FieldOptions, type Shape } from '../core/shape.js';
import { done, type Steps } from '../core/steps.js';
import {
  checkProjectors,
  joinSubspaces,
  splitSubspaces,
  subspacesOfRank,
} from '../geometry/subspaces.js';
import {
  type Packing,
  PACKING_KEYS,
  PackingJudge,
  packingProblem,
  type PackingSearchOptions,
  type PackingSearchResult,
} from './packing.js';
import type { Problem } from './problem.js';
import { runSearch } from './runner.js';

/** Subspaces, and how far apart the closest two are. */
export interface SubspacePacking {
  /** Each is an orthonormal basis. */
  subspaces: Frame[];
  /** The least squared chordal distance, rank − ‖A†B‖². Larger is better. */
  squaredChordal: number;
  upperBound: number;
  boundName: BoundName;
}

/** Options of {@link findSubspacePacking}. */
export interface SubspacePackingOptions extends Shape, FieldOptions, PackingSearchOptions {
  /** The dimension of each subspace, from 1 to `dimension − 1`. */
  rank: number;
  /** Bases of subspaces to improve on. Of another number, some are removed or added. */
  initialSubspaces?: readonly Frame[];
  /** Called at each improvement and after each generation. Return `true` to stop. */
  onProgress?: (progress: SubspacePacking & { generation: number; elapsedMs: number }) => unknown;
}

/** The outcome of {@link findSubspacePacking}. */
export interface SubspacePackingResult extends SubspacePacking, PackingSearchResult {}

/**
 * Finds n subspaces of a given rank with the largest least chordal distance it can.
 *
 * @example
 * ```ts
 * import { findSubspacePacking } from 'orthoframe';
 *
 * const planes = await findSubspacePacking({ dimension: 4, rank: 2, size: 6, field: 'real' });
 * console.log(planes.squaredChordal.toFixed(6)); // 1.200000
 * ```
 */
export async function findSubspacePacking(
  options: SubspacePackingOptions,
): Promise<SubspacePackingResult> {
  checkOptions('findSubspacePacking', options, [
    'dimension',
    'rank',
    'size',
    'field',
    'initialSubspaces',
    ...PACKING_KEYS,
  ]);
  const { dimension, rank, initialSubspaces } = options;
  const domain = subspaceDomain(options);
  const chordal = (root: number): number => rank * (1 - square(root));
  function* asSubspaces({
    frame,
    coherence,
    lowerBound,
    boundName,
  }: Packing): Steps<SubspacePacking> {
    const subspaces = yield* splitSubspaces(frame, rank);
    return {
      subspaces,
      squaredChordal: chordal(coherence),
      upperBound: chordal(lowerBound),
      boundName,
    };
  }
  function* joined(bases: readonly Frame[]): Steps<Frame> {
    const frame = yield* joinSubspaces(bases, 'initialSubspaces');
    checkFits('initialSubspaces[0]', bases[0], { ...domain, dimension, size: rank });
    return frame;
  }
  const problem: Problem<SubspacePacking, SubspacePackingResult> = {
    ...packingProblem(domain),
    initialFrame: initialSubspaces && joined(initialSubspaces),
    *judge(goal) {
      const judge = yield* PackingJudge.of(goal);
      return {
        optimalEnergy: (strongest) => judge.optimalEnergy(strongest),
        meets: (target, { energy }) => done(chordal(energy) >= target),
        *view(scored, moment) {
          return yield* asSubspaces(yield* judge.view(scored, moment));
        },
        *result(found) {
          const packing = yield* judge.result(found);
          const { history, descent } = found.record;
          return {
            ...(yield* asSubspaces(packing)),
            provedOptimal: packing.provedOptimal,
            ...found.provenance,
            ...found.record,
            history: history.map(chordal),
            descent: descent.map(chordal),
          };
        },
      };
    },
  };
  return runSearch(problem, options);
}

/** Subspaces of rank 1 are lines, and have the lines' bounds and constructions. */
export function subspaceDomain(options: Shape & FieldOptions & { rank: number }): Domain {
  const { dimension, size, rank } = options;
  checkInteger('dimension', dimension, 2);
  checkInteger('rank', rank, 1, dimension - 1);
  checkInteger('size', size, 1);
  checkProjectors(dimension, size, rank);
  return freeDomain(
    { dimension: dimension * rank, size, field: checkField(options.field) },
    subspacesOfRank(rank),
  );
}
