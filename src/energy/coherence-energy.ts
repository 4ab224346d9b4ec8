import { checkOptions } from '../core/checks.js';
import { describeBy, register } from '../core/description.js';
import { BIND_TO, IS_COHERENCE, PAIR_WEIGHTS, TAKES_ANY_PAIRS } from '../core/hidden.js';
import { LINES } from '../geometry/lines.js';
import type { Objective } from '../kernel/objective.js';
import type { Pairs } from '../kernel/pairs.js';
import { WeightedPairs } from '../kernel/weighted-pairs.js';
import { BuiltInEnergy } from './built-in.js';
import { checkedWeights, type PairWeightOptions } from './pair-weights.js';
import { logPowerSum } from './power-law.js';

/**
 * The coherence itself: the largest overlap, or of points the largest cosine. It has corners, where
 * gradient methods stall, so minimise it with {@link MinimaxOptimizer}. Where several overlaps tie,
 * its gradient is their mean.
 */
export class CoherenceEnergy extends BuiltInEnergy {
  static {
    register(this, 'CoherenceEnergy');
  }

  /** @param options - `pairWeights` multiply the overlaps. */
  constructor(options: PairWeightOptions = {}) {
    checkOptions('CoherenceEnergy', options, ['pairWeights']);
    super(options);
    describeBy(this, { pairWeights: this[PAIR_WEIGHTS] });
  }

  /** @internal */
  [BIND_TO](plain: Pairs, geometry = LINES): Objective {
    const weights = checkedWeights(this[PAIR_WEIGHTS], 2);
    const weighted = weights && new WeightedPairs(plain, weights);
    const pairs = weighted ?? plain;
    const steepest = logPowerSum(pairs, 1e12, 1e-12);
    return {
      logarithmic: false,
      cost: pairs.cost,
      evaluate(x, gradient) {
        const u = Math.min(1, pairs.largest(x)) * (weighted?.largestFactor ?? 1);
        if (gradient !== undefined) {
          steepest.evaluate(x, gradient);
          // The derivative of the measure with respect to log u.
          pairs.workspace.scale(gradient, geometry.signed ? 2 * u : Math.sqrt(u) / 2, pairs.length);
        }
        return geometry.measure(u);
      },
    };
  }

  /** @internal */
  override [TAKES_ANY_PAIRS](): boolean {
    return false;
  }

  /** @internal */
  override [IS_COHERENCE](): boolean {
    return true;
  }
}
