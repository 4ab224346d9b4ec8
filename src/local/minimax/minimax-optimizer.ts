import type { Chart } from '../../constraints/chart.js';
import { chartOf } from '../../constraints/domain.js';
import { checkNumber } from '../../core/checks.js';
import type { Frame } from '../../core/frame.js';
import { DESCEND, LOWERS_COHERENCE, OPTIONS } from '../../core/hidden.js';
import { logUniform } from '../../core/random.js';
import { pauseIfLarge, type Steps, unlessOver } from '../../core/steps.js';
import type { EnergyFunction } from '../../energy/energy-function.js';
import { coherenceWeights, isCoherence } from '../../energy/kernel-energy.js';
import { checkedWeights } from '../../energy/pair-weights.js';
import { coherenceIn } from '../../energy/score.js';
import { planDescent } from '../../plan/descents.js';
import type { DescentPlan } from '../../plan/stages.js';
import type { DescentContext } from '../context.js';
import type { Descent } from '../ending.js';
import { type IterationOptions, resolveIterations } from '../iteration-options.js';
import { SteppedOptimizer } from '../local-optimizer.js';
import { withPairSource } from '../pair-source.js';
import type { Source } from '../source.js';
import { Minimax, type MinimaxControls } from './minimax.js';
import { descendWeighted, type RoundRunner } from './weighted-descent.js';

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
 * with an augmented Lagrangian on the true minimax, by Newton's method where that crawls. Use it
 * with {@link CoherenceEnergy}: another built-in energy is only reported.
 */
export class MinimaxOptimizer extends SteppedOptimizer<Required<MinimaxOptions>> {
  /** @param options - The defaults are 50,000 iterations, and a tolerance of 1e-12 in coherence. */
  constructor(options: MinimaxOptions = {}) {
    const defaults = { maxIterations: 50_000, tolerance: 1e-12 };
    super('MinimaxOptimizer', {
      ...resolveIterations('MinimaxOptimizer', options, defaults, ['firstP', 'firstPSpread']),
      firstP: checkNumber('firstP', options.firstP ?? 8, 1, 1e9),
      firstPSpread: checkNumber('firstPSpread', options.firstPSpread ?? 1, 1, 1e9),
    });
  }

  /** @internal */
  override readonly [LOWERS_COHERENCE] = true;

  /** @internal */
  *[DESCEND](frame: Frame, energy: EnergyFunction, context: DescentContext): Steps<Descent> {
    const options = this[OPTIONS];
    const { domain, random } = context;
    const firstP = logUniform(options.firstP, options.firstP * options.firstPSpread, random);
    // A cutoff is an energy, and says something of the coherence only if that is the energy.
    const cutoff = isCoherence(energy) ? context.cutoff : Infinity;
    const weights = checkedWeights(coherenceWeights(energy));
    const run = roundRunner(options, context);
    if (weights) {
      return yield* descendWeighted(frame, weights, domain, { ...options, firstP, cutoff }, run);
    }
    const round = { firstP, cutoff: Math.sqrt(domain.geometry.closenessOf(cutoff)), share: 1 };
    const { frame: reached, iterations, stopReason } = yield* run(frame, round);
    return { iterations, stopReason, frame: reached };
  }
}

/** Runs the rounds of one descent, which share its iterations and its time. */
function roundRunner(
  { maxIterations, tolerance }: Required<MinimaxOptions>,
  context: DescentContext,
): RoundRunner {
  const { domain, random, crew } = context;
  const pace = context.pace?.slice(1);
  let iterationsLeft = maxIterations;
  return (frame, { factors, firstP, cutoff, enough, share }) =>
    withPairSource(domain, crew, function* (source) {
      // Pairs that are left half weighted do no harm: with no budget, Minimax stops before it measures.
      if (factors) yield* unlessOver(source.weigh(factors));
      const chart = yield* chartOf(source.dense, domain, frame);
      yield* pauseIfLarge(chart.length);
      const request = {
        firstP,
        tolerance,
        maxIterations: Math.ceil(share * iterationsLeft),
        weighted: !!factors,
      };
      const plan = planDescent(domain, request, random);
      const controls = { cutoff, enough, pace: pace?.slice(share), weighted: !!factors };
      const ending = yield* runMinimax(source, chart, plan, controls, context);
      iterationsLeft = Math.max(0, iterationsLeft - ending.iterations);
      const timeLeft = pace && plan.stages.some((stage) => stage.share) ? pace.shareLeft : 1;
      const left = Math.min(timeLeft, iterationsLeft / maxIterations);
      return { ...ending, left };
    });
}

/** Runs the stages of a plan on a chart, and gives the lowest frame that they reach. */
export function* runMinimax(
  source: Source,
  chart: Chart,
  plan: DescentPlan,
  controls: Pick<MinimaxControls, 'cutoff' | 'enough' | 'pace'> & { weighted?: boolean },
  { domain, watch }: DescentContext,
): Steps<Descent & { lowest: number }> {
  const current = (): Steps<Frame> => chart.frame(chart.parameters);
  // Measured as a frame, the last point needs no second pass to be scored.
  let last: { frame: Frame; value: number } | undefined;
  function* measureLast(): Steps<number> {
    const frame = yield* domain.geometry.nearest(yield* current());
    const coherence = yield* coherenceIn(frame, domain);
    last = { frame, value: Math.sqrt(domain.geometry.closenessOf(coherence)) };
    return last.value;
  }
  const minimax = new Minimax(source, chart, plan, {
    cutoff: controls.cutoff,
    enough: controls.enough,
    pace: controls.pace,
    watch: watch && (() => watch(current)),
    measureLast: controls.weighted ? undefined : measureLast,
  });
  const { iterations, stopReason } = yield* minimax.run();
  const { lowest, best } = minimax;
  const frame = last?.value === lowest ? last.frame : yield* chart.frame(best);
  return { iterations, stopReason, frame, lowest };
}
