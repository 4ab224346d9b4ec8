import { type Steps, WORK_PER_PAUSE } from '../core/steps.js';
import { CALLABLE_LOOPS, type MatrixKernel } from '../kernel/matrix-kernel.js';
import type { Workspace } from '../kernel/workspace.js';
import { Multiplier } from './algebra/multiplier.js';

/** One that is long returns its steps. */
type Action = () => Steps<void> | void;

/**
 * What the operations of a formula do, as a flat list. All that can be decided is decided while it
 * is written, so an evaluation runs little but the kernel, and is quick before the engine has warmed up.
 */
export class Tape {
  readonly multiplier: Multiplier;
  readonly loops: MatrixKernel;
  /** The action that is running, or that threw. */
  position = 0;
  private readonly actions: Action[] = [];
  /** The calls of the kernel since the last action, as `runCalls` reads them. */
  private calls: number[] = [];
  private work = 0;

  constructor(readonly workspace: Workspace) {
    this.multiplier = new Multiplier(workspace);
    this.loops = this.multiplier.loops;
  }

  /** The actions so far, without the calls that `mark` has yet to make into one. */
  get length(): number {
    return this.actions.length;
  }

  write(action: Action): void {
    this.mark();
    this.actions.push(action);
  }

  /** Calls that follow each other are one action, since entering the kernel costs more than a small loop. */
  call<Name extends (typeof CALLABLE_LOOPS)[number]>(
    name: Name,
    ...given: Parameters<MatrixKernel[Name]>
  ): void {
    this.calls.push(CALLABLE_LOOPS.indexOf(name), given.length, ...given);
  }

  /** The place after all that is written so far, where a `play` may begin or end. It may allocate. */
  mark(): number {
    const { workspace, loops, calls, actions } = this;
    const count = calls.length;
    if (count === 0) return actions.length;
    const list = workspace.allocate(count);
    workspace.heap.set(calls, list);
    this.calls = [];
    return actions.push(() => loops.runCalls(list, count));
  }

  /** Counts the multiplications of what is written next, and puts in a pause where one is due. */
  spend(work: number): void {
    if ((this.work += work) < WORK_PER_PAUSE) return;
    this.work = 0;
    this.write(pause);
  }

  *play(from: number, to: number): Steps<void> {
    for (this.position = from; this.position < to; this.position++) {
      const steps = this.actions[this.position]();
      if (steps) yield* steps;
    }
  }
}

function* pause(): Steps<void> {
  yield;
}
