import { checkNumber } from './checks.js';

/** Why a budget is over. */
export type Interrupt = 'timeLimit' | 'aborted' | 'callback' | 'target';

/** Milliseconds from any origin. */
export type Clock = () => number;

/** An `AbortSignal`, or a flag that threads share. */
export interface StopSignal {
  readonly aborted: boolean;
}

/** How long the work that finishes a frame may go on once a budget is over. Longer would be felt. */
const GRACE_MS = 200;

export interface BudgetOptions {
  timeLimitMs?: number;
  signal?: StopSignal;
  /** Tests supply their own. */
  clock?: Clock;
}

/** When a computation has to stop. Time, a signal, a callback and a target all end it through this. */
export class Budget {
  readonly now: Clock;
  private readonly began: number;
  private readonly end: number;
  private readonly signal: StopSignal | undefined;
  private reason: Interrupt | undefined;
  private overSince: number | undefined;

  constructor(
    { timeLimitMs = Infinity, signal, clock = () => performance.now() }: BudgetOptions = {},
    private readonly whole?: Budget,
  ) {
    this.now = clock;
    this.began = clock();
    this.end = this.began + checkNumber('timeLimitMs', timeLimitMs, 0);
    this.signal = signal;
  }

  get elapsedMs(): number {
    return this.now() - this.began;
  }

  get remainingMs(): number {
    return this.end === Infinity ? Infinity : Math.max(0, this.end - this.now());
  }

  /** From 1 at its start down to 0 at its time limit. */
  get shareLeft(): number {
    return this.end === Infinity ? 1 : this.remainingMs / (this.end - this.began) || 0;
  }

  /** Why it is over, if it is. */
  check(): Interrupt | undefined {
    return this.stopped() ?? (this.remainingMs === 0 ? 'timeLimit' : undefined);
  }

  /** Whether it has been over for so long that even the finishing of a frame must be given up. */
  isOverdue(graceMs = GRACE_MS): boolean {
    if (!this.check()) return false;
    return this.now() - (this.overSince ?? this.end) > graceMs;
  }

  /** Ends it and its slices. The first reason stays. */
  stop(reason: Interrupt): void {
    this.reason ??= reason;
  }

  /** A budget of this share, above 0, of the time that is left. It is over whenever this one is. */
  slice(share: number): Budget {
    return new Budget({ timeLimitMs: share * this.remainingMs, clock: this.now }, this);
  }

  /** A slice that leaves this much time after it. */
  keepingBack(milliseconds: number): Budget {
    const timeLimitMs = Math.max(0, this.remainingMs - milliseconds);
    return new Budget({ timeLimitMs, clock: this.now }, this);
  }

  private stopped(): Interrupt | undefined {
    const reason =
      this.whole?.stopped() ?? this.reason ?? (this.signal?.aborted ? 'aborted' : undefined);
    if (reason) this.overSince ??= Math.min(this.now(), this.end);
    return reason;
  }
}
