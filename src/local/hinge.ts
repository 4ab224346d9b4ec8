import type { Objective } from '../energy/objective.js';
import type { Pairs } from '../kernel/pairs.js';

/**
 * The augmented Lagrangian of "minimise t subject to uᵢⱼ ≤ t", for the squared overlaps u:
 *
 *     t + Σ max(0, u + ε·λ − t)² / 2ε,   at the best t.
 *
 * That t makes the weights max(0, u + ε·λ − t)/ε sum to 1, and they are the next multipliers λ.
 * Unlike a power of the overlaps, it reaches the exact minimax at a finite stiffness 1/ε.
 */
export class Hinge implements Objective {
  readonly logarithmic = false;
  readonly cost: number;
  softness = 1;
  /** The largest squared overlap at the last evaluation. */
  largest = 0;
  /** The slots with a weight at the last evaluation. */
  active = 0;
  private level = 0;
  private readonly shifts: number;
  private readonly totals: number;

  /** The pairs must be in a single tile. */
  constructor(readonly pairs: Pairs) {
    this.cost = pairs.cost;
    this.shifts = pairs.workspace.allocate(pairs.capacity);
    this.totals = pairs.workspace.allocate(2);
  }

  evaluate(x: number, gradient?: number): number {
    const { pairs, shifts, totals, softness } = this;
    const { kernel, heap } = pairs.workspace;
    pairs.begin(x, gradient);
    const slots = pairs.overlaps(0);
    this.largest = kernel.maximum(pairs.squares, slots);

    // The excess is convex and piecewise linear in t, so Newton's method ends once the count holds.
    const lowest = this.largest - softness;
    let level = Math.max(this.level, lowest);
    for (let pass = 0, previous = -1; pass < 64; pass++) {
      const excess = kernel.hingeWeights(
        pairs.squares,
        shifts,
        pairs.weights,
        slots,
        level,
        totals,
      );
      this.active = heap[totals];
      if (this.active === previous) break;
      previous = this.active;
      level = previous > 0 ? Math.max(lowest, level + (excess - softness) / previous) : lowest;
    }
    this.level = level;

    if (gradient !== undefined) {
      pairs.accumulate(0, gradient);
      pairs.finish(gradient, 1 / softness);
    }
    return level + heap[totals + 1] / (2 * softness);
  }

  /**
   * The mean of the squared overlaps under the last weights. At a stationary point it is the dual
   * estimate, which lies just below the minimax value of the basin.
   */
  weightedMean(): number {
    const { workspace, weights, squares, capacity } = this.pairs;
    const { kernel } = workspace;
    let total = 0;
    for (let k = weights; k < weights + capacity; k++) total += workspace.heap[k];
    return kernel.dot(weights, squares, capacity) / total;
  }

  /** Takes the last weights as the multipliers, and moves to a new softness. */
  updateMultipliers(softness: number): void {
    const { workspace, weights, capacity } = this.pairs;
    this.level = this.weightedMean();
    workspace.kernel.combine(this.shifts, softness / this.softness, weights, 0, weights, capacity);
    this.softness = softness;
  }
}
