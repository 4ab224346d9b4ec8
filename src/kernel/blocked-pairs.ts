import type { Space } from '../core/shape.js';
import type { Steps } from '../core/steps.js';
import type { Address } from './kernel.js';
import type { PairOptions, PowerLaw, PowerSum } from './pairs.js';
import { SievedPairs } from './sieved-pairs.js';
import { type Crew, StripSum, suitsStrips } from './strip-sum.js';
import type { Workspace } from './workspace.js';

/** Dense pairs that sum powers, of a whole or half exponent, in single precision. */
export class BlockedPairs extends SievedPairs {
  private readonly stripSum: StripSum;

  constructor(workspace: Workspace, space: Space, options: PairOptions, crew?: Crew) {
    super(workspace, space, options);
    this.stripSum = new StripSum(this.strips, crew);
  }

  override get noise(): number {
    return 3e-8;
  }

  override sumPowers(law: PowerLaw, gradient?: Address): Steps<PowerSum> {
    return gradient !== undefined && suitsStrips(law)
      ? this.stripSum.sumPowers(law, this.unit, gradient)
      : super.sumPowers(law, gradient);
  }
}
