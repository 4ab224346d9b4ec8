// What holds for the descents of every built-in optimiser.

import type { Frame } from '../core/frame.js';
import {
  DESCEND,
  KEEPS_SYMMETRY,
  LOWERS_COHERENCE,
  OPTIONS,
  PENALIZED,
  ROOTS,
  TAKES_ANY_PAIRS,
} from '../core/hidden.js';
import { type Steps, unlessOver } from '../core/steps.js';
import type { EnergyFunction } from '../energy/energy-function.js';
import {
  energyInvariance,
  hasCorners,
  isCoherence,
  runsOnKernel,
} from '../energy/kernel-energy.js';
import type { Scorer } from '../energy/score.js';
import { LINES } from '../geometry/lines.js';
import type { DescentContext } from './context.js';
import { descendAmongRoots } from './discrete/code-descent.js';
import type { Descent } from './ending.js';
import type { IterationOptions } from './iteration-options.js';
import { isAtCorner } from './smooth/corner.js';
import { roomyFrame, separateDuplicates, trivialFrame } from './start.js';

/** Rounds after which a descent under a penalty is left as it is. */
const MOST_ROUNDS = 60;

/** A method of descent that can pause. */
interface Descender {
  readonly [OPTIONS]: IterationOptions;
  /** Whether it lowers the coherence, whatever energy it is given. */
  readonly [LOWERS_COHERENCE]: boolean;
  /** Whether it moves only the representatives of cyclic orbits. */
  readonly [KEEPS_SYMMETRY]: boolean;
  /** Once the budget is over, it returns what it has. */
  [DESCEND](frame: Frame, energy: EnergyFunction, context: DescentContext): Steps<Descent>;
}

/** Descends from a frame of the domain, and never ends above it. */
export function* descendFrom(
  method: Descender,
  frame: Frame,
  energy: EnergyFunction,
  context: DescentContext,
  scorer: Scorer,
): Steps<Descent> {
  const { domain } = context;
  const optimum = yield* unlessOver(trivialFrame(energy, domain, frame));
  if (optimum) return { frame: optimum, iterations: 0, stopReason: 'converged' };
  if (domain.constraint[ROOTS]) {
    const { maxIterations = 0 } = method[OPTIONS];
    const descend = (relaxed: DescentContext): Steps<Descent> =>
      method[DESCEND](frame, energy, relaxed);
    return yield* descendAmongRoots({ maxIterations, descend }, frame, energy, context, scorer);
  }
  const start = method[KEEPS_SYMMETRY]
    ? frame
    : yield* unlessOver(betterStart(frame, context, scorer));
  // An optimiser of the coherence never raises it, so its end needs no score to be compared with
  // the start. The same goes for an energy that it only reports.
  const vouches =
    method[LOWERS_COHERENCE] && (isCoherence(energy) || energyInvariance(energy, LINES).repulsive);
  const trusted = vouches && start === frame;
  // The start is scored now, so that only the end is left to score once time is up.
  if (!start || !(trusted || (yield* unlessOver(scorer.scored(frame))))) {
    return { frame, iterations: 0, stopReason: 'interrupted' };
  }
  let descent = yield* inRounds(method, start, energy, context, scorer);
  if (descent.stopReason === 'interrupted' && descent.iterations === 0) {
    return { ...descent, frame };
  }
  // Under a penalty, an interrupted descent has no time to go back to its lowest point.
  if (trusted && !(domain.constraint[PENALIZED] && descent.stopReason === 'interrupted')) {
    return descent;
  }
  if (
    start !== frame &&
    descent.stopReason !== 'interrupted' &&
    (yield* scorer.excess(descent.frame, frame)) > 0
  ) {
    descent = yield* inRounds(method, frame, energy, context, scorer);
  }
  const rise = vouches && !isCoherence(energy) ? 0 : yield* scorer.excess(descent.frame, frame);
  if (rise > 0) descent = { ...descent, frame };
  if (descent.stopReason !== 'converged' || method[KEEPS_SYMMETRY]) return descent;
  const smooth = runsOnKernel(energy) && energy[TAKES_ANY_PAIRS]();
  const stuck = method[LOWERS_COHERENCE]
    ? rise > 1e-9
    : !smooth &&
      !hasCorners(energy, domain) &&
      (yield* unlessOver(isAtCorner(descent.frame, energy, domain)));
  return stuck ? { ...descent, stopReason: 'lineSearchFailed' } : descent;
}

/** An orthonormal frame if there is room for one and it is lower; otherwise the frame without duplicates. */
function* betterStart(
  frame: Frame,
  { domain, random }: DescentContext,
  scorer: Scorer,
): Steps<Frame> {
  const roomy = yield* roomyFrame(domain, frame);
  return roomy && (yield* scorer.excess(roomy, frame)) < 0
    ? roomy
    : yield* separateDuplicates(frame, domain, random);
}

/** Each round under a penalty starts from better multipliers. Any other constraint needs only one. */
function* inRounds(
  method: Descender,
  start: Frame,
  energy: EnergyFunction,
  context: DescentContext,
  scorer: Scorer,
): Steps<Descent> {
  let descent = yield* method[DESCEND](start, energy, context);
  // The stages of a minimax descent, or of one on corners, are such rounds already.
  const staged = method[LOWERS_COHERENCE] || hasCorners(energy, context.domain);
  if (!context.domain.constraint[PENALIZED] || staged) return descent;
  for (
    let round = 1;
    descent.stopReason === 'converged' || descent.stopReason === 'lineSearchFailed';
    round++
  ) {
    if (round === MOST_ROUNDS) return { ...descent, stopReason: 'maxIterations' };
    const next = yield* method[DESCEND](descent.frame, energy, context);
    const gained = (yield* scorer.excess(next.frame, descent.frame)) <= -1e-13;
    if (!gained) {
      return next.stopReason === 'interrupted'
        ? { ...descent, stopReason: 'interrupted' }
        : descent;
    }
    descent = { ...next, iterations: descent.iterations + next.iterations };
  }
  return descent;
}
