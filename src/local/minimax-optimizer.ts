import { coherenceBound } from '../bounds/coherence-bounds.js';
import { checkNumber } from '../core/checks.js';
import { describeAs } from '../core/description.js';
import { dataOf, type Frame } from '../core/frame.js';
import { logUniform } from '../core/random.js';
import { degreesOfFreedom } from '../core/shape.js';
import type { Steps } from '../core/steps.js';
import type { EnergyFunction } from '../energy/energy-function.js';
import { Pairs } from '../kernel/pairs.js';
import { stepsWithWorkspace } from '../kernel/workspace.js';
import { type IterationOptions, resolveIterations } from './iteration-options.js';
import { type Descent, type DescentContext, SteppedOptimizer } from './local-optimizer.js';
import { Minimax } from './minimax.js';

/** Up to this size the multipliers, one a pair, take at most 80 MB. */
const MOST_VECTORS_WITH_MULTIPLIERS = 2048;

/** Options of {@link MinimaxOptimizer}. */
export interface MinimaxOptions extends IterationOptions {
  /**
   * The first power of the continuation. A low one lets the vectors rearrange; 10,000 or more only
   * polishes them. Default 8.
   */
  firstP?: number;
  /** Draws the first power from `firstP` up to this many times it. Default 1. */
  firstPSpread?: number;
}

/**
 * Lowers the coherence itself, and never raises it. It minimises Σ x^(2p) for rising p and ends
 * with an augmented Lagrangian on the true minimax. Use it with {@link CoherenceEnergy}: the
 * energy is only reported.
 */
export class MinimaxOptimizer extends SteppedOptimizer {
  private readonly options: Required<MinimaxOptions>;

  /** @param options - The defaults are 50,000 iterations, and a tolerance of 1e-12 in coherence. */
  constructor(options: MinimaxOptions = {}) {
    super();
    const defaults = { maxIterations: 50_000, tolerance: 1e-12 };
    this.options = {
      ...resolveIterations('MinimaxOptimizer', options, defaults, ['firstP', 'firstPSpread']),
      firstP: checkNumber('firstP', options.firstP ?? 8, 1, 1e9),
      firstPSpread: checkNumber('firstPSpread', options.firstPSpread ?? 1, 1, 1e9),
    };
    describeAs(this, MinimaxOptimizer, 'MinimaxOptimizer', this.options);
  }

  /** @internal */
  descend(frame: Frame, _energy: EnergyFunction, context: DescentContext): Steps<Descent> {
    const { firstP, firstPSpread, tolerance, maxIterations } = this.options;
    const { space, cutoff, random } = context;
    return stepsWithWorkspace(function* (workspace) {
      const singleTile = space.size <= MOST_VECTORS_WITH_MULTIPLIERS;
      const pairs = new Pairs(workspace, space, { singleTile });
      const minimax = new Minimax(pairs, pairs.place(dataOf(frame)));
      const p = logUniform(firstP, firstP * firstPSpread, random);
      const outcome = yield* minimax.run({
        firstP: p,
        // An early hinge is best for few vectors and a late one for many, so both get their turn.
        hingeP: Math.min(128, p * logUniform(2, 32, random)),
        tolerance,
        maxIterations,
        cutoff,
        freedom: degreesOfFreedom(space),
        floor: coherenceBound(space.dimension, space.size, { field: space.field }).value,
      });
      return { ...outcome, frame: pairs.readFrame(minimax.best) };
    });
  }
}
