// The plan of a packing of lines, points or subspaces.

import type { Domain } from '../constraints/domain.js';
import { FREE } from '../constraints/free.js';
import type { Description } from '../core/description.js';
import { square } from '../core/elementary.js';
import { ROOTS } from '../core/hidden.js';
import { invarianceOf } from '../energy/kernel-energy.js';
import { kernelBackend } from '../kernel/backend.js';
import { planCodes } from './codes.js';
import {
  prefersAllPairs,
  suitsOrbits,
  withCyclicStart,
  withinOrbits,
  withOrbits,
  workOf,
} from './cyclic.js';
import { isCrystalline, passWork, weighOrder } from './orders.js';
import type { MovePlan, Planner, PlanRequest, SearchPlan } from './plan.js';
import {
  children,
  diversity,
  firstPower,
  FROM_RANDOM,
  jitter,
  minimax,
  polishIterations,
  removal,
  RESTART,
  screening,
  shake,
  SWAP,
  symmetric,
} from './recipe.js';
import { hasFewEvaluations } from './size.js';
import { planSoft, softKindOf } from './soft.js';
import { givenStarts, packingStarts } from './starts.js';

const PACKING_CHILDREN = 12;
/** Children without progress, after which a population is given up. */
const PATIENCE = 192;
/** Below this size, random group draws already hit the Weyl–Heisenberg group, so it needs no move of its own. */
const LEAST_HEISENBERG_SIZE = 50;
/** Trials in the longer opening among that group's orbits, and the most orbits at which they beat a cyclic group's. */
const MOST_HEISENBERG_TRIALS = 400;
const MOST_HEISENBERG_ORBITS = 4;

export const planPacking: Planner = (request) => {
  const { domain, energy } = request;
  if (domain.constraint[ROOTS]) return planCodes(request);
  const starts = [
    ...givenStarts(request),
    ...(request.constructions ? packingStarts(request) : []),
  ];
  if (softKindOf(request) && kernelBackend() === 'simd') {
    const plan = planSoft(domain);
    return {
      // The first soft descent of many vectors is long, and their best exact frame may be no more than a polygon.
      starts: suitsOrbits(request) ? withCyclicStart(starts, request, true) : starts,
      ...plan,
      moves: [...plan.moves, ...heisenbergMoves(domain, { weight: 2, trials: 60, opening: 0.3 })],
    };
  }
  const schedule = children(domain, { most: PACKING_CHILDREN });
  const fewDescents = schedule.mutationCount < PACKING_CHILDREN;
  const alike = invarianceOf(energy, domain).reordering;
  const plan: SearchPlan = {
    starts,
    resizing: {
      weight: 0.5,
      localOptimizer: screening(domain, { from: 1, to: 64 }),
      ...(fewDescents && { opening: 0.1 }),
    },
    moves: [...(fewDescents ? openings(request, alike) : []), ...packingMoves(domain, alike)],
    schedule: {
      ...schedule,
      restartAfter: Math.round(PATIENCE / schedule.mutationCount),
      polishResult: true,
      stallTolerance: 1e-5,
    },
    parts: {
      localOptimizer: screening(domain, FROM_RANDOM),
      polishOptimizer: minimax({
        firstP: fewDescents ? 256 * firstPower(domain) : 20_000,
        maxIterations: polishIterations(domain),
      }),
      selection: diversity({ diversityRatio: 1e-5 }),
    },
  };
  return fewDescents ? withOrbits(plan, request, heisenbergOpenings(request, alike)) : plan;
};

/** `alike` says whether the vectors may change places at no cost. */
function packingMoves(domain: Domain, alike: boolean): MovePlan[] {
  const roomForLargeGroups = domain.geometry.tangentDimension(domain) > 2;
  // A result's `origin` is 'removal' if its move has that label: it builds more vectors than it keeps.
  const regular = [
    { label: 'symmetric', weight: 3, mutation: symmetric({}), from: 8, to: 32 },
    { label: 'removal', weight: 1, mutation: symmetric({ surplus: 0.5 }), from: 4, to: 32 },
    { label: 'removal', weight: 1.2, mutation: removal({}), from: 2, to: 32 },
    // From a low power, a regular frame falls into a basin nearby that has no symmetry.
    { label: 'symmetric', weight: 4, mutation: symmetric({ trials: 1 }), from: 1, to: 4 },
    { label: 'removal', weight: 1.5, mutation: removal({ surplus: 0.15 }), from: 1, to: 4 },
    ...(roomForLargeGroups
      ? [
          {
            label: 'symmetric',
            weight: 1.5,
            mutation: symmetric({ group: 'large', surplus: 0.25, trials: 30 }),
            from: 4,
            to: 32,
          },
        ]
      : []),
  ];
  // Regular frames are drawn without the restrictions, so few survive them.
  const regularShare = alike && domain.constraint === FREE ? 1 : 0.25;
  const screened = [
    { label: 'restart', weight: 3, mutation: RESTART, ...FROM_RANDOM },
    ...regular.map((move) => ({ ...move, weight: regularShare * move.weight })),
    { label: 'jitter', weight: 1.5, mutation: jitter({ strength: 0.4 }), from: 1, to: 16 },
    ...(alike ? [] : [{ label: 'swap', weight: 2, mutation: SWAP, from: 1, to: 16 }]),
  ];
  return [
    ...screened.map(({ from, to, ...move }) => ({
      ...move,
      localOptimizer: screening(domain, { from, to }),
    })),
    ...heisenbergMoves(domain, { weight: 2 * regularShare, trials: 12 }),
    shake({ strength: 0.4, fromP: 200, toP: 2000 }),
    shake({ strength: 0.2, fromP: 500, toP: 15_000 }),
  ];
}

