// The plan of a search for charges on a sphere.

import { kernelBackend } from '../kernel/backend.js';
import { withOrbits } from './cyclic.js';
import { measuresAllPairs } from './orders.js';
import type { Planner, SearchPlan } from './plan.js';
import { children, diversity, HOLE, jitter, lbfgs, symmetric } from './recipe.js';
import { planCharges, softKindOf } from './soft.js';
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
