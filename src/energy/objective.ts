/** An energy as an optimiser sees it: a function of unnormalised vectors in a workspace. */
export interface Objective {
  /** Whether `evaluate` gives the logarithm of the energy, which cannot overflow or underflow. */
  readonly logarithmic: boolean;
  /** Roughly the multiplications in a call. It sets how often a descent pauses. */
  readonly cost: number;
  /** The value at `x`. Writes the gradient too, if it is given a place for it. */
  evaluate(x: number, gradient?: number): number;
}

const LARGEST_LOG = 575;

/**
 * The energy with this logarithm, and its derivative with respect to the logarithm. Past about
 * 10²⁵⁰ it continues along its tangent, and so keeps rising without overflow.
 */
export function fromLogarithm(logarithm: number): { energy: number; slope: number } {
  const slope = Math.exp(Math.min(logarithm, LARGEST_LOG));
  return { energy: slope * (1 + Math.max(0, logarithm - LARGEST_LOG)), slope };
}
