/**
 * Frames, energies, searches, bounds and measures. Runs unchanged in Node and in browsers.
 * @module orthoframe
 */
export type { Complex, ComplexLike, VectorLike } from './core/complex.js';
export { type ErrorCode, OrthoframeError } from './core/errors.js';
export { Frame, type FrameJson, type GramMatrix, type RandomFrameOptions } from './core/frame.js';
export { createRandom, type Random } from './core/random.js';
export type { Field, FieldOptions, Shape, Space } from './core/shape.js';

export {
  type BoundName,
  bukhCoxBound,
  type CoherenceBound,
  coherenceBound,
  coherenceBounds,
  fejesTothBound,
  levenshteinBound,
  orthoplexBound,
  welchRankinBound,
  xiaZhouGiannakisBound,
} from './bounds/coherence-bounds.js';
export { welchBound } from './bounds/welch.js';
export { kernelBackend } from './kernel/workspace.js';
export { fromMatrices, type MatrixParts, toMatrices } from './linalg/ml-matrix.js';

export { PFrameEnergy, RieszEnergy, SmoothCoherenceEnergy } from './energy/built-in.js';
export { checkGradient, type GradientCheck } from './energy/check-gradient.js';
export { CoherenceEnergy } from './energy/coherence-energy.js';
export { EnergyFunction } from './energy/energy-function.js';
export { PairEnergy, type PairEnergyOptions } from './energy/pair-energy.js';

export {
  conferenceFrame,
  harmonicFrame,
  naimarkComplement,
  paleyFrame,
  simplexFrame,
  singerFrame,
  steinerFrame,
} from './constructions/equiangular.js';
export {
  coxeterToddFrame,
  rootSystemFrame,
  wittingFrame,
} from './constructions/reflection-groups.js';
export { mutuallyUnbiasedBases, singerOrthoplexFrame } from './constructions/unbiased.js';
export { weylHeisenbergOrbit } from './constructions/weyl-heisenberg.js';

export { AlternatingProjectionOptimizer } from './local/alternating-projection-optimizer.js';
export { ConjugateGradientOptimizer } from './local/conjugate-gradient-optimizer.js';
export type { IterationOptions } from './local/iteration-options.js';
export { LbfgsOptimizer, type LbfgsOptions } from './local/lbfgs-optimizer.js';
export {
  LocalOptimizer,
  type LocalResult,
  type LocalStopReason,
  type MinimizeOptions,
} from './local/local-optimizer.js';
export { MinimaxOptimizer, type MinimaxOptions } from './local/minimax-optimizer.js';
export { NelderMeadOptimizer } from './local/nelder-mead-optimizer.js';

export { type Analysis, analyze } from './metrics/analyze.js';
export { fidelities, type FidelityLoss, fidelityLoss, nearestClass } from './metrics/classifier.js';
export {
  meshNorm,
  type SamplingOptions,
  type SpaceShares,
  spaceShares,
} from './metrics/coverage.js';
export {
  type Angle,
  angleSet,
  coherence,
  type DesignOptions,
  designStrength,
  framePotential,
  looseness,
  type ToleranceOptions,
} from './metrics/overlaps.js';
export {
  type MubRecognition,
  type Recognition,
  recognizeDesign,
  recognizeEtf,
  recognizeMubs,
  recognizeSicPovm,
  recognizeTightFrame,
} from './metrics/recognize.js';
export {
  blochCoordinates,
  type ComplexMatrix,
  densityMatrices,
  preparationUnitary,
} from './metrics/states.js';
export {
  canonicalTightFrame,
  type FrameBounds,
  frameBounds,
  povmElements,
} from './metrics/tightness.js';

export type { Checkpoint } from './evolution/checkpoint.js';
export { CmaEs, type CmaEsOptions } from './evolution/cma-es.js';
export type { ClosableExecutor, Executor, Task } from './evolution/executor.js';
export { GeneticAlgorithm } from './evolution/genetic-algorithm.js';
export type {
  AsyncOptions,
  Components,
  GeneticAlgorithmOptions,
  GeneticAlgorithmResult,
  Progress,
  ResumeOptions,
  SearchResult,
  StoppingOptions,
  StopReason,
} from './evolution/options.js';
export { CapCrossover, RotatedCrossover } from './evolution/strategies/crossover.js';
export {
  HoleMutation,
  type HoleMutationOptions,
  JitterMutation,
  PhaseMutation,
  RestartMutation,
} from './evolution/strategies/mutation.js';
export { RemovalMutation, ResizeMutation } from './evolution/strategies/removal.js';
export {
  DiversitySelection,
  type FitnessProportionalOptions,
  FitnessProportionalSelection,
  RankSelection,
  TournamentSelection,
} from './evolution/strategies/selection.js';
export type {
  BreedingContext,
  CrossoverStrategy,
  Individual,
  Move,
  MutationStrategy,
  SelectionContext,
  SelectionStrategy,
} from './evolution/strategy.js';
export {
  SymmetricMutation,
  type SymmetricMutationOptions,
} from './evolution/symmetry/symmetric-mutation.js';

export { type DesignResult, type DesignSearchOptions, findDesign } from './problems/find-design.js';
export {
  findPacking,
  type PackingOptions,
  type PackingProgress,
  type PackingResult,
} from './problems/find-packing.js';
export type { LongSearchOptions, SearchCheckpoint } from './problems/long-search.js';
export { type ReferenceStateOptions, referenceStates } from './problems/reference-states.js';
export { type SicOptions, sicPovm } from './problems/sic-povm.js';
export { solveThomson, type ThomsonOptions, type ThomsonResult } from './problems/solve-thomson.js';
export {
  sweep,
  type SweepOptions,
  type SweepProgress,
  type SweepResult,
} from './problems/sweep.js';
export type { SweepEntry } from './problems/sweep-entry.js';
