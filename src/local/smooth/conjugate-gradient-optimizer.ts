import type { Frame } from '../../core/frame.js';
import { DESCEND, OPTIONS } from '../../core/hidden.js';
import type { Steps } from '../../core/steps.js';
import type { EnergyFunction } from '../../energy/energy-function.js';
import type { Address } from '../../kernel/kernel.js';
import type { Workspace } from '../../kernel/workspace.js';
import type { DescentContext } from '../context.js';
import type { Descent } from '../ending.js';
import { type IterationOptions, resolveIterations } from '../iteration-options.js';
import { SteppedOptimizer } from '../local-optimizer.js';
import type { Directions } from './directions.js';
import { GradientDescent } from './gradient-descent.js';
import { descendSmoothly } from './smooth-descent.js';

/** Nonlinear conjugate gradient (Polak–Ribière). */
export class ConjugateGradientOptimizer extends SteppedOptimizer<Required<IterationOptions>> {
  /** @param options - The defaults are 5,000 iterations and a tolerance of 1e-8. */
  constructor(options: IterationOptions = {}) {
    super(
      'ConjugateGradientOptimizer',
      resolveIterations('ConjugateGradientOptimizer', options, {
        maxIterations: 5000,
        tolerance: 1e-8,
      }),
    );
  }

  /** @internal */
  [DESCEND](frame: Frame, energy: EnergyFunction, context: DescentContext): Steps<Descent> {
    return descendSmoothly(
      frame,
      energy,
      context,
      this[OPTIONS],
      (workspace, chart) =>
        new GradientDescent(workspace, chart, new ConjugateDirections(workspace, chart.length)),
    );
  }
}

/** Polak and Ribière's rule, cut off at 0 (Nocedal and Wright, Numerical Optimization, section 5.2). */
class ConjugateDirections implements Directions {
  /** Directions stay conjugate only if each line search nearly finds its minimum. */
  readonly flatness = 0.1;
  scale = 1;
  count = 0;
  /** The last direction was this times the unscaled one, and the next takes `carry` times that along. */
  private stretch = 1;
  private carry = 0;
  private stepSize = 1;

  constructor(
    private readonly workspace: Workspace,
    private readonly length: number,
  ) {}

  push(
    _direction: Address,
    stepSize: number,
    rise: number,
    gradient: Address,
    next: Address,
  ): void {
    const dot = (a: Address, b: Address): number => this.workspace.kernel.dot(a, b, this.length);
    const [before, mixed, after] = [dot(gradient, gradient), dot(gradient, next), dot(next, next)];
    if (rise > 0) this.scale = (stepSize * rise) / (before - 2 * mixed + after);
    [this.count, this.carry, this.stepSize] = [1, Math.max(0, (after - mixed) / before), stepSize];
  }

  direction(out: Address, gradient: Address): number {
    const { kernel } = this.workspace;
    // The first trial goes as far, for each unit of gradient, as the last step did.
    const stretch = this.count > 0 ? this.stepSize * this.stretch : this.scale;
    const carried = this.count > 0 ? (this.carry * stretch) / this.stretch : 0;
    kernel.combine(out, -stretch, gradient, carried, this.count > 0 ? out : gradient, this.length);
    this.stretch = stretch;
    return kernel.dot(out, gradient, this.length);
  }
}
