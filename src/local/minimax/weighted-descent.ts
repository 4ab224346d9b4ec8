// A pair with a weight of a million must be orthogonal to a millionth, and its curvature would
// swamp all the others. So weights are capped, the cap rises in rounds, and the pairs that are
// still above it at the end are made orthogonal outright.

import { chartOf, type Domain, pairsOf } from '../../constraints/domain.js';
import { log2, pow, square } from '../../core/elementary.js';
import { dataOf, type Frame } from '../../core/frame.js';
import { ascendingOrder } from '../../core/lists.js';
import { done, mapInSteps, type Steps, unlessOver, unlessOverdue } from '../../core/steps.js';
import { linear } from '../../energy/logarithm.js';
import { forEachWeight, weightRange } from '../../energy/pair-weights.js';
import { logWeightedPowerSum } from '../../energy/power-law.js';
import { levelAt, levelScale, roundingFloor } from '../../energy/weighted-level.js';
import { degreesOfFreedom } from '../../geometry/geometry.js';
import type { PairWeights } from '../../kernel/weighted-pairs.js';
import { stepsWithWorkspace } from '../../kernel/workspace.js';
import type { Descent } from '../ending.js';
import { lbfgs } from '../smooth/gradient-descent.js';

/** Weights within this factor of the least are never capped. */
const MILD_RATIO = 8;
/** A depth is the overlap that a capped pair may keep. The first is this share of a typical one. */
const FIRST_DEPTH = 0.1;
/** A descent from the power p keeps a good start whole, so its first depth is at most this over p. */
const STIFF_DEPTH = 10;
/** Each round is this much deeper: in larger steps the multipliers lose their way. */
const DEEPENING = 4;
/** Rounding spoils a deeper round by more than making its pairs orthogonal costs. */
const LAST_DEPTH = 1e-7;
/** A descent with a tolerance above `FINE_TOLERANCE` only ranks frames, and ends at this depth. */
const COARSE_DEPTH = 1e-4;
const FINE_TOLERANCE = 1e-8;
/** A later round only follows the minimum, and starts as stiff as this power. */
const FOLLOWING_P = 1000;

/** A capped round takes this share of what is left, and none starts on less than the reserve. */
const ROUND_SHARE = 0.5;
const RESERVE = 0.3;

/** One minimax descent. All values are roots of closenesses, times the root of their factor. */
interface Round {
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

interface RoundResult extends Descent {
  lowest: number;
  /** The part of the whole descent's time or iterations that is left, whichever is less. */
  left: number;
}

export type RoundRunner = (frame: Frame, round: Round) => Steps<RoundResult>;

/** `cutoff` is an objective here. */
type Limits = Pick<Round, 'firstP' | 'cutoff'> & { tolerance: number };

/** The weights over the largest, with the least of them above 0, and the cutoff as a level among those. */
interface Relative {
  weights: PairWeights;
  least: number;
  cutoff: number;
}

/** Lowers the largest weight × overlap, and never raises it. */
export function* descendWeighted(
  start: Frame,
  given: PairWeights,
  domain: Domain,
  limits: Limits,
  runRound: RoundRunner,
): Steps<Descent> {
  const relative = yield* unlessOver(relativeWeights(given, domain, limits.cutoff));
  if (!relative) return { frame: start, iterations: 0, stopReason: 'interrupted' };
  return yield* new WeightedDescent(start, domain, { ...limits, ...relative }, runRound).run();
}

function* relativeWeights(
  given: PairWeights,
  { geometry, size, fixed }: Domain,
  cutoff: number,
): Steps<Relative> {
  const range = yield* weightRange(given, size, fixed?.size);
  const most = range.most || 1;
  return {
    weights: (i, j) => shortened(given(i, j) / most),
    least: Math.max(1e-290, shortened((range.leastPositive || 1) / most)),
    cutoff: (yield* levelScale(given, size, geometry)).levelOf(cutoff) / most,
  };
}

class WeightedDescent {
  /** The root of the closeness of a random pair. */
  private readonly typical: number;
  private readonly lastDepth: number;
  private reached: Descent;
  private cap = 1;
  /** The largest capped weight × overlap. */
  private level = 1;
  private left = 1;

  constructor(
    private readonly start: Frame,
    private readonly domain: Domain,
    private readonly limits: Limits & Relative,
    private readonly runRound: RoundRunner,
  ) {
    this.typical = Math.sqrt(domain.geometry.signed ? 0.5 : 1 / domain.dimension);
    this.lastDepth = limits.tolerance > FINE_TOLERANCE ? COARSE_DEPTH : LAST_DEPTH;
    this.reached = { frame: start, iterations: 0, stopReason: 'converged' };
  }

  *run(): Steps<Descent> {
    if (MILD_RATIO * this.limits.least >= 1) {
      yield* this.round(this.limits.firstP);
      return this.reached;
    }
    yield* this.findCap();
    const shallow = { frame: this.reached.frame, cap: this.cap, level: this.level };
    yield* this.raiseCap();
    // A frame is worthless until its capped pairs are parted, so that goes on a little past the budget.
    const frame = yield* unlessOverdue(this.bestParted(shallow));
    return frame
      ? { ...this.reached, frame }
      : { frame: this.start, iterations: 0, stopReason: 'interrupted' };
  }

  private *bestParted(shallow: { frame: Frame; cap: number; level: number }): Steps<Frame> {
    const frames = [this.reached.frame, this.start];
    if (this.reached.stopReason !== 'cutoff') {
      frames.unshift(yield* this.parted(this.reached.frame, this.cap));
      // Deep rounds that run out of iterations end far above the first, which then does better.
      if (shallow.cap < this.cap && (yield* this.levelOf(frames[0])) > 1.1 * shallow.level) {
        frames.push(yield* this.parted(shallow.frame, shallow.cap));
      }
    }
    const distinct = [...new Set(frames)];
    const levels = yield* mapInSteps(distinct, (frame) => this.levelOf(frame));
    return distinct[ascendingOrder(levels)[0]];
  }

