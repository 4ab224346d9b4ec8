import { type Domain, pairsOf, roomFor } from '../constraints/domain.js';
import type { Orbits } from '../core/cyclic.js';
import { square } from '../core/elementary.js';
import { messageOf, OrthoframeError } from '../core/errors.js';
import { dataOf, type Frame } from '../core/frame.js';
import { BIND_TO, PAIR_WEIGHTS, TAKES_ORBITS } from '../core/hidden.js';
import { parametersOf } from '../core/parameters.js';
import { orbitsOf } from '../core/recognize-orbits.js';
import { pauseIfLarge, done, type Steps } from '../core/steps.js';
import { CyclicPairs } from '../kernel/cyclic-pairs.js';
import { orbitWork } from '../kernel/cyclic-tiles.js';
import type { Pairs } from '../kernel/pairs.js';
import { stepsWithWorkspace } from '../kernel/workspace.js';
import { CoherenceEnergy } from './coherence-energy.js';
import { checkedEnergy, type EnergyFunction } from './energy-function.js';
import { isLongPass, notedMeasure, noteMeasure, notingPairs } from './noted-largest.js';
import { isCoherence, type KernelEnergy, runsOnKernel } from './kernel-energy.js';
import { fromLogarithm } from './logarithm.js';

/** The frame, its unit vectors, and their copies for the sieve. */
const ARRAYS_PER_SCORE = 4;

/** An energy, with its logarithm where that still ranks frames whose energies underflow. */
export interface Score {
  energy: number;
  logEnergy?: number;
}

/** The score of a frame at which a formula has no value. It ranks last, and unlike NaN it can be compared and saved. */
const UNDEFINED = 1e300;

export function isDefined({ energy }: Score): boolean {
  return energy !== UNDEFINED && !Number.isNaN(energy);
}

/** For the best that a search has: gives the energy's own error if even that has no value. */
export function checkDefined(scored: ScoredFrame, energy: EnergyFunction): void {
  if (isDefined(scored)) return;
  let cause: unknown;
  try {
    energy.evaluate(scored.frame);
  } catch (error) {
    cause = error;
  }
  throw new OrthoframeError(
    'INVALID_ENERGY',
    `${cause ? `${messageOf(cause)} It` : 'The energy'} has no value at any frame that was tried. If it has one elsewhere, start from there.`,
    { cause },
  );
}

/** What a search minimises. Pairs of two fixed vectors are left out, or they could hide the rest. */
export function scoreOf(energy: EnergyFunction, frame: Frame, domain: Domain): Steps<Score> {
  if (!runsOnKernel(energy)) return done({ energy: checkedEnergy(energy, frame) });
  const noted =
    isCoherence(energy) && !energy[PAIR_WEIGHTS] ? notedMeasure(frame, domain) : undefined;
  if (noted !== undefined) return done({ energy: noted });
  const { geometry, fixed } = domain;
  return energy[TAKES_ORBITS]() && geometry.rank === 1 && !fixed && isLongPass(domain)
    ? scoreBySymmetry(energy, frame, domain)
    : scoreAllPairs(energy, frame, domain);
}

function scoreAllPairs(energy: KernelEnergy, frame: Frame, domain: Domain): Steps<Score> {
  return stepsWithWorkspace(
    function* (workspace) {
      yield* pauseIfLarge(dataOf(frame).length);
      return yield* scoreOnKernel(energy, frame, notingPairs(workspace, domain, frame), domain);
    },
    roomFor(domain, ARRAYS_PER_SCORE),
  );
}

function* scoreBySymmetry(energy: KernelEnergy, frame: Frame, domain: Domain): Steps<Score> {
  const orbits = yield* orbitsOf(frame);
  if (!orbits || !isCheaperByOrbits(orbits)) return yield* scoreAllPairs(energy, frame, domain);
  const { group, representatives } = orbits;
  const score = yield* stepsWithWorkspace((workspace) => {
    const own = { ...domain, field: group.field };
    const pairs = pairsOf(workspace, own, {}, (...args) => new CyclicPairs(...args, group));
    return scoreOnKernel(energy, representatives, pairs, domain);
  });
  if (isCoherence(energy)) noteMeasure(frame, domain, score.energy);
  return score;
}

/** A transform whose length has a large prime factor may take longer than all pairs. */
function isCheaperByOrbits({ group, representatives, size }: Orbits): boolean {
  const rows = representatives.dimension * (group.field === 'real' ? 1 : 2);
  return orbitWork(group, representatives.size, rows) < (rows + 8) * square(size);
}

function* scoreOnKernel(
  energy: KernelEnergy,
  frame: Frame,
  pairs: Pairs,
  { geometry }: Domain,
): Steps<Score> {
  const objective = yield* energy[BIND_TO](pairs, geometry);
  const x = pairs.place(dataOf(frame));
  yield* pauseIfLarge(pairs.length);
  const value = yield* objective.evaluate(x);
  objective.onScored?.(frame);
  if (objective.fault && Number.isNaN(value)) return { energy: UNDEFINED };
  if (!objective.logarithmic) return { energy: value };
  return value === -Infinity
    ? { energy: 0 }
    : { energy: fromLogarithm(value).energy, logEnergy: value };
}

export interface ScoredFrame extends Score {
  frame: Frame;
}

/** What is minimised, and over which frames. */
export interface Goal {
  domain: Domain;
  energy: EnergyFunction;
}

export function* scoredFrame(frame: Frame, { energy, domain }: Goal): Steps<ScoredFrame> {
  return { frame, ...(yield* scoreOf(energy, frame, domain)) };
}

/** The largest measure of the pairs that a search can change, without weights. */
export function* coherenceIn(frame: Frame, domain: Domain): Steps<number> {
  return (yield* scoreOf(new CoherenceEnergy(), frame, domain)).energy;
}

/** Scores no frame twice. It lasts for one descent, since it holds on to its frames, and a user's energy may change. */
export class Scorer {
  private readonly known = new Map<Frame, ScoredFrame>();

  constructor(private readonly goal: Goal) {}

  *scored(frame: Frame): Steps<ScoredFrame> {
    const scored = this.known.get(frame) ?? (yield* scoredFrame(frame, this.goal));
    this.known.set(frame, scored);
    return scored;
  }

  /** How far the energy of one frame lies above that of another. */
  *excess(a: Frame, b: Frame): Steps<number> {
    return relativeExcess(yield* this.scored(a), yield* this.scored(b));
  }
}

/** A frame that a search or a descent has reached. */
export interface Outcome {
  frame: Frame;
  /** Of the whole frame. */
  energy: number;
  /** What was minimised: the energy without the pairs of two fixed vectors. */
  objective: number;
  /** With {@link ParametrizedVectors}: the parameters of each vector, and none for a fixed one. */
  parameters?: number[][];
}

export function* outcomeOf(
  energy: EnergyFunction,
  { frame, energy: objective }: ScoredFrame,
  domain: Domain,
): Steps<Outcome> {
  const parameters = parametersOf(frame)?.map((row) => [...row]);
  const whole = domain.fixed
    ? (yield* scoreOf(energy, frame, { ...domain, fixed: undefined })).energy
    : objective;
  return { frame, energy: whole, objective, ...(parameters && { parameters }) };
}

/** How far `a` lies above `b`, relative to their size. Negative if it lies below. */
export function relativeExcess(a: Score, b: Score): number {
  if (a.logEnergy !== undefined && b.logEnergy !== undefined) return a.logEnergy - b.logEnergy;
  if (a.energy === b.energy) return 0;
  return (a.energy - b.energy) / Math.max(Math.abs(a.energy), Math.abs(b.energy));
}
