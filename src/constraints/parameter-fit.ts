// The parameters at which a user's function comes nearest to given vectors.

import { square } from '../core/elementary.js';
import { type Frame, vectorOf, vectorsOf } from '../core/frame.js';
import { leastSquares } from '../core/least-squares.js';
import { ascendingOrder, minBy, range } from '../core/lists.js';
import { parametersOf } from '../core/parameters.js';
import type { Random } from '../core/random.js';
import { mapInSteps, type Steps } from '../core/steps.js';
import { addScaled, DIFFERENCE_STEP, reject, squaredNorm } from '../core/vectors.js';
import type { Setting } from './constraint.js';

/** A child is descended from anyway, so it gets few steps. A start has to come back as it was. */
const CHILD_STEPS = 12;
const START_STEPS = 200;
/** Squared distances: all that rounding leaves, and what a file with six digits may add. */
const EXACT = 1e-28;
const REACHED = 1e-10;
/** A start's vector is sought from the nearest of this many draws. */
const DRAWS = 512;
/** Attempts × parameters for one vector. Each attempt costs more with more, and fails less. */
const MOST_EFFORT = 512;

type Theta = readonly number[];
export type VectorAt = (theta: Theta) => Float64Array;

/** A user's function, which gives unit vectors, and how many numbers it takes. */
export interface Family {
  count: number;
  vectorAt: VectorAt;
}

interface Member {
  theta: Theta;
  vector: Float64Array;
}

interface Fit {
  theta: Theta;
  /** The squared distance that is left. */
  miss: number;
}

export function drawParameters(count: number, random: Random, reach = Math.PI): number[] {
  return range(count).map(() => reach * (2 * random.uniform() - 1));
}

export function slopeAlong(vectorAt: VectorAt, theta: Theta, k: number): Float64Array {
  const [above, below] = [DIFFERENCE_STEP, -DIFFERENCE_STEP].map((step) =>
    vectorAt(theta.map((value, j) => (j === k ? value + step : value))),
  );
  return above.map((entry, j) => (entry - below[j]) / (2 * DIFFERENCE_STEP));
}

/** The parameters for each vector of the frame. Those that time leaves unfitted are drawn. */
export function fitParameters(frame: Frame, family: Family, setting: Setting): Steps<Theta[]> {
  const { geometry, random, relatives, isStart } = setting;
  const { count, vectorAt } = family;
  const known = [frame, ...relatives].flatMap((other) =>
    (parametersOf(other) ?? []).flatMap((theta, i) =>
      theta.length === count ? [{ theta, vector: vectorOf(other, i) }] : [],
    ),
  );
  let draws: Member[] | undefined;
  const mostAttempts = Math.max(4, Math.floor(MOST_EFFORT / count));
  let attempts = mostAttempts;
  return mapInSteps(vectorsOf(frame), function* (target, i) {
    const residualAt: VectorAt = (theta) => {
      const vector = vectorAt(theta);
      if (geometry.signed) addScaled(vector, -1, 0, target);
      else reject(vector, target);
      return vector;
    };
    const farness = ({ vector }: Member): number => -geometry.closeness(vector, target);
    // They may be those of another function.
    const own = parametersOf(frame)?.[i];
    const late = (yield).isOverdue();
    if (own?.length === count && squaredNorm(residualAt(own)) < square(REACHED)) return own;
    if (late) return drawParameters(count, random);
    if (!isStart) {
      const closest = minBy(known, farness);
      const start =
        closest && farness(closest) < -0.8 ? closest.theta : drawParameters(count, random);
      return (yield* approach(residualAt, start, CHILD_STEPS)).theta;
    }
    const members = (draws ??= drawMembers(family, random));
    const starts = ascendingOrder(members.map(farness)).slice(0, attempts || 1);
    let best: Fit = { theta: [], miss: Infinity };
    for (let k = 0; k < starts.length && best.miss > REACHED; k++) {
      const fit = yield* approach(
        residualAt,
        members[starts[k]].theta,
        attempts ? START_STEPS : CHILD_STEPS,
      );
      if (fit.miss < best.miss) best = fit;
    }
    // A frame that lies outside the family would cost every attempt on every vector.
    attempts = best.miss > REACHED ? attempts >> 2 : mostAttempts;
    return best.theta;
  });
}

/** Half lie within ±π, and the rest farther out, where a descent may have gone. */
function drawMembers({ count, vectorAt }: Family, random: Random): Member[] {
  return range(DRAWS).map((k) => {
    const theta = drawParameters(count, random, Math.PI * [1, 2, 1, 4][k % 4]);
    return { theta, vector: vectorAt(theta) };
  });
}

/** Damped Gauss–Newton steps (Levenberg–Marquardt), until they stop paying. */
function* approach(residualAt: VectorAt, start: Theta, steps: number): Steps<Fit> {
  let [theta, residual, damping] = [start, residualAt(start), 0.1];
  let slopes: Float64Array[] | undefined;
  for (let step = 0, failures = 0; step < steps && failures < CHILD_STEPS; step++) {
    const miss = squaredNorm(residual);
    if (miss <= EXACT || (yield).isOverdue()) break;
    slopes ??= theta.map((_, k) => slopeAlong(residualAt, theta, k));
    const change = leastSquares(slopes, residual, damping);
    const trial = theta.map((value, k) => value - change[k]);
    const next = trial.every(Number.isFinite) ? residualAt(trial) : residual;
    const better = squaredNorm(next) < miss;
    if (better) [theta, residual, slopes] = [trial, next, undefined];
    damping *= better ? 0.2 : 8;
    failures = squaredNorm(next) < 0.97 * miss ? 0 : failures + 1;
  }
  return { theta, miss: squaredNorm(residual) };
}
