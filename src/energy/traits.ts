import { type Domain, freeDomain, pairsOf } from '../constraints/domain.js';
import { rootOfUnity } from '../core/complex.js';
import { type Frame, joinVectors, vectorsOf } from '../core/frame.js';
import type { Invariance } from '../core/invariance.js';
import { ascendingOrder, range } from '../core/lists.js';
import { drawnFrame } from '../core/make-frame.js';
import { createRandom } from '../core/random.js';
import type { Steps } from '../core/steps.js';
import { addScaled, inner, multiply } from '../core/vectors.js';
import { stepsWithWorkspace } from '../kernel/workspace.js';
import type { EnergyFunction } from './energy-function.js';
import { energyInvariance, objectiveOf } from './kernel-energy.js';
import { type Goal, relativeExcess, scoreOf } from './score.js';

const PROBE_SEED = 21_084;

/** What a plan would like to know of an energy, and can only find by trying it. */
export interface Traits {
  /**
   * What it is known to allow, and what leaves it the same at one random frame. That is no proof,
   * so it may choose the moves of a search, but must never turn a result.
   */
  invariance: Invariance;
  /** Roughly the multiplications in a value with its gradient. */
  cost: number;
}

export function* traitsOf({ energy, domain }: Goal): Steps<Traits> {
  const cost = yield* stepsWithWorkspace(function* (workspace) {
    const pairs = pairsOf(workspace, domain);
    const { cost: known } = yield* objectiveOf(energy, pairs, domain.geometry);
    // A user's method is taken to visit all pairs in plain loops, and to have no gradient.
    return known < Infinity ? known : 20 * pairs.length * pairs.cost;
  });
  return { cost, invariance: yield* probedInvariance(energy, domain) };
}

function* probedInvariance(energy: EnergyFunction, space: Domain): Steps<Invariance> {
  const domain = freeDomain(space, space.geometry);
  const known = energyInvariance(energy, domain.geometry);
  if (known.unitary && known.phase) return known;
  const random = createRandom(PROBE_SEED);
  const frame = yield* drawnFrame(domain, random);
  const score = yield* scoreOf(energy, frame, domain);
  function* keeps(moved: Frame): Steps<boolean> {
    const excess = relativeExcess(yield* scoreOf(energy, moved, domain), score);
    // Two frames with no value pass too: behind a barrier, only an exact frame may have one.
    return Math.abs(excess) < 1e-9;
  }
  const changed = (change: (vector: Float64Array, i: number) => void): Frame =>
    joinVectors(
      vectorsOf(frame).map((vector, i) => {
        change((vector = vector.slice()), i);
        return vector;
      }),
    );
  const [mirror] = vectorsOf(yield* drawnFrame({ ...domain, size: 1 }, random));
  const reflected = changed((vector) => {
    const { re, im } = inner(mirror, vector);
    addScaled(vector, -2 * re, -2 * im, mirror);
  });
  const turned = changed((vector, i) => {
    const { re, im } = rootOfUnity(domain.field === 'real' ? (i % 2) / 2 : random.uniform());
    multiply(vector, re, im);
  });
  // One cycle through all the vectors leaves none in its place.
  const order = ascendingOrder(range(frame.size).map(() => random.uniform()));
  const next = ascendingOrder(order).map((place) => order[(place + 1) % frame.size]);
  return {
    unitary: yield* keeps(reflected),
    phase: yield* keeps(turned),
    reordering: yield* keeps(frame.select(next)),
    repulsive: false,
  };
}
