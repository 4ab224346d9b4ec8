// The plan of up to a few hundred things or charges with no restrictions: its moves and their pressures.
// Children are screened as soft spheres. A pressure is roughly the logarithm of how much too dense those
// are, so one figure suits every shape. High pressures find the good basins soonest, and the best minima
// exist only at low ones.

import type { Domain } from '../constraints/domain.js';
import { FREE } from '../constraints/free.js';
import type { Description } from '../core/description.js';
import { square } from '../core/elementary.js';
import { PAIR_WEIGHTS } from '../core/hidden.js';
import { RieszEnergy } from '../energy/built-in.js';
import { coherenceWeights, isCoherence } from '../energy/kernel-energy.js';
import type { Goal } from '../energy/score.js';
import { degreesOfFreedom } from '../geometry/geometry.js';
import { LINES } from '../geometry/lines.js';
import { isCrystalline } from './orders.js';
import type { MovePlan, SearchPlan } from './plan.js';
import {
  diversity,
  HOLE,
  jitter,
  lbfgs,
  minimax,
  polishIterations,
  RESTART,
  screening,
  shake,
  soft,
  type SoftOptions,
  walking,
  type WalkOptions,
} from './recipe.js';
import { evaluationCost, hasFewCharges, isSmall } from './size.js';
import { SQUARE_LAW, WALK } from './walks.js';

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

// Pressures

/** The highest useful one, for each dimension in which a thing moves, and at most. */
const HIGH = { perDimension: 0.15, most: 1.4 };
/** The lowest that a walk has. It rises with the freedom beyond this many degrees, as walks get fewer. */
const LOW = { perDimension: 0.004, freedom: 300 };
/** The shares of the highest between which a packing crystallises. Above them it melts, and below them it sticks. */
const WARM = { from: 0.11, to: 0.7 };
/** Orbits jam sooner than single things do, so their pressures are higher by this factor. */
const AMONG_ORBITS = 1.5;
/** Too low to move a thing past its neighbours: a child stays in the basin where its mutation left it. */
const COLD = { least: 0.001, most: 0.03 };

// Moves

/** The hops of one child. Past `cost` multiplications in an evaluation, they get fewer. */
const HOPS = { newWalk: 75, walk: 50, basin: 14, group: 6, cost: 5e5 };
/** Past this cost walks are few, and unless one finds a crystal, a slow descent through the powers ends lower. */
const ANNEALING = { cost: 4e5, opening: 0.3, weight: 0.01, maxIterations: 6000 };
/** Brief walks in a few groups, and glances at many that leave only some orbits. */
const SCANS = {
  some: { groups: 4, effort: 0.3 },
  large: { groups: 20, effort: 0.1, mostOrbits: 9 },
};
/** Rare combinatorial frames have large groups. Their scan has its full weight where a thing has this many dimensions to move in. */
const ROOMY_TANGENT = 12;
/** Minima near the best differ by as little as 1e-8, but Newton's method is too dear for any but the polish. */
const FINISH = { tolerance: 1e-9, maxIterations: 6000, lastPressure: 1e-3 };
/** Most children of the best frame fall back into its minimum. A cutoff just below that ends them early. */
const SHAKE_MARGIN = -8e-9;
/** Beyond this many degrees of freedom, shakes are so dear that they get fewer. */
const SHAKEN_FREEDOM = 300;
const PATCH: Description = { type: 'PatchMutation', options: { count: 16 } };

/** Leads keep a search diverse, so it needs few parents. Short generations take the leads up sooner. */
function schedule(parentCount: number, stallTolerance: number): SearchPlan['schedule'] {
  return {
    mutationCount: 6,
    crossoverCount: 0,
    relaxChildren: true,
    parentCount,
    populationSize: parentCount,
    polishResult: true,
    stallTolerance,
  };
}

const pressed = (from: number, to: number, others?: SoftOptions): Description =>
  soft({ from, to, ...others });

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
  const scales = { low, middle: Math.sqrt(AMONG_ORBITS * low * high), high, length };
  return {
    resizing: {
      weight: 0.5,
      opening: 1,
      margin: 0,
      localOptimizer: pressed(WARM.from * high, WARM.to * high),
    },
    moves: [
      ...annealing(domain),
      ...freshMoves(scales),
      ...symmetricMoves(domain, scales),
      ...basinMoves(scales),
      ...finishingMoves(domain),
    ],
    // A second parent leaves reference states a choice, and a user's recipe a couple to cross.
    schedule: schedule(2, 1e-5),
    parts: {
      localOptimizer: pressed(high / 2, 2 * high),
      polishOptimizer: minimax({ firstP: 20_000, maxIterations: polishIterations(domain) }),
      selection: diversity({ diversityRatio: 1e-5 }),
    },
  };
}

