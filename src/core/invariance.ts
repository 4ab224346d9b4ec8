/** What may be done to a frame without changing its energy, or leaving its constraint. */
export interface Invariance {
  /** One unitary on all vectors. */
  unitary: boolean;
  /** A phase on one vector. */
  phase: boolean;
  reordering: boolean;
  /** Moving to the geometry's own optimum, where all fit with room to spare, does no harm. */
  repulsive: boolean;
}

export const FULLY_INVARIANT: Invariance = {
  unitary: true,
  phase: true,
  reordering: true,
  repulsive: true,
};
export const NOT_INVARIANT: Invariance = {
  unitary: false,
  phase: false,
  reordering: false,
  repulsive: false,
};

export function commonInvariance(a: Invariance, b: Invariance): Invariance {
  return {
    unitary: a.unitary && b.unitary,
    phase: a.phase && b.phase,
    reordering: a.reordering && b.reordering,
    repulsive: a.repulsive && b.repulsive,
  };
}
