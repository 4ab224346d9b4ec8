// From the members that a generation has made to the state that follows it.

import type { Random } from '../core/random.js';
import { relativeExcess } from '../energy/score.js';
import type { Job } from './jobs/job.js';
import { recordLeads, type Walked } from './leads.js';
import { recordMoves } from './move-mix.js';
import type { Settings } from './settings.js';
import { bestOf, type Member, ranked, RAW, type State } from './state.js';

/** Relaxed frames whose energies are this close are taken for the same minimum. */
const SAME_MINIMUM = 1e-6;

export interface Family {
  /** The population that the parents were selected from. */
  elders: Member[];
  parents: Member[];
  jobs: Job[];
  /** Those of the jobs, in their order, as far as they were done. */
  children: Member[];
  trails: Walked[];
}

export function firstState(members: Member[], { moves }: Settings, random: Random): State {
  // A descent among orbits has not tried to leave their symmetry.
  const population = ranked(members.map((member) => ({ ...member, refinement: RAW })));
  return {
    generation: 0,
    nextSeed: random.nextSeed(),
    population,
    best: population[0],
    stalled: 0,
    populationStalled: 0,
    tries: moves.map(() => 0),
    successes: moves.map(() => 0),
    leads: [],
  };
}

/** The parents and their children are the next population. */
export function succeed(
  state: State,
  family: Family,
  { stopping }: Settings,
  random: Random,
): State {
  const { elders, parents, jobs, children } = family;
  const progressed = (now: Member, before: Member): boolean =>
    relativeExcess(now, before) < -stopping.stallTolerance;
  const best = bestOf([state.best, ...parents, ...children]);
  // Near copies of the best frame would take over a population that has just been restarted.
  const admitted = children.filter((child, k) => !jobs[k].role || progressed(child, state.best));
  const population = ranked([...parents, ...admitted]);
  const restarted = elders !== state.population;
  return {
    generation: state.generation + 1,
    nextSeed: random.nextSeed(),
    population,
    best,
    stalled: progressed(best, state.best) ? 0 : state.stalled + 1,
    populationStalled:
      restarted || progressed(population[0], elders[0]) ? 0 : state.populationStalled + 1,
    leads: recordLeads(state.leads, family.trails, stopping.stallTolerance),
    ...recordMoves(state, moveOutcomes(family, state.best)),
  };
}

/** A move succeeds if its child is a new minimum that beats some parent. */
function moveOutcomes(
  { parents, jobs, children }: Family,
  best: Member,
): { move: number; succeeded: boolean }[] {
  return children.flatMap((child, index) => {
    const { move, role } = jobs[index];
    const excesses = (role === 'elite' ? [best] : parents).map((parent) =>
      relativeExcess(child, parent),
    );
    const succeeded =
      excesses.some((e) => e < 0) && excesses.every((e) => Math.abs(e) > SAME_MINIMUM);
    return move === undefined ? [] : [{ move, succeeded }];
  });
}