function annealing(domain: Domain): MovePlan[] {
  const { cost, maxIterations, ...move } = ANNEALING;
  if (evaluationCost(domain) <= cost || isCrystalline(domain)) return [];
  const localOptimizer = screening(domain, { from: 1, to: 1, maxIterations });
  return [{ ...move, label: 'restart', mutation: RESTART, localOptimizer }];
}

function freshMoves({ low, middle, high, length }: Scales): MovePlan[] {
  const warm = (hops: number): Description =>
    walking({ from: WARM.from * high, to: WARM.to * high, effort: length * hops });
  const ranked = WALK.ranking.free;
  return [
    { label: 'restart', weight: 0.5, mutation: RESTART, localOptimizer: pressed(middle, 3 * high) },
    { label: 'restart', weight: 0.7, mutation: RESTART, localOptimizer: pressed(low, middle) },
    {
      label: 'walk',
      weight: 0.5,
      mutation: warm(HOPS.newWalk),
      localOptimizer: pressed(ranked, ranked),
    },
    {
      label: 'walk',
      weight: 2.5,
      follows: 'walk',
      mutation: warm(HOPS.walk),
      localOptimizer: pressed(ranked, COLD.most),
    },
  ];
}

/** A result's `origin` is 'removal' if its move has that label: it builds more vectors than it keeps. */
function symmetricMoves(domain: Domain, { low, middle, high, length }: Scales): MovePlan[] {
  const among = (options: WalkOptions): Description =>
    walking({ from: AMONG_ORBITS * low, to: AMONG_ORBITS * high, ...options });
  const kept = pressed(low / 2, middle);
  const [loosened, melted] = [pressed(low, high), pressed(low, 2 * high)];
  const { some, large } = SCANS;
  const rare = square(Math.min(1, domain.geometry.tangentDimension(domain) / ROOMY_TANGENT));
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
  const hopping = pressed(Math.min(2 * low, middle), Math.max(middle, high / 1.5), { hops });
  const [cool, cold] = [pressed(LOW.perDimension, middle), pressed(COLD.least, SQUARE_LAW)];
  const moves = [
    { label: 'hole', weight: 3, mutation: HOLE, localOptimizer: hopping },
    { label: 'hole', weight: 2, mutation: HOLE, localOptimizer: cool },
    { label: 'jitter', weight: 1.5, mutation: jitter({ strength: 0.8 }), localOptimizer: cool },
    { label: 'jitter', weight: 2, mutation: jitter({ strength: 0.55 }), localOptimizer: cold },
  ];
  return moves.map((move) => ({ follows: 'basin', ...move }));
}

/** Which of these reaches the lowest minimum of a basin differs from shape to shape. */
function finishingMoves(domain: Domain): MovePlan[] {
  const share = square(Math.min(1, SHAKEN_FREEDOM / degreesOfFreedom(domain.geometry, domain)));
  const { least, most } = COLD;
  const moves = [
    { ...shake({ strength: 0.35, fromP: 200, toP: 4000 }), weight: 2 },
    { ...shake({ strength: 0.15, fromP: 500, toP: 50_000 }), weight: 0.5 },
    { ...shake({ strength: 0.4, fromP: 200, toP: 10_000 }), weight: 0.5, mutation: PATCH },
    { weight: 0.8, mutation: PATCH, localOptimizer: pressed(least / 2, 5 * least, FINISH) },
    { weight: 1.8, mutation: HOLE, localOptimizer: pressed(least, most, FINISH) },
  ];
  return moves.map((move) => ({
    ...move,
    weight: share * move.weight,
    label: 'shake',
    elite: true,
    margin: SHAKE_MARGIN,
  }));
}

/** Most of the lowest minima of charges have an axis of symmetry. */
export function planCharges(): Omit<SearchPlan, 'starts'> {
  const descent = (hops: number): Description =>
    soft({ hops, tolerance: 1e-5, maxIterations: 400 });
  // Some are a symmetric arrangement with a charge more or less.
  const resized = (surplus: number): MovePlan => ({
    mutation: walking({ groups: 4, effort: 1, surplus }),
    localOptimizer: descent(3),
  });
  return {
    resizing: { weight: 0.3, opening: 1 },
    moves: [
      // A walk soon sticks, so a new one pays better than more of an old one.
      { label: 'symmetric', weight: 4, mutation: walking({ groups: 2, effort: 4 }) },
      {
        label: 'symmetric',
        weight: 1.5,
        follows: 'group',
        mutation: walking({ groups: 1, effort: 5 }),
      },
      { label: 'removal', weight: 1, ...resized(0.004) },
      { label: 'growth', weight: 0.4, ...resized(-0.004) },
      { label: 'hole', weight: 2.5, follows: 'basin', mutation: HOLE, localOptimizer: descent(7) },
      { label: 'jitter', weight: 3, follows: 'basin', mutation: jitter({ strength: 0.7 }) },
    ],
    schedule: schedule(1, 3e-7),
    parts: { localOptimizer: descent(0), polishOptimizer: lbfgs({}) },
  };
}
