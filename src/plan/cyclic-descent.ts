// The stages of a descent among cyclic orbits. It may get a dozen iterations, or many thousands.

import type { Domain } from '../constraints/domain.js';
import { log2, pow } from '../core/elementary.js';
import { range, sum } from '../core/lists.js';
import { degreesOfFreedom } from '../geometry/geometry.js';
import type { DescentPlan, Stage } from './stages.js';
import { weighOrder } from './orders.js';
import { firstPower } from './recipe.js';

/** With fewer iterations a descent does not pay for its passes. Past the most it has converged. */
const ITERATIONS = { fewest: 8, most: 30_000 };
/** A descent that goes by the clock may take this many times its planned iterations, on a fast core. */
const CLOCK_SLACK = 10;

/** Powers are in multiples of the usual first one. */
const CLIMB = {
  /** Here the vectors still rearrange, so the power rises slowly and gets the most time. */
  annealing: [1.4, 2.1, 3.2],
  annealingWeight: 1.6,
  /** With fewer vectors than this to a dimension, a tight frame is most of the way, and p = 1 leads there fastest. */
  tightUpTo: 1.5,
  /** Each later stage gets this much of the time of the one before. */
  fading: 0.85,
  /** A stage is worth its start with this many iterations. */
  iterationsPerStage: 24,
  /** The last power is as high as there are iterations, within these bounds. */
  last: { least: 24, most: 1024 },
  /** From this many iterations the hinge ends lower than further powers would. */
  hingeIterations: 1500,
  hinge: 256,
  hingeRoundShare: 0.25,
};

/** None if a descent would not pay. */
export function cyclicIterations(
  domain: Domain,
  order: number,
  work: number,
  paced: boolean,
): number {
  const { iterations } = weighOrder(domain, order, work);
  if (iterations < ITERATIONS.fewest) return 0;
  return Math.min(ITERATIONS.most, (paced ? CLOCK_SLACK : 1) * iterations);
}

/** The same on a smooth energy. It has no list of neighbours, so every iteration is a whole pass. */
export function smoothCyclicIterations(
  domain: Domain,
  order: number,
  work: number,
  paced: boolean,
): number {
  const most = cyclicIterations(domain, order, work, paced);
  return paced ? most : Math.min(most, weighOrder(domain, order, work).passes);
}

export function planCyclicDescent(
  domain: Domain,
  order: number,
  { work, paced, powerFactor }: { work: number; paced: boolean; powerFactor: number },
): DescentPlan {
  const { geometry } = domain;
  const { iterations } = weighOrder(domain, order, work);
  const usual = firstPower(domain);
  const climb = powersFor(iterations).filter(({ factor }) => factor >= powerFactor);
  if (powerFactor === 1 && domain.size < CLIMB.tightUpTo * domain.dimension && !geometry.signed) {
    climb.unshift({ factor: 1 / usual, weight: CLIMB.annealingWeight });
  }
  if (climb.length === 0) climb.push({ factor: powerFactor, weight: 1 });
  let left = sum(climb.map(({ weight }) => weight));
  const stages = climb.flatMap(({ factor, weight }, k): Stage[] => {
    const [p, share] = [factor * usual, Math.min(1, weight / left)];
    left -= weight;
    const power: Stage = {
      method: 'power',
      p,
      exponent: Math.round(p),
      share,
      measured: true,
      thorough: true,
    };
    const hinges = k > 0 && factor >= CLIMB.hinge && iterations >= CLIMB.hingeIterations;
    return hinges
      ? [{ method: 'hinge', p, share: CLIMB.hingeRoundShare, softened: true }, power]
      : [power];
  });
  return {
    stages,
    tolerance: 1e-7,
    maxIterations: cyclicIterations(domain, order, work, paced),
    memory: 8,
    singleMemory: true,
    freedom: degreesOfFreedom(geometry, domain) / order,
    bound: Math.sqrt(geometry.closenessOf(geometry.bound(domain).value)),
    secondOrder: false,
  };
}

/** The fewer the iterations, the fewer and the lower the powers. */
function powersFor(iterations: number): { factor: number; weight: number }[] {
  const last = Math.max(CLIMB.last.least, Math.min(CLIMB.last.most, iterations));
  const room = Math.max(3, Math.floor(iterations / CLIMB.iterationsPerStage));
  const annealing = room >= 10 ? CLIMB.annealing : [CLIMB.annealing[1]];
  const from = annealing[annealing.length - 1];
  const count = Math.min(room - annealing.length, Math.round(log2(last / from)));
  return [
    ...annealing.map((factor) => ({ factor, weight: CLIMB.annealingWeight })),
    ...range(count).map((k) => ({
      factor: from * pow(last / from, (k + 1) / count),
      weight: pow(CLIMB.fading, k),
    })),
  ];
}
