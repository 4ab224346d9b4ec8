import type { Space } from '../core/shape.js';
import type { Steps } from '../core/steps.js';
import type { Address } from './kernel.js';
import { type PairOptions, type PowerLaw, type PowerSum, weightExponent } from './pairs.js';
import { SievedPairs } from './sieved-pairs.js';
import { shrinkFactor, type Strips } from './strips.js';
import type { Workspace } from './workspace.js';

/** Computes every chunk and visits each in order, with its gradient in `strips`. */
export type Crew = (strips: Strips, law: PowerLaw, visit: (part: PowerSum) => void) => Steps<void>;

export function* sumAlone(
  strips: Strips,
  law: PowerLaw,
  visit: (part: PowerSum) => void,
): Steps<void> {
  strips.load();
  for (let chunk = 0; chunk < strips.chunks; chunk++) {
    if (chunk > 0) yield;
    visit(yield* strips.sumChunk(law, chunk));
  }
}

/** Dense pairs that sum powers, of a whole or half exponent, in single precision. */
export class BlockedPairs extends SievedPairs {
  private readonly total: Address;

  constructor(
    workspace: Workspace,
    space: Space,
    options: PairOptions,
    private readonly crew: Crew = sumAlone,
  ) {
    super(workspace, space, options);
    this.total = workspace.allocate(this.strips.length);
  }

  override get noise(): number {
    return 3e-8;
  }

  override *sumPowers(law: PowerLaw, gradient?: Address): Steps<PowerSum> {
    const exponent = weightExponent(law);
    if (gradient === undefined || exponent < 1 || !Number.isInteger(2 * exponent)) {
      return yield* super.sumPowers(law, gradient);
    }
    const { strips, total, size, rows } = this;
    const { kernel, width } = strips;
    let [sum, scale] = [0, Infinity];
    strips.flatten(this.unit);
    yield* this.crew(strips, law, (part) => {
      const lower = Math.min(scale, part.scale);
      const [keep, take] = [lower / scale, lower / part.scale];
      kernel.addFloats(
        total,
        shrinkFactor(keep, exponent),
        strips.gradient,
        shrinkFactor(take, exponent),
        strips.length,
      );
      sum = sum * keep ** law.exponent + part.sum * take ** law.exponent;
      scale = lower;
    });
    kernel.unpack(total, gradient, size, rows, width);
    return { sum, scale };
  }
}
