// The logarithm of a sum of powers over pairs. Each term is divided by the largest, which keeps
// the sum between 1 and n² whatever the exponent.
import type { Pairs } from '../kernel/pairs.js';
import type { Objective } from './objective.js';

/** Terms below 10⁻²⁴ of the largest are dropped, and the gradient skips their pairs. */
const NEGLIGIBLE = 1e-24;

/** Where 1 − x² is below this, a Riesz term continues along its tangent. */
const SMALLEST_GAP = 1e-14;

interface PowerLaw {
  exponent: number;
  /** The power of the scale in a weight. */
  weightExponent: number;
  /** The factor that brings the base of the closest pair to 1. */
  scaleFor(largestSquare: number): number;
  /** Fills the weights and returns the sum of the scaled terms. */
  weigh(slots: number, scale: number, cut: number): number;
  /** The logarithm of the term whose scaled base is 1. */
  logUnit(scale: number): number;
  /** The derivative of a scaled term with respect to its squared overlap, over its weight. */
  slope(scale: number): number;
}

function logOfSum(pairs: Pairs, law: PowerLaw, factor: number): Objective {
  const { kernel } = pairs.workspace;
  const cut = Math.max(1e-200, NEGLIGIBLE ** (1 / law.exponent));
  return {
    logarithmic: true,
    cost: pairs.cost,
    evaluate(x, gradient) {
      pairs.begin(x, gradient);
      let largest = -1;
      let scale = 1;
      let sum = 0;
      for (let tile = 0; tile < pairs.tiles; tile++) {
        const slots = pairs.overlaps(tile);
        const tileLargest = kernel.maximum(pairs.squares, slots);
        if (tileLargest > largest) {
          const previous = scale;
          scale = law.scaleFor((largest = tileLargest));
          if (sum > 0) {
            sum *= (scale / previous) ** law.exponent;
            const shrink = (scale / previous) ** law.weightExponent;
            if (gradient !== undefined) {
              kernel.combine(gradient, shrink, gradient, 0, gradient, pairs.length);
            }
          }
        }
        sum += law.weigh(slots, scale, cut);
        if (gradient !== undefined) pairs.accumulate(tile, gradient);
      }
      if (sum === 0) return -Infinity;
      if (gradient !== undefined) pairs.finish(gradient, (factor * law.slope(scale)) / sum);
      return factor * (law.logUnit(scale) + Math.log(sum));
    },
  };
}

/** factor · log Σ x^(2p) */
export function logPowerSum(pairs: Pairs, p: number, factor = 1): Objective {
  const { kernel } = pairs.workspace;
  const law: PowerLaw = {
    exponent: p,
    weightExponent: p - 1,
    scaleFor: (largest) => 1 / Math.max(largest, 1e-100),
    weigh: (slots, scale, cut) =>
      kernel.powerWeights(pairs.squares, pairs.weights, slots, scale, p, cut),
    logUnit: (scale) => -p * Math.log(scale),
    slope: (scale) => p * scale,
  };
  return logOfSum(pairs, law, factor);
}

/** log Σ (2√(1−x²))^(−s) */
export function logRieszSum(pairs: Pairs, s: number): Objective {
  const { kernel } = pairs.workspace;
  const exponent = s / 2;
  const law: PowerLaw = {
    exponent,
    weightExponent: exponent + 1,
    scaleFor: (largest) => Math.max(1 - largest, SMALLEST_GAP),
    weigh: (slots, gap, cut) =>
      kernel.rieszWeights(pairs.squares, pairs.weights, slots, gap, exponent, cut),
    logUnit: (gap) => -exponent * Math.log(4 * gap),
    slope: (gap) => exponent / gap,
  };
  return logOfSum(pairs, law, 1);
}
