import type { CyclicGroup } from '../core/cyclic.js';
import type { Space } from '../core/shape.js';
import type { Steps } from '../core/steps.js';
import { CyclicPairs } from './cyclic-pairs.js';
import { CyclicStrips } from './cyclic-strips.js';
import type { Address } from './kernel.js';
import type { PairOptions, PowerLaw, PowerSum } from './pairs.js';
import { type Crew, StripSum, suitsStrips } from './strip-sum.js';
import { FLOAT_NOISE } from './strips.js';
import type { Workspace } from './workspace.js';

/** The pairs of a frame of orbits that sum powers in single precision, as if the last orbit were whole. */
export class CyclicBlockedPairs extends CyclicPairs {
  private readonly stripSum: StripSum;

  constructor(
    workspace: Workspace,
    space: Space,
    options: PairOptions,
    group: CyclicGroup,
    crew?: Crew,
  ) {
    super(workspace, space, options, group);
    const strips = new CyclicStrips(workspace, { kind: 'cyclic', ...this.shape });
    this.stripSum = new StripSum(strips, crew);
  }

  override get noise(): number {
    return FLOAT_NOISE;
  }

  override quickPowers(law: PowerLaw, gradient?: Address): Steps<PowerSum> | undefined {
    return gradient !== undefined && suitsStrips(law)
      ? this.stripSum.sumPowers(law, this.unit, gradient)
      : undefined;
  }
}
