// An energy at one random frame: enough to tell a wrong derivative, or another energy.

import { type Domain, freeDomain, pairsOf, randomFrameIn } from '../constraints/domain.js';
import { nameOf } from '../core/description.js';
import { dataOf } from '../core/frame.js';
import { range } from '../core/lists.js';
import { drawnFrame } from '../core/make-frame.js';
import { createRandom } from '../core/random.js';
import { mapInSteps, type Steps } from '../core/steps.js';
import { DIFFERENCE_STEP } from '../core/vectors.js';
import { stepsWithWorkspace } from '../kernel/workspace.js';
import type { EnergyFunction } from './energy-function.js';
import { handWrittenParts, objectiveOf } from './kernel-energy.js';
import { linear } from './logarithm.js';

const PROBE_SEED = 20_504;

/** The energy along a line through a random frame, and its slope there by its own account. */
interface Line {
  valueAt(step: number): Steps<number>;
  slope(): Steps<number>;
}

function alongLine<T>(
  energy: EnergyFunction,
  domain: Domain,
  use: (line: Line) => Steps<T>,
): Steps<T> {
  return stepsWithWorkspace(function* (workspace) {
    const random = createRandom(PROBE_SEED);
    const pairs = pairsOf(workspace, domain, { held: 0 });
    const { length } = pairs;
    const x = pairs.place(dataOf(yield* randomFrameIn(domain, random)));
    yield;
    const direction = pairs.place(dataOf(yield* drawnFrame(domain, random)));
    const [point, gradient] = range(2).map(() => workspace.allocate(length));
    const objective = linear(yield* objectiveOf(energy, pairs, domain.geometry), pairs);
    return yield* use({
      valueAt(step) {
        workspace.kernel.combine(point, 1, x, step, direction, length);
        return objective.evaluate(point);
      },
      *slope() {
        yield* objective.evaluate(x, gradient);
        return workspace.kernel.dot(gradient, direction, length);
      },
    });
  });
}

/** One warning for each derivative that a user wrote and that differences contradict. */
export function* derivativeWarnings(energy: EnergyFunction, domain: Domain): Steps<string[]> {
  const warnings = yield* mapInSteps(handWrittenParts(energy, domain), (part) =>
    alongLine(part, freeDomain(domain, domain.geometry), function* (line) {
      const claimed = yield* line.slope();
      let measured = 0;
      // A corner or a steep wall can mislead one step, but hardly two.
      for (const step of [DIFFERENCE_STEP, DIFFERENCE_STEP / 64]) {
        const [above, below] = [yield* line.valueAt(step), yield* line.valueAt(-step)];
        measured = (above - below) / (2 * step);
        const rounding = (64 * Number.EPSILON * Math.abs(above)) / step;
        if (!(Math.abs(measured - claimed) > 1e-4 * Math.abs(measured) + rounding)) return [];
      }
      return [
        `The derivative or gradient of the energy ${nameOf(part)} does not match its values: it gives a slope of ` +
          `${claimed.toPrecision(4)} where they give ${measured.toPrecision(4)}. Mend it with checkGradient, or leave it out.`,
      ];
    }),
  );
  return warnings.flat();
}

/** Numbers that tell one version of an energy or constraint from another. */
export function fingerprintOf(energy: EnergyFunction, domain: Domain): Steps<number[]> {
  return alongLine(energy, domain, function* (line) {
    return [
      yield* line.valueAt(0),
      handWrittenParts(energy, domain).length > 0 ? yield* line.slope() : 0,
    ];
  });
}
