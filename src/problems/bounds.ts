import type { CoherenceBound } from '../bounds/coherence-bounds.js';
import { type Domain, freeDomain } from '../constraints/domain.js';
import { coordinateRows } from '../core/coordinates.js';
import { square } from '../core/elementary.js';
import { refusal } from '../core/errors.js';
import type { Frame } from '../core/frame.js';
import { sum } from '../core/lists.js';
import { mapResult, type Steps } from '../core/steps.js';
import { squaredNorm, squaredOverlap } from '../core/vectors.js';
import { checkWeightedSize, weightRange } from '../energy/pair-weights.js';
import { coherenceIn } from '../energy/score.js';
import { levelScale } from '../energy/weighted-level.js';
import { LINES } from '../geometry/lines.js';
import { quickBound, strongestBound } from '../geometry/strongest-bound.js';
import type { PairWeights } from '../kernel/weighted-pairs.js';

/** A frame this close to a bound has met it. */
export const BOUND_TOLERANCE = 1e-11;

/** Below this, a weight times the tolerance underflows. */
const SMALLEST_WEIGHT = 1e-290;

/** Products that the bound from fixed vectors may take: about a fifth of a second. */
const MOST_COVERING_WORK = 1e8;

interface PackingBounds {
  /** On the coherence, or the largest cosine, of the whole frame. */
  whole: CoherenceBound;
  /** An objective at or below this is proved optimal. */
  optimal: number;
}

/** What can be proved of the packings of a domain. Constraints only shrink that, so bounds go on holding. */
export interface Prover {
  /** The largest measure among the fixed vectors. */
  amongFixed: number;
  /** From the closed forms. */
  quick: PackingBounds;
  /** With the linear program too, which takes up to a third of a second the first time. */
  strongest(): Steps<PackingBounds>;
}

export function* proverOf(domain: Domain, pairWeights?: PairWeights): Steps<Prover> {
  const { geometry, fixed, size } = domain;
  const objectiveAt = pairWeights
    ? yield* weightedBound(pairWeights, domain)
    : (bound: number): number => bound + BOUND_TOLERANCE;
  const amongFixed = fixed
    ? yield* coherenceIn(fixed, freeDomain({ ...domain, size: fixed.size }, geometry))
    : -Infinity;
  const moving =
    fixed &&
    Math.max(
      geometry.bound({ ...domain, size: Math.max(1, size - fixed.size) }).value,
      geometry === LINES && size > fixed.size ? yield* coveringBound(fixed) : -1,
    );
  const boundsFrom = (free: CoherenceBound): PackingBounds => {
    // The closest pair has a moving vector in it, unless two fixed ones may be that pair.
    const bound = Math.max(
      amongFixed < free.value - BOUND_TOLERANCE ? free.value : -1,
      moving ?? -1,
    );
    const value = Math.max(amongFixed, bound);
    return {
      whole: value > free.value + 1e-14 ? { value, name: 'fixed' } : free,
      optimal: objectiveAt(bound),
    };
  };
  return {
    amongFixed,
    quick: boundsFrom(quickBound(domain, geometry)),
    strongest: () => mapResult(strongestBound(domain, geometry), boundsFrom),
  };
}

/** From a bound on the closest pair to one on the objective. That pair may be the lightest, so only its weight counts. */
function* weightedBound(
  pairWeights: PairWeights,
  { geometry, fixed, size }: Domain,
): Steps<(bound: number) => number> {
  checkWeightedSize(size);
  const { least, leastPositive, most } = yield* weightRange(pairWeights, size, fixed?.size);
  if (most > 0 && most < SMALLEST_WEIGHT) {
    throw refusal(
      `The largest of the pairWeights is ${most}, too small to compute with. Scale them up.`,
    );
  }
  const { objectiveOf } = yield* levelScale(pairWeights, size, geometry);
  return (bound) => {
    const forced = least > 0 ? bound : geometry.measure(0);
    return objectiveOf(leastPositive * Math.sqrt(geometry.closenessOf(forced + BOUND_TOLERANCE)));
  };
}

/** Any line has Σ overlap² ≥ λ with the frame, for the least eigenvalue λ of S. Gershgorin bounds that. */
function* coveringBound(frame: Frame): Steps<number> {
  const { dimension, size } = frame;
  if (size < dimension || square(dimension) * size > MOST_COVERING_WORK) return 0;
  const rows = coordinateRows(frame);
  let margin = Infinity;
  for (let k = 0; k < dimension && margin > 0; k++) {
    const others = sum(rows.map((row) => Math.sqrt(squaredOverlap(rows[k], row))));
    margin = Math.min(margin, 2 * squaredNorm(rows[k]) - others);
    yield;
  }
  return Math.sqrt(Math.max(0, margin) / size);
}
