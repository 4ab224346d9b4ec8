// One generation of the genetic algorithm of arXiv:2504.21084. It changes no state, so one that
// the budget cuts short gives nothing, and can be done again.

import { nameOf } from '../core/description.js';
import { OrthoframeError, show } from '../core/errors.js';
import { range } from '../core/lists.js';
import { pickWeighted, type Random } from '../core/random.js';
import type { Steps } from '../core/steps.js';
import type { Job } from './jobs/job.js';
import { pickLead } from './leads.js';
import { moveWeights } from './move-mix.js';
import { polishJobs } from './polish.js';
import type { Settings } from './settings.js';
import { bestOf, type Member, ranked, RAW, type State } from './state.js';
import { succeed } from './succession.js';
import type { Workshop } from './workshop.js';

/** Room for the error of an optimiser's estimate, when a child has to beat the best frame. */
const ELITE_MARGIN = 5e-4;

export function* nextGeneration(
  state: State,
  settings: Settings,
  workshop: Workshop,
): Steps<State | undefined> {
  const { random } = workshop;
  const elders = yield* eldersOf(state, settings, workshop);
  if (!elders) return undefined;

  const selected = select(elders, state, settings, random);
  const parents = yield* optimise(selected, settings, workshop);
  if (!parents) return undefined;

  const jobs = [
    ...polishJobs(parents, state, settings),
    ...cross(parents, state, settings),
    ...mutate(parents, state, settings, random),
  ];
  const children = yield* workshop.make(jobs);
  return (
    children &&
    succeed(state, { elders, parents, jobs, children, trails: workshop.trails }, settings, random)
  );
}

export function randomJobs(count: number): Job[] {
  return range(count).map(() => ({ parents: [], source: 'random' }));
}

/** The population, or a fresh one if it has stalled for too long. */
function* eldersOf(
  state: State,
  { schedule }: Settings,
  workshop: Workshop,
): Steps<Member[] | undefined> {
  if (state.populationStalled < schedule.restartAfter) return state.population;
  const fresh = yield* workshop.make(randomJobs(schedule.populationSize));
  return fresh && ranked(fresh);
}

export function select(
  population: Member[],
  state: State,
  { selection, schedule }: Settings,
  random: Random,
): Member[] {
  const count = Math.min(schedule.parentCount, population.length);
  const context = { generation: state.generation, stalledGenerations: state.populationStalled };
  const chosen: unknown = selection.select([...population], count, random, context);
  const fault = (problem: string): Error =>
    new OrthoframeError(
      'INVALID_STRATEGY',
      `The selection ${nameOf(selection)} returned ${problem}.`,
    );
  if (!Array.isArray(chosen) || chosen.length !== count) {
    throw fault(`${show(chosen)}, not ${count} parents`);
  }
  return chosen.map((parent: Partial<Member> | undefined, index) => {
    const member = population.find(({ frame }) => frame === parent?.frame);
    if (!member) throw fault(`as parent ${index} something that is not in the population`);
    return member;
  });
}

/** Takes each parent to its local minimum, unless it is there already. */
function* optimise(
  parents: Member[],
  { localOptimizer: optimizer }: Settings,
  workshop: Workshop,
): Steps<Member[] | undefined> {
  const raw = parents.filter(({ refinement }) => refinement === RAW);
  const relaxed = yield* workshop.make(
    raw.map(({ frame, source }) => ({ parents: [frame], optimizer, source })),
  );
  return relaxed && parents.map((parent) => relaxed[raw.indexOf(parent)] ?? parent);
}

function cross(parents: Member[], { generation }: State, settings: Settings): Job[] {
  const { crossover, localOptimizer, schedule } = settings;
  const couples = parents.flatMap((a, i) =>
    parents.filter((_, j) => i !== j).map((b) => [a.frame, b.frame]),
  );
  return range(couples.length && schedule.crossoverCount).map((k) => ({
    parents: couples[(generation * schedule.crossoverCount + k) % couples.length],
    crossover,
    optimizer: schedule.relaxChildren ? localOptimizer : undefined,
    cutoff: cutoffOf(parents),
    source: 'crossover',
  }));
}

function mutate(
  parents: Member[],
  state: State,
  { moves, schedule }: Settings,
  random: Random,
): Job[] {
  const best = bestOf([state.best, ...parents]);
  const weights = moveWeights(moves, state);
  return range(schedule.mutationCount).map((k) => {
    const move = pickWeighted(weights, random);
    const { mutation, localOptimizer, elite, label, follows, margin = ELITE_MARGIN } = moves[move];
    const parent = elite
      ? best
      : parents[(state.generation * schedule.mutationCount + k) % parents.length];
    const lead = follows && pickLead(state.leads, follows, random);
    const basin = lead?.kind === 'basin' ? lead : undefined;
    return {
      parents: [(basin ?? parent).frame],
      mutation,
      lead,
      rival: basin?.score,
      optimizer: schedule.relaxChildren ? localOptimizer : undefined,
      cutoff: elite ? cutoffAbove(best, margin) : cutoffOf(parents),
      source: label,
      move,
      role: elite ? 'elite' : undefined,
    };
  });
}

export function cutoffAbove({ energy }: Member, margin: number): number {
  return energy + margin * Math.abs(energy);
}

/** A child that will not beat the best parent is left unfinished, which makes most of them cheap. */
function cutoffOf(parents: Member[]): number {
  return Math.min(...parents.map(({ energy }) => energy));
}
