// How a soft packing is relaxed, eased and walked. A pressure is roughly the logarithm of how much too
// dense its spheres are, so one figure suits every shape.

import type { Domain } from '../constraints/domain.js';
import { FREE } from '../constraints/free.js';
import { PAIR_WEIGHTS } from '../core/hidden.js';
import { RieszEnergy } from '../energy/built-in.js';
import { coherenceWeights, isCoherence } from '../energy/kernel-energy.js';
import type { Goal } from '../energy/score.js';
import { LINES } from '../geometry/lines.js';
import { hasFewCharges, isSmall } from './size.js';

/** As what the loops in single precision can take a problem, if at all. They need SIMD. */
export function softKindOf({ domain, energy }: Goal): 'spheres' | 'charges' | undefined {
  const { geometry, dimension, field, fixed, constraint } = domain;
  if (constraint !== FREE || fixed || geometry.hasRoom(domain)) return undefined;
  if (energy instanceof RieszEnergy) {
    const thomson = energy.s === 1 && dimension === 2 && field === 'complex' && geometry === LINES;
    return thomson && !energy[PAIR_WEIGHTS] && hasFewCharges(domain) ? 'charges' : undefined;
  }
  const known = geometry.rank === 1 || field === 'real';
  return isCoherence(energy) && !coherenceWeights(energy) && known && isSmall(domain)
    ? 'spheres'
    : undefined;
}

export const WALK = {
  /** The share of the energy that ten steps must gain. Looser, and neighbouring minima are ranked wrongly. */
  tolerance: 2e-4,
  /** A descent is hopeless if this many times the gain of its last ten steps would not reach its goal. */
  patience: 25,
  mostSteps: 500,
  /** Of the Metropolis rule, in energy for each degree of freedom. */
  temperature: 2.5,
  /** Minima this far above the lowest, in the same unit, are not worth easing. */
  window: 4,
  /** The share of its mean excess by which an estimate may still fall, at a pressure of 1. */
  slack: 0.3,
  /** A hop draws all orbits afresh with the chance of this over their number. */
  fewOrbits: 1.5,
  /** Otherwise the most crowded of a few candidates goes to the emptiest of some places, and perhaps another. */
  mostCandidates: 4,
  fewestPlaces: 4,
  mostPlaces: 200,
  anotherHole: 0.25,
};

/** The pressure at which a walk among orbits, or at another size, ranks its minima. The release moves them more than that. */
export const RANKING_PRESSURE = 0.03;

/** A fourth power has a long tail, and leads to lower basins. A square ends sooner, and gives the better estimate. */
export function exponentAt(pressure: number): 2 | 4 {
  return pressure > 0.03 ? 4 : 2;
}

/** While things still rearrange, small and well-solved steps end lower. */
export function easedPressure(pressure: number): { pressure: number; tolerance: number } {
  return {
    pressure: (pressure > 0.05 ? 0.55 : 0.3) * pressure,
    tolerance: pressure > 0.1 ? 4e-4 : 2e-3,
  };
}

/** The power that is about as stiff as a pressure. */
export function powerAt(pressure: number): number {
  return Math.max(2, 3 / pressure);
}

/** Hops among orbits are cheaper by the order of the group, but few orbits have few minima. */
export function hopsAmong(effort: number, size: number, orbitCount: number): number {
  return Math.round(Math.min((effort * size) / orbitCount, 4 * orbitCount));
}

/** Roughly the closeness that a packing will reach, given one that a frame has. */
export function guessCloseness(domain: Domain, reached: number): number {
  const { geometry, size } = domain;
  const tangent = geometry.tangentDimension(domain);
  const room = 1 - geometry.closenessOf(geometry.bound(domain).value);
  return Math.min(reached, 1 - (room * Math.min(1, (tangent / size) ** (2 / tangent))) / 2);
}
