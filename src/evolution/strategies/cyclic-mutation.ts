import { admit, type Domain, freeDomain } from '../../constraints/domain.js';
import { drawCyclicGroup } from '../../constraints/orbits/frequencies.js';
import { checkNumber, checkOptions } from '../../core/checks.js';
import { frameOfOrbits } from '../../core/cyclic.js';
import { square } from '../../core/elementary.js';
import { adoptFrame, type Frame } from '../../core/frame.js';
import { BREED, OPTIONS } from '../../core/hidden.js';
import { drawnFrame } from '../../core/make-frame.js';
import type { Random } from '../../core/random.js';
import type { Steps } from '../../core/steps.js';
import { representing } from '../../kernel/cyclic-pairs.js';
import { planGroup, suitsOrbits, workWithin } from '../../plan/cyclic.js';
import { type BreedingContext, SteppedMutation } from './strategy.js';

/** What is added to the squared length of a vector, evenly over its planes, times the number of orbits. */
const WIDENING = 2;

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
    const work = workWithin(this[OPTIONS].work, pace?.remainingMs);
    const { order, choosing } = planGroup(domain, work);
    const group = yield* drawCyclicGroup(domain, order, choosing, random);
    const few = { ...domain, ...representing(domain, group) };
    const drawn = widened(yield* drawnFrame(few, random), few);
    return frameOfOrbits({ group, representatives: yield* admit(few, drawn, random), size });
  }
}

/** A vector that is short in some plane has a cramped orbit, and there may be no time for a descent to mend that. */
function widened(representatives: Frame, { dimension, size, field }: Domain): Frame {
  const data = representatives.toInterleaved();
  const gap = field === 'real' ? 2 : 1;
  const added = (WIDENING * gap) / (dimension * size);
  for (let start = 0; start < data.length; start += 2 * dimension) {
    for (let k = start; k + gap < start + 2 * dimension; k += 2 * gap) {
      const factor = Math.sqrt(1 + added / (square(data[k]) + square(data[k + gap]) || 1));
      data[k] *= factor;
      data[k + gap] *= factor;
    }
  }
  return adoptFrame(dimension, data);
}