function heisenbergMoves(
  domain: Domain,
  { trials, ...move }: Pick<MovePlan, 'weight' | 'opening'> & { trials: number },
): MovePlan[] {
  const surplus = heisenbergSurplus(domain);
  if (surplus === undefined || domain.size < LEAST_HEISENBERG_SIZE) return [];
  const mutation = symmetric({ group: 'weyl-heisenberg', surplus, trials });
  const localOptimizer = screening(domain, { from: 8, to: 32 });
  return [{ ...move, label: 'symmetric', mutation, localOptimizer }];
}

/** The share of extra vectors that makes whole Weyl–Heisenberg orbits, if those are worth trying. */
function heisenbergSurplus({ dimension, size, field, geometry }: Domain): number | undefined {
  const order = square(dimension / geometry.rank);
  const surplus = (order * Math.ceil(size / order)) / size - 1;
  const most = size < order ? 1 : 0.12;
  return field === 'complex' && order > 4 && surplus <= most ? surplus : undefined;
}

/** A few orbits of the Weyl–Heisenberg group end lower than any cyclic group does: first a glance, then many trials. */
function heisenbergOpenings(request: PlanRequest, alike: boolean): MovePlan[] {
  const { domain, limits } = request;
  const surplus = heisenbergSurplus(domain);
  if (!alike || domain.constraint !== FREE || surplus === undefined) return [];
  const cyclic = suitsOrbits(request);
  const trials = cyclic ? heisenbergTrials(domain, workOf(limits)) : MOST_HEISENBERG_TRIALS;
  if (trials === 0) return [];
  const stages = [
    { timeShare: 0.08, trials: 6, maxIterations: 400 },
    { timeShare: 0.3, trials, maxIterations: 3000 },
  ];
  return stages.map(({ timeShare, trials, maxIterations }) => ({
    label: 'symmetric',
    mutation: symmetric({ group: 'weyl-heisenberg', surplus, trials }),
    opening: timeShare,
    localOptimizer: cyclic
      ? withinOrbits(request, timeShare * workOf(limits), 8)
      : screening(domain, { from: 32, to: 32, maxIterations }),
  }));
}

/** None where the frames would be too dear to measure, or their orbits too many to do better than a cyclic group's. */
function heisenbergTrials(domain: Domain, work: number): number {
  const few = domain.size <= MOST_HEISENBERG_ORBITS * square(domain.dimension);
  const fits = passWork(domain, domain.dimension) <= work / 200;
  return fits && (few || prefersAllPairs(domain, work)) ? MOST_HEISENBERG_TRIALS : 0;
}

/** Where only a few descents fit: a quick answer, and a long descent with no symmetry. */
function openings(request: PlanRequest, alike: boolean): MovePlan[] {
  const { domain } = request;
  const opening = (settings: {
    timeShare: number;
    mutation: Description;
    powerFactor: number;
    maxIterations: number;
  }): MovePlan => {
    const { timeShare, mutation, powerFactor, maxIterations } = settings;
    return {
      label: mutation === RESTART ? 'restart' : 'symmetric',
      mutation,
      opening: timeShare,
      localOptimizer: screening(domain, { from: powerFactor, to: powerFactor, maxIterations }),
    };
  };
  // Cyclic orbits give the quick answer where they can. With few evaluations, the long descent's drafts do.
  const quick =
    suitsOrbits(request) || hasFewEvaluations(domain)
      ? []
      : [{ timeShare: 0.15, mutation: RESTART, powerFactor: 1, maxIterations: 1000 }];
  // In few dimensions the best frames are lattices, and a small group all but orders them.
  if (
    alike &&
    domain.constraint === FREE &&
    isCrystalline(domain) &&
    heisenbergSurplus(domain) === undefined
  ) {
    const ordered = (trials: number): Description => symmetric({ trials, surplus: 0.01 });
    return [
      { timeShare: 0.15, mutation: ordered(6), powerFactor: 32, maxIterations: 400 },
      ...quick,
      { timeShare: 0.9, mutation: ordered(30), powerFactor: 16, maxIterations: 20_000 },
    ].map(opening);
  }
  const timeShare = hasFewEvaluations(domain) ? 1 : 0.95;
  const maxIterations = Math.max(20_000, weighOrder(domain, 1, workOf(request.limits)).iterations);
  return [...quick, { timeShare, mutation: RESTART, powerFactor: 1, maxIterations }].map(opening);
}
