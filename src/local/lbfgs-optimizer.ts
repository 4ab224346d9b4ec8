import { checkInteger } from '../core/checks.js';
import { describeAs } from '../core/description.js';
import { dataOf, type Frame } from '../core/frame.js';
import type { Steps } from '../core/steps.js';
import type { EnergyFunction } from '../energy/energy-function.js';
import { objectiveOf } from '../energy/kernel-energy.js';
import { Pairs } from '../kernel/pairs.js';
import { stepsWithWorkspace } from '../kernel/workspace.js';
import { type IterationOptions, resolveIterations } from './iteration-options.js';
import { Lbfgs } from './lbfgs.js';
import { type Descent, type DescentContext, SteppedOptimizer } from './local-optimizer.js';
import { scaledAt } from './scaled.js';

/** Options of {@link LbfgsOptimizer}. */
export interface LbfgsOptions extends IterationOptions {
  /** Steps remembered. Default 6. */
  memory?: number;
}

/**
 * Limited-memory BFGS on the kernel: the default optimiser, and the fastest for smooth energies.
 */
export class LbfgsOptimizer extends SteppedOptimizer {
  private readonly options: Required<LbfgsOptions>;

  /** @param options - The defaults are 2,000 iterations and a tolerance of 1e-11. */
  constructor(options: LbfgsOptions = {}) {
    super();
    this.options = {
      ...resolveIterations('LbfgsOptimizer', options, { maxIterations: 2000, tolerance: 1e-11 }, [
        'memory',
      ]),
      memory: checkInteger('memory', options.memory ?? 6, 1, 100),
    };
    describeAs(this, LbfgsOptimizer, 'LbfgsOptimizer', this.options);
  }

  /** @internal */
  descend(frame: Frame, energy: EnergyFunction, { space }: DescentContext): Steps<Descent> {
    const { maxIterations, tolerance, memory } = this.options;
    return stepsWithWorkspace(function* (workspace) {
      const pairs = new Pairs(workspace, space);
      const x = pairs.place(dataOf(frame));
      const objective = objectiveOf(energy, pairs);
      const scratch = objective.logarithmic ? x : workspace.allocate(pairs.length);
      const solver = new Lbfgs(workspace, x, pairs.length, memory);
      let iterations = 0;
      for (;;) {
        const limits = { maxIterations: maxIterations - iterations, tolerance };
        const round = yield* solver.run(scaledAt(objective, pairs, x, scratch), limits);
        iterations += round.iterations;
        // A plain energy can fall so far that its squared gradient underflows: scale it afresh.
        const exhausted = !objective.logarithmic && Math.abs(solver.value) < 1e-100;
        if (!exhausted || round.iterations === 0) {
          return { frame: pairs.readFrame(x), iterations, stopReason: round.stopReason };
        }
      }
    });
  }
}
