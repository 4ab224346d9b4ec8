import { checkInteger, checkOptions, checkPositive } from '../../core/checks.js';
import { rootOfUnity } from '../../core/complex.js';
import { describeAs } from '../../core/description.js';
import { type Frame, joinVectors, randomFrame, vectorsOf } from '../../core/frame.js';
import type { Random } from '../../core/random.js';
import { multiply } from '../../core/vectors.js';
import type { BreedingContext, MutationStrategy } from '../strategy.js';
import { cutPoint, findHole, jitter, sortedFromPole } from './geometry.js';

/**
 * The paper's mutation: applies diag(1, e^{iθ}, …, e^{iθ}) to all but the k vectors nearest to e₁.
 * A real frame has no such phase, so there the last two coordinates are rotated by θ.
 */
export class PhaseMutation implements MutationStrategy {
  constructor() {
    describeAs(this, PhaseMutation, 'PhaseMutation', {});
  }

  mutate(parent: Frame, random: Random, { field }: BreedingContext): Frame {
    const vectors = sortedFromPole(parent);
    const cut = cutPoint(parent, random);
    const { re: cos, im: sin } = rootOfUnity(random.uniform());
    for (const vector of vectors.slice(cut)) {
      if (field === 'complex') {
        multiply(vector, cos, sin, 2);
      } else if (parent.dimension > 1) {
        const last = vector.length - 2;
        const [x, y] = [vector[last - 2], vector[last]];
        vector[last - 2] = cos * x - sin * y;
        vector[last] = sin * x + cos * y;
      }
    }
    return joinVectors(vectors);
  }
}

/** Moves every vector a little, in a random direction. */
export class JitterMutation implements MutationStrategy {
  private readonly strength: number;

  /**
   * @param options - `strength` is the distance moved, as a share of the typical spacing. Default
   * 0.5.
   */
  constructor(options: { strength?: number } = {}) {
    checkOptions('JitterMutation', options, ['strength']);
    this.strength = checkPositive('strength', options.strength ?? 0.5);
    describeAs(this, JitterMutation, 'JitterMutation', { strength: this.strength });
  }

  mutate(parent: Frame, random: Random, { field }: BreedingContext): Frame {
    const realDimension = Math.max(1, (field === 'real' ? 1 : 2) * (parent.dimension - 1));
    const spacing = parent.size ** (-1 / realDimension);
    return jitter(parent, this.strength * spacing, field, random);
  }
}

/** Options of {@link HoleMutation}. */
export interface HoleMutationOptions {
  /** From 1 up to this many vectors are moved. Default 2. */
  count?: number;
  /** Random points among which each hole is sought. Default 256. */
  samples?: number;
}

/** Moves a few random vectors into the emptiest places that the frame leaves. */
export class HoleMutation implements MutationStrategy {
  private readonly options: Required<HoleMutationOptions>;

  constructor(options: HoleMutationOptions = {}) {
    checkOptions('HoleMutation', options, ['count', 'samples']);
    this.options = {
      count: checkInteger('count', options.count ?? 2, 1),
      samples: checkInteger('samples', options.samples ?? 256, 1),
    };
    describeAs(this, HoleMutation, 'HoleMutation', this.options);
  }

  mutate(parent: Frame, random: Random, { field }: BreedingContext): Frame {
    let child = parent;
    for (let left = random.integer(Math.min(this.options.count, parent.size)); left >= 0; left--) {
      // The hole is found first, or it would be the place that the vector has just left.
      const vectors = vectorsOf(child);
      vectors[random.integer(child.size)] = findHole(child, field, this.options.samples, random);
      child = joinVectors(vectors);
    }
    return child;
  }
}

/** Ignores the parent and gives a Haar-random frame. With `relaxChildren` that is a restart. */
export class RestartMutation implements MutationStrategy {
  constructor() {
    describeAs(this, RestartMutation, 'RestartMutation', {});
  }

  mutate({ dimension, size }: Frame, random: Random, { field }: BreedingContext): Frame {
    return randomFrame({ dimension, size, field }, random);
  }
}
