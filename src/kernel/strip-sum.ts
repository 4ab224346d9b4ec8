import { pow } from '../core/elementary.js';
import type { Steps } from '../core/steps.js';
import { type Address, shifted } from './kernel.js';
import { type PowerLaw, type PowerSum, weightExponent } from './pairs.js';
import type { StripShape } from './strip-shapes.js';
import { shrinkFactor, type StripLaw, type Strips } from './strips.js';

/** Computes every chunk and visits each in order, with its gradient in `strips`. */
export type Crew = (
  strips: Strips<StripShape>,
  law: StripLaw,
  visit: (part: PowerSum) => void,
) => Steps<void>;

export function* sumAlone(
  strips: Strips,
  law: StripLaw,
  visit: (part: PowerSum) => void,
): Steps<void> {
  strips.load(law);
  for (let chunk = 0; chunk < strips.chunks; chunk++) {
    if (chunk > 0) yield;
    visit(yield* strips.sumChunk(law, chunk));
  }
}

/** Strips raise to a whole or half power, of at least 1. */
export function suitsStrips(law: PowerLaw): boolean {
  const exponent = weightExponent(law);
  return exponent >= 1 && Number.isInteger(2 * exponent);
}

/** Adds up the chunks of some strips in their order, whoever computed them. */
export class StripSum {
  private readonly total: Address;

  constructor(
    private readonly strips: Strips<StripShape>,
    private readonly crew: Crew = sumAlone,
  ) {
    this.total = strips.workspace.allocate(strips.length);
  }

  /** As `sumPowers` of power-sum.ts, for the unit vectors at `unit` and a law that suits strips. */
  *sumPowers(law: StripLaw, unit: Address, gradient: Address): Steps<PowerSum> {
    const { strips, total } = this;
    const { kernel, length } = strips;
    const exponent = weightExponent(law);
    let [sum, scale, chunk] = [0, Infinity, 0];
    strips.flatten(unit);
    yield* this.crew(strips, law, (part) => {
      const lower = Math.min(scale, part.scale);
      const [keep, take] = [lower / scale, lower / part.scale];
      const [kept, taken] = [shrinkFactor(keep, exponent), shrinkFactor(take, exponent)];
      const start = strips.gradientStart(chunk++);
      if (kept < 1) kernel.addFloats(total, kept, total, 0, start);
      kernel.addFloats(
        shifted(total, start),
        kept,
        shifted(strips.gradient, start),
        taken,
        length - start,
      );
      sum = sum * pow(keep, law.exponent) + part.sum * pow(take, law.exponent);
      scale = lower;
    });
    strips.unpack(total, gradient);
    return { sum, scale };
  }
}
