// The stages of a descent of many vectors in many dimensions, or of so many that it gets few steps.
// How low it ends is decided at the lowest powers, while the vectors still rearrange. And for as
// many iterations, a hinge ends no lower than high powers, which single precision can raise to.

import type { Domain } from '../constraints/domain.js';
import { log2, pow } from '../core/elementary.js';
import { sum } from '../core/lists.js';
import { hasFewEvaluations, hasManyVectors } from './size.js';
import type { DescentPlan, Stage } from './stages.js';

/** In more dimensions a list of neighbours has so thin a margin that nearly every step makes it anew. */
export const MOST_LISTED_DIMENSION = 20;

/** Points' closenesses differ less than those of lines, so a high power has to be this much higher to level them. */
function powerScale({ geometry }: Domain): number {
  return geometry.signed ? 4 : 1;
}

/** Past this power, single precision blurs the weights. */
export function lastSinglePower(domain: Domain): number {
  return (1 << 14) * powerScale(domain);
}

/** What a doubling of p is worth where the vectors rearrange most, beside 1 once they have settled. */
const MOST_WORTH = 8;
/** From this power on, a stage only levels the closest pairs, and p may rise twice as fast. */
const LEVELLING_P = 1000;
/** A stiffer hinge would start nearer to where the powers end, and converge more slowly. */
const STIFFEST_HINGE_P = 4096;
/** The part of what is left that a round of the hinge gets, or a power in its place. */
const ROUND_SHARE = 1 / 3;
/** Below this tolerance the hinge is worth half of a descent, if that has the iterations to converge. */
const FINE_TOLERANCE = 1e-8;

export function isDenseDescent(domain: Domain): boolean {
  const unlisted = domain.geometry.tangentDimension(domain) > MOST_LISTED_DIMENSION;
  return hasFewEvaluations(domain) || (hasManyVectors(domain) && unlisted);
}

export function denseClimb(
  domain: Domain,
  { firstP, tolerance, maxIterations }: Record<'firstP' | 'tolerance' | 'maxIterations', number>,
  freedom: number,
): Pick<DescentPlan, 'stages' | 'memory' | 'singleMemory' | 'tolerance'> {
  const resolving = domain.geometry.resolvingPower(domain);
  const rearrangingP = (domain.geometry.signed ? 2 : 1) * resolving;
  const [levellingP, lastP] = [LEVELLING_P * powerScale(domain), lastSinglePower(domain)];
  const [annealedP, hingeP] = [8 * rearrangingP, 128 * resolving];
  const frugal = hasFewEvaluations(domain);
  // Small steps end lower, unless the iterations run out on the way.
  const annealingGrowth = frugal ? 1.7 : 1.5;
  const powers = [firstP];
  for (let p = firstP; p < Math.max(hingeP, 1 / tolerance); powers.push(p)) {
    const next =
      p < annealedP ? annealingGrowth * p : nearestPowerOfTwo((p < levellingP ? 2 : 4) * p);
    p = p < lastP ? Math.min(next, lastP) : next;
  }
  const worths = powers.map((p, k) => {
    if (p > lastP || k === powers.length - 1) return 0;
    const nearness = Math.min(p / rearrangingP, Math.sqrt(rearrangingP / p));
    return p < annealedP ? MOST_WORTH * nearness * log2(annealingGrowth) : 1;
  });
  const hingeWorth = tolerance < FINE_TOLERANCE && maxIterations > freedom ? sum(worths) : 0;
  const stages = powers.flatMap((p, k) => {
    const worth = worths[k];
    const power: Stage = {
      method: 'power',
      p,
      // One more than a power of two is the cheapest to raise to.
      exponent: p < annealedP ? Math.max(2, Math.round(p)) : nearestPowerOfTwo(p) + 1,
      share: worth ? worth / (sum(worths.slice(k)) + hingeWorth) : ROUND_SHARE,
      measured: !frugal || p > 32,
      thorough: true,
    };
    const hinge: Stage = {
      method: 'hinge',
      p: Math.max(firstP, Math.min(p, STIFFEST_HINGE_P)),
      share: ROUND_SHARE,
      softened: true,
      yieldsToP: worth ? p : undefined,
    };
    return p < hingeP ? [power] : [hinge, power];
  });
  return { stages, memory: 8, singleMemory: true, tolerance };
}

function nearestPowerOfTwo(p: number): number {
  return pow(2, Math.round(log2(p)));
}
