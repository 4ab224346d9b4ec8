import { checkCallback, checkFunction, checkOptions } from '../core/checks.js';
import { square } from '../core/elementary.js';
import { show } from '../core/errors.js';
import { type Frame, joinVectors } from '../core/frame.js';
import { BIND_TO, HAND_WRITTEN, INVARIANCE, HAS_REAL_GRADIENT, OPTIONS } from '../core/hidden.js';
import { type Invariance, NOT_INVARIANT } from '../core/invariance.js';
import {
  done,
  forEachByClock,
  forEachIndex,
  runSteps,
  type Steps,
  WORK_PER_PAUSE,
} from '../core/steps.js';
import { DIFFERENCE_STEP, normalizeEach } from '../core/vectors.js';
import type { Address } from '../kernel/kernel.js';
import type { Objective } from '../kernel/objective.js';
import type { Pairs } from '../kernel/pairs.js';
import { energyFault, type EnergyFunction, numericalGradient } from './energy-function.js';
import { KernelEnergy, writeTangent } from './kernel-energy.js';

/** At most, since the cost of the user's function is not known. */
const VECTORS_PER_PAUSE = 32;

/** Options of {@link VectorEnergy}. */
export interface VectorEnergyOptions {
  /** The cost of vector i, given as re, im, re, im, … The array is reused: do not keep or change it. */
  value: (interleaved: Float64Array, i: number) => number;
  /** The derivatives of `value`, in the same layout. Estimated if left out. */
  gradient?: (interleaved: Float64Array, i: number) => ArrayLike<number>;
}

/** Σ value(φᵢ, i) over the vectors: a cost for each on its own, such as its entanglement. */
export class VectorEnergy extends KernelEnergy {
  private readonly [OPTIONS]: VectorEnergyOptions;

  constructor(options: VectorEnergyOptions) {
    super();
    checkOptions('VectorEnergy', options, ['value', 'gradient']);
    checkFunction('value', options.value);
    checkCallback('gradient', options.gradient);
    this[OPTIONS] = { ...options };
  }

  /** @internal */
  [INVARIANCE](): Invariance {
    return NOT_INVARIANT;
  }

  /** @internal */
  override [HAND_WRITTEN](): EnergyFunction[] {
    return this[OPTIONS].gradient ? [this] : [];
  }

  /** @internal */
  override [HAS_REAL_GRADIENT](): boolean {
    return false;
  }

  /** @internal */
  [BIND_TO](pairs: Pairs): Steps<Objective> {
    const width = 2 * pairs.dimension;
    const cost = { ...this[OPTIONS], owner: this };
    const vector = new Float64Array(width);
    const slopes = new Float64Array(width * pairs.size);
    return done({
      logarithmic: false,
      cost: 20 * pairs.size * square(width),
      evaluate: (x, gradient) => sumOverVectors(cost, pairs, vector, slopes, x, gradient),
    });
  }
}

/** The user's functions, and the energy that a fault in them is blamed on. */
type Cost = VectorEnergyOptions & { owner: EnergyFunction };

function* sumOverVectors(
  cost: Cost,
  pairs: Pairs,
  vector: Float64Array,
  slopes: Float64Array,
  x: Address,
  gradient?: Address,
): Steps<number> {
  const { size, held, complex } = pairs;
  const work = Math.max(20 * square(vector.length), WORK_PER_PAUSE / VECTORS_PER_PAUSE);
  let sum = 0;
  const visit = (i: number): void => {
    pairs.readVector(x, i, vector);
    normalizeEach(vector, vector.length);
    if (gradient !== undefined && i >= held) differentiate(cost, vector, i, 2 - complex, slopes);
    sum += valueAt(cost, vector, i);
  };
  // An estimated gradient calls the user's function 4d times for each vector.
  const estimates = gradient !== undefined && !cost.gradient;
  yield* estimates ? forEachByClock(size, visit) : forEachIndex(size, work, visit);
  if (gradient !== undefined) yield* writeTangent(pairs, x, slopes, gradient);
  return sum;
}

function valueAt(cost: Cost, vector: Float64Array, i: number): number {
  const value = cost.value(vector, i);
  if (Number.isFinite(value)) return value;
  throw energyFault(
    cost.owner,
    `got ${show(value)} from its value for vector ${i}; return a finite number`,
  );
}

function differentiate(
  cost: Cost,
  vector: Float64Array,
  i: number,
  stride: number,
  slopes: Float64Array,
): void {
  const { value, gradient } = cost;
  const first = i * vector.length;
  if (gradient) {
    const given = gradient(vector, i);
    if (given?.length !== vector.length || !Array.prototype.every.call(given, Number.isFinite)) {
      throw energyFault(
        cost.owner,
        `must return ${vector.length} finite numbers from its gradient, and did not for vector ${i}`,
      );
    }
    slopes.set(given, first);
    return;
  }
  for (let k = 0; k < vector.length; k += stride) {
    // A step off the sphere is cheaper, and the part along the vector is removed afterwards.
    const entry = vector[k];
    vector[k] = entry + DIFFERENCE_STEP;
    let change = value(vector, i);
    vector[k] = entry - DIFFERENCE_STEP;
    change -= value(vector, i);
    vector[k] = entry;
    if (!Number.isFinite(change)) return differentiateOnSphere(cost, vector, i, slopes);
    slopes[first + k] = change / (2 * DIFFERENCE_STEP);
  }
}

/** For a value that is defined on unit vectors only. */
function differentiateOnSphere(
  cost: Cost,
  vector: Float64Array,
  i: number,
  slopes: Float64Array,
): void {
  const alone = { evaluate: (frame: Frame) => valueAt(cost, frame.toInterleaved(), i) };
  slopes.set(runSteps(numericalGradient(alone, joinVectors([vector]))), i * vector.length);
}
