import { type Domain, domainInvariance } from '../constraints/domain.js';
import { checkFrame, dataOf, type Frame } from '../core/frame.js';
import {
  BIND_TO,
  HAND_WRITTEN,
  HAS_CORNERS,
  INVARIANCE,
  IS_COHERENCE,
  HAS_REAL_GRADIENT,
  PAIR_WEIGHTS,
  RECORDED,
  RUNS_ON_KERNEL,
  TAKES_ANY_PAIRS,
  TAKES_ORBITS,
  TERMS,
  WITH_MULTIPLICITIES,
} from '../core/hidden.js';
import { commonInvariance, type Invariance, NOT_INVARIANT } from '../core/invariance.js';
import type { Field, Space } from '../core/shape.js';
import { done, runSteps, type Steps } from '../core/steps.js';
import type { Geometry } from '../geometry/geometry.js';
import { DensePairs } from '../kernel/dense-pairs.js';
import type { Address } from '../kernel/kernel.js';
import type { Objective } from '../kernel/objective.js';
import type { Pairs } from '../kernel/pairs.js';
import type { PairWeights } from '../kernel/weighted-pairs.js';
import { runRepeatable } from '../kernel/workspace.js';
import {
  checkedEnergy,
  checkedGradient,
  EnergyFunction,
  numericalGradient,
} from './energy-function.js';
import { linear } from './logarithm.js';

/** An energy that the kernel computes. */
export abstract class KernelEnergy extends EnergyFunction {
  /** @internal */
  abstract [BIND_TO](pairs: Pairs, geometry?: Geometry): Steps<Objective>;

  /** @internal */
  abstract [INVARIANCE](geometry: Geometry): Invariance;

  /**
   * Whether it is a plain sum of powers, which blocked pairs speed up.
   * @internal
   */
  [TAKES_ANY_PAIRS](): boolean {
    return false;
  }

  /**
   * Whether all pairs count alike in it, and it heeds their multiplicities.
   * @internal
   */
  [TAKES_ORBITS](): boolean {
    return false;
  }

  /** @internal */
  [IS_COHERENCE](): boolean {
    return false;
  }

  /**
   * The same sum with each pair counted some number of times, if it can be had.
   * @internal
   */
  [WITH_MULTIPLICITIES](_counts: PairWeights): KernelEnergy | undefined {
    return undefined;
  }

  /**
   * The energies that it adds up.
   * @internal
   */
  [TERMS](): EnergyFunction[] {
    return [];
  }

  /**
   * The parts of it whose derivatives a user wrote.
   * @internal
   */
  [HAND_WRITTEN](space: Space): EnergyFunction[] {
    return this[TERMS]().flatMap((term) => handWrittenParts(term, space));
  }

  /**
   * Whether its objective has corners that can be rounded.
   * @internal
   */
  [HAS_CORNERS](space: Space): boolean {
    return this[TERMS]().some((term) => hasCorners(term, space));
  }

  /**
   * Whether its gradient is real in this real space, because a frame and its conjugate have the same energy.
   * @internal
   */
  [HAS_REAL_GRADIENT](space: Space): boolean {
    return this[TERMS]().every((term) => runsOnKernel(term) && term[HAS_REAL_GRADIENT](space));
  }

  /**
   * Of a formula: text from which a worker can make it again, if there is any.
   * @internal
   */
  [RECORDED](_space: Space): Steps<string | undefined> {
    return done(undefined);
  }

  /**
   * Whether `bindTo` is the whole story, which it is not once a subclass overrides a method.
   * @internal
   */
  [RUNS_ON_KERNEL](): boolean {
    const { evaluate, gradient } = KernelEnergy.prototype;
    return this.evaluate === evaluate && this.gradient === gradient;
  }

  evaluate(frame: Frame): number {
    return atFrame(this, checkFrame(frame), frame.field, false).value;
  }

  /**
   * The analytic gradient, tangent to each vector, in the layout of {@link Frame.toInterleaved}.
   */
  override gradient(frame: Frame): Float64Array {
    checkFrame(frame);
    // A subclass that changes only evaluate() has no use for its parent's gradient.
    const { evaluate, gradient } = KernelEnergy.prototype;
    if (this.evaluate !== evaluate && this.gradient === gradient) {
      return runSteps(numericalGradient(this, frame));
    }
    const isReal = frame.field === 'real' && this[HAS_REAL_GRADIENT](frame);
    return atFrame(this, frame, isReal ? 'real' : 'complex', true).gradient!;
  }
}

