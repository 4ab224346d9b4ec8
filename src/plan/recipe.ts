// What the plans of all searches are made of: described parts, children, and their optimiser.

import type { Domain } from '../constraints/domain.js';
import type { Description } from '../core/description.js';
import { pow } from '../core/elementary.js';
import type { MovePlan, SearchPlan } from './plan.js';
import { evaluationCost, hasManyVectors } from './size.js';

export const RESTART: Description = { type: 'RestartMutation', options: {} };
export const HOLE: Description = { type: 'HoleMutation', options: {} };
export const TURN: Description = { type: 'TurnMutation', options: {} };
export const SWAP: Description = { type: 'SwapMutation', options: {} };

export const jitter = (options: { strength?: number }): Description => ({
  type: 'JitterMutation',
  options,
});
export const removal = (options: { surplus?: number }): Description => ({
  type: 'RemovalMutation',
  options,
});
export const symmetric = (options: {
  trials?: number;
  surplus?: number;
  group?: 'large' | 'weyl-heisenberg';
}): Description => ({ type: 'SymmetricMutation', options });
export const diversity = (options: { diversityRatio: number }): Description => ({
  type: 'DiversitySelection',
  options,
});
export const lbfgs = (options: { tolerance?: number; maxIterations?: number }): Description => ({
  type: 'LbfgsOptimizer',
  options,
});
export const minimax = (options: {
  firstP: number;
  firstPSpread?: number;
  tolerance?: number;
  maxIterations: number;
}): Description => ({ type: 'MinimaxOptimizer', options });

/** Fewer children as they get dearer, so that generations keep ending. `work` is the multiplications of one evaluation of each. */
export function children(
  domain: Domain,
  { most, work = 4.8e6 }: { most: number; work?: number },
): SearchPlan['schedule'] {
  const mutationCount = Math.max(1, Math.min(most, Math.round(work / evaluationCost(domain))));
  const parentCount = Math.ceil(mutationCount / 6);
  return {
    mutationCount,
    parentCount,
    populationSize: parentCount,
    crossoverCount: 0,
    relaxChildren: true,
  };
}

/** The power at which a descent from a random frame starts. */
export function firstPower(domain: Domain): number {
  const { geometry, size } = domain;
  // Among very many vectors, a lower power only makes distant pairs count.
  const spacing = pow(size, 2 / Math.max(1, geometry.tangentDimension(domain)));
  return Math.min(
    1e6,
    Math.max(geometry.resolvingPower(domain), hasManyVectors(domain) ? spacing / 4 : 0),
  );
}

/** The multiples of the usual first power between which a child's is drawn. A low one lets it rearrange, and a high one keeps it whole. */
interface PowerFactors {
  from: number;
  to: number;
}

export const FROM_RANDOM: PowerFactors = { from: 0.6, to: 2 };

/** Optimises a child just far enough to rank it. */
export function screening(
  domain: Domain,
  { from, to, maxIterations = 2500 }: PowerFactors & { maxIterations?: number },
): Description {
  const firstP = Math.max(1, from * firstPower(domain));
  return minimax({ firstP, firstPSpread: to / from, tolerance: 1e-6, maxIterations });
}

/** Multiplications that one polish may take, which limits it only far beyond the tables' sizes. */
const POLISH_WORK = 2e10;

export function polishIterations(domain: Domain, work = POLISH_WORK): number {
  return Math.max(200, Math.min(20_000, Math.ceil(work / evaluationCost(domain))));
}

/** A basin often holds many minima within 1e-6 of each other. Only a descent from a high power tells them apart. */
export function shake({
  strength,
  fromP,
  toP,
}: Record<'strength' | 'fromP' | 'toP', number>): MovePlan {
  return {
    label: 'shake',
    weight: 1,
    elite: true,
    mutation: jitter({ strength }),
    localOptimizer: minimax({
      firstP: fromP,
      firstPSpread: toP / fromP,
      tolerance: 1e-9,
      maxIterations: 6000,
    }),
  };
}

/** A pressure is drawn between these. Charges take none. */
export interface Pressures {
  from?: number;
  to?: number;
}

export interface SoftOptions extends Pressures {
  hops?: number;
  /** Where single precision hands over to a descent in double, which has the tolerance and the iterations. */
  lastPressure?: number;
  tolerance?: number;
  maxIterations?: number;
}

export interface WalkOptions extends Pressures {
  /** Symmetry groups to try; the best gives the child. With 0 the walk has no symmetry. */
  groups?: number;
  /** Only groups that leave about this many orbits at most. */
  mostOrbits?: number;
  /** The length of each walk, in hops of a frame with no symmetry. */
  effort?: number;
  /** With groups, the most vectors to build beyond the size, as a share of it. Below 0, vectors are added later. */
  surplus?: number;
}

export const soft = (options: SoftOptions): Description => ({ type: 'SoftOptimizer', options });
export const walking = (options: WalkOptions): Description => ({ type: 'WalkMutation', options });
