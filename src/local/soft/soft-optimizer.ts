import { checkInteger, checkNumber } from '../../core/checks.js';
import type { Frame } from '../../core/frame.js';
import { DESCEND, LOWERS_COHERENCE, OPTIONS } from '../../core/hidden.js';
import { logUniform } from '../../core/random.js';
import { type Steps, unlessOver } from '../../core/steps.js';
import type { EnergyFunction } from '../../energy/energy-function.js';
import { isCoherence } from '../../energy/kernel-energy.js';
import { scoreOf } from '../../energy/score.js';
import type { SoftOptions } from '../../plan/recipe.js';
import { guessCloseness, powerAt, WALK } from '../../plan/walks.js';
import type { DescentContext } from '../context.js';
import type { Descent } from '../ending.js';
import { resolveIterations } from '../iteration-options.js';
import { SteppedOptimizer } from '../local-optimizer.js';
import { MinimaxOptimizer } from '../minimax/minimax-optimizer.js';
import { LbfgsOptimizer } from '../smooth/lbfgs-optimizer.js';
import { checkPressures, type SoftModel, softModelOf } from './soft-model.js';
import { type Find, walk } from './walk.js';

/**
 * Screens a frame as soft spheres or charges, and hands the few that may beat the cutoff to a descent
 * in double precision. Where those cannot serve, that descent does it all.
 */
export class SoftOptimizer extends SteppedOptimizer<Required<SoftOptions>> {
  override readonly [LOWERS_COHERENCE] = true;

  constructor(options: SoftOptions) {
    const defaults = { maxIterations: 1500, tolerance: 1e-7 };
    const others = ['from', 'to', 'hops', 'lastPressure'] as const;
    super('SoftOptimizer', {
      ...resolveIterations('SoftOptimizer', options, defaults, others),
      ...checkPressures(options),
      hops: checkInteger('hops', options.hops ?? 0, 0, 1e4),
      lastPressure: checkNumber('lastPressure', options.lastPressure ?? WALK.ranking.free, 1e-5, 1),
    });
  }

  *[DESCEND](start: Frame, energy: EnergyFunction, context: DescentContext): Steps<Descent> {
    const { from, to, lastPressure, maxIterations, tolerance } = this[OPTIONS];
    const { domain, random, cutoff } = context;
    const pressure = logUniform(from, to, random);
    const finish = (frame: Frame, at: number): Steps<Descent> => {
      const optimizer = isCoherence(energy)
        ? new MinimaxOptimizer({ firstP: powerAt(at), tolerance, maxIterations })
        : new LbfgsOptimizer({ tolerance, maxIterations });
      return optimizer[DESCEND](frame, energy, context);
    };
    const model = softModelOf({ domain, energy });
    if (!model) return yield* finish(start, pressure);
    const first = (yield* scoreOf(energy, start, domain)).energy;
    const found = yield* this.screen(model, start, pressure, Math.min(first, cutoff), context);
    if (!found) return yield* finish(start, pressure);

    const frame = yield* domain.geometry.nearest(found.frame);
    const descent: Descent =
      found.interrupted || found.floor > model.estimateOf(cutoff)
        ? { frame, iterations: 0, stopReason: found.interrupted ? 'interrupted' : 'cutoff' }
        : yield* finish(frame, lastPressure);
    // Pressure can push a good frame into a worse basin.
    const fell = (yield* scoreOf(energy, descent.frame, domain)).energy < first;
    return {
      ...descent,
      frame: fell ? descent.frame : start,
      iterations: found.iterations + descent.iterations,
      estimate: model.energyOf(found.estimate),
    };
  }

  /** `reached` is an energy that some frame has. */
  private screen(
    model: SoftModel,
    start: Frame,
    pressure: number,
    reached: number,
    { random, cutoff, rival = cutoff, watch }: DescentContext,
  ): Steps<(Find & { iterations: number; interrupted: boolean }) | undefined> {
    const { hops, lastPressure } = this[OPTIONS];
    return model.lend(start.size, random, { watch }, function* (packing) {
      packing.frame = start;
      packing.press(pressure, guessCloseness(model.domain, model.estimateOf(reached)));
      const find = yield* unlessOver(
        walk(packing, { hops, lastPressure, cutoff: model.estimateOf(rival) }),
      );
      return {
        ...(find ?? { frame: packing.frame, estimate: Infinity, floor: Infinity }),
        iterations: packing.iterations,
        interrupted: !find,
      };
    });
  }
}
