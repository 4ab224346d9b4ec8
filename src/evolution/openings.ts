// Where only a few descents fit, a search opens with moves in a set order, each in its share of the time.

import type { Steps } from '../core/steps.js';
import { cutoffAbove, select } from './generation.js';
import type { Job } from './jobs/job.js';
import type { Settings } from './settings.js';
import { RAW, type State } from './state.js';
import { succeed } from './succession.js';
import type { Workshop } from './workshop.js';

export function hasOpenings({ generation, best }: State, { moves }: Settings): boolean {
  return (
    generation === 0 &&
    best.refinement === RAW &&
    moves.some(({ opening }) => opening !== undefined)
  );
}

/** A first generation that optimises no parent, and has the openings as its only children. */
export function* openingGeneration(
  state: State,
  settings: Settings,
  workshop: Workshop,
): Steps<State | undefined> {
  const { population: elders, best } = state;
  const parents = select(elders, state, settings, workshop.random);
  const jobs = settings.moves.flatMap((one, move): Job[] => {
    const { mutation, localOptimizer: optimizer, label: source, opening: timeShare, margin } = one;
    if (timeShare === undefined) return [];
    const cutoff = margin === undefined ? undefined : cutoffAbove(best, margin);
    return [{ parents: [best.frame], mutation, optimizer, source, move, timeShare, cutoff }];
  });
  const children = yield* workshop.make(jobs);
  return (
    children &&
    succeed(
      state,
      { elders, parents, jobs, children, trails: workshop.trails },
      settings,
      workshop.random,
    )
  );
}
