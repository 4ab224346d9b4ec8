import { checkOptions } from '../core/checks.js';
import type { Description } from '../core/description.js';
import { BIND_TO, IS_COHERENCE, PAIR_WEIGHTS, TAKES_ANY_PAIRS } from '../core/hidden.js';
import type { Steps } from '../core/steps.js';
import type { Geometry } from '../geometry/geometry.js';
import { LINES } from '../geometry/lines.js';
import type { Address } from '../kernel/kernel.js';
import type { Objective } from '../kernel/objective.js';
import type { Pairs } from '../kernel/pairs.js';
import { type PairWeights, tabulateFactors } from '../kernel/weighted-pairs.js';
import { BuiltInEnergy } from './built-in.js';
import { checkedWeights, type PairWeightOptions } from './pair-weights.js';
import { logWeightedPowerSum } from './power-law.js';
import { levelAt, type LevelScale, levelScale, roundingFloor } from './weighted-level.js';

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
    const scale = weights && (yield* levelScale(weights, pairs.size, geometry));
    return new CoherenceObjective(pairs, geometry, scale && { weights, scale });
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

class CoherenceObjective implements Objective {
  readonly logarithmic = false;
  readonly cost: number;
  private steepest: Objective | undefined;
  private evaluations = 0;
  private tables: Address[] | undefined;

  constructor(
    private readonly pairs: Pairs,
    private readonly geometry: Geometry,
    private readonly weighted?: { weights: PairWeights; scale: LevelScale },
  ) {
    this.cost = pairs.cost;
  }

  *evaluate(x: Address, gradient?: Address): Steps<number> {
    const { pairs, geometry, weighted } = this;
    const value = yield* this.valueAt(x);
    if (gradient === undefined) return value;
    this.steepest ??= yield* logWeightedPowerSum(pairs, 1e12, 1e-12, weighted?.weights, 2);
    yield* this.steepest.evaluate(x, gradient);
    // The derivative of the value with respect to the logarithm of the closeness.
    const lowest = weighted ? weighted.scale.objectiveOf(0) : geometry.measure(0);
    pairs.workspace.scale(gradient, geometry.signed ? value - lowest : value / 2, pairs.length);
    return value;
  }

  private *valueAt(x: Address): Steps<number> {
    const { pairs, geometry, weighted } = this;
    if (!weighted) return geometry.measure(Math.min(1, yield* pairs.largest(x)));
    const { weights, scale } = weighted;
    // A score needs one value, for which tables do not pay. A descent needs many.
    if (this.evaluations++ > 0) this.tables ??= yield* tabulateFactors(pairs, weights);
    return scale.objectiveOf(
      yield* levelAt(pairs, x, weights, roundingFloor(geometry), this.tables),
    );
  }
}
