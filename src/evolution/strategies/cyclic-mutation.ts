import { freeDomain, randomFrameIn } from '../../constraints/domain.js';
import { drawCyclicGroup } from '../../constraints/orbits/frequencies.js';
import { checkNumber, checkOptions } from '../../core/checks.js';
import { frameOfOrbits } from '../../core/cyclic.js';
import type { Frame } from '../../core/frame.js';
import { BREED, OPTIONS } from '../../core/hidden.js';
import type { Random } from '../../core/random.js';
import type { Steps } from '../../core/steps.js';
import { representing } from '../../kernel/cyclic-pairs.js';
import { planGroup, suitsOrbits, workWithin } from '../../plan/cyclic.js';
import { drawnFrame } from '../../core/make-frame.js';
import { type BreedingContext, SteppedMutation } from './strategy.js';

/** Ignores the parent, and gives random orbits of a cyclic group. */
export class CyclicMutation extends SteppedMutation<{ work: number }> {
  /** The order suits a descent of `work` multiplications or, by the clock, of the child's time. */
  constructor(options: { work: number }) {
    checkOptions('CyclicMutation', options, ['work']);
    super('CyclicMutation', { work: checkNumber('work', options.work, 0) });
  }

  *[BREED]({ dimension, size }: Frame, random: Random, context: BreedingContext): Steps<Frame> {
    const { field, energy, pace, domain = freeDomain({ dimension, size, field }) } = context;
    if (!suitsOrbits({ domain, energy })) return yield* drawnFrame(domain, random);
    const { order, choosing } = planGroup(
      domain,
      workWithin(this[OPTIONS].work, pace?.remainingMs),
    );
    const group = yield* drawCyclicGroup(domain, order, choosing, random);
    const representatives = yield* randomFrameIn(
      { ...domain, ...representing(domain, group) },
      random,
    );
    return frameOfOrbits({ group, representatives, size });
  }
}
