import { adoptFrame, dataOf } from '../core/frame.js';
import { drawnFrame } from '../core/make-frame.js';
import { createRandom } from '../core/random.js';
import type { Steps } from '../core/steps.js';
import { hasCorners } from '../energy/kernel-energy.js';
import { type Goal, relativeExcess, type ScoredFrame, scoreOf } from '../energy/score.js';

/** Even at a smooth minimum, a step this long changes the energy by far more than rounding does. */
const NUDGE = 1e-3;
const ROUNDING = 1e-13;

/** A warning if the free vectors have no say in a formula's worst case, which then hides all progress. */
export function* fixedWorstCase(best: ScoredFrame, { energy, domain }: Goal): Steps<string[]> {
  const { fixed, dimension, size } = domain;
  if (!fixed || fixed.size === size || !hasCorners(energy, domain)) return [];
  const noise = dataOf(yield* drawnFrame(domain, createRandom(0)));
  const nudged = dataOf(best.frame).slice();
  for (let k = 2 * dimension * fixed.size; k < nudged.length; k++) nudged[k] += NUDGE * noise[k];
  const score = yield* scoreOf(energy, adoptFrame(dimension, nudged), domain);
  if (Math.abs(relativeExcess(score, best)) > ROUNDING) return [];
  return [
    'The energy stays the same when the free vectors move. If its worst case lies among the fixed ones, multiply by a mask that leaves those entries out.',
  ];
}
