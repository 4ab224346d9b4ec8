import type { Budget } from '../core/budget.js';
import { checkCallback, checkNumber } from '../core/checks.js';
import type { Frame } from '../core/frame.js';
import type { Steps } from '../core/steps.js';
import {
  type Goal,
  isDefined,
  relativeExcess,
  type ScoredFrame,
  scoredFrame,
} from '../energy/score.js';
import type { Judge, Moment } from './problem.js';

/** Tells the caller of a search how it goes, and stops the budget when that caller has had enough. */
export class Reporter<View> {
  private best: ScoredFrame | undefined;

  constructor(
    private readonly judge: Judge<View, unknown>,
    private readonly options: {
      target?: number;
      onProgress?: (progress: View & Moment) => unknown;
    },
    private readonly budget: Budget,
  ) {
    checkCallback('onProgress', options.onProgress);
    if (options.target !== undefined) checkNumber('target', options.target, -Infinity);
  }

  /** A met bound ends a search for good. One that meets the caller's target may be resumed, so it is only interrupted. */
  *isTarget(scored: ScoredFrame, strongest: boolean): Steps<boolean> {
    const { judge, budget } = this;
    const { target } = this.options;
    if (judge.optimalEnergy && scored.energy <= (yield* judge.optimalEnergy(strongest))) {
      return true;
    }
    if (target === undefined) return false;
    const met = judge.meets ? yield* judge.meets(target, scored) : scored.energy <= target;
    if (met) budget.stop('target');
    return met;
  }

  /** Shows a start before the search has begun, where the next start may take long. */
  *preview(frame: Frame, goal: Goal): Steps<void> {
    if ((this.options.onProgress ?? this.options.target) === undefined) return;
    const scored = yield* scoredFrame(frame, goal);
    yield* this.improved(scored, 0);
    yield* this.isTarget(scored, false);
  }

  *improved(scored: ScoredFrame, generation: number): Steps<void> {
    const known =
      this.best && (scored.frame === this.best.frame || relativeExcess(scored, this.best) > 1e-12);
    if (!known && isDefined(scored)) yield* this.report(scored, generation);
  }

  /** What is reported never gets worse, although the search may forget a draft. */
  *report(scored: ScoredFrame, generation: number): Steps<void> {
    const {
      budget,
      options: { onProgress },
    } = this;
    if (!onProgress || budget.check() === 'callback') return;
    if (!this.best || relativeExcess(scored, this.best) <= 1e-12) this.best = scored;
    const view = yield* this.judge.view(this.best, { generation, elapsedMs: budget.elapsedMs });
    if (onProgress({ ...view, generation, elapsedMs: budget.elapsedMs }) === true) {
      budget.stop('callback');
    }
  }
}
