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
export { delsarteBound, type DelsarteOptions } from './bounds/delsarte.js';
export { welchBound } from './bounds/welch.js';
export { kernelBackend } from './kernel/backend.js';
export { fromMatrices, type MatrixParts, toMatrices } from './linalg/ml-matrix.js';

export type { GeometryName } from './geometry/geometry.js';
export { ConstantModulus } from './constraints/constant-modulus.js';
export { DiscretePhases } from './constraints/discrete-phases.js';
export { NonNegative } from './constraints/non-negative.js';
export { ProductStates } from './constraints/product-states.js';
export { SparsePattern } from './constraints/sparse-pattern.js';
export { Tight } from './constraints/tight.js';
export type { Constraint } from './constraints/constraint.js';
export type { ConstraintOptions, DomainOptions } from './constraints/domain.js';
export {
  ParametrizedVectors,
  type ParametrizedVectorsOptions,
} from './constraints/parametrized-vectors.js';

export { PFrameEnergy, RieszEnergy, SmoothCoherenceEnergy } from './energy/built-in.js';
export { CoherenceEnergy } from './energy/coherence-energy.js';
export { SumEnergy } from './energy/sum-energy.js';
export { checkGradient, type GradientCheck } from './energy/check-gradient.js';

export { EnergyFunction } from './energy/energy-function.js';
export {
  IndexedPairEnergy,
  type IndexedPairEnergyOptions,
  PairEnergy,
  type PairEnergyOptions,
} from './energy/pair-energy.js';
export type { PairWeightOptions } from './energy/pair-weights.js';
export type { Outcome } from './energy/score.js';
export type { EnergyTerm } from './energy/sum-energy.js';
export { VectorEnergy, type VectorEnergyOptions } from './energy/vector-energy.js';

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

export { AlternatingProjectionOptimizer } from './local/minimax/alternating-projection-optimizer.js';
export { ConjugateGradientOptimizer } from './local/smooth/conjugate-gradient-optimizer.js';
export type { IterationOptions } from './local/iteration-options.js';
export { LbfgsOptimizer, type LbfgsOptions } from './local/smooth/lbfgs-optimizer.js';
export { LocalOptimizer, type LocalResult, type MinimizeOptions } from './local/local-optimizer.js';
export type { LocalStopReason } from './local/ending.js';
export { MinimaxOptimizer, type MinimaxOptions } from './local/minimax/minimax-optimizer.js';
export { NelderMeadOptimizer } from './local/smooth/nelder-mead-optimizer.js';

export { type Analysis, analyze } from './metrics/analyze.js';
export { batchFidelities, nearestClasses } from './metrics/batch.js';
export {
  fidelities,
  type FidelityLoss,
  fidelityLoss,
  mixedFidelities,
  nearestClass,
  type SoftmaxLoss,
  type StatesGradient,
  softmaxLoss,
} from './metrics/classifier.js';
export { recognizeFiducial } from './metrics/fiducial.js';
export {
  analyzeSphericalCode,
  analyzeSubspaces,
  type ClosestPairs,
  type SphericalCodeAnalysis,
  type SubspaceAnalysis,
} from './metrics/spread.js';
export {
  meshNorm,
  type SamplingOptions,
  type SpaceShares,
  spaceShares,
} from './metrics/coverage.js';
export { type DesignOptions, designStrength } from './metrics/designs.js';
export {
  type Angle,
  angleSet,
  coherence,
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

export type { Checkpoint } from './evolution/checkpoints/format.js';
export { CmaEs, type CmaEsOptions } from './evolution/cma-es.js';
export type { ClosableExecutor, Executor, Task } from './evolution/jobs/executor.js';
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
  JitterMutation,
  RestartMutation,
  SwapMutation,
} from './evolution/strategies/mutation.js';
export { PhaseMutation } from './evolution/strategies/phase-mutation.js';
export { RemovalMutation, ResizeMutation } from './evolution/strategies/removal.js';
export {
  DiversitySelection,
  FitnessProportionalSelection,
  RankSelection,
  TournamentSelection,
} from './evolution/strategies/selection.js';
export { SymmetricMutation } from './evolution/strategies/symmetric-mutation.js';
export type { HoleMutationOptions } from './evolution/strategies/mutation.js';
export type { FitnessProportionalOptions } from './evolution/strategies/selection.js';
export type {
  BreedingContext,
  CrossoverStrategy,
  Individual,
  Move,
  MutationStrategy,
  SelectionContext,
  SelectionStrategy,
} from './evolution/strategies/strategy.js';
export type { SymmetricMutationOptions } from './evolution/strategies/symmetric-mutation.js';

export {
  type DesignProgress,
  type DesignResult,
  type DesignSearchOptions,
  findDesign,
} from './problems/find-design.js';
export {
  findMinimum,
  type MinimumOptions,
  type MinimumProgress,
  type MinimumResult,
} from './problems/find-minimum.js';
export {
  findPacking,
  packingRecipe,
  type PackingOptions,
  type PackingProgress,
  type PackingResult,
} from './problems/find-packing.js';
export {
  findReferenceStates,
  type ReferenceSearchOptions,
  type ReferenceStateProgress,
  type ReferenceStateResult,
} from './problems/find-reference-states.js';
export {
  findSphericalCode,
  type SphericalCode,
  type SphericalCodeOptions,
  type SphericalCodeResult,
} from './problems/find-spherical-code.js';
export {
  findSubspacePacking,
  type SubspacePacking,
  type SubspacePackingOptions,
  type SubspacePackingResult,
} from './problems/find-subspace-packing.js';
export type { PackingSearchOptions, PackingSearchResult } from './problems/packing.js';
export type { Provenance } from './problems/provenance.js';
export type { LongSearchOptions } from './problems/problem.js';
export type { SearchCheckpoint } from './problems/search-checkpoint.js';
export { referenceStates } from './problems/reference-states.js';
export { type SicOptions, sicPovm } from './problems/sic-povm.js';
export { solveThomson, type ThomsonOptions, type ThomsonResult } from './problems/solve-thomson.js';
export { sweep, type SweepResult } from './sweep/sweep.js';
export type { SweepOptions, SweepProgress } from './sweep/options.js';
export type { SweepEntry } from './sweep/entry.js';
export type { OnQubits, ReferenceStateOptions } from './problems/states-options.js';
