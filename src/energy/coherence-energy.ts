import { checkOptions } from '../core/checks.js';
import type { Description } from '../core/description.js';
import { BIND_TO, IS_COHERENCE, PAIR_WEIGHTS, TAKES_ANY_PAIRS } from '../core/hidden.js';
import { mapResult, type Steps } from '../core/steps.js';
import type { Geometry } from '../geometry/geometry.js';
import { LINES } from '../geometry/lines.js';
import type { Address } from '../kernel/kernel.js';
import type { Objective } from '../kernel/objective.js';
import type { Pairs } from '../kernel/pairs.js';
import { type PairWeights, tabulateFactors } from '../kernel/weighted-pairs.js';
import { BuiltInEnergy } from './built-in.js';
import { checkedWeights, type PairWeightOptions } from './pair-weights.js';
import { logWeightedPowerSum } from './power-law.js';
import { levelAt, levelScale, roundingFloor } from './weighted-level.js';

/**
 * The coherence itself: the largest overlap, or of points the largest cosine. It has corners, where
 * gradient methods stall, so minimise it with {@link MinimaxOptimizer}. Where several overlaps tie,
 * its gradient is their mean.
 */
export class CoherenceEnergy extends BuiltInEnergy {
  /** @param options - `pairWeights` multiply the overlaps, or of points cos(θ/2). */
  constructor(options: PairWeightOptions = {}) {
    checkOptions('CoherenceEnergy', options, ['pairWeights']);
    super(options);
  }

  /** @internal */
  toJSON(): Description {
    return { type: 'CoherenceEnergy', options: { pairWeights: this[PAIR_WEIGHTS] } };
  }

  /** @internal */
  *[BIND_TO](pairs: Pairs, geometry = LINES): Steps<Objective> {
    const weights = checkedWeights(this[PAIR_WEIGHTS]);
    const { valueAt, lowest } = weights
      ? yield* weighted(pairs, weights, geometry)
      : plain(pairs, geometry);
    let steepest: Objective | undefined;
    function* withGradient(x: Address, gradient: Address): Steps<number> {
      const value = yield* valueAt(x);
      steepest ??= yield* logWeightedPowerSum(pairs, 1e12, 1e-12, weights, 2);
      yield* steepest.evaluate(x, gradient);
      // The derivative of the value with respect to the logarithm of the closeness.
      pairs.workspace.scale(gradient, geometry.signed ? value - lowest : value / 2, pairs.length);
      return value;
    }
    return {
      logarithmic: false,
      cost: pairs.cost,
      evaluate: (x, gradient) => (gradient === undefined ? valueAt(x) : withGradient(x, gradient)),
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

interface Measure {
  valueAt: (x: Address) => Steps<number>;
  /** The value where no pair has any closeness. */
  lowest: number;
}

function plain(pairs: Pairs, geometry: Geometry): Measure {
  return {
    valueAt: (x) =>
      mapResult(pairs.largest(x), (largest) => geometry.measure(Math.min(1, largest))),
    lowest: geometry.measure(0),
  };
}

function* weighted(pairs: Pairs, weights: PairWeights, geometry: Geometry): Steps<Measure> {
  const { objectiveOf } = yield* levelScale(weights, pairs.size, geometry);
  let evaluations = 0;
  let tables: Address[] | undefined;
  function* valueAt(x: Address): Steps<number> {
    // A score needs one value, for which tables do not pay. A descent needs many.
    if (evaluations++ > 0) tables ??= yield* tabulateFactors(pairs, weights);
    return objectiveOf(yield* levelAt(pairs, x, weights, roundingFloor(geometry), tables));
  }
  return { valueAt, lowest: objectiveOf(0) };
}
