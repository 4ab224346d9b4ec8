// The rules that soft packings follow as they run: how a walk hops and eases, and which leads are kept.

import type { Domain } from '../constraints/domain.js';
import { pow } from '../core/elementary.js';
import type { LeadKind } from './plan.js';

// Walks

export const WALK = {
  /** The share of the energy that ten steps must gain. Looser, and neighbouring minima are ranked wrongly. */
  tolerance: 2e-4,
  /** A descent is hopeless if this many times the gain of its last ten steps would not reach its goal. */
  patience: 12,
  mostSteps: 700,
  /** Of the Metropolis rule, in energy for each degree of freedom. */
  temperature: 6,
  /** Minima this far above the lowest, in the same unit, are not worth easing. */
  window: 4,
  /** The share of its mean excess by which an estimate may still fall, at a pressure of 1. */
  slack: 0.35,
  /** A hop draws all orbits afresh with the chance of this over their number. */
  fewOrbits: 1.5,
  /** Otherwise the most crowded of a few candidates goes to the emptiest of some places, and perhaps another. */
  mostCandidates: 4,
  fewestPlaces: 4,
  mostPlaces: 200,
  anotherHole: 0.35,
  /** The pressure at which minima are ranked. The release of a symmetry moves them more than a higher one does. */
  ranking: { free: 3e-3, amongOrbits: 0.015 },
};

/** How a mutation begins a walk. */
export const SCOUTING = {
  /** Most groups have no orbits that add up to the size. */
  drawsPerGroup: 20,
  /** Where vectors are removed anyway, the orbits may hold this share more. */
  spareShare: 0.1,
  /** How often a walk with no symmetry starts from the parent, and not from random vectors. */
  fromParent: 0.3,
};

/** The next pressure and its tolerance. While things still rearrange, small and well-solved steps end lower. */
const EASING = {
  factor: { above: 0.05, careful: 0.5, brisk: 0.3 },
  tolerance: { above: 0.1, careful: 4e-4, brisk: 7e-4 },
};

/** Above this, pairs repel by a fourth power, whose long tail leads to lower basins. A square ends sooner, and gives the better estimate. */
export const SQUARE_LAW = 0.02;

export function exponentAt(pressure: number): 2 | 4 {
  return pressure > SQUARE_LAW ? 4 : 2;
}

export function easedPressure(pressure: number): { pressure: number; tolerance: number } {
  const choose = ({ above, careful, brisk }: typeof EASING.factor): number =>
    pressure > above ? careful : brisk;
  return { pressure: choose(EASING.factor) * pressure, tolerance: choose(EASING.tolerance) };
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
  return Math.min(reached, 1 - (room * Math.min(1, pow(tangent / size, 2 / tangent))) / 2);
}

// Leads

/** `patience` is in children that gain nothing. */
export const LEADS = {
  basin: { most: 32, patience: 3 },
  group: { most: 32, patience: 3 },
  walk: { most: 8, patience: 8 },
  /** Scores within this share of a search's `stallTolerance` are taken for the same minimum. */
  sameScore: 0.15,
};

/** The best are drawn most often, and make way for others as they fail. */
export function leadWeight({ kind, idle }: { kind: LeadKind; idle: number }, rank: number): number {
  const wait = (2 + rank) * (1 + idle / LEADS[kind].patience);
  return 1 / (wait * Math.sqrt(wait));
}
