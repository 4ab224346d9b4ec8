// Long computations are generators that pause often. One driver runs them straight through and
// the other lends the pauses to the event loop, so both give the same bits.
import { checkNumber, checkSignal } from './checks.js';

/** Why a computation was told to stop. */
export type Interrupt = 'timeLimit' | 'aborted';

/**
 * At each `yield` the driver answers with the interrupt, if there is one; the computation then
 * returns the best it has. It may yield a promise, which the asynchronous driver awaits.
 */
export type Steps<T> = Generator<Promise<unknown> | undefined, T, Interrupt | undefined>;

const SLICE_MS = 8;

/** When a computation has to stop. */
export class Deadline {
  private readonly end: number;
  readonly signal: AbortSignal | undefined;

  constructor(timeLimitMs: number = Infinity, signal?: AbortSignal) {
    this.end = performance.now() + checkNumber('timeLimitMs', timeLimitMs, 0);
    this.signal = checkSignal(signal);
  }

  get remainingMs(): number {
    return Math.max(0, this.end - performance.now());
  }

  check(): Interrupt | undefined {
    if (this.signal?.aborted) return 'aborted';
    return this.end < Infinity && performance.now() >= this.end ? 'timeLimit' : undefined;
  }
}

export function runSteps<T>(steps: Steps<T>, deadline = new Deadline()): T {
  let next = steps.next();
  while (!next.done) next = steps.next(deadline.check());
  return next.value;
}

export async function runStepsAsync<T>(steps: Steps<T>, deadline: Deadline): Promise<T> {
  let sliceStart = performance.now();
  let next = steps.next();
  while (!next.done) {
    if (next.value || performance.now() - sliceStart > SLICE_MS) {
      try {
        await (next.value ?? nextTurn());
      } catch (error) {
        next = steps.throw(error);
        continue;
      }
      sliceStart = performance.now();
    }
    next = steps.next(deadline.check());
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

/** Runs steps under a deadline of their own, besides the driver's. */
export function* within<T>(deadline: Deadline, steps: Steps<T>): Steps<T> {
  try {
    let next = steps.next();
    while (!next.done) next = steps.next((yield next.value) ?? deadline.check());
    return next.value;
  } finally {
    steps.return(undefined as T);
  }
}
