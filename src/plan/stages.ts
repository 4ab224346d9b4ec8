// What the plan of a minimax descent is made of.

export interface PowerStage {
  method: 'power';
  p: number;
  /** The whole number near `p` that is raised to. */
  exponent: number;
  /** Its part of the iterations and the time that are left. With none, it runs to its own limit. */
  share?: number;
  /** Whether its end is measured exactly, which takes one more pass over the pairs. */
  measured: boolean;
  /** Whether it goes on from the last stage's curvature, and keeps on where it only creeps down. */
  thorough?: boolean;
}

/** It ends the descent, unless its pairs are too many for a multiplier each: then it is skipped. */
export interface HingeStage {
  method: 'hinge';
  p: number;
  /** The part of the iterations and the time left that each round of multipliers gets. */
  share?: number;
  /** Whether `p` is scaled by 1 − closeness: near 1, a hinge is much stiffer than the power of its name. */
  softened: boolean;
  /** It is skipped too while single precision, which is several times as fast, can raise to this power. */
  yieldsToP?: number;
}

export type Stage = PowerStage | HingeStage;

/** Values are roots of closenesses: overlaps, for lines. */
export interface DescentPlan {
  stages: Stage[];
  /** The gap between the largest value and the dual estimate at which to stop. */
  tolerance: number;
  maxIterations: number;
  /** Steps that L-BFGS remembers. */
  memory: number;
  /** Whether it keeps them in single precision. */
  singleMemory?: boolean;
  /** The most iterations of a stage with no share, and the power up to which a hinge always stiffens. */
  rounds?: { iterations: number; stiffP: number };
  /** Free parameters, and so roughly the number of pairs that will touch. */
  freedom: number;
  /** A value that cannot be beaten. A descent that nears it goes on to full precision. */
  bound: number;
  /** Whether Newton's method may finish it. */
  secondOrder: boolean;
}
