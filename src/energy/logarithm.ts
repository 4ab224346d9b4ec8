import { exp } from '../core/elementary.js';
import { mapResult } from '../core/steps.js';
import type { Layout } from '../kernel/layout.js';
import type { Objective } from '../kernel/objective.js';

const LARGEST_LOG = 575;

/**
 * The energy with this logarithm, and its derivative with respect to the logarithm. Past about
 * 10²⁵⁰ it continues along its tangent, and so keeps rising without overflow.
 */
export function fromLogarithm(logarithm: number): { energy: number; slope: number } {
  const slope = exp(Math.min(logarithm, LARGEST_LOG));
  return { energy: slope * (1 + Math.max(0, logarithm - LARGEST_LOG)), slope };
}

/** The energy itself, where the objective is its logarithm. */
export function linear(objective: Objective, { workspace, length }: Layout): Objective {
  if (!objective.logarithmic) return objective;
  return {
    ...objective,
    logarithmic: false,
    evaluate: (x, gradient) =>
      mapResult(objective.evaluate(x, gradient), (logarithm) => {
        const { energy, slope } = fromLogarithm(logarithm);
        if (gradient !== undefined) workspace.scale(gradient, slope, length);
        return energy;
      }),
  };
}
