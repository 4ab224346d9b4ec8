import { type Domain, pairsOf } from '../constraints/domain.js';
import { dataOf, type Frame } from '../core/frame.js';
import { BIND_TO } from '../core/hidden.js';
import { parametersOf } from '../core/parameters.js';
import { withWorkspace } from '../kernel/workspace.js';
import { checkedEnergy, type EnergyFunction } from './energy-function.js';
import { runsOnKernel } from './kernel-energy.js';
import { fromLogarithm } from './logarithm.js';

/** An energy, with its logarithm where that still ranks frames whose energies underflow. */
export interface Score {
  energy: number;
  logEnergy?: number;
}

/** What a search minimises. Pairs of two fixed vectors are left out, or they could hide the rest. */
export function scoreOf(energy: EnergyFunction, frame: Frame, domain: Domain): Score {
  if (!runsOnKernel(energy)) return { energy: checkedEnergy(energy, frame) };
  return withWorkspace((workspace) => {
    const pairs = pairsOf(workspace, domain);
    const objective = energy[BIND_TO](pairs, domain.geometry);
    const value = objective.evaluate(pairs.place(dataOf(frame)));
    if (!objective.logarithmic) return { energy: value };
    return value === -Infinity
      ? { energy: 0 }
      : { energy: fromLogarithm(value).energy, logEnergy: value };
  });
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

export function outcomeOf(
  energy: EnergyFunction,
  { frame, energy: objective }: Score & { frame: Frame },
  domain: Domain,
): Outcome {
  const parameters = parametersOf(frame)?.map((row) => [...row]);
  const whole = domain.fixed
    ? scoreOf(energy, frame, { ...domain, fixed: undefined }).energy
    : objective;
  return { frame, energy: whole, objective, ...(parameters && { parameters }) };
}

/** The same for a frame that has not been scored. */
export function outcomeAt(
  frame: Frame,
  { energy, domain }: { energy: EnergyFunction; domain: Domain },
): Outcome {
  return outcomeOf(energy, { frame, ...scoreOf(energy, frame, domain) }, domain);
}

/** How far `a` lies above `b`, relative to their size. Negative if it lies below. */
export function relativeExcess(a: Score, b: Score): number {
  if (a.logEnergy !== undefined && b.logEnergy !== undefined) return a.logEnergy - b.logEnergy;
  if (a.energy === b.energy) return 0;
  return (a.energy - b.energy) / Math.max(Math.abs(a.energy), Math.abs(b.energy));
}
