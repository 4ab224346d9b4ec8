// The logarithm of a sum of powers over pairs. Each term is divided by the largest, which keeps
// the sum between 1 and n² whatever the exponent.

import type { Objective } from '../kernel/objective.js';
import type { Pairs, PowerLaw } from '../kernel/pairs.js';
import {
  type PairWeights,
  tabulateFactors,
  tabulateRelative,
  WeightedPairs,
} from '../kernel/weighted-pairs.js';

/** factor · (shift + log Σ), of the terms uᵖ or, with a pole, (4(1 − u))⁻ᵖ. */
function logOfSum(pairs: Pairs, law: PowerLaw, factor: number, shift: number): Objective {
  const { exponent, pole } = law;
  return {
    logarithmic: true,
    cost: pairs.cost,
    noise: pairs.noise * factor * exponent,
    evaluate(x, gradient) {
      pairs.begin(x, gradient);
      const { sum, scale } = pairs.sumPowers(law, gradient);
      if (gradient !== undefined) {
        pairs.finish(gradient, sum && (factor * exponent * (pole ? 1 / scale : scale)) / sum);
      }
      return factor * (shift - exponent * Math.log(pole ? 4 * scale : scale) + Math.log(sum));
    },
  };
}

/** factor · log Σ (w^power · u)ᵖ, for the closenesses u. */
export function logPowerSum(
  pairs: Pairs,
  p: number,
  factor = 1,
  weights?: PairWeights,
  power = 1,
): Objective {
  const law = { exponent: p, pole: false };
  if (!weights) return logOfSum(pairs, law, factor, 0);
  const { factors, largest } = tabulateRelative(pairs, weights, power);
  return logOfSum(new WeightedPairs(pairs, factors), law, factor, p * power * Math.log(largest));
}

/** log Σ w·(2√(1 − u))^(−s) */
export function logRieszSum(pairs: Pairs, s: number, weights?: PairWeights): Objective {
  const law = { exponent: s / 2, pole: true };
  if (!weights) return logOfSum(pairs, law, 1, 0);
  const { factors, largest } = tabulateRelative(pairs, weights);
  // A pair of weight 0 may coincide, and must not set the scale.
  const counted = new WeightedPairs(
    pairs,
    tabulateFactors(pairs, (i, j) => Math.sign(weights(i, j))),
  );
  return logOfSum(counted, { ...law, factors }, 1, Math.log(largest));
}
