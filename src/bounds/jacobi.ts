import { range } from '../core/lists.js';
import type { Field } from '../core/shape.js';

/**
 * The zonal polynomials of a space: Jacobi's, scaled to Pₖ(1) = 1, of the argument
 * 2·closeness − 1. Each sums to at least 0 over the pairs of any set.
 */
export class Jacobi {
  /** Pₖ = (slope·t + shift)·Pₖ₋₁ − lag·Pₖ₋₂ */
  private readonly slope: Float64Array;
  private readonly shift: Float64Array;
  private readonly lag: Float64Array;

  /** The dimension is at least 2. */
  constructor(
    dimension: number,
    field: Field,
    signed: boolean,
    readonly degree: number,
  ) {
    const a = field === 'real' ? (dimension - 3) / 2 : dimension - 2;
    const b = signed ? a : field === 'real' ? -0.5 : 0;
    [this.slope, this.shift, this.lag] = range(3).map(() => new Float64Array(degree + 1));
    for (let k = 1; k <= degree; k++) {
      const c = 2 * k + a + b;
      const divisor = 2 * (k + a) * (k + a + b);
      this.slope[k] = k === 1 ? (a + b + 2) / (2 * a + 2) : ((c - 1) * c) / divisor;
      this.lag[k] = k === 1 ? 0 : (2 * (k - 1) * (k + b - 1) * c) / (divisor * (c - 2));
      this.shift[k] = 1 + this.lag[k] - this.slope[k];
    }
  }

  /** P₀(t) to P_degree(t), or their derivatives of some order. */
  at(t: number, order = 0, values = new Float64Array(this.degree + 1)): Float64Array {
    const lower = order > 0 ? this.at(t, order - 1) : undefined;
    values[0] = lower ? 0 : 1;
    for (let k = 1; k <= this.degree; k++) {
      values[k] =
        (this.slope[k] * t + this.shift[k]) * values[k - 1] -
        (k > 1 ? this.lag[k] * values[k - 2] : 0) +
        (lower ? order * this.slope[k] * lower[k - 1] : 0);
    }
    return values;
  }

  /** Adds Pₖ(t) to `totals[k]` for each k ≥ 1, and returns Σ P′ₖ(t). It allocates nothing. */
  addTo(totals: Float64Array, t: number): number {
    const { slope, shift, lag } = this;
    // Declared from one array, these make the loop a third slower.
    let value = 1;
    let before = 0;
    let rise = 0;
    let riseBefore = 0;
    let total = 0;
    for (let k = 1; k <= this.degree; k++) {
      const factor = slope[k] * t + shift[k];
      const nextRise = factor * rise - lag[k] * riseBefore + slope[k] * value;
      const next = factor * value - lag[k] * before;
      before = value;
      riseBefore = rise;
      totals[k] += value = next;
      total += rise = nextRise;
    }
    return total;
  }
}
