import { chartOf } from '../constraints/domain.js';
import { CyclicChart } from '../constraints/orbits/cyclic-chart.js';
import { checkNumber, checkOptions } from '../core/checks.js';
import type { Frame } from '../core/frame.js';
import { DESCEND, KEEPS_SYMMETRY, LOWERS_COHERENCE, OPTIONS } from '../core/hidden.js';
import { orbitsOf } from '../core/recognize-orbits.js';
import { type Steps, unlessOver } from '../core/steps.js';
import type { EnergyFunction } from '../energy/energy-function.js';
import { isCoherence } from '../energy/kernel-energy.js';
import { stepsWithWorkspace } from '../kernel/workspace.js';
import {
  cyclicIterations,
  planCyclicDescent,
  smoothCyclicIterations,
} from '../plan/cyclic-descent.js';
import { suitsOrbits, workWithin } from '../plan/cyclic.js';
import { CyclicSource } from './cyclic-source.js';
import type { DescentContext } from './context.js';
import type { Descent } from './ending.js';
import { SteppedOptimizer } from './local-optimizer.js';
import { runMinimax } from './minimax/minimax-optimizer.js';
import { lbfgs } from './smooth/gradient-descent.js';
import { descendOnChart } from './smooth/smooth-descent.js';

/** A smooth descent ends here: the symmetry costs more than a finer one would gain. */
const SMOOTH_TOLERANCE = 1e-6;

interface OrbitOptions {
  /** The multiplications that it may take, unless it is given a time to finish in. */
  work: number;
  /** With one, it lowers the coherence from that multiple of the usual first power. With none, it follows the energy's gradient. */
  powerFactor?: number;
}

/** Moves the representatives of a frame of cyclic orbits. It leaves any other frame as it is. */
export class OrbitOptimizer extends SteppedOptimizer<OrbitOptions> {
  override readonly [KEEPS_SYMMETRY] = true;
  override readonly [LOWERS_COHERENCE]: boolean;

  constructor(options: OrbitOptions) {
    checkOptions('OrbitOptimizer', options, ['work', 'powerFactor']);
    const { powerFactor } = options;
    super('OrbitOptimizer', {
      work: checkNumber('work', options.work, 0),
      ...(powerFactor !== undefined && {
        powerFactor: checkNumber('powerFactor', powerFactor, 1, 1e6),
      }),
    });
    this[LOWERS_COHERENCE] = powerFactor !== undefined;
  }

  *[DESCEND](frame: Frame, energy: EnergyFunction, context: DescentContext): Steps<Descent> {
    const { powerFactor } = this[OPTIONS];
    const { domain, crew, pace } = context;
    const orbits = suitsOrbits({ domain, energy }) && (yield* unlessOver(orbitsOf(frame)));
    const stopReason = (yield).check() ? 'interrupted' : 'maxIterations';
    const unmoved: Descent = { frame, iterations: 0, stopReason };
    if (!orbits || orbits.group.field !== domain.field) return unmoved;
    const { order } = orbits.group;
    const paceMs = pace?.remainingMs ?? Infinity;
    const [work, paced] = [workWithin(this[OPTIONS].work, paceMs), paceMs < Infinity];
    const iterationsOf = powerFactor === undefined ? smoothCyclicIterations : cyclicIterations;
    const maxIterations = iterationsOf(domain, order, work, paced);
    if (maxIterations === 0) return unmoved;
    return yield* stepsWithWorkspace(function* (workspace) {
      const source = new CyclicSource(workspace, domain, orbits.group, { crew });
      const chart = new CyclicChart(
        yield* chartOf(source.dense, domain, orbits.representatives),
        orbits,
      );
      if (powerFactor === undefined) {
        const limits = { maxIterations, tolerance: SMOOTH_TOLERANCE };
        return yield* descendOnChart(
          source,
          chart,
          lbfgs(workspace, chart),
          energy,
          context,
          limits,
        );
      }
      const plan = planCyclicDescent(domain, order, { work, paced, powerFactor });
      const cutoff = isCoherence(energy) ? context.cutoff : Infinity;
      const controls = { cutoff: Math.sqrt(domain.geometry.closenessOf(cutoff)), pace };
      return yield* runMinimax(source, chart, plan, controls, context);
    });
  }
}
