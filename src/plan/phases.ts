// How long the local searches among roots of unity go on. An iteration is a visit to each word.

import { sin } from '../core/elementary.js';
import type { Shape } from '../core/shape.js';

/** What a visit to one word costs for each entry of the code, in the kernel's multiplications. */
const VISIT_WORK = 12;
/** The bookkeeping for each other word costs as much as this many more entries. */
const BOOKKEEPING = 16;
/** Of an energy other than the coherence. */
export const EVALUATIONS_PER_ITERATION = 4;
/** A search ends after this share of its iterations without progress, and within these limits. */
const PATIENCE = { share: 0.05, least: 5, most: 400 };
/** Among more roots than this, a descent among all phases comes near enough to be worth rounding. */
const MOST_COARSE_ROOTS = 4;

export function visitWork({ dimension, size }: Shape): number {
  return VISIT_WORK * size * (dimension + BOOKKEEPING);
}

export interface CodeDescentPlan {
  /** Whether it begins among all phases, and rounds. */
  relaxes: boolean;
  /** For the coherence, in visits to one word. */
  visits: { most: number; patience: number };
  /** For any other energy. */
  evaluations: number;
  /** Those by which its corners are rounded, in turn. One turned letter moves a vector by about 1/√d. */
  widths: number[];
}

export function planCodeDescent(
  { dimension, size }: Shape,
  rootCount: number,
  maxIterations: number,
): CodeDescentPlan {
  const { share, least, most } = PATIENCE;
  const patience = Math.min(most, Math.max(least, share * maxIterations));
  const step = sin(Math.PI / rootCount) / Math.sqrt(dimension);
  return {
    relaxes: rootCount > MOST_COARSE_ROOTS,
    visits: { most: maxIterations * size, patience: patience * size },
    evaluations: EVALUATIONS_PER_ITERATION * maxIterations,
    widths: [step, step / 4, step / 16],
  };
}

/** The work that goes into the group of one child, and as much again into its cosets. */
const GROUP_WORK = 6e7;

/** For a code of the cosets of a group of this order. */
export function planGroupCode(
  shape: Shape,
  order: number,
): { trials: number; visits: CodeDescentPlan['visits'] } {
  const { dimension } = shape;
  const cosets = shape.size / order;
  const most = Math.max(dimension * cosets, (4 * GROUP_WORK) / visitWork(shape));
  return {
    trials: Math.max(
      8 * dimension,
      Math.min(200 * dimension, GROUP_WORK / (2 * VISIT_WORK * order)),
    ),
    visits: { most, patience: Math.min(most / 4, 200 * cosets) },
  };
}
