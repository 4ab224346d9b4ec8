// Several threads on one evaluation. Whoever is free takes the next chunk, and the caller adds the
// chunks up in their order, so the bits do not depend on who came.

import { ALONE, type Crew } from '../../kernel/blocked-pairs.js';
import type { Address } from '../../kernel/kernel.js';
import type { PowerLaw, PowerSum } from '../../kernel/pairs.js';
import { Strips, type StripShape } from '../../kernel/strips.js';
import { withWorkspace } from '../../kernel/workspace.js';
import type { Executor, Task } from './executor.js';

/** A ticket is 32 × the evaluation's number + the next chunk. Each chunk notes when it was done. */
const [TICKET, DISMISSED, DONE] = [0, 1, 2];
const TICKETS = 32;
/** A helper that takes this long over a chunk is taken to have died. */
const PATIENCE_MS = 20_000;

export interface HelpTask extends Task {
  kind: 'help';
  shape: StripShape;
  memory: SharedArrayBuffer;
}

/** The shared memory: signals, the law, the vectors, and each chunk's sum, scale and gradient. */
class Board {
  readonly signals: Int32Array;
  private readonly numbers: Float64Array;
  /** Floats are copied as bytes: some pairs of them read as NaN, whose bits need not survive. */
  private readonly bytes: number;

  constructor(
    private readonly strips: Strips,
    readonly memory = new SharedArrayBuffer(1024 + 8 * strips.length * (strips.shape.chunks + 1)),
  ) {
    this.signals = new Int32Array(memory, 0, DONE + TICKETS);
    this.numbers = new Float64Array(memory, 256, 2 + 2 * TICKETS);
    this.bytes = 8 * strips.length;
  }

  post(round: number, law: PowerLaw): void {
    this.numbers.set([law.exponent, Number(law.pole)]);
    this.shelf(-1).set(this.local(this.strips.flat));
    Atomics.store(this.signals, TICKET, TICKETS * round);
    Atomics.notify(this.signals, TICKET);
  }

  fetch(): PowerLaw {
    this.local(this.strips.flat).set(this.shelf(-1));
    this.strips.load();
    return { exponent: this.numbers[0], pole: this.numbers[1] === 1 };
  }

  /** The ticket that was taken, if a chunk was left. */
  claim(): number | undefined {
    for (;;) {
      const ticket = Atomics.load(this.signals, TICKET);
      if (ticket < TICKETS || ticket % TICKETS >= this.strips.shape.chunks) return undefined;
      if (Atomics.compareExchange(this.signals, TICKET, ticket, ticket + 1) === ticket) {
        return ticket;
      }
    }
  }

  handIn(ticket: number, { sum, scale }: PowerSum): void {
    const chunk = ticket % TICKETS;
    this.numbers.set([sum, scale], 2 + 2 * chunk);
    this.shelf(chunk).set(this.local(this.strips.gradient));
    Atomics.store(this.signals, DONE + chunk, ticket);
  }

  collect(ticket: number): PowerSum | undefined {
    const chunk = ticket % TICKETS;
    if (Atomics.load(this.signals, DONE + chunk) !== ticket) return undefined;
    this.local(this.strips.gradient).set(this.shelf(chunk));
    return { sum: this.numbers[2 + 2 * chunk], scale: this.numbers[3 + 2 * chunk] };
  }

  private shelf(chunk: number): Uint8Array {
    return new Uint8Array(this.memory, 1024 + (chunk + 1) * this.bytes, this.bytes);
  }

  private local(address: Address): Uint8Array {
    return new Uint8Array(this.strips.workspace.heap.buffer, 8 * address, this.bytes);
  }
}

/** A crew whose helpers are the executor's workers. They are called in on first use. */
export function hireCrew(executor: Executor): { crew: Crew; dismiss(): void } {
  let team: { memory: SharedArrayBuffer; key: string } | undefined;
  let round = 0;
  let failed = false;
  const dismiss = (): void => {
    const signals = team && new Int32Array(team.memory);
    if (signals) Atomics.store(signals, DISMISSED, 1);
    if (signals) Atomics.notify(signals, TICKET);
  };
  const crew: Crew = (strips, law, visit) => {
    const { shape } = strips;
    const key = JSON.stringify(shape);
    if (failed || shape.chunks === 1) return ALONE(strips, law, visit);
    if (team?.key !== key) {
      dismiss();
      team = { key, memory: new Board(strips).memory };
      const task: HelpTask = { kind: 'help', shape, memory: team.memory };
      // A helper that never comes costs only speed.
      for (let k = 1; k < Math.min(executor.workers, shape.chunks); k++) {
        executor.run(task, new AbortController().signal).catch(() => {});
      }
    }
    const board = new Board(strips, team.memory);
    const first = TICKETS * ++round;
    board.post(round, law);
    strips.load();
    for (let next = 0, waitingSince = performance.now(); next < shape.chunks;) {
      let part = failed ? strips.sumChunk(law, next) : board.collect(first + next);
      const ticket = part ? undefined : board.claim();
      if (ticket !== undefined) {
        const own = strips.sumChunk(law, ticket % TICKETS);
        if (ticket === first + next) part = own;
        else board.handIn(ticket, own);
      }
      if (part) visit(part);
      if (part) next++;
      if (part || ticket !== undefined) waitingSince = performance.now();
      // The caller spins, as a browser's main thread may not sleep.
      else failed = performance.now() - waitingSince > PATIENCE_MS;
    }
  };
  return { crew, dismiss };
}

/** The helper's side. It returns when it is dismissed. */
export function help({ shape, memory }: HelpTask): void {
  withWorkspace((workspace) => {
    const strips = new Strips(workspace, shape);
    const board = new Board(strips, memory);
    let [round, law] = [0, { exponent: 0, pole: false }];
    while (!Atomics.load(board.signals, DISMISSED)) {
      const seen = Atomics.load(board.signals, TICKET);
      const ticket = board.claim();
      if (ticket === undefined) {
        Atomics.wait(board.signals, TICKET, seen, 100);
        continue;
      }
      if (round !== Math.floor(ticket / TICKETS)) {
        [round, law] = [Math.floor(ticket / TICKETS), board.fetch()];
      }
      board.handIn(ticket, strips.sumChunk(law, ticket % TICKETS));
    }
  });
}