  /** Runs rounds until the capped pairs end about one depth apart: the cap then suits the level. */
  private *findCap(): Steps<void> {
    const { firstP } = this.limits;
    const depth = Math.max(
      this.lastDepth,
      Math.min(FIRST_DEPTH * this.typical, STIFF_DEPTH / firstP),
    );
    const lowestCap = MILD_RATIO * this.limits.least;
    // A random frame's own level is far too high, so the first round guesses it from the weights.
    let guess = this.typical * (yield* bulkWeight(this.limits.weights, this.domain));
    while (!this.stopped()) {
      // Pairs within twice the depth have been dealt with, and say nothing of the level.
      const seen =
        (yield* unlessOver(this.levelOf(this.reached.frame, square(2 * depth)))) ?? guess;
      this.level = Math.min(guess, seen);
      this.cap = Math.min(1, Math.max(lowestCap, this.level / depth));
      const expected = this.cap * depth;
      const farBelow = this.cap > lowestCap ? expected / DEEPENING : undefined;
      yield* this.round(firstP, farBelow);
      const tooHigh = farBelow !== undefined && this.level <= farBelow;
      const tooLow = guess < seen && this.cap < 1 && this.level > DEEPENING * expected;
      if (!tooHigh && !tooLow) return;
      guess = Infinity;
    }
  }

  private *raiseCap(): Steps<void> {
    const { lastDepth } = this;
    while (
      this.cap < 1 &&
      this.level > 2 * lastDepth * this.cap &&
      this.left > RESERVE &&
      !this.stopped()
    ) {
      this.cap = Math.min(1, DEEPENING * this.cap, this.level / lastDepth);
      yield* this.round(Math.max(this.limits.firstP, FOLLOWING_P));
    }
  }

  private *round(firstP: number, enough?: number): Steps<void> {
    const { cap } = this;
    const { weights } = this.limits;
    // The minimax is tuned for closenesses of the usual size.
    const unit = Math.max(this.limits.least, Math.min(cap, this.level / this.typical));
    const { frame, iterations, stopReason, lowest, left } = yield* this.runRound(
      this.reached.frame,
      {
        factors: (i, j) => square(Math.min(weights(i, j), cap) / unit),
        firstP,
        cutoff: this.limits.cutoff / unit,
        enough: enough && enough / unit,
        share: cap < 1 ? ROUND_SHARE : 1,
      },
    );
    [this.level, this.left] = [lowest * unit, left];
    this.reached = { frame, iterations: this.reached.iterations + iterations, stopReason };
  }

  /** The frame with the pairs above the cap made orthogonal. */
  private parted(frame: Frame, cap: number): Steps<Frame> {
    if (cap === 1) return done(frame);
    return partPairs(frame, (i, j) => Number(this.limits.weights(i, j) > cap), this.domain);
  }

  private stopped(): boolean {
    return this.reached.stopReason === 'interrupted' || this.reached.stopReason === 'cutoff';
  }

  /** The frame's level with no cap. Pairs with a closeness up to `floor` are left out. */
  private levelOf(frame: Frame, floor = roundingFloor(this.domain.geometry)): Steps<number> {
    const { domain, limits } = this;
    return stepsWithWorkspace((workspace) => {
      const pairs = pairsOf(workspace, domain);
      return levelAt(pairs, pairs.place(dataOf(frame)), limits.weights, floor);
    });
  }
}

/** Within a factor of 2, the largest weight outside the few heaviest pairs, which have room to be orthogonal. */
function* bulkWeight(weights: PairWeights, domain: Domain): Steps<number> {
  const { geometry, size, dimension, fixed } = domain;
  // A count for each power of two from 1 down to the least double, 2⁻¹⁰⁷⁴.
  const counts = new Float64Array(1075);
  yield* forEachWeight(weights, size, fixed?.size ?? 0, (weight) => {
    if (weight > 0) counts[Math.floor(-log2(weight))]++;
  });
  // An opposite pair of points takes a whole point's freedom, and an orthogonal one at most 2.
  let room = degreesOfFreedom(geometry, domain) / (geometry.signed ? 2 * dimension : 4);
  const halvings = counts.findIndex((count) => (room -= count) < 0);
  return halvings < 0 ? 0 : pow(2, -halvings);
}

/** Rounds to 40 bits, so that weights at any scale give the same ratios, and so the same descent. */
function shortened(value: number): number {
  const spread = value * ((1 << 13) + 1);
  return spread - (spread - value);
}

/** Brings the closeness of the chosen pairs to 0. They are nearly there, so little else moves. */
function partPairs(frame: Frame, chosen: PairWeights, domain: Domain): Steps<Frame> {
  return stepsWithWorkspace(function* (workspace) {
    const pairs = pairsOf(workspace, domain);
    const chart = yield* chartOf(pairs, domain, frame);
    const total = linear(yield* logWeightedPowerSum(pairs, 1, 1, chosen, 1), pairs);
    const solver = lbfgs(workspace, chart);
    // Under a penalty, each run gets only part of the way.
    for (let before = Infinity; ;) {
      yield* solver.run(yield* chart.pullBack(total), { maxIterations: 100, tolerance: 1e-16 });
      const left = yield* total.evaluate(yield* chart.settle(chart.parameters));
      if (left <= roundingFloor(domain.geometry) / 100 || !(left < before / 2)) {
        return yield* chart.frame(chart.parameters);
      }
      before = left;
    }
  });
}
