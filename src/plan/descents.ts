// The stages of every minimax descent, as plain data. A descent minimises Σ closenessᵖ for rising
// powers p, and then the largest closeness itself, through a hinge.

import type { Domain } from '../constraints/domain.js';
import { log2, pow } from '../core/elementary.js';
import { PENALIZED } from '../core/hidden.js';
import { logUniform, type Random } from '../core/random.js';
import { degreesOfFreedom } from '../geometry/geometry.js';
import { denseClimb, isDenseDescent } from './dense-descent.js';
import { hasManyVectors, isSmall } from './size.js';
import type { DescentPlan, Stage } from './stages.js';

/** How a descent climbs through the powers. */
interface Climb {
  /** The factor from one power to the next. Small steps end lower, and take longer. */
  growth: number;
  memory: number;
  rounds?: DescentPlan['rounds'];
  /** How many doublings of p the rest is worth, from this p on. With none, nothing is rationed. */
  stagesLeft?: (p: number, powers: Powers) => number;
}

interface Powers {
  firstP: number;
  /** Powers grow ill-conditioned, so from this one on the hinge takes over. */
  hingeP: number;
  /** Up to this p the vectors still rearrange, and end lower if p rises slowly. */
  annealedP?: number;
  tolerance: number;
}

const ANNEALING_GROWTH = 1.5;
/** The hinge gets as much of a rationed descent as this many doublings of p. */
const HINGE_DOUBLINGS = 3;

/** For one of many descents. */
const BRISK: Climb = { growth: 4, memory: 4 };

/**
 * For one that has to tell apart minima within 1e-7. A round that is left half solved has too high an
 * estimate, and a good minimum is then given up.
 */
const FINE: Climb = { growth: 4, memory: 8, rounds: { iterations: 600, stiffP: 32_000 } };
const LEAST_FINE_P = 100;

/** For a descent that may be the only one, and so has to reach its last stage. */
const RATIONED: Climb = {
  growth: 2,
  memory: 8,
  stagesLeft: (p, { hingeP }) => doublings(p, hingeP) + HINGE_DOUBLINGS,
};

function doublings(from: number, to: number): number {
  return Math.max(0, log2(to / from));
}

function climbing(
  climb: Climb,
  powers: Powers,
): Pick<DescentPlan, 'stages' | 'memory' | 'rounds' | 'tolerance'> {
  const { firstP, hingeP, annealedP = 0, tolerance } = powers;
  const { memory, rounds, stagesLeft } = climb;
  const stages: Stage[] = [];
  for (let p = firstP; p < 1 / tolerance || p <= hingeP;) {
    if (p >= hingeP) {
      const share = stagesLeft && 1 / HINGE_DOUBLINGS;
      stages.push({ method: 'hinge', p, share, softened: stagesLeft !== undefined });
    }
    const annealing = p < annealedP;
    const growth = annealing ? ANNEALING_GROWTH : climb.growth;
    stages.push({
      method: 'power',
      p,
      // One more than a power of two is the cheapest to raise to.
      exponent: stagesLeft && !annealing ? pow(2, Math.round(log2(p))) + 1 : Math.round(p),
      share: stagesLeft && log2(growth) / stagesLeft(p, powers),
      measured: true,
    });
    p = p < hingeP ? Math.min(growth * p, hingeP) : growth * p;
  }
  return { stages, memory, rounds, tolerance };
}

/** A descent of all the vectors that may move. With `weighted` pairs, no bound applies. */
export function planDescent(
  domain: Domain,
  request: { firstP: number; tolerance: number; maxIterations: number; weighted: boolean },
  random: Random,
): DescentPlan {
  const { firstP, tolerance, maxIterations, weighted } = request;
  const { geometry, fixed, size, constraint } = domain;
  const resolving = geometry.resolvingPower(domain);
  const annealed = { firstP, tolerance, annealedP: 8 * resolving };
  const freedom = (1 - (fixed?.size ?? 0) / size) * degreesOfFreedom(geometry, domain);
  const planClimb = (): ReturnType<typeof climbing> => {
    if (firstP >= LEAST_FINE_P && tolerance <= 1e-7 && isSmall(domain)) {
      return climbing(FINE, { firstP, tolerance, hingeP: firstP });
    }
    if (isDenseDescent(domain)) return denseClimb(domain, request, freedom);
    if (hasManyVectors(domain)) return climbing(RATIONED, { ...annealed, hingeP: 128 * resolving });
    // Some shapes end lower with an early hinge and some with a late one, so both get their turn.
    const hingeP = Math.min(128, firstP * logUniform(2, 32, random));
    return climbing(BRISK, { ...annealed, hingeP });
  };
  const leastCloseness = weighted || fixed ? 0 : geometry.closenessOf(geometry.bound(domain).value);
  return {
    maxIterations,
    freedom,
    bound: Math.sqrt(leastCloseness),
    secondOrder: !constraint[PENALIZED],
    ...planClimb(),
  };
}

/** A descent of the representatives of some orbits, just far enough to rank their group. */
export function planOrbitDescent(domain: Domain, orbitCount: number, random: Random): DescentPlan {
  const { geometry, size } = domain;
  const resolving = geometry.resolvingPower(domain);
  const firstP = resolving * logUniform(0.75, 6, random);
  const freedom = (2 * degreesOfFreedom(geometry, domain) * orbitCount) / size;
  const many = hasManyVectors(domain);
  const tolerance = many ? 1e-4 : 1e-2;
  return {
    maxIterations: many ? 300 + 2 * freedom : 250,
    freedom,
    bound: 0,
    secondOrder: false,
    ...(many && freedom > 100
      ? climbing(RATIONED, { firstP, tolerance, hingeP: 32 * resolving })
      : climbing(BRISK, { firstP, tolerance, hingeP: 8 * resolving })),
  };
}

/** A descent of one vector that already lies in a hole of a fixed frame. */
export function planHoleDescent(freedom: number): DescentPlan {
  return {
    ...climbing(BRISK, { firstP: 32, hingeP: 32, tolerance: 1e-10 }),
    maxIterations: 2000,
    freedom,
    bound: 0,
    secondOrder: false,
  };
}

/** How the symmetry groups of one child are tried. */
export interface TrialsPlan {
  /** Whether the chart of a group, with its four terms for each entry, is small enough to build. */
  feasible: boolean;
  /** The part of the child's time that the trials get, if they are rationed. The rest is for its release. */
  timeShare?: number;
}

export function planTrials(domain: Domain, mostVectors: number): TrialsPlan {
  const { dimension } = domain;
  return {
    feasible: dimension > 1 && dimension * (mostVectors + dimension) <= 300_000,
    timeShare: hasManyVectors(domain) ? 0.45 : undefined,
  };
}

/** The factor between the iterations at which a traced descent is scored. Each score is a pass over the pairs. */
export function traceSpacing(domain: Domain): number {
  return hasManyVectors(domain) ? 4 : 1.2;
}
