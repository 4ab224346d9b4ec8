// How big a problem is. Only the plans in this folder ask, and the linter keeps it so.

import type { Domain } from '../constraints/domain.js';
import type { Shape, Space } from '../core/shape.js';

/** Roughly the multiplications in one evaluation. */
export function evaluationCost({ dimension, size, field }: Space): number {
  return size * size * dimension * (field === 'real' ? 1 : 2);
}

/** Roughly those in an exact measure of all pairs. Subspaces are measured through their projectors. */
export function measuringCost(domain: Domain): number {
  const {
    size,
    field,
    geometry: { rank },
  } = domain;
  if (rank === 1) return evaluationCost(domain);
  const d = domain.dimension / rank;
  return (field === 'real' ? 1 : 2) * size * d * ((size * d) / 4 + 2 * rank * (d + 2 * rank));
}

/** Whether a search gets so few descents that each has to ration its time and iterations. */
export function hasManyVectors({ size }: Shape): boolean {
  return size >= 140;
}

/** Whether a descent gets only some hundreds of evaluations. In few dimensions, lists of neighbours keep them cheap. */
export function hasFewEvaluations(space: Space): boolean {
  return evaluationCost(space) >= 1e8 && space.dimension > 8;
}

/** Up to this cost a search gets hundreds of descents in single precision, and up to this dimension a group's matrices stay small. */
const SMALL = { cost: 8e5, dimension: 100 };
/** In few dimensions, dense codes are pieces of lattices. Cyclic orbits miss those, and some dozens of descents find them. */
const CRYSTALLINE_POINTS = { dimension: 16, size: 750 };

/** Whether the plan of soft packings does better than that of large frames. */
export function isSmall(domain: Domain): boolean {
  const { dimension, size, geometry } = domain;
  const crystallises = dimension <= CRYSTALLINE_POINTS.dimension && size <= CRYSTALLINE_POINTS.size;
  if (geometry.signed && crystallises) return true;
  return evaluationCost(domain) <= SMALL.cost && dimension <= SMALL.dimension;
}

/** Whether a search can spare a descent for each of several exact frames. */
export function hasSpareDescents(space: Space): boolean {
  return evaluationCost(space) <= 2e7;
}

/** Whether a table of all pairs of charges stays in the cache, and single precision tells their minima apart. */
export function hasFewCharges({ size }: Shape): boolean {
  return size <= 700;
}
