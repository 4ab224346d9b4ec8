// How long the local searches among roots of unity go on. An iteration is a turn for each word.

import type { Shape } from '../core/shape.js';

/** What a multiplication in plain loops costs, in those of the kernel, and those of one turn for each entry of the code. */
const TURN_WORK = 12;
/** A search ends after this share of its iterations without progress, and within these limits. */
const PATIENCE = { share: 0.05, least: 5, most: 400 };
/** Among more roots than this, a descent among all phases comes near enough to be worth rounding. */
const MOST_COARSE_ROOTS = 4;

export function turnWork({ dimension, size }: Shape): number {
  return TURN_WORK * size * (dimension + 16);
}

export interface CodeDescentPlan {
  /** Whether it begins among all phases, and rounds. */
  relaxes: boolean;
  /** For the coherence, in turns of one word. */
  turns: { most: number; patience: number };
  /** For any other energy. */
  evaluations: number;
  /** Those by which its corners are rounded, in turn. One turned letter moves a vector by about 1/√d. */
  widths: number[];
}

export function planCodeDescent(
  { dimension, size }: Shape,
  count: number,
  maxIterations: number,
): CodeDescentPlan {
  const { share, least, most } = PATIENCE;
  const patience = Math.min(most, Math.max(least, share * maxIterations));
  const step = Math.sin(Math.PI / count) / Math.sqrt(dimension);
  return {
    relaxes: count > MOST_COARSE_ROOTS,
    turns: { most: maxIterations * size, patience: patience * size },
    evaluations: 4 * maxIterations,
    widths: [step, step / 4, step / 16],
  };
}

/** The work that goes into the group of one child, and as much again into its cosets. */
const GROUP_WORK = 6e7;

/** For a code of the cosets of a group of this order. */
export function planGroupCode(
  shape: Shape,
  order: number,
): { trials: number; turns: CodeDescentPlan['turns'] } {
  const { dimension } = shape;
  const cosets = shape.size / order;
  const most = Math.max(dimension * cosets, (4 * GROUP_WORK) / turnWork(shape));
  return {
    trials: Math.max(
      8 * dimension,
      Math.min(200 * dimension, GROUP_WORK / (2 * TURN_WORK * order)),
    ),
    turns: { most, patience: Math.min(most / 4, 200 * cosets) },
  };
}
