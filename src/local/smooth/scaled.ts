import type { Chart } from '../../constraints/chart.js';
import type { Address } from '../../kernel/kernel.js';
import type { Objective } from '../../kernel/objective.js';
import type { Workspace } from '../../kernel/workspace.js';

/** The objective times a constant, which brings its gradient at the chart's point to the order of 1. */
export function scaledAt(
  objective: Objective,
  workspace: Workspace,
  { parameters, length }: Chart,
  scratch: Address,
): Objective {
  if (objective.logarithmic) return objective;
  objective.evaluate(parameters, scratch);
  const steepest = workspace
    .view(scratch, length)
    .reduce((largest, entry) => Math.max(largest, Math.abs(entry)), 0);
  const factor = steepest > 1e-300 ? 1 / steepest : 1;
  return {
    ...objective,
    evaluate(point, gradient) {
      const value = objective.evaluate(point, gradient);
      if (gradient !== undefined) workspace.scale(gradient, factor, length);
      return factor * value;
    },
  };
}
