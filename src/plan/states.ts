// The plans of reference states, with a budget and without.

import type { Domain } from '../constraints/domain.js';
import { FREE } from '../constraints/free.js';
import { square } from '../core/elementary.js';
import { ROOTS } from '../core/hidden.js';
import { coherenceWeights, invarianceOf, isCoherence } from '../energy/kernel-energy.js';
import type { Goal } from '../energy/score.js';
import { planCodes, planQuickCodes } from './codes.js';
import { cyclicStart, prefersAllPairs, suitsOrbits, withOrbits } from './cyclic.js';
import { measuresAllPairs } from './orders.js';
import { planPacking } from './packing.js';
import type { CountedPlan, MovePlan, Planner, PlanRequest, SearchPlan, StartPlan } from './plan.js';
import {
  children,
  diversity,
  FROM_RANDOM,
  HOLE,
  lbfgs,
  minimax,
  polishIterations,
  RESTART,
  screening,
  SWAP,
} from './recipe.js';
import { evaluationCost, hasManyVectors } from './size.js';
import { bestExactStart, roomyStarts } from './starts.js';

const MOST_CHILDREN = 20;
/**
 * Up to this cost, children descend to full precision. A coarse descent would end within 1e-8 anyway,
 * where the energy is flat to rounding, and so a later polish would not count as a gain.
 */
const TINY_COST = 600;
/** Multiplications for comparing the shares of each candidate. */
const CHOICE_WORK = 8e7;
/** With no budget, few states in few dimensions get whole generations of the plan with a budget. */
const WHOLE_GENERATIONS = {
  /** Generations × the cost of an evaluation, for each pair. That makes about a second at 100 states. */
  workPerPair: 32,
  /** Fewer states get the work of this many: a tenth of a second. */
  leastSize: 20,
  mostGenerations: 8,
  /** Weights and constraints make a generation dearer, and may run the user's own code. */
  restricted: { slowness: 2, mostGenerations: 2 },
};
/** With more entries, Newton's method can take seconds. This tolerance is too coarse to call for it. */
const BRIEF_POLISH = { fromEntries: 100, tolerance: 1e-10, firstP: 20_000, work: 1.5e8 };
/** With no budget, few states in many dimensions get one descent and as many children as fit. Work is in multiplications. */
const FEW_STATES = {
  mostCost: 1e6,
  leastIterations: 10,
  mostIterations: 400,
  mostChildren: 20,
  workOfOne: 1.6e9,
  workOfChildren: 2e7,
};
/** Multiplications for the one descent of many states with no budget: about two seconds. */
const MANY_STATES_WORK = 1.2e10;
/** The same among cyclic orbits, where more would gain little. */
const CYCLIC_STATES_WORK = 6e9;
/** What an iteration of it costs beside its products. */
const STEP_WORK = { perPair: 12, perEntry: 400 };
/** Weights have to be tabulated, and steep ones keep a descent in double precision. */
const WEIGHTED_SLOWNESS = 2;
/** An iteration of a minimax descent is dearer than a smooth one, so it gets this share of them. */
const MINIMAX_SHARE = 0.7;
/** What the start and end of that descent cost, in iterations. */
const DESCENT_OVERHEAD = 12;

/** Restarts and hops into holes, whose minima are the candidates. */
function hopping(
  { domain, energy }: PlanRequest,
  maxIterations: number,
): Omit<SearchPlan, 'schedule'> {
  const swaps = invarianceOf(energy, domain).reordering ? [] : [SWAP];
  return {
    starts: [],
    resizing: {},
    moves: [RESTART, HOLE, ...swaps].map((mutation) => ({ mutation })),
    parts: {
      localOptimizer: isCoherence(energy)
        ? screening(domain, { ...FROM_RANDOM, maxIterations })
        : lbfgs({ tolerance: evaluationCost(domain) <= TINY_COST ? 1e-11 : 1e-6, maxIterations }),
    },
  };
}

/** The best exact frame. Where there is room for orthogonal vectors, they beat all of the catalog. */
function exactStates(domain: Domain): StartPlan[] {
  return domain.geometry.hasRoom(domain) ? roomyStarts(domain).slice(0, 1) : bestExactStart(domain);
}

/** An exact frame is a stationary point, so the first descent after one starts elsewhere. */
function besideExact(starts: StartPlan[], moves: MovePlan[]): Pick<SearchPlan, 'starts' | 'moves'> {
  return {
    starts,
    moves: starts.length > 0 ? [{ mutation: RESTART, opening: 1 }, ...moves] : moves,
  };
}

/** Whether states are sought as a packing, whatever their criterion. */
export function packsStates(goal: Goal): boolean {
  const { domain } = goal;
  // Turning the entries of long words on the Riesz energy takes seconds, and orthogonal words are best by both.
  const areLongWords =
    domain.geometry.hasRoom(domain) && evaluationCost(domain) > FEW_STATES.mostCost;
  if (domain.constraint[ROOTS]) return areLongWords;
  // Only the coherence of an exact frame this large could be known in time.
  return suitsOrbits(goal) && !measuresAllPairs(domain);
}

