// The plan of a packing of up to a few hundred things with no restrictions: its moves, how a walk hops
// and eases, and which leads are kept. Children are screened as soft spheres. A pressure is roughly the
// logarithm of how much too dense those are, so one figure suits every shape. High pressures find the
// good basins soonest, and the best minima exist only at low ones.

import type { Domain } from '../constraints/domain.js';
import { FREE } from '../constraints/free.js';
import type { Description } from '../core/description.js';
import { PAIR_WEIGHTS } from '../core/hidden.js';
import { RieszEnergy } from '../energy/built-in.js';
import { coherenceWeights, isCoherence } from '../energy/kernel-energy.js';
import type { Goal } from '../energy/score.js';
import { degreesOfFreedom } from '../geometry/geometry.js';
import { LINES } from '../geometry/lines.js';
import type { LeadKind, MovePlan, SearchPlan } from './plan.js';
import { HOLE, jitter, minimax, polishIterations, RESTART, shake, soft, walk } from './recipe.js';
import { evaluationCost, hasFewCharges, isSmall } from './size.js';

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

// Moves

/** The highest useful pressure, for each dimension in which a thing moves, and at most. */
const HIGH = { perDimension: 0.15, most: 1.4 };
/** The lowest that a walk has. It rises with the freedom beyond this many degrees, as walks get fewer. */
const LOW = { perDimension: 0.004, freedom: 300 };
/** The shares of the highest between which a packing crystallises. Above them it melts, and below them it sticks. */
const WARM = { from: 0.11, to: 0.7 };
/** The hops of one child. Past `cost` multiplications in an evaluation, they get fewer. */
const HOPS = { newWalk: 75, walk: 50, basin: 14, group: 6, cost: 5e5 };
/** Minima near the best differ by as little as 1e-8, but Newton's method is too dear for any but the polish. */
const FINE = { tolerance: 1e-9, maxIterations: 6000, lastPressure: 1e-3 };
/** Beyond this many degrees of freedom, shakes are so dear that they get fewer. */
const SHAKEN_FREEDOM = 300;
const PATCH: Description = { type: 'PatchMutation', options: { count: 16 } };

/** Leads keep a search diverse, so its population is only the best frame. Short generations take them up sooner. */
export const LED_SCHEDULE = {
  populationSize: 1,
  parentCount: 1,
  mutationCount: 6,
  crossoverCount: 0,
  relaxChildren: true,
  polishResult: true,
};

interface Scales {
  low: number;
  middle: number;
  high: number;
  /** The share of their hops that walks get. */
  length: number;
}

export function planSoft(domain: Domain): Omit<SearchPlan, 'starts'> {
  const tangent = domain.geometry.tangentDimension(domain);
  const high = Math.min(HIGH.perDimension * tangent, HIGH.most);
  const freedom = Math.max(1, (tangent * domain.size) / LOW.freedom);
  const low = Math.min(high / 2, LOW.perDimension * tangent * freedom);
  const length = Math.min(1, HOPS.cost / evaluationCost(domain));
  const scales = { low, middle: Math.sqrt(1.5 * low * high), high, length };
  return {
    resizing: { weight: 0.5, opening: 1, localOptimizer: soft(WARM.from * high, WARM.to * high) },
    moves: [
      ...freshMoves(scales),
      ...symmetricMoves(domain, scales),
      ...basinMoves(scales),
      ...finishingMoves(domain),
    ],
    schedule: { ...LED_SCHEDULE, stallTolerance: 1e-5 },
    parts: {
      localOptimizer: soft(high / 2, 2 * high),
      polishOptimizer: minimax({ firstP: 20_000, maxIterations: polishIterations(domain) }),
    },
  };
}

function freshMoves({ low, middle, high, length }: Scales): MovePlan[] {
  const walking = (hops: number): Description =>
    walk({ from: WARM.from * high, to: WARM.to * high, effort: length * hops });
  return [
    { label: 'restart', weight: 0.5, mutation: RESTART, localOptimizer: soft(middle, 3 * high) },
    { label: 'restart', weight: 0.7, mutation: RESTART, localOptimizer: soft(low, middle) },
    {
      label: 'walk',
      weight: 0.5,
      mutation: walking(HOPS.newWalk),
      localOptimizer: soft(0.003, 0.003),
    },
    {
      label: 'walk',
      weight: 2.5,
      follows: 'walk',
      mutation: walking(HOPS.walk),
      localOptimizer: soft(0.003, 0.03),
    },
  ];
}

