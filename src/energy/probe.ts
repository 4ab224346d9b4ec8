// An energy at one random frame: enough to tell a wrong derivative, or another energy.

import { admit, type Domain, freeDomain, pairsOf } from '../constraints/domain.js';
import { nameOf } from '../core/description.js';
import { dataOf, randomFrame } from '../core/frame.js';
import { range } from '../core/lists.js';
import { createRandom } from '../core/random.js';
import { DIFFERENCE_STEP } from '../core/vectors.js';
import { withWorkspace } from '../kernel/workspace.js';
import type { EnergyFunction } from './energy-function.js';
import { handWrittenParts, objectiveOf } from './kernel-energy.js';
import { linear } from './logarithm.js';

const PROBE_SEED = 20_504;

/** Lends the energy along a line through a random frame, and its slope there by its own account. */
function alongLine<T>(
  energy: EnergyFunction,
  domain: Domain,
  use: (valueAt: (step: number) => number, slope: () => number) => T,
): T {
  return withWorkspace((workspace) => {
    const random = createRandom(PROBE_SEED);
    const pairs = pairsOf(workspace, domain, { held: 0 });
    const { length } = pairs;
    const x = pairs.place(dataOf(admit(domain, randomFrame(domain, random), random)));
    const direction = pairs.place(dataOf(randomFrame(domain, random)));
    const [point, gradient] = range(2).map(() => workspace.allocate(length));
    const objective = linear(objectiveOf(energy, pairs, domain.geometry), pairs);
    const valueAt = (step: number): number => {
      workspace.kernel.combine(point, 1, x, step, direction, length);
      return objective.evaluate(point);
    };
    return use(valueAt, () => {
      objective.evaluate(x, gradient);
      return workspace.kernel.dot(gradient, direction, length);
    });
  });
}

/** One warning for each derivative that a user wrote and that differences contradict. */
export function derivativeWarnings(energy: EnergyFunction, domain: Domain): string[] {
  return handWrittenParts(energy).flatMap((part) =>
    alongLine(part, freeDomain(domain, domain.geometry), (valueAt, slopeAt) => {
      const claimed = slopeAt();
      let measured = 0;
      // A corner or a steep wall can mislead one step, but hardly two.
      for (const step of [DIFFERENCE_STEP, DIFFERENCE_STEP / 64]) {
        const [above, below] = [valueAt(step), valueAt(-step)];
        measured = (above - below) / (2 * step);
        const rounding = (64 * Number.EPSILON * Math.abs(above)) / step;
        if (Math.abs(measured - claimed) <= 1e-4 * Math.abs(measured) + rounding) return [];
      }
      return [
        `The derivative or gradient of the energy ${nameOf(part)} does not match its values: it gives a slope of ` +
          `${claimed.toPrecision(4)} where they give ${measured.toPrecision(4)}. Mend it with checkGradient, or leave it out.`,
      ];
    }),
  );
}

/** Numbers that tell one version of an energy or constraint from another. */
export function fingerprintOf(energy: EnergyFunction, domain: Domain): number[] {
  return alongLine(energy, domain, (valueAt, slopeAt) => [
    valueAt(0),
    handWrittenParts(energy).length > 0 ? slopeAt() : 0,
  ]);
}
