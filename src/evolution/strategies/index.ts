// The built-in strategies. What is listed here is exported, and known to workers.
export { CapCrossover, RotatedCrossover } from './crossover.js';
export { HoleMutation, JitterMutation, RestartMutation, SwapMutation } from './mutation.js';
export { PhaseMutation } from './phase-mutation.js';
export { RemovalMutation, ResizeMutation } from './removal.js';
export {
  DiversitySelection,
  FitnessProportionalSelection,
  RankSelection,
  TournamentSelection,
} from './selection.js';
export { SymmetricMutation } from './symmetric-mutation.js';
