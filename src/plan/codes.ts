// The plan of a search among roots of unity, for the coherence or any other energy.

import type { Domain } from '../constraints/domain.js';
import type { Construction } from '../constructions/catalog.js';
import { phaseCodes } from '../constructions/phase-codes.js';
import type { Description } from '../core/description.js';
import { log, pow, sin } from '../core/elementary.js';
import { ROOTS } from '../core/hidden.js';
import { range } from '../core/lists.js';
import { energyInvariance, isCoherence } from '../energy/kernel-energy.js';
import { EVALUATIONS_PER_ITERATION, visitWork } from './phases.js';
import type { CountedPlan, MovePlan, PlanRequest, SearchPlan, StartPlan } from './plan.js';
import { diversity, firstPower, jitter, lbfgs, minimax, RESTART, SWAP } from './recipe.js';
import { evaluationCost } from './size.js';
import { exactStart, givenStarts } from './starts.js';

const CHILDREN = 8;
/** Iterations of a child that is nearly done when it is bred, and of one that has all its way to go. */
const ITERATIONS = { brief: 40, long: 1500 };
/** A long descent is cut short at this many multiplications, which leaves groups their time, but not below these iterations. */
const LONG_DESCENT = { work: 6e9, leastIterations: 100 };
/** Above `work` multiplications in an iteration, a generation draws `groups` codes, and only the best gets a descent. */
const DEAR = { work: 2e8, groups: 12 };
/** No descent takes more multiplications than this, which is some seconds. */
const DESCENT_WORK = 3e10;
/** The same where the caller waits with no budget. */
const QUICK_DESCENT_WORK = 3e9;
/** With fewer iterations, a descent has barely found the closest pairs. */
const FEWEST_ITERATIONS = 4;
/** Generations without progress, after which a population is given up. */
const PATIENCE = 6;

export function planCodes(request: PlanRequest, work = DESCENT_WORK): SearchPlan {
  const { domain, energy } = request;
  const rootCount = domain.constraint[ROOTS]!;
  const { reordering, repulsive } =
    request.traits?.invariance ?? energyInvariance(energy, domain.geometry);
  const grouped = reordering && !domain.fixed;
  const iterationWork = domain.size * visitWork(domain);
  const [descends, isDear] = [work >= FEWEST_ITERATIONS * iterationWork, iterationWork > DEAR.work];
  const energyWork = isCoherence(energy)
    ? 0
    : EVALUATIONS_PER_ITERATION * (request.traits?.cost ?? evaluationCost(domain));
  const affordable = Math.max(FEWEST_ITERATIONS, work / Math.max(iterationWork, energyWork));
  const descent = (wanted: number): Description => {
    const maxIterations = descends ? Math.floor(Math.min(wanted, affordable)) : 0;
    return isCoherence(energy)
      ? minimax({ firstP: firstPower(domain), tolerance: 1e-3, maxIterations })
      : lbfgs({ tolerance: 1e-3, maxIterations });
  };
  const longest = Math.max(LONG_DESCENT.leastIterations, LONG_DESCENT.work / iterationWork);
  const [brief, long] = [ITERATIONS.brief, Math.min(ITERATIONS.long, longest)].map(descent);
  const cosets: MovePlan = {
    label: 'cosets',
    mutation: { type: 'GroupCodeMutation', options: {} },
    localOptimizer: isDear ? descent(0) : brief,
    opening: 0.3,
    weight: 14,
  };
  // After rounding, this has turned a tenth of the letters of a coarse code, and fewer of a fine one.
  const shake = jitter({ strength: 1.2 * pow(sin(Math.PI / rootCount), 1.5) });
  const others: MovePlan[] = [
    { label: 'restart', mutation: RESTART, localOptimizer: long, opening: 1 },
    { label: 'jitter', mutation: shake, localOptimizer: long },
    ...(reordering ? [] : [{ label: 'swap', mutation: SWAP, localOptimizer: brief }]),
  ];
  // Groups spread words well, which is not what every energy is after.
  const onlyGroups = grouped && isDear && (isCoherence(energy) || repulsive);
  const fewChildren = affordable < ITERATIONS.brief;
  return {
    starts: [
      ...givenStarts(request),
      ...(request.constructions ? exactCodes(domain, rootCount) : []),
    ],
    resizing: { weight: 0.5, localOptimizer: long },
    // A search opens with one child of each move, so the copies make that a whole generation.
    moves: onlyGroups
      ? range(DEAR.groups).map(() => cosets)
      : [...(grouped ? [cosets] : []), ...others],
    schedule: {
      populationSize: 1,
      parentCount: 1,
      mutationCount: onlyGroups ? DEAR.groups : fewChildren ? 2 : CHILDREN,
      crossoverCount: 0,
      relaxChildren: true,
      restartAfter: onlyGroups || !descends ? Infinity : PATIENCE,
    },
    parts: { localOptimizer: long, selection: diversity({ diversityRatio: 1e-6 }) },
  };
}

/** One generation, which a count of work limits in place of a budget. */
export function planQuickCodes(request: PlanRequest): CountedPlan {
  const plan = planCodes(request, QUICK_DESCENT_WORK);
  // Each child is scored over all pairs, and there are at least two to choose from.
  const scored = Math.ceil(QUICK_DESCENT_WORK / evaluationCost(request.domain));
  return {
    ...plan,
    moves: plan.moves.map((move) => ({ ...move, opening: undefined })),
    schedule: {
      ...plan.schedule,
      mutationCount: Math.min(plan.schedule.mutationCount, CHILDREN, scored + 1),
    },
    generations: 1,
  };
}

/** The best two with enough words, and a better one to add a few words to. */
function exactCodes(domain: Domain, rootCount: number): StartPlan[] {
  const { dimension, size, geometry } = domain;
  // Random words stay below about this.
  const useful = Math.min(1, 2 * Math.sqrt(log(size + 1) / dimension));
  const all = phaseCodes(domain, rootCount, geometry.signed)
    .filter(({ coherence }) => coherence < useful)
    .sort((a, b) => a.coherence - b.coherence || a.size - b.size);
  const enough = all.filter((one) => one.size >= size).slice(0, 2);
  const isNear = (one: Construction): boolean => one.size < size && one.size >= 0.9 * size;
  return [...enough, ...all.filter(isNear).slice(0, 1)].map((one) =>
    exactStart(one, domain, { promising: isNear(one) }),
  );
}
