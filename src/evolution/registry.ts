import type { Description } from '../core/description.js';
import { Frame } from '../core/frame.js';
import { PFrameEnergy, RieszEnergy, SmoothCoherenceEnergy } from '../energy/built-in.js';
import { CoherenceEnergy } from '../energy/coherence-energy.js';
import { LbfgsOptimizer } from '../local/lbfgs-optimizer.js';
import { MinimaxOptimizer } from '../local/minimax-optimizer.js';
import { CapCrossover, RotatedCrossover } from './strategies/crossover.js';
import {
  HoleMutation,
  JitterMutation,
  PhaseMutation,
  RestartMutation,
} from './strategies/mutation.js';
import { RemovalMutation, ResizeMutation } from './strategies/removal.js';
import {
  DiversitySelection,
  FitnessProportionalSelection,
  RankSelection,
  TournamentSelection,
} from './strategies/selection.js';
import { SymmetricMutation } from './symmetry/symmetric-mutation.js';

/** Each constructor checks its own options. */
export type Registry = Record<string, new (options: never) => object>;

/** The optimisers on fmin and ml-matrix are left out, or every bundle would carry both. */
const BUILT_IN: Registry = {
  RieszEnergy,
  PFrameEnergy,
  SmoothCoherenceEnergy,
  CoherenceEnergy,
  LbfgsOptimizer,
  MinimaxOptimizer,
  DiversitySelection,
  TournamentSelection,
  RankSelection,
  FitnessProportionalSelection,
  CapCrossover,
  RotatedCrossover,
  PhaseMutation,
  JitterMutation,
  HoleMutation,
  RestartMutation,
  RemovalMutation,
  SymmetricMutation,
};

/** Rebuilds a built-in component, or gives nothing if the type is not one. */
export function restoreBuiltIn(
  { type, options }: Description,
  more: Registry = {},
): object | undefined {
  if (type === 'ResizeMutation') {
    return new ResizeMutation({ frame: Frame.fromJSON((options as { frame?: unknown }).frame) });
  }
  const registry = { ...BUILT_IN, ...more };
  return Object.hasOwn(registry, type) ? new registry[type](options as never) : undefined;
}
