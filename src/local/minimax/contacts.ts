import type { Chart } from '../../constraints/chart.js';
import { square } from '../../core/elementary.js';
import { range, sum } from '../../core/lists.js';
import type { Steps } from '../../core/steps.js';
import { type Address, shifted } from '../../kernel/kernel.js';
import type { Objective } from '../../kernel/objective.js';
import type { Pairs } from '../../kernel/pairs.js';

const STEP = 1 / (1 << 25);

/**
 * The closest pairs, to second order. Differences of the kernel's gradient give the Hessian of the
 * Lagrangian and the slope of each pair, and so serve any geometry and chart.
 */
export class Contacts {
  slots: number[] = [];
  /** Of Σ multiplier·closeness, at the point of the last `linearize`. */
  gradient: Float64Array = new Float64Array();
  readonly matrix: Address;
  /** For each pair, the parameters that move it and how fast, in turn. */
  private rows: number[][] = [];
  private count = 0;
  private readonly weights: Address;
  private readonly point: Address;
  private readonly pull: Address;
  private lagrangian!: Objective;

  /** The pairs must be dense, and in a single tile. */
  static *of(pairs: Pairs, chart: Chart): Steps<Contacts> {
    const contacts = new Contacts(pairs, chart);
    contacts.lagrangian = yield* chart.pullBack({
      logarithmic: false,
      cost: pairs.cost,
      evaluate: (x, gradient) => contacts.measure(x, gradient),
    });
    return contacts;
  }

  private constructor(
    readonly pairs: Pairs,
    readonly chart: Chart,
  ) {
    const { workspace } = pairs;
    this.matrix = workspace.allocate(square(chart.length));
    this.weights = workspace.allocate(pairs.capacity);
    [this.point, this.pull] = range(2).map(() => workspace.allocate(chart.length));
  }

  /** Fills in the closenesses, and the gradient of their sum under the weights. */
  private *measure(x: Address, gradient?: Address): Steps<number> {
    const { pairs } = this;
    yield* pairs.begin(x, gradient);
    this.count = yield* pairs.measure(0);
    if (gradient === undefined) return 0;
    pairs.workspace.copy(pairs.weights, this.weights, this.count);
    yield* pairs.accumulate(0, gradient);
    yield* pairs.finish(gradient, 1);
    return 0;
  }

  /** Takes the closest pairs at the chart's point. */
  *choose(most: number): Steps<void> {
    yield* this.lagrangian.evaluate(this.chart.parameters);
    const values = this.pairs.workspace.view(this.pairs.closeness, this.count);
    const floor = Math.max(0, values.slice().sort()[Math.max(0, this.count - most)] - 1e-4);
    this.slots = range(this.count).filter((slot) => values[slot] >= floor);
  }

  /** Their closenesses after a step from the chart's point, and the largest of any pair. */
  *after(step?: Float64Array): Steps<{ values: number[]; largest: number }> {
    const { pairs, point, chart } = this;
    const { heap, kernel } = pairs.workspace;
    for (let k = 0; k < chart.length; k++) {
      heap[point + k] = heap[chart.parameters + k] + (step?.[k] ?? 0);
    }
    yield* this.lagrangian.evaluate(point);
    return {
      values: this.slots.map((slot) => heap[pairs.closeness + slot]),
      largest: kernel.maximum(pairs.closeness, this.count),
    };
  }

  *linearize(multipliers: number[]): Steps<void> {
    const {
      pairs,
      point,
      pull,
      slots,
      chart: { length, parameters },
    } = this;
    const { workspace, closeness } = pairs;
    workspace.clear(this.weights, this.count);
    slots.forEach((slot, m) => (workspace.heap[this.weights + slot] = multipliers[m]));
    yield* this.lagrangian.evaluate(parameters, pull);
    this.gradient = workspace.view(pull, length).slice();
    const before = Float64Array.from(slots, (slot) => workspace.heap[closeness + slot]);
    this.rows = slots.map(() => []);
    for (let k = 0; k < length; k++) {
      const column = shifted(this.matrix, k * length);
      workspace.copy(point, parameters, length);
      workspace.heap[point + k] += STEP;
      yield* this.lagrangian.evaluate(point, column);
      workspace.kernel.combine(column, 1 / STEP, column, -1 / STEP, pull, length);
      this.noteSlopes(k, before);
      if (k % 32 === 0) yield;
    }
  }

  /** How each closeness changes over a step, to first order. */
  slopesAlong(step: Float64Array): number[] {
    return this.rows.map((row) => {
      let total = 0;
      for (let a = 0; a < row.length; a += 2) total += row[a + 1] * step[row[a]];
      return total;
    });
  }

  /** The gradient of Σ weight·closeness. */
  pullOf(weights: number[]): Float64Array {
    const total = new Float64Array(this.chart.length);
    this.rows.forEach((row, m) => {
      for (let a = 0; a < row.length; a += 2) total[row[a]] += weights[m] * row[a + 1];
    });
    return total;
  }

  /** Adds Σ stiffness·(∇u − mean)(∇u − mean)ᵀ to the lower triangle: the level follows the mean. */
  addStiffness(stiffness: number[]): void {
    const {
      matrix,
      chart: { length },
    } = this;
    const { heap } = this.pairs.workspace;
    const [mean, total] = [this.pullOf(stiffness), sum(stiffness)];
    for (let i = 0; i < length; i++) {
      const share = mean[i] / total;
      for (let j = 0, at = matrix + i * length; j <= i; j++, at++) heap[at] -= share * mean[j];
    }
    this.rows.forEach((row, m) => {
      for (let a = 0; a < row.length; a += 2) {
        const [first, factor] = [matrix + row[a] * length, stiffness[m] * row[a + 1]];
        for (let b = 0; b <= a; b += 2) heap[first + (row[b] | 0)] += factor * row[b + 1];
      }
    });
  }

  private noteSlopes(parameter: number, before: Float64Array): void {
    const {
      slots,
      rows,
      pairs: {
        closeness,
        workspace: { heap },
      },
    } = this;
    for (let m = 0; m < slots.length; m++) {
      const change = heap[closeness + slots[m]] - before[m];
      if (change !== 0) rows[m].push(parameter, change / STEP);
    }
  }
}
