import { type Address, shifted } from '../../kernel/kernel.js';
import { TUNED, type TunedKernel } from '../../kernel/tuned.js';
import type { Workspace } from '../../kernel/workspace.js';
import type { Directions } from './directions.js';

/** The last steps and gradient changes of L-BFGS, which stand in for the inverse Hessian. */
export class CurvatureMemory implements Directions {
  readonly flatness = 0.9;
  scale = 1;
  count = 0;
  private newest = 0;
  /** Where they are kept as floats: the loops, and room for a direction. */
  private readonly single: { kernel: TunedKernel; direction: Address } | undefined;
  /** The doubles that one of them takes. */
  private readonly stride: number;
  private readonly steps: Address;
  private readonly changes: Address;
  private readonly inverseCurvatures: Float64Array;
  private readonly coefficients: Float64Array;

  /** In single precision, which needs SIMD, the passes over a long memory take half the time. */
  constructor(
    private readonly workspace: Workspace,
    private readonly length: number,
    private readonly capacity: number,
    single = false,
  ) {
    if (single && workspace.backend === 'simd') {
      this.single = { kernel: workspace.load(TUNED), direction: workspace.allocate(length / 2) };
    }
    this.stride = this.single ? length / 2 : length;
    this.steps = workspace.allocate(capacity * this.stride);
    this.changes = workspace.allocate(capacity * this.stride);
    this.inverseCurvatures = new Float64Array(capacity);
    this.coefficients = new Float64Array(capacity);
  }

  push(direction: Address, stepSize: number, rise: number, gradient: Address, next: Address): void {
    if (!(rise > 0)) return;
    const { length, stride, single } = this;
    this.newest = (this.newest + 1) % this.capacity;
    this.count = Math.min(this.count + 1, this.capacity);
    const step = shifted(this.steps, this.newest * stride);
    const change = shifted(this.changes, this.newest * stride);
    if (single) single.kernel.narrowThenDot(step, stepSize, direction, 0, direction, step, length);
    else this.workspace.kernel.combine(step, stepSize, direction, 0, direction, length);
    this.inverseCurvatures[this.newest] = 1 / (stepSize * rise);
    this.scale = (stepSize * rise) / this.combineThenDot(change, 1, next, -1, gradient, change);
  }

  /**
   * The two-loop recursion (Nocedal and Wright, Numerical Optimization, algorithm 7.4). Each update
   * shares a pass with the next dot product.
   */
  direction(out: Address, gradient: Address): number {
    const { length, stride, capacity, steps, changes, inverseCurvatures, coefficients } = this;
    const { count, scale, single } = this;
    const { kernel } = this.workspace;
    if (count === 0) {
      kernel.combine(out, -scale, gradient, 0, gradient, length);
      return kernel.dot(out, gradient, length);
    }

    const work = single ? single.direction : out;
    const addThenDot = single ? single.kernel.addThenDotFloats : kernel.addThenDot;
    let k = this.newest;
    let product = this.combineThenDot(work, -1, gradient, 0, gradient, shifted(steps, k * stride));
    for (let left = count - 1; left >= 0; left--) {
      const alpha = (coefficients[k] = inverseCurvatures[k] * product);
      const change = shifted(changes, k * stride);
      if (left === 0) {
        product = addThenDot(work, -alpha, change, scale, change, length);
      } else {
        k = (k === 0 ? capacity : k) - 1;
        product = addThenDot(work, -alpha, change, 1, shifted(steps, k * stride), length);
      }
    }
    const last = single ? work : gradient;
    for (let left = count - 1; left >= 0; left--) {
      const correction = coefficients[k] - inverseCurvatures[k] * product;
      const step = shifted(steps, k * stride);
      k = k + 1 === capacity ? 0 : k + 1;
      const next = left === 0 ? last : shifted(changes, k * stride);
      product = addThenDot(work, correction, step, 1, next, length);
    }
    return single ? single.kernel.widenThenDot(out, work, gradient, length) : product;
  }

  /** Keeps αa + βb at `out`, and gives its dot product with another vector that is kept. */
  private combineThenDot(
    out: Address,
    alpha: number,
    a: Address,
    beta: number,
    b: Address,
    other: Address,
  ): number {
    const { length, single } = this;
    if (single) return single.kernel.narrowThenDot(out, alpha, a, beta, b, other, length);
    const { kernel } = this.workspace;
    kernel.combine(out, alpha, a, beta, b, length);
    return kernel.dot(out, other, length);
  }
}
