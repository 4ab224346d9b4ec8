// A pair with a weight of a million must be orthogonal to a millionth, and its curvature would
// swamp all the others. So weights are capped, the cap rises in rounds, and the pairs that are
// still above it at the end are made orthogonal outright.

import { chartOf, type Domain, pairsOf } from '../../constraints/domain.js';
import { dataOf, type Frame } from '../../core/frame.js';
import { minBy } from '../../core/lists.js';
import { runSteps, type Steps } from '../../core/steps.js';
import { linear } from '../../energy/logarithm.js';
import { weightRange } from '../../energy/pair-weights.js';
import { logPowerSum } from '../../energy/power-law.js';
import { levelMeter, levelScale, roundingFloor } from '../../energy/weighted-level.js';
import type { PairWeights } from '../../kernel/weighted-pairs.js';
import { stepsWithWorkspace, withWorkspace } from '../../kernel/workspace.js';
import { type Descent, isInterrupt } from '../descent.js';
import { isLarge } from '../pair-source.js';
import { Lbfgs } from '../smooth/lbfgs.js';

/** Weights within this factor of the least are never capped. */
const MILD_RATIO = 8;
/** A depth is the overlap that a capped pair may keep. The first is this share of a typical one. */
const FIRST_DEPTH = 0.1;
/** Each round is this much deeper: in larger steps the multipliers lose their way. */
const DEEPENING = 4;
/** Rounding spoils a deeper round by more than making its pairs orthogonal costs. */
const LAST_DEPTH = 1e-7;
/** A descent with a tolerance above `FINE_TOLERANCE` only ranks frames, and ends at this depth. */
const COARSE_DEPTH = 1e-4;
const FINE_TOLERANCE = 1e-8;
/** A later round only follows the minimum, and starts as stiff as this power. */
const FOLLOWING_P = 1000;

/** One minimax descent. All values are roots of closenesses, times the root of their factor. */
export interface Round {
  /** Multiply the closenesses. */
  factors?: PairWeights;
  firstP: number;
  /** Give up once the result is sure to lie above this. */
  cutoff: number;
  /** Stop as soon as this is reached. */
  enough?: number;
  /** The part of the time and the iterations left that it may take. */
  share: number;
}

export type RoundRunner = (frame: Frame, round: Round) => Steps<Descent & { lowest: number }>;

/** Lowers the largest weight × overlap, and never raises it. `cutoff` is an objective. */
export function* descendWeighted(
  start: Frame,
  given: PairWeights,
  domain: Domain,
  options: Pick<Round, 'firstP' | 'cutoff'> & { tolerance: number },
  run: RoundRunner,
): Steps<Descent> {
  const { geometry, size, dimension, fixed } = domain;
  const { leastPositive, most } = weightRange(given, size, fixed?.size);
  if (most === 0) return { frame: start, iterations: 0, stopReason: 'converged' };
  const weights: PairWeights = (i, j) => shortened(given(i, j) / most);
  const least = shortened(leastPositive / most);
  const cutoff = levelScale(given, size, geometry).levelOf(options.cutoff) / most;
  const typical = Math.sqrt(geometry.signed ? 0.5 : 1 / dimension);
  const levelOf = (frame: Frame, floor: number): number =>
    withWorkspace((workspace) => {
      const pairs = pairsOf(workspace, domain);
      return levelMeter(pairs, weights)(pairs.place(dataOf(frame)), floor);
    });

  let descent: Descent = { frame: start, iterations: 0, stopReason: 'converged' };
  let [level, cap] = [Infinity, 1];
  const stopped = (): boolean => isInterrupt(descent.stopReason) || descent.stopReason === 'cutoff';
  function* round(firstP: number, enough: number): Steps<void> {
    // The minimax is tuned for closenesses of the usual size.
    const unit = Math.max(least, Math.min(cap, level / typical));
    const factors: PairWeights = (i, j) => (Math.min(weights(i, j), cap) / unit) ** 2;
    const share = cap < 1 ? 0.6 : 1;
    const limits = { cutoff: cutoff / unit, enough: enough / unit };
    const { lowest, ...next } = yield* run(descent.frame, { factors, firstP, share, ...limits });
    level = lowest * unit;
    descent = { ...next, iterations: descent.iterations + next.iterations };
  }

  // Where the heaviest pairs turn out to fit, lighter ones set the level, and the cap comes down.
  const lastDepth = options.tolerance > FINE_TOLERANCE ? COARSE_DEPTH : LAST_DEPTH;
  const depth = Math.max(lastDepth, Math.min(FIRST_DEPTH * typical, 10 / options.firstP));
  const lowestCap = MILD_RATIO * least;
  for (let enough = Infinity; level <= enough && !stopped();) {
    level = lowestCap < 1 ? levelOf(descent.frame, (2 * depth) ** 2) : 1;
    cap = Math.min(1, Math.max(lowestCap, level / depth));
    enough = cap > lowestCap ? (cap * depth) / 4 : -1;
    yield* round(options.firstP, enough);
  }
  if (lowestCap >= 1) return descent;
  const shallow = { frame: descent.frame, cap, level };
  while (cap < 1 && level > 2 * lastDepth * cap && !stopped()) {
    cap = Math.min(1, DEEPENING * cap, level / lastDepth);
    yield* round(Math.max(options.firstP, FOLLOWING_P), -1);
  }

  // Deep rounds that run out of iterations end far above the first, which is then the better start.
  const floor = roundingFloor(geometry);
  const frames = [descent.frame, start];
  for (const end of descent.stopReason === 'cutoff'
    ? []
    : [{ frame: descent.frame, cap }, shallow]) {
    if (end.cap === 1 || (end === shallow && levelOf(frames[0], floor) < 1.1 * shallow.level))
      continue;
    const parting = partPairs(end.frame, (i, j) => Number(weights(i, j) > end.cap), domain);
    // Without this last step the frame is worthless, so a small one gets it even when time is up.
    frames.unshift(isLarge(domain) ? yield* parting : runSteps(parting));
  }
  return { ...descent, frame: minBy(frames, (frame) => levelOf(frame, floor)) };
}

/** Rounds to 40 bits, so that weights at any scale give the same ratios, and so the same descent. */
function shortened(value: number): number {
  const spread = value * (2 ** 13 + 1);
  return spread - (spread - value);
}

/** Brings the closeness of the chosen pairs to 0. They are nearly there, so little else moves. */
function partPairs(frame: Frame, chosen: PairWeights, domain: Domain): Steps<Frame> {
  return stepsWithWorkspace(function* (workspace) {
    const pairs = pairsOf(workspace, domain);
    const chart = chartOf(pairs, domain, frame);
    const total = linear(logPowerSum(pairs, 1, 1, chosen), pairs);
    const solver = new Lbfgs(workspace, chart.parameters, chart.length);
    // Under a penalty, each run gets only part of the way.
    for (let before = Infinity; ;) {
      const run = yield* solver.run(chart.pullBack(total), {
        maxIterations: 100,
        tolerance: 1e-16,
      });
      const left = total.evaluate(chart.settle(chart.parameters));
      if (
        isInterrupt(run.stopReason) ||
        left <= roundingFloor(domain.geometry) / 100 ||
        !(left < before / 2)
      ) {
        return chart.frame(chart.parameters);
      }
      before = left;
    }
  });
}