/** A formula may have a value at a real frame only as a complex one, as the root of a negative entry has. */
function atFrame(
  energy: KernelEnergy,
  frame: Frame,
  field: Field,
  withGradient: boolean,
): { value: number; gradient?: Float64Array } {
  const { dimension, size } = frame;
  let firstFault: Error | undefined;
  for (const tried of new Set<Field>([field, 'complex'])) {
    const { fault, ...found } = runRepeatable((workspace) =>
      evaluated(
        energy,
        new DensePairs(workspace, { dimension, size, field: tried }),
        frame,
        withGradient,
      ),
    );
    if (!fault) return found;
    firstFault ??= fault;
  }
  throw firstFault!;
}

function* evaluated(
  energy: KernelEnergy,
  pairs: Pairs,
  frame: Frame,
  withGradient: boolean,
): Steps<{ value: number; gradient?: Float64Array; fault?: Error }> {
  const x = pairs.place(dataOf(frame));
  const slopes = withGradient ? pairs.workspace.allocate(pairs.length) : undefined;
  const objective = linear(yield* energy[BIND_TO](pairs), pairs);
  const value = yield* objective.evaluate(x, slopes);
  return {
    value,
    gradient: slopes === undefined ? undefined : pairs.read(slopes),
    fault: objective.fault?.(),
  };
}

interface Weighted {
  readonly [PAIR_WEIGHTS]: PairWeights | undefined;
}

/** Asks the object, not `instanceof`: a worker's energy comes from another copy of the library. */
export function runsOnKernel(energy: EnergyFunction): energy is KernelEnergy {
  return (energy as Partial<KernelEnergy>)[RUNS_ON_KERNEL]?.() === true;
}

export function isCoherence(energy: EnergyFunction): energy is KernelEnergy & Weighted {
  return runsOnKernel(energy) && energy[IS_COHERENCE]();
}

export function takesOrbits(energy: EnergyFunction): boolean {
  return runsOnKernel(energy) && energy[TAKES_ORBITS]();
}

/** A user's own energy is taken to have no invariance that has not been checked. */
export function energyInvariance(energy: EnergyFunction, geometry: Geometry): Invariance {
  return runsOnKernel(energy) ? energy[INVARIANCE](geometry) : NOT_INVARIANT;
}

export function invarianceOf(energy: EnergyFunction, domain: Domain): Invariance {
  return commonInvariance(energyInvariance(energy, domain.geometry), domainInvariance(domain));
}

export function hasCorners(energy: EnergyFunction, space: Space): boolean {
  return runsOnKernel(energy) && energy[HAS_CORNERS](space);
}

export function handWrittenParts(energy: EnergyFunction, space: Space): EnergyFunction[] {
  if (runsOnKernel(energy)) return energy[HAND_WRITTEN](space);
  const inherited = [undefined, EnergyFunction.prototype.gradient, KernelEnergy.prototype.gradient];
  return inherited.includes(energy.gradient) ? [] : [energy];
}

/** The pair weights of the coherence. Any other energy gives none. */
export function coherenceWeights(energy: EnergyFunction): PairWeights | undefined {
  return isCoherence(energy) ? energy[PAIR_WEIGHTS] : undefined;
}

/** Any energy as an objective: on the kernel if it can be, otherwise through its methods. */
export function objectiveOf(
  energy: EnergyFunction,
  pairs: Pairs,
  geometry: Geometry,
): Steps<Objective> {
  if (runsOnKernel(energy)) return energy[BIND_TO](pairs, geometry);
  const hasGradient = handWrittenParts(energy, pairs).length > 0;
  return done({
    logarithmic: false,
    cost: Infinity,
    evaluate: (x, gradient) => evaluateByMethods(energy, hasGradient, pairs, x, gradient),
  });
}

function* evaluateByMethods(
  energy: EnergyFunction,
  hasGradient: boolean,
  pairs: Pairs,
  x: Address,
  gradient?: Address,
): Steps<number> {
  yield;
  const frame = pairs.readFrame(x);
  if (gradient !== undefined) {
    const slopes = hasGradient
      ? checkedGradient(energy, frame)
      : yield* numericalGradient(energy, frame);
    yield* writeTangent(pairs, x, slopes, gradient);
  }
  return checkedEnergy(energy, frame);
}

/** Turns interleaved derivatives with respect to unit vectors into the gradient at `x`. */
export function* writeTangent(
  pairs: Pairs,
  x: Address,
  derivatives: Float64Array,
  gradient: Address,
): Steps<void> {
  yield* pairs.begin(x, gradient);
  pairs.write(derivatives, gradient);
  yield* pairs.finish(gradient, 0.5);
}
