import { checkCallback, checkFunction, checkOptions } from '../core/checks.js';
import { show } from '../core/errors.js';
import { BIND_TO, HAND_WRITTEN, INVARIANCE, OPTIONS, TAKES_ORBITS } from '../core/hidden.js';
import { FULLY_INVARIANT, type Invariance, NOT_INVARIANT } from '../core/invariance.js';
import { range } from '../core/lists.js';
import { forEachIndex, type Steps } from '../core/steps.js';
import type { Geometry } from '../geometry/geometry.js';
import { LINES } from '../geometry/lines.js';
import type { Address } from '../kernel/kernel.js';
import type { Objective } from '../kernel/objective.js';
import type { Pairs } from '../kernel/pairs.js';
import { WEIGHTS } from '../kernel/weights.js';
import { energyFault, type EnergyFunction } from './energy-function.js';
import { KernelEnergy } from './kernel-energy.js';

/** Options of {@link PairEnergy}. */
export interface PairEnergyOptions {
  /** The cost of one pair, finite as the overlap goes from 0 to 1. Points pass their cosine. */
  weight: (overlap: number) => number;
  /** The derivative of `weight` with respect to the overlap. Estimated if left out. */
  derivative?: (overlap: number) => number;
}

/** Options of {@link IndexedPairEnergy}. */
export interface IndexedPairEnergyOptions {
  /** The cost of the pair i < j. Points pass their cosine as the overlap. */
  weight: (overlap: number, i: number, j: number) => number;
  /** The derivative of `weight` with respect to the overlap. Estimated if left out. */
  derivative?: (overlap: number, i: number, j: number) => number;
}

type Curve = IndexedPairEnergyOptions['weight'];

/** Duplicates are passed as this overlap, so that a weight with a pole at 1 stays finite. */
const ALMOST_ONE = 1 - 1e-12;
/** So short that the mean of the two sides can stand for the value. */
const STEP = 1 / (1 << 21);
const MONOTONY_SAMPLES = 1024;

/** A sum over pairs of a user's function. All but that function runs on the kernel. */
export abstract class CurveEnergy extends KernelEnergy {
  /** @internal */
  readonly [OPTIONS]: IndexedPairEnergyOptions & { indexed: boolean; rising?: boolean };

  /** @internal */
  constructor(owner: string, options: IndexedPairEnergyOptions, indexed: boolean) {
    super();
    checkOptions(owner, options, ['weight', 'derivative']);
    checkFunction('weight', options.weight);
    checkCallback('derivative', options.derivative);
    const { weight, derivative } = options as PairEnergyOptions;
    // A second parameter of a plain weight may have a default, which an index must not replace.
    this[OPTIONS] = indexed
      ? { ...options, indexed }
      : { weight: (x) => weight(x), derivative: derivative && ((x) => derivative(x)), indexed };
  }

  /** @internal */
  override [HAND_WRITTEN](): EnergyFunction[] {
    return this[OPTIONS].derivative ? [this] : [];
  }

  /** @internal */
  override [TAKES_ORBITS](): boolean {
    return !this[OPTIONS].indexed;
  }

  /** @internal */
  *[BIND_TO](pairs: Pairs, { signed }: Geometry = LINES): Steps<Objective> {
    const unindexed = new Int32Array(2 * pairs.capacity);
    const indices = range(pairs.tiles).map(() => unindexed);
    yield* forEachIndex(this[OPTIONS].indexed ? pairs.tiles : 0, 20 * pairs.capacity, (tile) => {
      const ends = (indices[tile] = unindexed.slice());
      pairs.forEachPair(tile, (slot, i, j) => {
        ends[2 * slot] = i;
        ends[2 * slot + 1] = j;
      });
    });
    return {
      logarithmic: false,
      cost: 10 * pairs.cost,
      evaluate: (x, gradient) => evaluateCurve(this, pairs, indices, signed, x, gradient),
    };
  }
}

function* evaluateCurve(
  energy: CurveEnergy,
  pairs: Pairs,
  indices: Int32Array[],
  signed: boolean,
  x: Address,
  gradient?: Address,
): Steps<number> {
  const { workspace, closeness, weights } = pairs;
  const { kernel } = workspace;
  const roots = workspace.load(WEIGHTS);
  yield* pairs.begin(x, gradient);
  let sum = 0;
  for (let tile = 0; tile < pairs.tiles; tile++) {
    if (tile > 0) yield;
    const slots = yield* pairs.measure(tile);
    if (!signed) roots.takeRoots(closeness, slots);
    const values = workspace.view(closeness, slots);
    const slopes = gradient === undefined ? undefined : workspace.view(weights, slots);
    const counts = pairs.multiplicities?.(tile);
    const times = counts === undefined ? undefined : workspace.view(counts, slots);
    sum += sumCurve(energy[OPTIONS], values, indices[tile], signed, slopes, times);
    if (!Number.isFinite(sum)) throw faultOf(energy, values, indices[tile], signed);
    if (gradient === undefined) continue;
    if (!signed) roots.divideByRoots(weights, closeness, slots);
    if (counts !== undefined) kernel.multiply(weights, weights, counts, slots);
    yield* pairs.accumulate(tile, gradient);
  }
  if (gradient !== undefined) yield* pairs.finish(gradient, signed ? 2 : 1);
  return sum;
}

