import { checkInteger, checkOptions, checkPositive } from '../../core/checks.js';
import { DescribedPart } from '../../core/description.js';
import { pow } from '../../core/elementary.js';
import { type Frame, joinVectors, vectorsOf } from '../../core/frame.js';
import { BREED, OPTIONS } from '../../core/hidden.js';
import { ascendingOrder, range } from '../../core/lists.js';
import { drawnFrame, jitter } from '../../core/make-frame.js';
import { logUniform, pick, type Random } from '../../core/random.js';
import type { Steps } from '../../core/steps.js';
import { findHole, rotateAtRandom } from './operations.js';
import {
  type BreedingContext,
  type MutationStrategy,
  SteppedMutation,
  unconstrained,
} from './strategy.js';

/** Moves every vector a little, in a random direction. */
export class JitterMutation extends SteppedMutation<{ strength: number }> {
  /**
   * @param options - `strength` is the distance moved, as a share of the typical spacing. Default
   * 0.5.
   */
  constructor(options: { strength?: number } = {}) {
    checkOptions('JitterMutation', options, ['strength']);
    super('JitterMutation', { strength: checkPositive('strength', options.strength ?? 0.5) });
  }

  /** @internal */
  [BREED](parent: Frame, random: Random, context: BreedingContext): Steps<Frame> {
    const domain = unconstrained(parent, context);
    const spacing = pow(parent.size, -1 / Math.max(1, domain.geometry.tangentDimension(domain)));
    return jitter(parent, this[OPTIONS].strength * spacing, domain.field, random);
  }
}

/** Jitters up to `count` neighbouring vectors, and so keeps the rest of a good frame as it is. */
export class PatchMutation extends SteppedMutation<{ count: number }> {
  constructor(options: { count: number }) {
    checkOptions('PatchMutation', options, ['count']);
    super('PatchMutation', { count: checkInteger('count', options.count, 1) });
  }

  *[BREED](parent: Frame, random: Random, context: BreedingContext): Steps<Frame> {
    const { geometry } = unconstrained(parent, context);
    const vectors = vectorsOf(parent);
    const centre = pick(vectors, random);
    const nearest = ascendingOrder(vectors.map((vector) => -geometry.closeness(centre, vector)));
    const jitter = new JitterMutation({ strength: logUniform(0.3, 1.5, random) });
    const moved = vectorsOf(yield* jitter[BREED](parent, random, context));
    const count = Math.round(logUniform(1, this[OPTIONS].count, random));
    for (const index of nearest.slice(0, count)) vectors[index] = moved[index];
    return joinVectors(vectors);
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
export class HoleMutation extends SteppedMutation<Required<HoleMutationOptions>> {
  constructor(options: HoleMutationOptions = {}) {
    checkOptions('HoleMutation', options, ['count', 'samples']);
    super('HoleMutation', {
      count: checkInteger('count', options.count ?? 2, 1),
      samples: checkInteger('samples', options.samples ?? 256, 1),
    });
  }

  /** @internal */
  *[BREED](parent: Frame, random: Random, context: BreedingContext): Steps<Frame> {
    const domain = unconstrained(parent, context);
    let child = parent;
    for (let left = random.integer(Math.min(this[OPTIONS].count, parent.size)); left >= 0; left--) {
      // The hole is found first, or it would be the place that the vector has just left.
      const vectors = vectorsOf(child);
      vectors[movingIndex(child, context, random)] = yield* findHole(
        child,
        domain,
        this[OPTIONS].samples,
        random,
      );
      child = joinVectors(vectors);
    }
    return child;
  }
}

/** Ignores the parent and gives a Haar-random frame. With `relaxChildren` that is a restart. */
export class RestartMutation extends SteppedMutation {
  constructor() {
    super('RestartMutation', {});
  }

  /** @internal */
  [BREED]({ dimension, size }: Frame, random: Random, { field }: BreedingContext): Steps<Frame> {
    return drawnFrame({ dimension, size, field }, random);
  }
}

/** Turns the whole frame at random: the step that matters where not all directions count alike. */
export class TurnMutation extends SteppedMutation {
  constructor() {
    super('TurnMutation', {});
  }

  [BREED](parent: Frame, random: Random, { field }: BreedingContext): Steps<Frame> {
    return rotateAtRandom(parent, field, random);
  }
}

/** Exchanges two vectors: the step that matters where not all pairs count alike. */
export class SwapMutation extends DescribedPart implements MutationStrategy {
  constructor() {
    super('SwapMutation', {});
  }

  mutate(parent: Frame, random: Random, context: BreedingContext): Frame {
    const vectors = vectorsOf(parent);
    const [i, j] = range(2).map(() => movingIndex(parent, context, random));
    [vectors[i], vectors[j]] = [vectors[j], vectors[i]];
    return joinVectors(vectors);
  }
}

function movingIndex({ size }: Frame, { domain }: BreedingContext, random: Random): number {
  const first = domain?.fixed?.size ?? 0;
  return first + random.integer(size - first);
}
