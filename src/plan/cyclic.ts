// The search among the orbits of cyclic groups: a ladder of descents, each with more work and a
// smaller order than the last, so that a good frame comes at once and better ones follow.

import { type Domain, takesOrbitsIn } from '../constraints/domain.js';
import { FREE } from '../constraints/free.js';
import type { Description } from '../core/description.js';
import { isCoherence, takesOrbits } from '../energy/kernel-energy.js';
import type { Goal } from '../energy/score.js';
import { quickBound } from '../geometry/strongest-bound.js';
import { kernelBackend } from '../kernel/backend.js';
import { measuresAllPairs, planOrder, weighOrder } from './orders.js';
import { isByClock, type Limits, WORK_PER_MS } from './pacing.js';
import type { MovePlan, PlanRequest, SearchPlan, StartPlan } from './plan.js';
import { hasManyVectors } from './size.js';

/** Work is in multiplications. The start is made even if there is no time, so it has to be brief. */
const START_WORK = 1.5e8;
/** Each rung has this many times the work of the last. With less, more would be missed by the top one. */
const RUNG_GROWTH = 8;
/** After the first generation a lower rung has nothing to add, and is seldom drawn. */
const RUNG_WEIGHT = 0.01;
/** What a generation gets where the clock must not decide: about five seconds. */
const GENERATION_WORK = 3e10;
/** A descent with no symmetry is worth its set-up if the whole work would give it this many iterations. */
const FEWEST_FREE_ITERATIONS = 200;
/** The part of a descent's work that may go into the choice of its frequencies. */
const FREQUENCY_SHARE = 0.04;
/** The multiples of the usual first power from which a frame of orbits is relaxed, and polished. */
const CONTINUING = { relax: 8, polish: 100 };
/** The shares of a generation's work that a genetic algorithm's further frames of orbits get. */
const FIRST_SHARES = [0.05, 0.4];
/** The plain kernel takes this many times as long over orbits. */
const PLAIN_SLOWNESS = 15;
/** An exact frame of up to this many entries is built even if there is no time. */
const MOST_QUICK_ENTRIES = 1e6;

/** Whether frames of orbits are worth seeking, and lie in the domain. */
export function suitsOrbits({ domain, energy }: Goal): boolean {
  const crowded = hasManyVectors(domain) && !domain.geometry.hasRoom(domain);
  return crowded && takesOrbitsIn(domain) && takesOrbits(energy);
}

/** The work of a whole search by the clock, or else of one generation. */
export function workOf(limits: Limits): number {
  return isByClock(limits) ? limits.timeLimitMs * WORK_PER_MS : GENERATION_WORK;
}

/** That of one job: what it was planned with, unless it has a time to finish in. */
export function workWithin(planned: number, paceMs = Infinity): number {
  const work = paceMs < Infinity ? paceMs * WORK_PER_MS : planned;
  return kernelBackend() === 'plain' ? work / PLAIN_SLOWNESS : work;
}

/** Whether one with this much work can descend with no symmetry too. A short search counts as a generation, since it may be resumed. */
function affordsAllPairs(domain: Domain, work: number): boolean {
  const { iterations, loss } = weighOrder(domain, 1, Math.max(work, GENERATION_WORK));
  return loss < Infinity && iterations >= FEWEST_FREE_ITERATIONS;
}

/** Whether such a descent would also end lowest. */
export function prefersAllPairs(domain: Domain, work: number): boolean {
  const ends = weighOrder(domain, 1, work).loss <= planOrder(domain, work).loss;
  return ends && affordsAllPairs(domain, work);
}

/** The order for a descent, and the work that the choice of its frequencies may take. */
export function planGroup(domain: Domain, work: number): { order: number; choosing: number } {
  return { order: planOrder(domain, work).order, choosing: FREQUENCY_SHARE * work };
}

/** `powerFactor` multiplies the usual first power of a descent on the coherence. */
export function withinOrbits({ energy }: Goal, work: number, powerFactor = 1): Description {
  return {
    type: 'OrbitOptimizer',
    options: { work, ...(isCoherence(energy) && { powerFactor }) },
  };
}

/** Fresh orbits, and their descent. */
function cyclicMove(goal: Goal, work: number): MovePlan {
  return {
    label: 'cyclic',
    mutation: { type: 'CyclicMutation', options: { work } },
    localOptimizer: withinOrbits(goal, work),
  };
}

export function cyclicStart(goal: Goal, work = START_WORK): StartPlan {
  return {
    move: cyclicMove(goal, work),
    size: goal.domain.size,
    joins: true,
    resized: false,
    required: true,
  };
}

