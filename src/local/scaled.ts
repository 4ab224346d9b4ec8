import type { Objective } from '../energy/objective.js';
import type { Layout } from '../kernel/layout.js';

/** The objective times a constant, which brings its gradient at `x` to the order of 1. */
export function scaledAt(
  objective: Objective,
  layout: Layout,
  x: number,
  scratch: number,
): Objective {
  if (objective.logarithmic) return objective;
  const { workspace, length } = layout;
  objective.evaluate(x, scratch);
  const steepest = workspace.heap
    .subarray(scratch, scratch + length)
    .reduce((largest, entry) => Math.max(largest, Math.abs(entry)), 0);
  const factor = steepest > 1e-300 ? 1 / steepest : 1;
  return {
    ...objective,
    evaluate(point, gradient) {
      const value = objective.evaluate(point, gradient);
      if (gradient !== undefined) {
        workspace.kernel.combine(gradient, factor, gradient, 0, gradient, length);
      }
      return factor * value;
    },
  };
}
