// Looks into a descent while it runs.

import { admit } from '../../constraints/domain.js';
import type { Budget } from '../../core/budget.js';
import type { Frame } from '../../core/frame.js';
import { createRandom } from '../../core/random.js';
import { done, type Steps } from '../../core/steps.js';
import {
  type Goal,
  isDefined,
  type ScoredFrame,
  scoredFrame,
  scoreOf,
} from '../../energy/score.js';
import type { Watcher } from '../../local/context.js';
import { traceSpacing } from '../../plan/descents.js';

/** Drafts come no sooner than this after each other, and take at most a twelfth of the time. */
const DRAFT_MS = 100;
const DRAFT_RARITY = 12;

/** Scores the current frame now and then, as a draft of the result. */
export function draftWatcher(
  goal: Goal,
  budget: Budget,
  onDraft: (draft: ScoredFrame) => Steps<void>,
): Watcher {
  const next = { due: budget.now() + DRAFT_MS };
  return (current) => (budget.now() < next.due ? done() : draft(goal, current, next, onDraft));
}

function* draft(
  goal: Goal,
  current: () => Steps<Frame>,
  next: { due: number },
  onDraft: (draft: ScoredFrame) => Steps<void>,
): Steps<void> {
  const budget = yield;
  const began = budget.now();
  const frame = yield* admit(goal.domain, yield* current(), createRandom(0));
  const scored = yield* scoredFrame(frame, goal);
  next.due = began + Math.max(DRAFT_MS, DRAFT_RARITY * (budget.now() - began));
  yield* onDraft(scored);
}

/** Notes in `trace` the lowest energy so far, at growing intervals, and lets another watcher look too. */
export function traceWatcher(trace: number[], goal: Goal, other?: Watcher): Watcher {
  const count = { steps: 0, mark: 0 };
  return (current, exact) => note(trace, goal, current, exact, count, other);
}

function* note(
  trace: number[],
  { domain, energy }: Goal,
  current: () => Steps<Frame>,
  exact: (() => Steps<number>) | undefined,
  count: { steps: number; mark: number },
  other?: Watcher,
): Steps<void> {
  if (other) yield* other(current);
  if (count.steps++ < count.mark) return;
  const score = exact
    ? { energy: yield* exact() }
    : yield* scoreOf(energy, yield* current(), domain);
  if (isDefined(score)) trace.push(Math.min(score.energy, ...trace));
  count.mark = traceSpacing(domain) * count.steps;
}
