import type { Frame } from '../../core/frame.js';
import { BREED, ROOTS } from '../../core/hidden.js';
import { drawnFrame } from '../../core/make-frame.js';
import type { Random } from '../../core/random.js';
import type { Steps } from '../../core/steps.js';
import { groupCode } from '../../local/discrete/group-code.js';
import { type BreedingContext, SteppedMutation } from './strategy.js';

/** Ignores the parent, and gives a few cosets of a group of words. It needs `DiscretePhases`. */
export class GroupCodeMutation extends SteppedMutation {
  constructor() {
    super('GroupCodeMutation', {});
  }

  *[BREED](_parent: Frame, random: Random, context: BreedingContext): Steps<Frame> {
    const domain = context.domain!;
    const rootCount = domain.constraint[ROOTS];
    const code = rootCount && (yield* groupCode(domain, rootCount, domain.geometry.signed, random));
    return code || (yield* drawnFrame(domain, random));
  }
}
