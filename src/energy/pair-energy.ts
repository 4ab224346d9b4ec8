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
          sum += sumOf(this.weight, overlaps);
          if (!Number.isFinite(sum)) throw this.fault('weight', overlaps);
          if (gradient === undefined) continue;
          const slopes = workspace.heap.subarray(weights, weights + slots);
          if (!Number.isFinite(tabulate(this.derivative, overlaps, slopes))) {
            throw this.fault('derivative', overlaps);
          }
          kernel.divideByRoots(weights, roots, slots);
          pairs.accumulate(tile, gradient);
        }
        if (gradient !== undefined) pairs.finish(gradient, 1);
        return sum;
      },
    };
  }

  private fault(name: 'weight' | 'derivative', overlaps: Float64Array): Error {
    const curve = this[name];
    const overlap = overlaps
      .map((x) => Math.min(x, ALMOST_ONE))
      .find((x) => x >= 0 && !Number.isFinite(curve(x)));
    const problem =
      overlap === undefined
        ? `overflowed in the sum of its ${name}; scale it down`
        : `got ${show(curve(overlap))} from its ${name} at overlap ${overlap}; return a finite number`;
    return energyFault(this, problem);
  }
}

function sumOf(curve: Curve, overlaps: Float64Array): number {
  let sum = 0;
  for (let k = 0; k < overlaps.length; k++) {
    const x = overlaps[k];
    if (x >= 0) sum += curve(x < ALMOST_ONE ? x : ALMOST_ONE);
  }
  return sum;
}

/** Returns the sum of what it writes, so that one test finds any value that is not finite. */
function tabulate(curve: Curve, overlaps: Float64Array, out: Float64Array): number {
  let sum = 0;
  for (let k = 0; k < overlaps.length; k++) {
    const x = overlaps[k];
    if (x > 0) sum += out[k] = curve(x < ALMOST_ONE ? x : ALMOST_ONE);
  }
  return sum;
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
