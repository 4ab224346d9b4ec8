// Which cyclic group serves a shape best for a given amount of work. A larger order makes each
// evaluation cheaper, and leaves the frame less freedom.

import type { Domain } from '../constraints/domain.js';
import { square } from '../core/elementary.js';
import { minBy } from '../core/lists.js';
import { orbitWork } from '../kernel/cyclic-tiles.js';
import { evaluationCost } from './size.js';

/**
 * By what share a descent ends above the best coherence that a search can reach. Its few iterations
 * and its few orbits each add their figure over their number; vectors that are built and dropped add
 * theirs times their share.
 */
const LOSS = {
  iterations: 3,
  orbits: 0.035,
  /** More for each orbit, times the share of frequencies that no plane has. */
  unusedFrequencies: 0.2,
  /** That is twice as much at this tangent dimension. */
  fewDimensions: 25,
  surplus: 0.12,
  /** The same as `orbits` in two to four dimensions, where the best frames are crystals. */
  crystalOrbits: 1.5,
};
/** What a step costs beside its evaluation, in multiplications. */
const STEP_WORK = { fixed: 3e4, perNumber: 70 };
/**
 * Lists of neighbours bring the mean cost of an evaluation down to this share, plus `perFreedom` times
 * tangent dimension over size. With no symmetry they do more, but such a descent needs more steps too.
 */
const LISTED = {
  orbits: { least: 0.04, perFreedom: 150 },
  dense: { least: 0.3, perFreedom: 30 },
};
/** The first steps are so long that each needs a new list. */
const UNLISTED_ITERATIONS = 40;
/** The arrays of a descent with more parameters than this, or of a transform longer than this, would pass 500 MB. */
const MOST_PARAMETERS = 2e6;
const MOST_ORDER = 1 << 19;
/** A frame is measured in full when a search stops or resumes, which may take this much work. */
const MOST_CLOSING_WORK = 2e9;
/** Every order up to this is weighed. Past it, those that just fill a number of orbits up to `MOST_FILLED`. */
const MOST_ENUMERATED = 512;
const MOST_FILLED = 4096;

interface OrderPlan {
  /** 1 for no symmetry. */
  order: number;
  /** Those that fit into the work. */
  iterations: number;
  /** Those that fit with no list of neighbours. */
  passes: number;
  /** Infinite if the descent would take too much memory, or the last pass too long. */
  loss: number;
}

export function isCrystalline(domain: Domain): boolean {
  return domain.geometry.tangentDimension(domain) <= 4;
}

/** The multiplications in one pass over the pairs of a frame of this order. */
export function passWork(domain: Domain, order: number): number {
  const { dimension, size, field } = domain;
  if (order === 1) return evaluationCost(domain) / 2 + 6 * size * size;
  return orbitWork(
    { order, field },
    Math.ceil(size / order),
    dimension * (field === 'real' ? 1 : 2),
  );
}

/** Whether a search that is stopped can still measure a frame that has no symmetry. */
export function measuresAllPairs(domain: Domain): boolean {
  return passWork(domain, 1) <= MOST_CLOSING_WORK;
}

export function weighOrder(domain: Domain, order: number, work: number): OrderPlan {
  const { dimension, size, field, geometry } = domain;
  const count = Math.ceil(size / order);
  const numbers = count * dimension * (field === 'real' ? 1 : 2);
  const { least, perFreedom } = order === 1 ? LISTED.dense : LISTED.orbits;
  const freedom = geometry.tangentDimension(domain);
  const listed = order === 1 && freedom > 20 ? 1 : least + (perFreedom * freedom) / size;
  const [pass, rest] = [passWork(domain, order), STEP_WORK.fixed + STEP_WORK.perNumber * numbers];
  const unlisted = Math.min(UNLISTED_ITERATIONS, work / (pass + rest));
  const iterations =
    unlisted + (work - unlisted * (pass + rest)) / (Math.min(1, listed) * pass + rest);
  const unused = Math.max(0, 1 - dimension / order) * (1 + square(LOSS.fewDimensions / freedom));
  const perOrbit = isCrystalline(domain)
    ? LOSS.crystalOrbits
    : Math.min(LOSS.crystalOrbits, LOSS.orbits + LOSS.unusedFrequencies * unused);
  // Just above the dimension, the Welch bound itself rises steeply with the size.
  const perSurplus = LOSS.surplus + dimension / (2 * Math.max(1, size - dimension));
  const loss =
    LOSS.iterations / iterations +
    (order === 1 ? 0 : perOrbit / count) +
    (perSurplus * (count * order - size)) / size;
  return {
    order,
    iterations: Math.floor(iterations),
    passes: Math.floor(work / (pass + rest)),
    loss: numbers > MOST_PARAMETERS || pass > MOST_CLOSING_WORK ? Infinity : loss,
  };
}

/** The best order from 2 on. */
export function planOrder(domain: Domain, work: number): OrderPlan {
  // With no work at all, every order would be infinitely bad, and the cheapest has to win.
  const plans = candidateOrders(domain).map((order) => weighOrder(domain, order, work + 1));
  return minBy(plans, ({ loss }) => loss);
}

function candidateOrders({ dimension, size, field, geometry }: Domain): number[] {
  const orders = new Set<number>();
  for (let order = 2; order <= Math.min(size, MOST_ENUMERATED); order++) orders.add(order);
  for (let count = 1; count <= MOST_FILLED && size / count > MOST_ENUMERATED; count++) {
    if (count <= 16) orders.add(Math.ceil(size / count));
    if (count <= 64 || count % 8 === 0) orders.add(nextSmooth(Math.ceil(size / count), [2, 3, 5]));
    if (count <= 64) orders.add(nextSmooth(Math.ceil(size / count), [3, 5, 7]));
  }
  // In a plane, half a turn takes every line to itself.
  const onlyOdd = dimension === 2 && field === 'real' && !geometry.signed;
  return [...orders].filter((order) => order <= MOST_ORDER && !(onlyOdd && order % 2 === 0));
}

/** The least product of powers of the primes that is no less than `least`. */
function nextSmooth(least: number, [prime, ...others]: number[]): number {
  let best = Infinity;
  for (let power = 1; ; power *= prime) {
    if (power >= least) return Math.min(best, power);
    if (others.length > 0) best = Math.min(best, power * nextSmooth(least / power, others));
  }
}
