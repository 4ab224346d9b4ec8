// Several threads on one evaluation. Whoever is free takes the next chunk, and the caller adds the
// chunks up in their order, so the bits do not depend on who came.

import { messageOf } from '../../core/errors.js';
import { range } from '../../core/lists.js';
import { orNothing } from '../../core/or-nothing.js';
import { runSteps, type Steps } from '../../core/steps.js';
import type { PowerSum } from '../../kernel/pairs.js';
import { type StripShape, stripsOf } from '../../kernel/strip-shapes.js';
import { type Crew, sumAlone } from '../../kernel/strip-sum.js';
import type { FactorTable, StripLaw, Strips } from '../../kernel/strips.js';
import { withWorkspace } from '../../kernel/workspace.js';
import { Board, type SharedTable, shareTable, takeTable, TICKETS } from './board.js';
import type { Executor } from './executor.js';
import { beginTask, SentTask, type StoppableTask } from './sent-task.js';

/**
 * The caller cannot hear of a death during an evaluation, so it does a chunk itself once it has
 * waited this many times as long as its own long chunks take. Less would repeat work that is nearly done.
 */
const PATIENCE = 3;
/** Chunks differ in length, so the time of a long one is forgotten only by this factor at each that follows. */
const FADING = 0.9;

/** A helper leaves after the chunk that it is on. One that hangs is not waited for. */
const DEPARTURE_MS = 500;

export interface HelpTask extends StoppableTask {
  kind: 'help';
  shape: StripShape;
  memory: SharedArrayBuffer;
  table?: SharedTable;
}

interface HiredCrew {
  crew: Crew;
  /** Resolves once every helper that came has left, or is known to have failed. */
  dismiss(): Promise<unknown>;
}

/** A crew whose helpers are the executor's workers. They are called in on first use. */
export function hireCrew(executor: Executor, warn: (message: string) => void): HiredCrew {
  let team: { key: string; table?: FactorTable; board?: Board; helpers: SentTask[] } | undefined;
  const departures: Promise<unknown>[] = [];
  let [evaluation, chunkMs] = [0, 0];
  let warned = false;

  function report(cause: unknown): void {
    if (warned) return;
    warned = true;
    warn(
      `A worker failed in a shared evaluation, which cost time but no accuracy: ${messageOf(cause).split('\n')[0]}`,
    );
  }

  function callIn(strips: Strips<StripShape>, key: string, table?: FactorTable): void {
    const { shape } = strips;
    team = { key, table, helpers: [] };
    let shared: SharedTable | undefined;
    try {
      shared = table && shareTable(strips, table);
      team.board = new Board(strips);
    } catch (error) {
      return report(error);
    }
    const task: HelpTask = { kind: 'help', shape, memory: team.board.memory, table: shared };
    team.helpers = range(Math.min(executor.workers, strips.chunks) - 1).map(
      () => new SentTask(executor, task, { onDeath: report }),
    );
    for (const { reply } of team.helpers) reply.catch(report);
  }

  function dismiss(): Promise<unknown> {
    // One that is still starting is left to come and go, so that its worker is ready the next time.
    for (const helper of team?.helpers ?? []) {
      if (helper.askToStop()) departures.push(orNothing(helper.reply, DEPARTURE_MS));
    }
    team?.board?.withdraw();
    team = undefined;
    return Promise.allSettled(departures);
  }

  const crew: Crew = function* (strips, law, visit) {
    const { shape } = strips;
    const key = JSON.stringify(shape);
    if (strips.chunks === 1) return yield* sumAlone(strips, law, visit);
    if (team?.key !== key || team.table !== law.table) {
      void dismiss();
      callIn(strips, key, law.table);
    }
    if (!team?.board) return yield* sumAlone(strips, law, visit);
    const board = new Board(strips, team.board.memory);
    const budget = yield;
    function* sumChunk(ticket: number): Steps<PowerSum> {
      const began = budget.now();
      const part = yield* strips.sumChunk(law, ticket % TICKETS);
      chunkMs = Math.max(FADING * chunkMs, budget.now() - began);
      return part;
    }
    // One chunk that the caller does ahead of its turn waits here, which spares it two copies.
    let early: { ticket: number; part: PowerSum } | undefined;
    function* obtain(wanted: number): Steps<PowerSum> {
      if (early?.ticket === wanted) {
        const { part } = early;
        early = undefined;
        strips.swapGradient();
        return part;
      }
      // The caller spins, as a browser's main thread may not sleep.
      for (let busyUntil = budget.now(); ;) {
        const part = board.collect(wanted);
        if (part) return part;
        const ticket = board.claim();
        if (ticket === wanted) return yield* sumChunk(wanted);
        if (ticket !== undefined) {
          const ahead = yield* sumChunk(ticket);
          if (early) board.handIn(ticket, ahead);
          else {
            early = { ticket, part: ahead };
            strips.swapGradient();
          }
          yield;
          busyUntil = budget.now();
        } else if (budget.now() - busyUntil >= PATIENCE * chunkMs) return yield* sumChunk(wanted);
        else yield;
      }
    }
    board.post(++evaluation, law);
    strips.load(law);
    for (let chunk = 0; chunk < strips.chunks; chunk++) {
      visit(yield* obtain(TICKETS * evaluation + chunk));
      yield;
    }
  };
  return { crew, dismiss };
}

/** The helper's side. It returns when it is dismissed. */
export function help(task: HelpTask): void {
  const dismissal = beginTask(task);
  withWorkspace((workspace) => {
    if (workspace.backend === 'plain') throw new Error('it could not get a WebAssembly memory.');
    const strips = stripsOf(workspace, task.shape);
    const board = new Board(strips, task.memory);
    const table = task.table && takeTable(strips, task.table);
    let evaluation = 0;
    let law!: StripLaw;
    for (let seen = board.nextTicket; !dismissal.aborted; seen = board.nextTicket) {
      const ticket = board.claim();
      if (ticket === undefined) {
        board.awaitChange(seen);
        continue;
      }
      if (evaluation !== Math.floor(ticket / TICKETS)) {
        [evaluation, law] = [Math.floor(ticket / TICKETS), { ...board.fetch(), table }];
        strips.load(law);
      }
      board.handIn(ticket, runSteps(strips.sumChunk(law, ticket % TICKETS)));
    }
  });
}
