import type { Frame } from '../core/frame.js';
import type { Steps } from '../core/steps.js';
import type { Address } from './kernel.js';

/** An energy as an optimiser sees it: a function of unnormalised vectors in a workspace. */
export interface Objective {
  /** Whether `evaluate` gives the logarithm of the energy, which cannot overflow or underflow. */
  readonly logarithmic: boolean;
  /** Roughly the multiplications in a call. It sets how often a descent pauses. */
  readonly cost: number;
  /** How far a value may be off, where that is more than the rounding of doubles. */
  readonly noise?: number;
  /** The value at `x`. Writes the gradient too, if it is given a place for it. */
  evaluate(x: Address, gradient?: Address): Steps<number>;
  /** Is told the frame that it has just scored, if it learns more in that pass than the value. */
  onScored?(frame: Frame): void;
  /** An objective that has this may be undefined at a frame, and then gives NaN. This says why the last one was. */
  fault?(): Error | undefined;
  readonly corners?: Corners;
}

/** The corners of an objective, which a descent rounds and then sharpens. */
export interface Corners {
  /** From now on they are smooth over this distance, by which vectors move. At 0, as at first, they are exact. */
  round(width: number): void;
  /** Finds how steep their sides are near the vectors at `x`. Until then, no width has an effect. */
  measure(x: Address): Steps<void>;
  /** Gives more weight to the sides that count most at `x`, until it is told to forget them. */
  learn(x: Address): Steps<void>;
  forget(): void;
}

/** The objective with another `evaluate`. A spread here would cost a small descent several steps. */
export function withEvaluation(
  { logarithmic, cost, noise }: Objective,
  evaluate: Objective['evaluate'],
): Objective {
  return { logarithmic, cost, noise, evaluate };
}
