import type { Frame } from '../core/frame.js';

/**
 * Why a local optimisation ended. `'lineSearchFailed'` means that no step lowered the energy
 * although the gradient promised one: suspect the gradient, or a corner. `'cutoff'` means that
 * the minimum was not going to be low enough.
 */
export type LocalStopReason =
  'converged' | 'maxIterations' | 'lineSearchFailed' | 'cutoff' | 'timeLimit' | 'aborted';

/** Inside the library, a descent is `'interrupted'` however its budget came to be over. */
export type EndReason = Exclude<LocalStopReason, 'timeLimit' | 'aborted'> | 'interrupted';

export interface Ending {
  iterations: number;
  stopReason: EndReason;
}

export interface Descent extends Ending {
  frame: Frame;
  /** The energy that it was heading for, which it may have given up on. */
  estimate?: number;
}
