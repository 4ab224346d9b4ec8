// Up to version 2, a checkpoint wrote some of its figures in other measures than today's.

import { PAIR_WEIGHTS } from '../../core/hidden.js';
import { outcomeOf } from '../../energy/score.js';
import { isCoherence } from '../../energy/kernel-energy.js';
import { medianWeight } from '../../energy/weighted-level.js';
import type { Settings } from '../settings.js';
import type { Member } from '../state.js';
import type { Snapshot } from './checkpoint.js';

/** The record of such a search as objectives. `best` has been scored afresh. */
export function asObjectives(
  snapshot: Snapshot,
  best: Member,
  { energy, domain }: Settings,
): Pick<Snapshot, 'history' | 'descent'> {
  const weights = domain.geometry.signed && isCoherence(energy) ? energy[PAIR_WEIGHTS] : undefined;
  const median = weights ? medianWeight(weights, domain.size) : 1;
  // Weighted points were measured as if their median weight were 1.
  const converted = (value: number): number =>
    median === 1 ? value : (value + 1) / median - median;
  // The history counted the pairs of two fixed vectors.
  const { energy: whole, objective } = outcomeOf(energy, best, domain);
  return {
    history: snapshot.history.map((value) => converted(value) - (whole - objective)),
    descent: snapshot.descent.map(converted),
  };
}
