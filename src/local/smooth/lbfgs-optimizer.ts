import { checkInteger } from '../../core/checks.js';
import type { Frame } from '../../core/frame.js';
import { DESCEND, OPTIONS } from '../../core/hidden.js';
import type { Steps } from '../../core/steps.js';
import type { EnergyFunction } from '../../energy/energy-function.js';
import { cornerMemory } from '../../plan/sharpening.js';
import type { DescentContext } from '../context.js';
import type { Descent } from '../ending.js';
import { type IterationOptions, resolveIterations } from '../iteration-options.js';
import { SteppedOptimizer } from '../local-optimizer.js';
import { lbfgs } from './gradient-descent.js';
import { descendSmoothly } from './smooth-descent.js';

/** Options of {@link LbfgsOptimizer}. */
export interface LbfgsOptions extends IterationOptions {
  /** Steps remembered. Default 6. On a formula with corners it is at least 32, as far as there is room. */
  memory?: number;
}

/**
 * Limited-memory BFGS on the kernel: the default optimiser, and the fastest for smooth energies.
 */
export class LbfgsOptimizer extends SteppedOptimizer<Required<LbfgsOptions>> {
  /** @param options - The defaults are 2,000 iterations and a tolerance of 1e-11. */
  constructor(options: LbfgsOptions = {}) {
    super('LbfgsOptimizer', {
      ...resolveIterations('LbfgsOptimizer', options, { maxIterations: 2000, tolerance: 1e-11 }, [
        'memory',
      ]),
      memory: checkInteger('memory', options.memory ?? 6, 1, 100),
    });
  }

  /** @internal */
  [DESCEND](frame: Frame, energy: EnergyFunction, context: DescentContext): Steps<Descent> {
    const memory = Math.max(this[OPTIONS].memory, cornerMemory(energy, context.domain));
    return descendSmoothly(frame, energy, context, this[OPTIONS], (workspace, chart) =>
      lbfgs(workspace, chart, memory),
    );
  }
}
