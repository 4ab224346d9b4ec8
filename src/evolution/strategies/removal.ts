import { checkNumber, checkOptions } from '../../core/checks.js';
import { describeAs } from '../../core/description.js';
import { checkFrame, type Frame, randomFrame } from '../../core/frame.js';
import { logUniform, type Random } from '../../core/random.js';
import { MAX_ENTRIES, resolvingPower } from '../../core/shape.js';
import type { Steps } from '../../core/steps.js';
import { PFrameEnergy } from '../../energy/built-in.js';
import { LbfgsOptimizer } from '../../local/lbfgs-optimizer.js';
import { type BreedingContext, SteppedMutation } from '../strategy.js';
import { resize } from './geometry.js';

/**
 * Spreads out more vectors than are wanted and removes the surplus. It reaches packings that are
 * part of a larger, more symmetric one (the table's AUTO rows).
 */
export class RemovalMutation extends SteppedMutation {
  private readonly surplus: number;

  /** @param options - `surplus` is the most extra vectors, as a share of the size. Default 0.5. */
  constructor(options: { surplus?: number } = {}) {
    super();
    checkOptions('RemovalMutation', options, ['surplus']);
    this.surplus = checkNumber('surplus', options.surplus ?? 0.5, 0, 10);
    describeAs(this, RemovalMutation, 'RemovalMutation', { surplus: this.surplus });
  }

  /** @internal */
  *breed(parent: Frame, random: Random, { field }: BreedingContext): Steps<Frame> {
    const { dimension } = parent;
    const extra = Math.floor(logUniform(1, 2 + this.surplus * parent.size, random));
    const size = Math.min(parent.size + extra, Math.floor(MAX_ENTRIES / dimension));
    const space = { dimension, size, field };
    const start =
      extra <= 2 ? yield* resize(parent, size, field, random) : randomFrame(space, random);
    const energy = new PFrameEnergy({
      p: Math.round(resolvingPower(space) * logUniform(0.75, 4, random)),
    });
    const optimizer = new LbfgsOptimizer({ maxIterations: 200, tolerance: 1e-3 });
    const { frame } = yield* optimizer.descend(start, energy, { space, cutoff: Infinity, random });
    return yield* resize(frame, parent.size, field, random);
  }
}

/**
 * Ignores the parent and brings a given frame to its size, by removing vectors or adding them in
 * holes. Each call chooses afresh.
 */
export class ResizeMutation extends SteppedMutation {
  private readonly frame: Frame;

  /** @param options - `frame` has the search's dimension, and any size. */
  constructor(options: { frame: Frame }) {
    super();
    checkOptions('ResizeMutation', options, ['frame']);
    this.frame = checkFrame(options.frame);
    describeAs(this, ResizeMutation, 'ResizeMutation', { frame: this.frame.toJSON() });
  }

  /** @internal */
  breed(parent: Frame, random: Random, { field }: BreedingContext): Steps<Frame> {
    return resize(this.frame, parent.size, field, random);
  }
}