/**
 * A plan with the ladder put into it, if orbits suit the problem. `early` openings come after the
 * lowest rung. Of the plan's own moves and optimisers, only those stay that the work can pay for.
 */
export function withOrbits(
  plan: SearchPlan,
  request: PlanRequest,
  early: MovePlan[] = [],
): SearchPlan {
  const { domain, limits, initialSize, initialIsCyclic } = request;
  if (!suitsOrbits(request)) return { ...plan, moves: [...early, ...plan.moves] };
  const work = workOf(limits);
  const rungs = lowerRungs(request, work);
  const lower = [...rungs.slice(0, 1), ...early, ...rungs.slice(1)];
  // Only a descent with no symmetry can improve a frame that has none.
  const free = affordsAllPairs(domain, work) || (initialSize !== undefined && !initialIsCyclic);
  const starts = withCyclicStart(plan.starts, request, free);
  if (prefersAllPairs(domain, work)) return { ...plan, starts, moves: [...lower, ...plan.moves] };
  const moves = [...lower, { ...cyclicMove(request, work), opening: 1 }];
  if (prefersAllPairs(domain, GENERATION_WORK)) {
    const regular = plan.moves.filter(({ opening }) => opening === undefined);
    return { ...plan, starts, moves: [...moves, ...regular] };
  }
  const schedule = {
    ...plan.schedule,
    populationSize: 1,
    parentCount: 1,
    mutationCount: 1,
    crossoverCount: 0,
    restartAfter: Infinity,
  };
  if (free) return { ...plan, starts, moves, schedule };
  return {
    starts,
    resizing: {},
    moves,
    schedule,
    parts: {
      ...plan.parts,
      localOptimizer: withinOrbits(request, work, CONTINUING.relax),
      polishOptimizer: withinOrbits(request, work / RUNG_GROWTH, CONTINUING.polish),
    },
  };
}

/** After the caller's frame, and before the exact ones unless one of them is the answer and quick to build. */
export function withCyclicStart(
  starts: StartPlan[],
  request: PlanRequest,
  free: boolean,
): StartPlan[] {
  const { domain } = request;
  const given = starts.filter(({ construction }) => !construction);
  const provenOnly = !measuresAllPairs(domain);
  const constructed = starts
    .filter(({ construction }) => construction)
    .map((start) => ({ ...start, provenOnly }));
  const exact = constructed.filter(({ joins }) => free || joins);
  const bound = quickBound(domain, domain.geometry).value;
  const settled =
    (exact[0]?.construction?.coherence ?? 1) <= bound + 1e-14 && !exact[0].construction?.fiducial;
  const quick =
    exact[0]?.construction?.quick === true || domain.dimension * domain.size <= MOST_QUICK_ENTRIES;
  if (settled && quick && domain.constraint === FREE) return [...given, ...constructed];
  return [
    ...given.map((start) => ({ ...start, resized: start.resized && free })),
    cyclicStart(request),
    ...exact.map((start, k) => ({
      ...start,
      resized: start.resized && free,
      required: k === 0 && quick && start.joins && !start.construction?.fiducial,
    })),
  ];
}

/** The caller's frame, and the exact ones whose formulas spare their saved copies a pass that would take too long. */
export function startsOnResuming(starts: StartPlan[]): StartPlan[] {
  return starts
    .filter(({ move, construction, provenOnly }) => (construction ? provenOnly : !move))
    .map((start) => ({ ...start, required: true }));
}

/** The openings that lead up from the start to one with all the rest of the work. */
function lowerRungs(goal: Goal, whole: number): MovePlan[] {
  const rungs: MovePlan[] = [];
  for (let work = whole / RUNG_GROWTH; work > 2 * START_WORK; work /= RUNG_GROWTH) {
    rungs.unshift({ ...cyclicMove(goal, work), opening: work / whole, weight: RUNG_WEIGHT });
  }
  return rungs;
}

/** For a genetic algorithm on a large frame: the moves whose frames stand in for the first random ones. */
export function planFirstMoves(goal: Goal, populationSize: number): MovePlan[] {
  const { domain } = goal;
  if (!suitsOrbits(goal) || prefersAllPairs(domain, GENERATION_WORK)) return [];
  const works = [START_WORK, ...FIRST_SHARES.map((share) => share * GENERATION_WORK)];
  return works.slice(0, populationSize - 1).map((work) => cyclicMove(goal, work));
}
