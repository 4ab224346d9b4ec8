import { describeAs } from '../../core/description.js';
import { type Frame, joinVectors } from '../../core/frame.js';
import type { Random } from '../../core/random.js';
import type { BreedingContext, CrossoverStrategy } from '../strategy.js';
import { cutPoint, rotateAtRandom, sortedFromPole } from './geometry.js';

function splice(a: Frame, b: Frame, random: Random): Frame {
  const cut = cutPoint(a, random);
  return joinVectors([...sortedFromPole(a).slice(0, cut), ...sortedFromPole(b).slice(cut)]);
}

/**
 * The paper's crossover: the k vectors of one parent nearest to e₁, and the other's n − k farthest.
 */
export class CapCrossover implements CrossoverStrategy {
  constructor() {
    describeAs(this, CapCrossover, 'CapCrossover', {});
  }

  cross(a: Frame, b: Frame, random: Random): Frame {
    return splice(a, b, random);
  }
}

/** {@link CapCrossover} after turning each parent at random, so that the seam can fall anywhere. */
export class RotatedCrossover implements CrossoverStrategy {
  constructor() {
    describeAs(this, RotatedCrossover, 'RotatedCrossover', {});
  }

  cross(a: Frame, b: Frame, random: Random, { field }: BreedingContext): Frame {
    return splice(rotateAtRandom(a, field, random), rotateAtRandom(b, field, random), random);
  }
}
