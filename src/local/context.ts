import type { Domain } from '../constraints/domain.js';
import type { Budget } from '../core/budget.js';
import type { Frame } from '../core/frame.js';
import type { Random } from '../core/random.js';
import type { Steps } from '../core/steps.js';
import type { Crew } from '../kernel/strip-sum.js';

/**
 * Called at each step, with the means to get the current frame, and its exact energy where the
 * descent has that more cheaply than a score. It must not change the descent.
 */
export type Watcher = (current: () => Steps<Frame>, exact?: () => Steps<number>) => Steps<void>;

export interface DescentContext {
  domain: Domain;
  /** A result above this energy will be discarded. */
  cutoff: number;
  /** One below this is still of use, if only by its estimate. Default: the cutoff. */
  rival?: number;
  random: Random;
  /** The time in which a long descent should aim to finish. Unlike the budget in force, it cuts nothing off. */
  pace?: Budget;
  crew?: Crew;
  watch?: Watcher;
}
