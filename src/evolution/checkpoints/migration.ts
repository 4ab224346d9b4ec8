// Up to version 2, a checkpoint wrote some of its figures in other measures than today's.

import { PAIR_WEIGHTS } from '../../core/hidden.js';
import type { EnergyFunction } from '../../energy/energy-function.js';
import { isCoherence } from '../../energy/kernel-energy.js';
import { outcomeAt } from '../../energy/score.js';
import { medianWeight } from '../../energy/weighted-level.js';
import type { Geometry } from '../../geometry/geometry.js';
import type { Settings } from '../settings.js';
import type { Snapshot } from './checkpoint.js';

/** Turns a figure of such a search into today's. Weighted points were measured as if their median weight were 1. */
export function converter(
  energy: EnergyFunction,
  { geometry, size }: { geometry: Geometry; size: number },
): (value: number) => number {
  const weights = geometry.signed && isCoherence(energy) ? energy[PAIR_WEIGHTS] : undefined;
  const median = weights ? medianWeight(weights, size) : 1;
  return (value) => (median === 1 ? value : (value + 1) / median - median);
}

/** The record of such a search as objectives. */
export function asObjectives(snapshot: Snapshot, settings: Settings): Snapshot {
  const { state, history, descent } = snapshot;
  const converted = converter(settings.energy, settings.domain);
  // The history counted the pairs of two fixed vectors.
  const { energy: whole, objective } = outcomeAt(state.best.frame, settings);
  return {
    ...snapshot,
    state: { ...state, best: { ...state.best, energy: converted(state.best.energy) } },
    history: history.map((value) => converted(value) - (whole - objective)),
    descent: descent.map(converted),
  };
}
