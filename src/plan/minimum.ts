// The plans of a search for the minimum of any energy, with a budget and without.

import { domainInvariance } from '../constraints/domain.js';
import { FREE } from '../constraints/free.js';
import type { Description } from '../core/description.js';
import { ROOTS } from '../core/hidden.js';
import { energyInvariance, hasCorners, isCoherence } from '../energy/kernel-energy.js';
import { planCodes, planQuickCodes } from './codes.js';
import { withOrbits } from './cyclic.js';
import { planPacking } from './packing.js';
import type { CountedPlan, MovePlan, Planner, PlanRequest, SearchPlan, StartPlan } from './plan.js';
import {
  children,
  diversity,
  HOLE,
  jitter,
  lbfgs,
  RESTART,
  SWAP,
  symmetric,
  TURN,
} from './recipe.js';
import { WHOLE_WIDTH } from './sharpening.js';
import { evaluationCost } from './size.js';
import { givenStarts, packingStarts } from './starts.js';

const MOST_CHILDREN = 12;
/** Children without progress, after which a population is given up. */
const PATIENCE = 96;
/** Of a descent that goes just far enough to rank a child, and of the polish. */
const ITERATIONS = { screening: 2500, polish: 10_000 };
/** A SIC is only a guess at the minimum, so its fiducial gets no more of the time than this. */
const FIDUCIAL_SHARE = 0.2;
/** With no time limit, a fiducial is sought only where that takes moments. */
const LARGEST_QUICK_SIC = 12;
/** With no budget: the multiplications of all descents, about two seconds, and what a step costs beside its evaluation. */
const QUICK = { work: 2e10, stepWork: 1e5, leastIterations: 10 };
/** With fewer steps than these, setting up descents and their stages would take most of the work. So there is one, with few stages. */
const FEW_STEPS = { most: 150, lastWidth: 1e-2 };

/** The shares of the usual first width of corners between which a child's is drawn. A wide one lets it rearrange. */
interface Widths {
  narrowest: number;
  widest: number;
}

const FROM_RANDOM: Widths = { narrowest: 1, widest: 4 };
const FROM_PARENT: Widths = { narrowest: 0.2, widest: 4 };
/** A symmetric or exact frame would lose what is special about it. */
const FROM_REGULAR: Widths = { narrowest: 0.03, widest: 0.5 };
/** A basin often holds many minima close together, and only narrow corners tell them apart. */
const SHAKEN: Widths = { narrowest: 0.003, widest: 0.1 };
const KEPT_WHOLE: Widths = { narrowest: WHOLE_WIDTH, widest: WHOLE_WIDTH };

export const planMinimum: Planner = (request) => {
  if (request.domain.constraint[ROOTS]) return planCodes(request);
  if (isCoherence(request.energy)) return planPacking(request);
  const plan = planWith(request, ITERATIONS);
  return plan.schedule.mutationCount < MOST_CHILDREN ? withOrbits(plan, request) : plan;
};

export function planQuickMinimum(request: PlanRequest): CountedPlan {
  const { domain, traits } = request;
  if (domain.constraint[ROOTS]) return planQuickCodes(request);
  const steps = QUICK.work / ((traits?.cost ?? evaluationCost(domain)) + QUICK.stepWork);
  const screening = Math.round(
    Math.max(QUICK.leastIterations, Math.min(ITERATIONS.screening, 0.75 * steps)),
  );
  const isBrief = steps < FEW_STEPS.most;
  const polish = Math.ceil(Math.min(ITERATIONS.polish, steps / 4));
  const plan = planWith(request, { screening, polish }, isBrief ? FEW_STEPS.lastWidth : undefined);
  // Most children are given up, or have converged, half way.
  const affordable = Math.max(0, Math.floor((1.5 * steps) / screening) - 2);
  const generations = Math.max(1, Math.floor(affordable / MOST_CHILDREN));
  const mutationCount = Math.floor(affordable / generations);
  return {
    ...plan,
    starts: plan.starts.filter(
      ({ construction }) => (construction?.fiducial?.dimension ?? 0) <= LARGEST_QUICK_SIC,
    ),
    schedule: {
      ...plan.schedule,
      mutationCount,
      ...(isBrief && { parentCount: 1, polishResult: false }),
    },
    generations,
  };
}

function planWith(
  request: PlanRequest,
  iterations: typeof ITERATIONS,
  lastWidth = 2e-4,
): SearchPlan {
  const { domain, energy } = request;
  const own = request.traits?.invariance ?? energyInvariance(energy, domain.geometry);
  const regular = own.unitary && own.reordering && (own.phase || domain.geometry.signed);
  const alike = own.reordering && domainInvariance(domain).reordering;
  const cornered = hasCorners(energy, domain);
  const screening = (widths: Widths): Description =>
    cornered
      ? sharpening(widths, { tolerance: lastWidth, maxIterations: iterations.screening })
      : lbfgs({ tolerance: 1e-4, maxIterations: iterations.screening });
  const move = (
    label: string,
    mutation: Description,
    weight: number,
    widths = FROM_PARENT,
  ): MovePlan => ({
    label,
    mutation,
    weight,
    localOptimizer: screening(widths),
  });
  // Regular frames are drawn without the restrictions, so few survive them.
  const regularWeight = alike && domain.constraint === FREE ? 4 : 1;
  const schedule = children(domain, { most: MOST_CHILDREN });
  return {
    starts: [
      ...givenStarts(request),
      ...(regular && request.constructions ? exactStarts(request) : []),
    ],
    resizing: { weight: 0.5, localOptimizer: screening(FROM_REGULAR) },
    moves: [
      move('restart', RESTART, 1.5, FROM_RANDOM),
      move('hole', HOLE, 2),
      move('jitter', jitter({ strength: 0.8 }), 2),
      ...(regular
        ? [move('symmetric', symmetric({ trials: 2 }), regularWeight, FROM_REGULAR)]
        : []),
      ...(own.unitary ? [] : [move('turn', TURN, 2)]),
      ...(alike ? [] : [move('swap', SWAP, 1)]),
      ...(cornered
        ? [{ ...move('shake', jitter({ strength: 0.2 }), 1, SHAKEN), elite: true }]
        : []),
    ],
    schedule: {
      ...schedule,
      restartAfter: Math.round(PATIENCE / schedule.mutationCount),
      polishResult: true,
      stallTolerance: 1e-5,
    },
    parts: {
      localOptimizer: screening(FROM_RANDOM),
      polishOptimizer: cornered
        ? sharpening(KEPT_WHOLE, { tolerance: 1e-10, maxIterations: iterations.polish })
        : lbfgs({ maxIterations: iterations.polish }),
      selection: diversity({ diversityRatio: 1e-5 }),
    },
  };
}

function sharpening(
  widths: Widths,
  limits: { tolerance: number; maxIterations: number },
): Description {
  return { type: 'SharpeningOptimizer', options: { ...widths, ...limits } };
}

/** The good packings: most energies that treat all vectors and directions alike are low there too. */
function exactStarts(request: PlanRequest): StartPlan[] {
  return packingStarts(request)
    .filter(({ size, resized }) => resized || size === request.domain.size)
    .map((start) => {
      const { construction } = start;
      const fiducial = construction?.fiducial && {
        ...construction.fiducial,
        timeShare: FIDUCIAL_SHARE,
      };
      return fiducial ? { ...start, construction: { ...construction, fiducial } } : start;
    });
}
