// The memory through which threads share an evaluation.

import type { Address } from '../../kernel/kernel.js';
import type { PowerSum } from '../../kernel/pairs.js';
import type { FactorTable, StripLaw, Strips } from '../../kernel/strips.js';

/** A ticket is 32 × the evaluation's number + a chunk. */
export const TICKETS = 32;
/** The signals: the next ticket and, for each chunk's shelf, the ticket that it holds and its lock. */
const NEXT = 0;
const DONE = 1;
const LOCK = 1 + TICKETS;
const NUMBERS_AT = 512;
/** The numbers are the law's, and then a sum and a scale for each chunk. */
const LAW_NUMBERS = 4;
const SHELVES_AT = 1536;
/** A helper stays awake this long between evaluations, since a core that has slept is slow to return. */
const AWAKE_MS = 5;
/** A clock that jumps this far shows that another thread needs the core. The helper then sleeps at once for a while. */
const PREEMPTED_MS = 1;
const YIELDING_MS = 100;

/** A table never changes, so the helpers of a team get it once. */
export interface SharedTable {
  memory: SharedArrayBuffer;
  largest: number;
}

function bytesAt({ workspace }: Strips, address: Address, bytes: number): Uint8Array {
  return new Uint8Array(workspace.heap.buffer, 8 * address, bytes);
}

export function shareTable(strips: Strips, { address, largest }: FactorTable): SharedTable {
  const memory = new SharedArrayBuffer(8 * strips.tableLength());
  new Uint8Array(memory).set(bytesAt(strips, address, memory.byteLength));
  return { memory, largest };
}

export function takeTable(strips: Strips, { memory, largest }: SharedTable): FactorTable {
  const { address } = strips.newTable();
  bytesAt(strips, address, memory.byteLength).set(new Uint8Array(memory));
  return { address, largest };
}

/** Holds signals, the law, the vectors, and on a shelf each chunk's sum, scale and gradient. */
export class Board {
  private readonly signals: Int32Array;
  private readonly numbers: Float64Array;
  /** Floats are copied as bytes: some pairs of them read as NaN, whose bits need not survive. */
  private readonly bytes: number;
  private yieldingUntil = 0;

  constructor(
    private readonly strips: Strips,
    readonly memory = new SharedArrayBuffer(SHELVES_AT + 8 * strips.length * (strips.chunks + 1)),
  ) {
    this.signals = new Int32Array(memory, 0, LOCK + TICKETS);
    this.numbers = new Float64Array(memory, NUMBERS_AT, LAW_NUMBERS + 2 * TICKETS);
    this.bytes = 8 * strips.length;
  }

  get nextTicket(): number {
    return Atomics.load(this.signals, NEXT);
  }

  post(evaluation: number, law: StripLaw): void {
    const { exponent, pole, integerProducts = false, integerPulls = false } = law;
    this.numbers.set([exponent, pole, integerProducts, integerPulls].map(Number));
    this.shelf(-1).set(this.local(this.strips.flat));
    this.offer(TICKETS * evaluation);
  }

  /** Takes the tickets away, and wakes those who wait for one. */
  withdraw(): void {
    this.offer(0);
  }

  /** Waits while the next ticket is the one that was seen. */
  awaitChange(seen: number): void {
    let now = performance.now();
    const awakeUntil = now + AWAKE_MS;
    while (this.nextTicket === seen && now < awakeUntil && now >= this.yieldingUntil) {
      const before = now;
      now = performance.now();
      if (now - before > PREEMPTED_MS) this.yieldingUntil = now + YIELDING_MS;
    }
    Atomics.wait(this.signals, NEXT, seen, 100);
  }

  /** Puts the vectors at `flat`, and gives the law but for its table. */
  fetch(): StripLaw {
    this.local(this.strips.flat).set(this.shelf(-1));
    const [exponent, pole, products, pulls] = this.numbers;
    return { exponent, pole: !!pole, integerProducts: !!products, integerPulls: !!pulls };
  }

  /** The ticket that was taken, if a chunk was left. */
  claim(): number | undefined {
    for (;;) {
      const ticket = this.nextTicket;
      if (ticket < TICKETS || ticket % TICKETS >= this.strips.chunks) return undefined;
      if (Atomics.compareExchange(this.signals, NEXT, ticket, ticket + 1) === ticket) return ticket;
    }
  }

  /** A latecomer from an earlier evaluation must not write over a newer chunk, nor at the same time. */
  handIn(ticket: number, { sum, scale }: PowerSum): void {
    const chunk = ticket % TICKETS;
    if (Atomics.exchange(this.signals, LOCK + chunk, 1)) return;
    if (Atomics.load(this.signals, DONE + chunk) < ticket) {
      this.numbers.set([sum, scale], LAW_NUMBERS + 2 * chunk);
      const start = 8 * this.strips.gradientStart(chunk);
      this.shelf(chunk).set(this.local(this.strips.gradient).subarray(start), start);
      Atomics.store(this.signals, DONE + chunk, ticket);
    }
    Atomics.store(this.signals, LOCK + chunk, 0);
  }

  collect(ticket: number): PowerSum | undefined {
    const chunk = ticket % TICKETS;
    if (Atomics.load(this.signals, DONE + chunk) !== ticket) return undefined;
    const start = 8 * this.strips.gradientStart(chunk);
    this.local(this.strips.gradient).set(this.shelf(chunk).subarray(start), start);
    const at = LAW_NUMBERS + 2 * chunk;
    return { sum: this.numbers[at], scale: this.numbers[at + 1] };
  }

  private offer(ticket: number): void {
    Atomics.store(this.signals, NEXT, ticket);
    Atomics.notify(this.signals, NEXT);
  }

  private shelf(chunk: number): Uint8Array {
    return new Uint8Array(this.memory, SHELVES_AT + (chunk + 1) * this.bytes, this.bytes);
  }

  private local(address: Address): Uint8Array {
    return bytesAt(this.strips, address, this.bytes);
  }
}