/** A result's `origin` is 'removal' if its move has that label: it builds more vectors than it keeps. */
function symmetricMoves(domain: Domain, { low, middle, high, length }: Scales): MovePlan[] {
  const among = (options: object): Description =>
    walk({ from: 1.5 * low, to: 1.5 * high, ...options });
  const [kept, loosened, melted] = [soft(low / 2, middle), soft(low, high), soft(low, 2 * high)];
  const some = { groups: 4, effort: 0.3 };
  const large = { groups: 20, effort: 0.1, mostOrbits: 9 };
  // Rare combinatorial frames have large groups, and are found where things have many dimensions to move in.
  const rare = Math.min(1, domain.geometry.tangentDimension(domain) / 12) ** 2;
  const moves = [
    { weight: 1, mutation: among({ groups: 1 }), localOptimizer: melted },
    { weight: 2, mutation: among(some) },
    { weight: 0.5 * rare, mutation: among(large) },
    {
      weight: 3.5,
      follows: 'group' as const,
      mutation: among({ groups: 1, effort: length * HOPS.group }),
    },
  ];
  const resized = [
    { label: 'removal', weight: 0.7, mutation: among({ ...some, surplus: 0.2 }) },
    { label: 'removal', weight: rare, mutation: among({ ...large, surplus: 0.5 }) },
    { label: 'growth', weight: 0.4, mutation: among({ ...some, surplus: -0.07 }) },
  ];
  return [
    ...moves.map((move) => ({ label: 'symmetric', localOptimizer: kept, ...move })),
    ...resized.map((move) => ({ localOptimizer: loosened, ...move })),
  ];
}

function basinMoves({ low, middle, high, length }: Scales): MovePlan[] {
  const hops = Math.round(length * HOPS.basin);
  const hopping = soft(Math.min(2 * low, middle), Math.max(middle, high / 1.5), { hops });
  const moves = [
    { label: 'hole', weight: 3, mutation: HOLE, localOptimizer: hopping },
    { label: 'hole', weight: 2, mutation: HOLE },
    { label: 'jitter', weight: 1.5, mutation: jitter({ strength: 0.8 }) },
    {
      label: 'jitter',
      weight: 2,
      mutation: jitter({ strength: 0.55 }),
      localOptimizer: soft(0.001, 0.02),
    },
  ];
  return moves.map((move) => ({ localOptimizer: soft(0.004, middle), follows: 'basin', ...move }));
}

/** Which of these reaches the lowest minimum of a basin differs from shape to shape. */
function finishingMoves(domain: Domain): MovePlan[] {
  const share = Math.min(1, SHAKEN_FREEDOM / degreesOfFreedom(domain.geometry, domain)) ** 2;
  const moves = [
    { ...shake({ strength: 0.35, fromP: 200, toP: 4000 }), weight: 2 },
    { ...shake({ strength: 0.15, fromP: 500, toP: 50_000 }), weight: 0.5 },
    { ...shake({ strength: 0.4, fromP: 200, toP: 10_000 }), weight: 0.5, mutation: PATCH },
    { weight: 0.8, mutation: PATCH, localOptimizer: soft(5e-4, 0.005, FINE) },
    { weight: 1.8, mutation: HOLE, localOptimizer: soft(0.001, 0.03, FINE) },
  ];
  return moves.map((move) => ({
    ...move,
    weight: share * move.weight,
    label: 'shake',
    elite: true,
  }));
}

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

/** A fourth power has a long tail, and leads to lower basins. A square ends sooner, and gives the better estimate. */
export function exponentAt(pressure: number): 2 | 4 {
  return pressure > 0.02 ? 4 : 2;
}

/** While things still rearrange, small and well-solved steps end lower. */
export function easedPressure(pressure: number): { pressure: number; tolerance: number } {
  return {
    pressure: (pressure > 0.05 ? 0.5 : 0.3) * pressure,
    tolerance: pressure > 0.1 ? 4e-4 : 7e-4,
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
