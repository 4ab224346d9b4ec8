// The logarithm of a sum of powers over pairs. Each term is divided by the largest, which keeps
// the sum between 1 and n² whatever the exponent.

import { log, pow } from '../core/elementary.js';
import type { Steps } from '../core/steps.js';
import type { Address } from '../kernel/kernel.js';
import type { Objective } from '../kernel/objective.js';
import type { Pairs, PowerLaw } from '../kernel/pairs.js';
import { sumPowers } from '../kernel/power-sum.js';
import {
  type PairWeights,
  tabulateFactors,
  tabulateRelative,
  WeightedPairs,
} from '../kernel/weighted-pairs.js';

/** Where weights span more than this, the heavy pairs' rounding in single precision drowns the light ones. */
const SINGLE_SPAN = 1e4;

/** factor · (shift + log Σ), of the terms uᵖ or, with a pole, (4(1 − u))⁻ᵖ. */
function logOfSum(pairs: Pairs, law: PowerLaw, factor: number, shift: number): Objective {
  return {
    logarithmic: true,
    cost: pairs.cost,
    noise: pairs.noise * factor * law.exponent,
    evaluate: (x, gradient) => evaluateSum(pairs, law, factor, shift, x, gradient),
  };
}

function* evaluateSum(
  pairs: Pairs,
  law: PowerLaw,
  factor: number,
  shift: number,
  x: Address,
  gradient?: Address,
): Steps<number> {
  const { exponent, pole } = law;
  yield* pairs.begin(x, gradient);
  const { sum, scale } = yield* sumPowers(pairs, law, gradient);
  if (gradient !== undefined) {
    yield* pairs.finish(gradient, sum && (factor * exponent * (pole ? 1 / scale : scale)) / sum);
  }
  return factor * (shift - exponent * log(pole ? 4 * scale : scale) + log(sum));
}

/** factor · log Σ uᵖ, for the closenesses u. */
export function logPowerSum(pairs: Pairs, p: number, factor = 1): Objective {
  return logOfSum(pairs, { exponent: p, pole: false }, factor, 0);
}

/** factor · log Σ (w^power · u)ᵖ, for any weights w. */
export function* logWeightedPowerSum(
  pairs: Pairs,
  p: number,
  factor: number,
  weights: PairWeights | undefined,
  power: number,
): Steps<Objective> {
  if (!weights) return logPowerSum(pairs, p, factor);
  const { factors, factorOf, least, largest } = yield* tabulateRelative(pairs, weights, power);
  const mild = pow(largest / least, power) <= SINGLE_SPAN;
  const law = { exponent: p, pole: false };
  return logOfSum(
    new WeightedPairs(pairs, factors, mild ? factorOf : undefined),
    law,
    factor,
    p * power * log(largest),
  );
}

/** log Σ w·(2√(1 − u))^(−s) */
export function* logRieszSum(pairs: Pairs, s: number, weights?: PairWeights): Steps<Objective> {
  const law = { exponent: s / 2, pole: true };
  if (!weights) return logOfSum(pairs, law, 1, 0);
  const { factors, factorOf, least, largest } = yield* tabulateRelative(pairs, weights);
  let mild = largest / least <= SINGLE_SPAN;
  // A pair of weight 0 may coincide, and must not set the scale. Only double precision can leave it out.
  const signs = yield* tabulateFactors(pairs, (i, j) => {
    const sign = Math.sign(weights(i, j));
    mild &&= sign > 0;
    return sign;
  });
  const counted = new WeightedPairs(pairs, signs, mild ? factorOf : undefined);
  return logOfSum(counted, { ...law, factors }, 1, log(largest));
}
