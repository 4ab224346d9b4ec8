// Long computations are generators that pause often. One driver runs them straight through and
// the other lends the pauses to the event loop, so both give the same bits.
import { Budget } from './budget.js';

/**
 * Each `yield` is a pause, and is answered with the budget in force. A computation that holds
 * something worth keeping checks that budget and returns; any other just pauses, and is dropped
 * by `unlessOver` further up. A yielded promise is awaited by the asynchronous driver.
 */
export type Steps<T> = Generator<Promise<unknown> | undefined, T, Budget>;

/** Multiplications between two pauses: about a millisecond, beside which a pause costs nothing. */
export const WORK_PER_PAUSE = 2e6;

/** How long the asynchronous driver keeps the event loop. */
const TURN_MS = 8;

export function runSteps<T>(steps: Steps<T>, budget?: Budget): T {
  let next = steps.next();
  while (!next.done) next = steps.next((budget ??= new Budget()));
  return next.value;
}

export async function runStepsAsync<T>(steps: Steps<T>, budget: Budget): Promise<T> {
  let turnBegan = budget.now();
  let next = steps.next();
  while (!next.done) {
    if (next.value || budget.now() - turnBegan > TURN_MS) {
      await (next.value ?? nextTurn());
      turnBegan = budget.now();
    }
    next = steps.next(budget);
  }
  return next.value;
}

/** Lets timers, input and signals run. `setTimeout` would add up to 4 ms to each turn. */
function nextTurn(): Promise<void> {
  return new Promise((resolve) => {
    if (typeof setImmediate === 'function') {
      setImmediate(resolve);
      return;
    }
    if (typeof MessageChannel !== 'function') {
      setTimeout(resolve);
      return;
    }
    const { port1, port2 } = new MessageChannel();
    port1.onmessage = (): void => {
      port1.close();
      resolve();
    };
    port2.postMessage(null);
  });
}

/** Runs steps under another budget than the one in force. */
export function* within<T>(budget: Budget, steps: Steps<T>): Steps<T> {
  try {
    let next = steps.next();
    for (; !next.done; next = steps.next(budget)) yield next.value;
    return next.value;
  } finally {
    steps.return(undefined as T);
  }
}

/** Runs steps, and drops them at the first pause at which the budget is over. */
export function unlessOver<T>(steps: Steps<T>): Steps<T | undefined> {
  return unless((budget) => budget.check() !== undefined, steps);
}

/** For the work that finishes a frame: it does not see the budget end, and is dropped a little later. */
export function unlessOverdue<T>(steps: Steps<T>, graceMs?: number): Steps<T | undefined> {
  return unless((budget) => budget.isOverdue(graceMs), within(new Budget(), steps));
}

function* unless<T>(drop: (budget: Budget) => boolean, steps: Steps<T>): Steps<T | undefined> {
  try {
    let next = steps.next();
    while (!next.done) {
      const budget = yield next.value;
      if (drop(budget)) return undefined;
      next = steps.next(budget);
    }
    return next.value;
  } finally {
    steps.return(undefined as T);
  }
}

/** Steps that are already done. They cost less than a generator, which counts in the innermost loops. */
export function done<T = void>(value?: T): Steps<T> {
  return (value === undefined ? NO_RESULT : new Done(value)) as unknown as Steps<T>;
}

class Done<T> {
  readonly done = true;

  constructor(readonly value: T) {}

  [Symbol.iterator](): this {
    return this;
  }

  next(): this {
    return this;
  }

  return(): this {
    return this;
  }
}

const NO_RESULT: Done<void> = /* @__PURE__ */ new Done(undefined);

/** Covers the indices below `count` with ranges, and pauses between them. `work` is that of one index. */
export function inRanges(
  count: number,
  work: number,
  visit: (from: number, to: number) => void,
): Steps<void> {
  const length = Math.max(1, Math.floor(WORK_PER_PAUSE / work));
  return count <= length ? done(visit(0, count)) : visitRanges(count, length, visit);
}

function* visitRanges(
  count: number,
  length: number,
  visit: (from: number, to: number) => void,
): Steps<void> {
  for (let from = 0; from < count; from += length) {
    visit(from, Math.min(count, from + length));
    yield;
  }
}

/** The same, an index at a time. */
export function forEachIndex(
  count: number,
  work: number,
  visit: (index: number) => void,
): Steps<void> {
  return inRanges(count, work, (from, to) => {
    for (let index = from; index < to; index++) visit(index);
  });
}

/** Visits indices whose cost is not known, as in a user's code, and so pauses by the clock. */
export function* forEachByClock(count: number, visit: (index: number) => void): Steps<void> {
  const budget = yield;
  let paused = budget.now();
  for (let index = 0; index < count; index++) {
    visit(index);
    if (budget.now() - paused >= 1) paused = (yield).now();
  }
}

/** A pause between copies of a large frame. Fresh memory makes each number as slow as 20 multiplications. */
export function pauseIfLarge(length: number): Steps<void> {
  return 20 * length > WORK_PER_PAUSE ? pause() : done();
}

function* pause(): Steps<void> {
  yield;
}

export function* mapInSteps<T, U>(
  items: readonly T[],
  map: (item: T, index: number) => Steps<U>,
): Steps<U[]> {
  const results: U[] = [];
  for (const item of items) results.push(yield* map(item, results.length));
  return results;
}

export function* mapValuesInSteps<U>(
  record: object,
  map: (value: unknown) => Steps<U>,
): Steps<Record<string, U>> {
  const values = yield* mapInSteps(Object.values(record), map);
  return Object.fromEntries(Object.keys(record).map((key, k) => [key, values[k]]));
}

/** Steps that are done are mapped at once. */
export function mapResult<T, U>(steps: Steps<T>, map: (result: T) => U): Steps<U> {
  return steps instanceof Done ? done(map(steps.value as T)) : mapLater(steps, map);
}

function* mapLater<T, U>(steps: Steps<T>, map: (result: T) => U): Steps<U> {
  return map(yield* steps);
}
