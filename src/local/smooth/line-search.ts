import type { Address } from '../../kernel/kernel.js';
import type { Objective } from '../../kernel/objective.js';
import type { Workspace } from '../../kernel/workspace.js';

const SUFFICIENT_DECREASE = 1e-4;
const SUFFICIENT_FLATTENING = 0.9;
const MOST_TRIALS = 25;

/** How much two values of an objective may differ by rounding alone. */
export function roundingOf(objective: Objective, value: number): number {
  return objective.noise || 1e-14 * (Math.abs(value) + (objective.logarithmic ? 1 : 0));
}

/** Finds a step that meets the weak Wolfe conditions, and holds the point it reached. */
export class LineSearch {
  readonly point: Address;
  gradient: Address;
  value = 0;
  slope = 0;

  constructor(
    private readonly workspace: Workspace,
    private readonly length: number,
  ) {
    this.point = workspace.allocate(length);
    this.gradient = workspace.allocate(length);
  }

  /** Evaluates the objective at x + step · direction. */
  visit(objective: Objective, x: Address, direction: Address, step: number): void {
    const { kernel } = this.workspace;
    kernel.combine(this.point, 1, x, step, direction, this.length);
    this.value = objective.evaluate(this.point, this.gradient);
    this.slope = kernel.dot(this.gradient, direction, this.length);
  }

  /** Returns the step taken, at most `longest`, or 0 if none lowers the value. */
  search(
    objective: Objective,
    x: Address,
    direction: Address,
    value: number,
    slope: number,
    longest: number,
  ): number {
    const rounding = roundingOf(objective, value);
    let low = 0;
    let lowSlope = slope;
    let high = Infinity;
    let step = Math.min(1, longest);
    for (let trial = 0; trial < MOST_TRIALS; trial++) {
      this.visit(objective, x, direction, step);
      // Near a minimum values differ by rounding only, and the slope decides (Hager and Zhang).
      const fell =
        this.value <= value + SUFFICIENT_DECREASE * step * slope - rounding ||
        (this.value <= value + rounding && this.slope <= -SUFFICIENT_FLATTENING * slope);
      if (fell) {
        if (this.slope >= SUFFICIENT_FLATTENING * slope || step >= longest) return step;
        low = step;
        lowSlope = this.slope;
        step = Math.min(4 * step, longest, (step + high) / 2);
      } else {
        high = step;
        const secant = this.slope > 0 ? lowSlope / (lowSlope - this.slope) : 0.25;
        step = low + (high - low) * Math.min(0.6, Math.max(0.1, secant));
      }
    }
    if (low === 0) return 0;
    this.visit(objective, x, direction, low);
    return this.value < value - rounding ? low : 0;
  }
}
