// The plan of a packing of up to a few hundred things with no restrictions. Children are screened as
// soft spheres. High pressures find the good basins soonest, and the best minima exist only at low ones.

import type { Domain } from '../constraints/domain.js';
import type { Description } from '../core/description.js';
import { degreesOfFreedom } from '../geometry/geometry.js';
import { LED_SCHEDULE } from './leads.js';
import type { MovePlan, SearchPlan } from './plan.js';
import { HOLE, jitter, minimax, RESTART, shake, soft, walk as walkWith } from './recipe.js';

/** Hops of a walk. Longer ones would leave too few children to compare. */
const HOPS = 20;
/** The highest useful pressure, for each dimension in which a thing moves, and at most. */
const HIGH = { perDimension: 0.15, most: 1.4 };
/** The lowest that a walk has. It rises with the freedom beyond this many degrees, as walks get fewer. */
const LOW = { perDimension: 0.004, freedom: 300 };
/** Minima near the best differ by as little as 1e-8, but Newton's method is too dear for any but the polish. */
const FINE = { tolerance: 1e-9, maxIterations: 6000, lastPressure: 1e-3 };

/** Beyond this many degrees of freedom, shakes are so dear that they get fewer. */
const SHAKEN_FREEDOM = 300;
const PATCH: Description = { type: 'PatchMutation', options: { count: 16 } };

interface Pressures {
  low: number;
  middle: number;
  high: number;
}

function pressuresOf(domain: Domain): Pressures {
  const tangent = domain.geometry.tangentDimension(domain);
  const high = Math.min(HIGH.perDimension * tangent, HIGH.most);
  const freedom = Math.max(1, (tangent * domain.size) / LOW.freedom);
  const low = Math.min(high / 2, LOW.perDimension * tangent * freedom);
  return { low, middle: Math.sqrt(1.5 * low * high), high };
}

export function planSoft(domain: Domain): Omit<SearchPlan, 'starts'> {
  const pressures = pressuresOf(domain);
  const { high } = pressures;
  return {
    resizing: { weight: 0.5, localOptimizer: soft(high / 30, high, { hops: 3 }) },
    moves: [
      ...freshMoves(pressures),
      ...walkingMoves(domain, pressures),
      ...basinMoves(pressures),
      ...finishingMoves(domain),
    ],
    schedule: { ...LED_SCHEDULE, stallTolerance: 1e-5 },
    parts: {
      localOptimizer: soft(high / 2, 2 * high),
      polishOptimizer: minimax({ firstP: 20_000, maxIterations: 20_000 }),
    },
  };
}

function freshMoves({ low, middle, high }: Pressures): MovePlan[] {
  const fresh = { label: 'restart', mutation: RESTART };
  return [
    { ...fresh, weight: 1.5, localOptimizer: soft(middle, 3 * high) },
    { ...fresh, weight: 2, localOptimizer: soft(low, middle) },
    { ...fresh, weight: 0.5, localOptimizer: soft(low, high, { hops: 2 * HOPS }) },
  ];
}

/** A result's `origin` is 'removal' if its move has that label: it builds more vectors than it keeps. */
function walkingMoves(domain: Domain, { low, middle, high }: Pressures): MovePlan[] {
  const walk = (options: object): Description =>
    walkWith({ from: 1.5 * low, to: 1.5 * high, ...options });
  const [kept, loosened, melted] = [soft(low / 2, middle), soft(low, high), soft(low, 2 * high)];
  const [some, large] = [
    { groups: 4, effort: 0.3 },
    { groups: 10, effort: 0.2, mostOrbits: 9 },
  ];
  // On a surface, only groups of a low order fit a nearly hexagonal lattice.
  const roomForLargeGroups = domain.geometry.tangentDimension(domain) > 2 ? 1 : 0.3;
  return [
    { label: 'symmetric', weight: 2, mutation: walk({ groups: 1 }), localOptimizer: melted },
    { label: 'symmetric', weight: 2, mutation: walk(some), localOptimizer: kept },
    { label: 'symmetric', weight: roomForLargeGroups, mutation: walk(large), localOptimizer: kept },
    {
      label: 'removal',
      weight: 0.8,
      mutation: walk({ ...some, surplus: 0.2 }),
      localOptimizer: loosened,
    },
    {
      label: 'removal',
      weight: 0.7 * roomForLargeGroups,
      mutation: walk({ ...large, surplus: 0.5 }),
      localOptimizer: loosened,
    },
    {
      label: 'growth',
      weight: 0.3,
      mutation: walk({ ...some, surplus: -0.07 }),
      localOptimizer: loosened,
    },
    {
      label: 'symmetric',
      weight: 2.5,
      follows: 'group',
      mutation: walk({ groups: 1, effort: HOPS / 3 }),
      localOptimizer: kept,
    },
    { label: 'removal', weight: 1, mutation: walk({ surplus: 0.25 }), localOptimizer: loosened },
    {
      label: 'removal',
      weight: 0.4,
      follows: 'size',
      mutation: walk({ surplus: 0.05, effort: HOPS / 2 }),
      localOptimizer: soft(low, high, { hops: 3 }),
    },
  ];
}

function basinMoves({ low, middle, high }: Pressures): MovePlan[] {
  const moves = [
    {
      label: 'hole',
      weight: 1,
      mutation: HOLE,
      localOptimizer: soft(middle, 1.5 * high, { hops: HOPS }),
    },
    { label: 'hole', weight: 2, mutation: HOLE, localOptimizer: soft(low, middle, { hops: HOPS }) },
    { label: 'hole', weight: 2, mutation: HOLE, localOptimizer: soft(0.004, middle) },
    {
      label: 'jitter',
      weight: 2,
      mutation: jitter({ strength: 0.8 }),
      localOptimizer: soft(0.004, middle),
    },
    {
      label: 'jitter',
      weight: 2,
      mutation: jitter({ strength: 0.55 }),
      localOptimizer: soft(0.001, 0.02),
    },
  ];
  return moves.map((move) => ({ ...move, follows: 'basin' }));
}

/** Which of these reaches the lowest minimum of a basin differs from shape to shape. */
function finishingMoves(domain: Domain): MovePlan[] {
  const share = Math.min(1, SHAKEN_FREEDOM / degreesOfFreedom(domain.geometry, domain)) ** 2;
  const moves = [
    { ...shake({ strength: 0.35, fromP: 200, toP: 4000 }), weight: 1.5 },
    { ...shake({ strength: 0.15, fromP: 500, toP: 50_000 }), weight: 0.7 },
    { ...shake({ strength: 0.4, fromP: 200, toP: 10_000 }), mutation: PATCH },
    { weight: 1.8, mutation: jitter({ strength: 0.5 }), localOptimizer: soft(5e-4, 0.01, FINE) },
    { weight: 1, mutation: PATCH, localOptimizer: soft(5e-4, 0.005, FINE) },
    { weight: 1.2, mutation: HOLE, localOptimizer: soft(0.001, 0.03, FINE) },
  ];
  return moves.map((move) => ({
    ...move,
    weight: share * move.weight!,
    label: 'shake',
    elite: true,
  }));
}
