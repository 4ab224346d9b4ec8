import { checkNumber } from '../../core/checks.js';
import type { Frame } from '../../core/frame.js';
import { DESCEND, OPTIONS } from '../../core/hidden.js';
import { logUniform } from '../../core/random.js';
import type { Steps } from '../../core/steps.js';
import type { EnergyFunction } from '../../energy/energy-function.js';
import { cornerMemory } from '../../plan/sharpening.js';
import type { DescentContext } from '../context.js';
import type { Descent } from '../ending.js';
import { type IterationOptions, resolveIterations } from '../iteration-options.js';
import { SteppedOptimizer } from '../local-optimizer.js';
import { lbfgs } from './gradient-descent.js';
import { descendSmoothly } from './smooth-descent.js';

interface SharpeningOptions extends Required<IterationOptions> {
  /** The first width of the corners is drawn between these shares of the usual one. */
  narrowest: number;
  widest: number;
}

/** L-BFGS for a plan that knows how far a child should rearrange. */
export class SharpeningOptimizer extends SteppedOptimizer<SharpeningOptions> {
  constructor(options: SharpeningOptions) {
    super('SharpeningOptimizer', {
      ...resolveIterations('SharpeningOptimizer', options, options, ['narrowest', 'widest']),
      narrowest: checkNumber('narrowest', options.narrowest, 1e-9, 10),
      widest: checkNumber('widest', options.widest, 1e-9, 10),
    });
  }

  [DESCEND](frame: Frame, energy: EnergyFunction, context: DescentContext): Steps<Descent> {
    const { narrowest, widest, ...limits } = this[OPTIONS];
    const widthFactor = logUniform(narrowest, widest, context.random);
    return descendSmoothly(frame, energy, context, { ...limits, widthFactor }, (workspace, chart) =>
      lbfgs(workspace, chart, cornerMemory(energy, context.domain)),
    );
  }
}
