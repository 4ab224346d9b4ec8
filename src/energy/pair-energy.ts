import { checkCallback, checkOptions } from '../core/checks.js';
import { invalid, show } from '../core/errors.js';
import type { Pairs } from '../kernel/pairs.js';
import { DIFFERENCE_STEP, energyFault } from './energy-function.js';
import { KernelEnergy } from './kernel-energy.js';
import type { Objective } from './objective.js';

/** Options of {@link PairEnergy}. */
export interface PairEnergyOptions {
  /** The cost of one pair, finite and increasing as the overlap goes from 0 to 1. */
  weight: (overlap: number) => number;
  /** The derivative of `weight` with respect to the overlap. Estimated if left out. */
  derivative?: (overlap: number) => number;
}

type Curve = (overlap: number) => number;

/** Duplicates are passed as this overlap, so that a weight with a pole at 1 stays finite. */
const ALMOST_ONE = 1 - 1e-12;

/** Σ weight(overlap) over the pairs i < j. All but your own function runs on the kernel. */
export class PairEnergy extends KernelEnergy {
  private readonly weight: Curve;
  private readonly derivative: Curve;

  constructor(options: PairEnergyOptions) {
    super();
    checkOptions('PairEnergy', options, ['weight', 'derivative']);
    if (typeof options.weight !== 'function') throw invalid('weight', 'a function', options.weight);
    checkCallback('derivative', options.derivative);
    this.weight = options.weight;
    this.derivative = options.derivative ?? slopeOf(options.weight);
  }

  /** @internal */
  bindTo(pairs: Pairs): Objective {
    const { workspace, squares: roots, weights } = pairs;
    const { kernel } = workspace;
    return {
      logarithmic: false,
      cost: 10 * pairs.cost,
      evaluate: (x, gradient) => {
        pairs.begin(x, gradient);
        let sum = 0;
        for (let tile = 0; tile < pairs.tiles; tile++) {
          const slots = pairs.overlaps(tile);
          kernel.takeRoots(roots, slots);
          const overlaps = workspace.heap.subarray(roots, roots + slots);
          const slopes =
            gradient === undefined ? undefined : workspace.heap.subarray(weights, weights + slots);
          sum += tabulate(this.weight, this.derivative, overlaps, slopes);
          if (!Number.isFinite(sum)) throw this.fault(overlaps);
          if (gradient === undefined) continue;
          kernel.divideByRoots(weights, roots, slots);
          pairs.accumulate(tile, gradient);
        }
        if (gradient !== undefined) pairs.finish(gradient, 1);
        return sum;
      },
    };
  }

  private fault(overlaps: Float64Array): Error {
    for (const name of ['weight', 'derivative'] as const) {
      const curve = this[name];
      const overlap = overlaps
        .map((x) => Math.min(x, ALMOST_ONE))
        .find((x) => (name === 'weight' ? x >= 0 : x > 0) && !Number.isFinite(curve(x)));
      if (overlap === undefined) continue;
      const found = `got ${show(curve(overlap))} from its ${name} at overlap ${overlap}`;
      return energyFault(this, `${found}; return a finite number`);
    }
    return energyFault(this, 'overflowed in its sum; scale it down');
  }
}

/**
 * Returns the sum of the weights, or NaN if a slope is not finite. With both functions in one loop,
 * the engine can share the work that they have in common.
 */
function tabulate(
  weight: Curve,
  derivative: Curve,
  overlaps: Float64Array,
  slopes?: Float64Array,
): number {
  let sum = 0;
  let slopeSum = 0;
  for (let k = 0; k < overlaps.length; k++) {
    const x = overlaps[k] < ALMOST_ONE ? overlaps[k] : ALMOST_ONE;
    if (x < 0) continue;
    sum += weight(x);
    if (slopes !== undefined && x > 0) slopeSum += slopes[k] = derivative(x);
  }
  return Number.isFinite(slopeSum) ? sum : NaN;
}

/** Central differences that never leave [0, 1). */
function slopeOf(weight: Curve): Curve {
  return (x) => {
    const step = Math.min(DIFFERENCE_STEP, (1 - x) / 100);
    const low = Math.max(0, x - step);
    const high = x + step;
    return (weight(high) - weight(low)) / (high - low);
  };
}
