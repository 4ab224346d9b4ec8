import type { Frame } from '../core/frame.js';
import { withPairs } from '../kernel/pairs.js';
import { checkedEnergy, type EnergyFunction } from './energy-function.js';
import { runsOnKernel } from './kernel-energy.js';
import { fromLogarithm } from './objective.js';

/** An energy, with its logarithm where that still ranks frames whose energies underflow. */
export interface Score {
  energy: number;
  logEnergy?: number;
}

export function scoreOf(energy: EnergyFunction, frame: Frame): Score {
  if (!runsOnKernel(energy)) return { energy: checkedEnergy(energy, frame) };
  return withPairs(frame, (pairs, x) => {
    const objective = energy.bindTo(pairs);
    const value = objective.evaluate(x);
    if (!objective.logarithmic) return { energy: value };
    return value === -Infinity
      ? { energy: 0 }
      : { energy: fromLogarithm(value).energy, logEnergy: value };
  });
}

/** How far `a` lies above `b`, relative to their size. Negative if it lies below. */
export function relativeExcess(a: Score, b: Score): number {
  if (a.logEnergy !== undefined && b.logEnergy !== undefined) return a.logEnergy - b.logEnergy;
  if (a.energy === b.energy) return 0;
  return (a.energy - b.energy) / Math.max(Math.abs(a.energy), Math.abs(b.energy));
}
