// The plan of a search for charges on a sphere.

import type { Description } from '../core/description.js';
import { kernelBackend } from '../kernel/backend.js';
import { withOrbits } from './cyclic.js';
import { measuresAllPairs } from './orders.js';
import type { Planner, SearchPlan } from './plan.js';
import { children, diversity, HOLE, jitter, lbfgs, soft, symmetric, walk } from './recipe.js';
import { LED_SCHEDULE, softKindOf } from './soft.js';
import { givenStarts, latticeStarts } from './starts.js';

/** From this many charges the minima are lattices, which differ in where their defects lie. */
const LATTICE_SIZE = 150;

export const planThomson: Planner = (request) => {
  const { domain } = request;
  const lattices = domain.size >= LATTICE_SIZE;
  const starts = [
    ...givenStarts(request),
    ...(lattices && request.constructions ? latticeStarts(domain, 3) : []),
  ];
  if (softKindOf(request) && kernelBackend() === 'simd') return { starts, ...planCharges() };
  const plan: SearchPlan = {
    starts,
    resizing: { weight: 0.3, opening: 1 },
    moves: lattices
      ? [
          { weight: 2, mutation: symmetric({ trials: domain.size < 1000 ? 12 : 2 }) },
          // A vacancy here and an extra charge there make defects climb.
          { weight: 3, mutation: HOLE },
        ]
      : [
          { weight: 3, mutation: symmetric({ trials: 2 }) },
          { mutation: HOLE },
          { mutation: jitter({}) },
        ],
    schedule: {
      ...children(domain, { most: lattices ? 8 : 20, work: 4.8e7 }),
      crossoverCount: lattices ? 0 : 4,
      restartAfter: lattices ? Infinity : 8,
      polishResult: true,
    },
    parts: {
      localOptimizer: lbfgs({ tolerance: 1e-4, maxIterations: 400 }),
      polishOptimizer: lbfgs({}),
      selection: diversity({ diversityRatio: 1e-7 }),
      crossover: { type: 'RotatedCrossover', options: {} },
    },
  };
  // Rings of charges lie far above any lattice, and serve only where all pairs take too long.
  return measuresAllPairs(domain) ? plan : withOrbits(plan, request);
};

/** Children are screened in single precision. Most of the lowest minima have an axis of symmetry. */
function planCharges(): Omit<SearchPlan, 'starts'> {
  // Charges take no pressure, so any will do.
  const descent = (hops: number): Description =>
    soft(1, 1, { hops, tolerance: 1e-5, maxIterations: 400 });
  const amongOrbits = (options: object): Description => walk({ from: 1, to: 1, ...options });
  return {
    resizing: { weight: 0.3, opening: 1 },
    moves: [
      // A walk soon sticks, so a new one pays better than more of an old one.
      { label: 'symmetric', weight: 4, mutation: amongOrbits({ groups: 2, effort: 4 }) },
      {
        label: 'symmetric',
        weight: 1.5,
        follows: 'group',
        mutation: amongOrbits({ groups: 1, effort: 5 }),
      },
      // Some are a symmetric arrangement with a charge more or less.
      {
        label: 'removal',
        weight: 1,
        mutation: amongOrbits({ groups: 4, effort: 1, surplus: 0.004 }),
        localOptimizer: descent(3),
      },
      {
        label: 'growth',
        weight: 0.4,
        mutation: amongOrbits({ groups: 4, effort: 1, surplus: -0.004 }),
        localOptimizer: descent(3),
      },
      { label: 'hole', weight: 2.5, follows: 'basin', mutation: HOLE, localOptimizer: descent(7) },
      { label: 'jitter', weight: 3, follows: 'basin', mutation: jitter({ strength: 0.7 }) },
    ],
    schedule: { ...LED_SCHEDULE, stallTolerance: 3e-7 },
    parts: { localOptimizer: descent(0), polishOptimizer: lbfgs({}) },
  };
}
