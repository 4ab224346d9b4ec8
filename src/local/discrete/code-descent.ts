// What any built-in optimiser does among roots of unity, where no gradient can be followed.

import { ConstantModulus } from '../../constraints/constant-modulus.js';
import { admit, type Domain } from '../../constraints/domain.js';
import { afterFixed } from '../../constraints/fixed.js';
import type { Frame } from '../../core/frame.js';
import { ROOTS } from '../../core/hidden.js';
import { done, type Steps, unlessOver } from '../../core/steps.js';
import type { EnergyFunction } from '../../energy/energy-function.js';
import { coherenceWeights, energyInvariance, isCoherence } from '../../energy/kernel-energy.js';
import { weightRange } from '../../energy/pair-weights.js';
import type { Scorer } from '../../energy/score.js';
import { stepsWithWorkspace } from '../../kernel/workspace.js';
import { planCodeDescent } from '../../plan/phases.js';
import type { DescentContext } from '../context.js';
import type { Descent } from '../ending.js';
import { Breakout, type BreakoutProblem } from './breakout.js';
import { Code } from './code.js';
import { Flips } from './flips.js';

/** Beyond this ratio of two weights, the fourth power of it would overflow. */
const MOST_WEIGHT_RATIO = 1e60;

/** The optimiser that was asked for. */
interface Relaxer {
  maxIterations: number;
  descend(context: DescentContext): Steps<Descent>;
}

/** Up to three stages, each from the lowest frame so far: all phases and rounding, the coherence, and the energy itself. */
export function* descendAmongRoots(
  { maxIterations, descend }: Relaxer,
  start: Frame,
  energy: EnergyFunction,
  context: DescentContext,
  scorer: Scorer,
): Steps<Descent> {
  const { domain, random, pace } = context;
  const { fixed, constraint, geometry } = domain;
  const rootCount = constraint[ROOTS]!;
  const plan = planCodeDescent(domain, rootCount, maxIterations);
  const result: Descent = { frame: start, iterations: 0, stopReason: 'converged' };

  function* offer(frame: Frame, iterations: number): Steps<void> {
    result.iterations += iterations;
    if (iterations > 0 && (yield* scorer.excess(frame, result.frame)) <= 0) result.frame = frame;
  }
  /** Runs a search until it or its time ends, and shows its best code on the way. */
  function* follow(
    code: Code,
    search: Breakout | Flips,
    steps: Steps<boolean>,
    share: number,
  ): Steps<void> {
    const time = pace?.slice(share);
    const current = (): Frame => {
      const moving = code.frame(search.best);
      return fixed ? afterFixed(fixed, moving) : moving;
    };
    let next = steps.next();
    while (!next.done) {
      const budget = yield;
      if (budget.check() || time?.remainingMs === 0) break;
      if (context.watch) yield* context.watch(() => done(current()));
      next = steps.next(budget);
    }
    result.stopReason = next.value === true ? 'converged' : 'maxIterations';
    yield* offer(current(), Math.ceil(search.moves / domain.size));
  }
  const codeOfBest = (): Steps<Code | undefined> =>
    unlessOver(Code.of(result.frame, rootCount, fixed?.size ?? 0));

  if (maxIterations === 0) return { ...result, stopReason: 'maxIterations' };
  if (!(yield* unlessOver(scorer.scored(start)))) return { ...result, stopReason: 'interrupted' };
  if (plan.relaxes) {
    const relaxed = yield* descend({
      domain: { ...domain, constraint: new ConstantModulus() },
      cutoff: Infinity,
      random,
      pace: pace?.slice(1 / 2),
    });
    yield* offer(yield* admit(domain, relaxed.frame, random), relaxed.iterations);
  }
  const spread =
    (isCoherence(energy) || energyInvariance(energy, geometry).repulsive) && (yield* codeOfBest());
  if (spread) {
    const search = new Breakout(spread, yield* problemOf(energy, domain), random);
    yield* follow(spread, search, search.run(plan.visits), isCoherence(energy) ? 1 : 1 / 2);
  }
  const code = !isCoherence(energy) && (yield* codeOfBest());
  if (code) {
    yield* stepsWithWorkspace(function* (workspace) {
      const search = yield* Flips.of(workspace, code, result.frame, { energy, domain });
      yield* follow(code, search, search.run(plan), 1);
    });
  }
  return (yield).check() ? { ...result, stopReason: 'interrupted' } : result;
}

function* problemOf(energy: EnergyFunction, domain: Domain): Steps<BreakoutProblem> {
  const { geometry, fixed, size } = domain;
  const { signed } = geometry;
  const weights = coherenceWeights(energy);
  if (!weights) {
    return { signed, floor: fixed ? 0 : geometry.closenessOf(geometry.bound(domain).value) };
  }
  const unit = (yield* weightRange(weights, size, fixed?.size)).leastPositive || 1;
  return {
    signed,
    floor: 0,
    pairWeights: (i, j) => Math.min(MOST_WEIGHT_RATIO, weights(i, j) / unit),
  };
}