/**
 * Σ weight(overlap) over the pairs i < j. All but your own function runs on the kernel.
 *
 * @example
 * ```ts
 * import { PairEnergy, simplexFrame } from 'orthoframe';
 *
 * const energy = new PairEnergy({ weight: (overlap) => overlap ** 4 });
 * console.log(energy.evaluate(simplexFrame(2)).toFixed(4)); // 0.1875
 * ```
 */
export class PairEnergy extends CurveEnergy {
  constructor(options: PairEnergyOptions) {
    super('PairEnergy', options, false);
  }

  /** @internal */
  [INVARIANCE]({ signed }: Geometry): Invariance {
    return {
      ...FULLY_INVARIANT,
      repulsive: !signed && (this[OPTIONS].rising ??= neverFalls(this[OPTIONS].weight)),
    };
  }
}

/** Σ weight(overlap, i, j) over the pairs i < j, for pairs that do not all count alike. */
export class IndexedPairEnergy extends CurveEnergy {
  constructor(options: IndexedPairEnergyOptions) {
    super('IndexedPairEnergy', options, true);
  }

  /** @internal */
  [INVARIANCE](): Invariance {
    return { ...NOT_INVARIANT, unitary: true, phase: true };
  }
}

function faultOf(
  energy: CurveEnergy,
  values: Float64Array,
  ends: Int32Array,
  signed: boolean,
): Error {
  const curves = energy[OPTIONS];
  for (const name of ['weight', 'derivative'] as const) {
    for (const [k, value] of values.entries()) {
      if (value < 0 || (value === 0 && name === 'derivative')) continue;
      const [x, i, j] = [argumentOf(value, signed), ends[2 * k], ends[2 * k + 1]];
      const result = curves[name] ? curves[name](x, i, j) : 0;
      if (Number.isFinite(result)) continue;
      const place = `overlap ${x}${curves.indexed ? ` of the pair ${i}, ${j}` : ''}`;
      return energyFault(
        energy,
        `got ${show(result)} from its ${name} at ${place}; return a finite number`,
      );
    }
  }
  return energyFault(energy, 'overflowed in its sum; scale it down');
}

function neverFalls(weight: Curve): boolean {
  const values = range(MONOTONY_SAMPLES + 1).map((k) =>
    weight(argumentOf(k / MONOTONY_SAMPLES, false), 0, 1),
  );
  return values.every((value, k) => Number.isFinite(value) && (k === 0 || value >= values[k - 1]));
}

function argumentOf(value: number, signed: boolean): number {
  const x = signed ? 2 * value - 1 : value;
  return x < ALMOST_ONE ? x : ALMOST_ONE;
}

/**
 * Returns the sum of the weights, or NaN if a slope is not finite. With both functions in one loop,
 * the engine can share the work that they have in common.
 */
function sumCurve(
  { weight, derivative }: IndexedPairEnergyOptions,
  values: Float64Array,
  ends: Int32Array,
  signed: boolean,
  slopes?: Float64Array,
  counts?: Float64Array,
): number {
  const lowest = signed ? -1 : 0;
  let sum = 0;
  let slopeSum = 0;
  for (let k = 0; k < values.length; k++) {
    if (slopes !== undefined) slopes[k] = 0;
    if (values[k] < 0) continue;
    const x = argumentOf(values[k], signed);
    const i = ends[2 * k];
    const j = ends[2 * k + 1];
    const count = counts === undefined ? 1 : counts[k];
    if (slopes === undefined || x === lowest) {
      sum += count * weight(x, i, j);
    } else if (derivative !== undefined) {
      sum += count * weight(x, i, j);
      slopeSum += slopes[k] = derivative(x, i, j);
    } else {
      // Central differences that never leave the range.
      const inside = x - STEP >= lowest && 1 - x > 1e5 * STEP;
      const high = x + (inside ? STEP : Math.min(STEP, (1 - x) / 100));
      const low = Math.max(lowest, 2 * x - high);
      const above = weight(high, i, j);
      const below = weight(low, i, j);
      sum += count * (inside ? (above + below) / 2 : weight(x, i, j));
      slopeSum += slopes[k] = (above - below) / (high - low);
    }
  }
  return Number.isFinite(slopeSum) ? sum : NaN;
}