export const planStates: Planner = (request) => {
  const { domain } = request;
  if (domain.constraint[ROOTS]) return planCodes(request);
  const plan = hopping(request, 1000);
  const exact =
    (hasManyVectors(domain) || domain.geometry.hasRoom(domain)) && request.constructions
      ? exactStates(domain)
      : [];
  const schedule = children(domain, { most: MOST_CHILDREN });
  const whole = {
    ...plan,
    ...besideExact(exact, plan.moves),
    schedule: { ...schedule, polishResult: true, stallTolerance: 1e-6 },
    parts: {
      ...plan.parts,
      polishOptimizer: lbfgs({}),
      selection: diversity({ diversityRatio: 1e-6 }),
    },
  };
  return schedule.mutationCount < MOST_CHILDREN / 2 ? withOrbits(whole, request) : whole;
};

/** How many generations of the plan with a budget a caller without one can wait for. */
function wholeGenerations({ domain, energy }: PlanRequest): number {
  if (hasManyVectors(domain)) return 0;
  const { workPerPair, leastSize, mostGenerations, restricted } = WHOLE_GENERATIONS;
  const count = (workPerPair * square(Math.max(leastSize, domain.size))) / evaluationCost(domain);
  return Math.floor(
    domain.constraint === FREE && !coherenceWeights(energy)
      ? Math.min(mostGenerations, count)
      : Math.min(restricted.mostGenerations, count / restricted.slowness),
  );
}

function planBrieflyPolished(request: PlanRequest): SearchPlan {
  const { domain } = request;
  const { fromEntries, work, ...polish } = BRIEF_POLISH;
  const plan = planPacking(request);
  if (!plan.parts.polishOptimizer || domain.dimension * domain.size < fromEntries) return plan;
  const polishOptimizer = minimax({ ...polish, maxIterations: polishIterations(domain, work) });
  return { ...plan, parts: { ...plan.parts, polishOptimizer } };
}

/** With 0 generations no descent fits: the last start that is made is the answer, or else a random frame. */
export function planQuickStates(request: PlanRequest): CountedPlan {
  const { domain, energy } = request;
  const generations = wholeGenerations(request);
  if (generations > 0) {
    return { ...(isCoherence(energy) ? planBrieflyPolished : planStates)(request), generations };
  }
  if (domain.constraint[ROOTS]) return planQuickCodes(request);
  const { dimension, size, fixed } = domain;
  const schedule = {
    populationSize: 1,
    parentCount: 1,
    mutationCount: 0,
    crossoverCount: 0,
    relaxChildren: true,
  };
  if (!hasManyVectors(domain) && evaluationCost(domain) <= FEW_STATES.mostCost) {
    const cost = dimension * square(size);
    const { leastIterations, mostIterations, mostChildren, workOfOne, workOfChildren } = FEW_STATES;
    const iterations = Math.max(
      leastIterations,
      Math.min(mostIterations, Math.floor(workOfOne / cost)),
    );
    const mutationCount = Math.min(mostChildren, Math.floor(workOfChildren / (iterations * cost)));
    const plan = hopping(request, iterations);
    const polishOptimizer = isCoherence(energy)
      ? minimax({ firstP: 16, tolerance: 1e-10, maxIterations: 3 * iterations })
      : lbfgs({ maxIterations: 4 * iterations });
    return {
      ...plan,
      ...besideExact(exactStates(domain), plan.moves),
      schedule: { ...schedule, mutationCount, polishResult: true },
      parts: { ...plan.parts, polishOptimizer },
      generations: 1,
    };
  }
  if (suitsOrbits(request) && !prefersAllPairs(domain, MANY_STATES_WORK)) {
    const exact = bestExactStart(domain).map((start) => ({ ...start, provenOnly: true }));
    const starts = [cyclicStart(request, CYCLIC_STATES_WORK), ...exact];
    return { starts, resizing: {}, moves: [], schedule, parts: {}, generations: 0 };
  }
  const moving = 1 - square((fixed?.size ?? 0) / size);
  const cost =
    (coherenceWeights(energy) ? WEIGHTED_SLOWNESS : 1) * moving * evaluationCost(domain) +
    STEP_WORK.perPair * size * size +
    STEP_WORK.perEntry * size * dimension;
  const maxIterations = Math.max(
    0,
    Math.min(2000, Math.floor(MANY_STATES_WORK / cost) - DESCENT_OVERHEAD),
  );
  return {
    ...besideExact(exactStates(domain), [{ mutation: RESTART }]),
    resizing: {},
    schedule,
    parts: {
      localOptimizer: isCoherence(energy)
        ? screening(domain, {
            from: 1,
            to: 1,
            maxIterations: Math.floor(MINIMAX_SHARE * maxIterations),
          })
        : lbfgs({ maxIterations }),
    },
    generations: maxIterations < DESCENT_OVERHEAD && hasManyVectors(domain) ? 0 : 1,
  };
}

/** Among how many minima the evenest is chosen, and on how many samples of the space. */
export function planChoice(domain: Domain): { candidates: number; samples: number } {
  const { dimension, size, geometry } = domain;
  const workPerSample = (geometry.signed ? 64 : 4) * dimension * size;
  return {
    candidates: hasManyVectors(domain) ? 1 : 4,
    samples: Math.min(200_000, Math.ceil(CHOICE_WORK / workPerSample)),
  };
}
