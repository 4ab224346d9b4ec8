// A local search among codes for any energy. The gradient ranks the turns of all letters, and the
// energy itself judges them: many at once while that pays, and then one at a time.

import { pairsOf } from '../../constraints/domain.js';
import { dataOf, type Frame } from '../../core/frame.js';
import { range, selectRank } from '../../core/lists.js';
import type { Steps } from '../../core/steps.js';
import { objectiveOf } from '../../energy/kernel-energy.js';
import type { Goal } from '../../energy/score.js';
import type { Address } from '../../kernel/kernel.js';
import type { Layout } from '../../kernel/layout.js';
import type { Objective } from '../../kernel/objective.js';
import type { Workspace } from '../../kernel/workspace.js';
import type { CodeDescentPlan } from '../../plan/phases.js';
import { roundingOf } from '../smooth/line-search.js';
import { type Code, rotationsAmong } from './code.js';

/** Turns that may fail in a row, the likeliest first, before the code counts as a minimum. */
const MOST_FAILURES = 256;

/** A flip is an index: each letter that is not fixed has one for each rotation that it may be turned by. */
export class Flips {
  /** The exponents of the lowest code so far. */
  readonly best: Uint16Array;
  moves = 0;
  private lowest = Infinity;
  private evaluations = 0;
  private readonly rotations: number[];
  /** For each flip, the change in energy that the gradient foretells. */
  private readonly changes: Float64Array;
  private readonly x: Address;
  private readonly gradient: Address;

  static *of(
    workspace: Workspace,
    code: Code,
    frame: Frame,
    { energy, domain }: Goal,
  ): Steps<Flips> {
    const pairs = pairsOf(workspace, domain);
    return new Flips(code, frame, pairs, yield* objectiveOf(energy, pairs, domain.geometry));
  }

  private constructor(
    private readonly code: Code,
    frame: Frame,
    private readonly layout: Layout,
    private readonly objective: Objective,
  ) {
    const { dimension, size, fixedCount, rootCount } = code;
    this.best = code.exponents.slice();
    this.rotations = rotationsAmong(rootCount);
    this.changes = new Float64Array((size - fixedCount) * dimension * this.rotations.length);
    this.x = layout.place(dataOf(frame).map((entry) => Math.sqrt(dimension) * entry));
    this.gradient = layout.workspace.allocate(layout.length);
  }

  /** Says whether it reached a minimum. One turn seldom lowers a worst case, so corners are rounded first. */
  *run({ evaluations, widths }: CodeDescentPlan): Steps<boolean> {
    const { corners } = this.objective;
    for (const width of corners ? widths : [0]) {
      for (let batch = this.code.size, first = true; batch > 0; first = false) {
        corners?.round(0);
        const exact = corners && (yield* this.value());
        corners?.round(width);
        if (corners && first) yield* corners.measure(this.x);
        const value = yield* this.value(this.gradient);
        if ((exact ?? value) < this.lowest) {
          this.lowest = exact ?? value;
          this.best.set(this.code.exponents);
        }
        if (this.evaluations > evaluations) return false;
        batch = yield* this.lower(value, batch, evaluations);
      }
    }
    return true;
  }

  /** Goes below a value with at most `batch` flips. Returns how many to try next, or 0 at a minimum. */
  private *lower(value: number, batch: number, mostEvaluations: number): Steps<number> {
    const { changes } = this;
    const enough = value - (value < Infinity ? roundingOf(this.objective, value) : 0);
    const likeliestFirst = (a: number, b: number): number => changes[a] - changes[b];
    const apart = this.foretell().sort(likeliestFirst);
    for (let count = Math.min(batch, apart.length); count > 1; count >>= 1) {
      if (yield* this.attempt(apart.slice(0, count), enough)) return 2 * count;
    }
    const last = selectRank(changes.slice(), Math.min(MOST_FAILURES, changes.length) - 1);
    const singles: number[] = [];
    changes.forEach((change, flip) => change <= last && singles.push(flip));
    for (const flip of singles.sort(likeliestFirst).slice(0, MOST_FAILURES)) {
      if (this.evaluations > mostEvaluations) return 1;
      if (yield* this.attempt([flip], enough)) return flip === singles[0] ? 2 : 1;
    }
    return 0;
  }

  /** Fills `changes`, and returns the likeliest flip of each word. */
  private foretell(): number[] {
    const { code, layout, rotations, changes } = this;
    const { heap } = layout.workspace;
    const perWord = code.dimension * rotations.length;
    return range(code.size - code.fixedCount).map((word) => {
      let likeliest = word * perWord;
      for (let flip = likeliest; flip < (word + 1) * perWord; flip++) {
        const at = this.letterOf(flip);
        const place = this.gradient + this.placeOf(at);
        const { re, im } = code.root(
          (code.exponents[at] + rotations[flip % rotations.length]) % code.rootCount,
        );
        const across = layout.complex ? heap[place + 2] * (im - code.im[at]) : 0;
        changes[flip] = heap[place] * (re - code.re[at]) + across;
        if (changes[flip] < changes[likeliest]) likeliest = flip;
      }
      return likeliest;
    });
  }

  private *attempt(flips: number[], enough: number): Steps<boolean> {
    for (const flip of flips) this.turn(flip, 1);
    const lowers = (yield* this.value()) < enough;
    if (lowers) this.moves += flips.length;
    else for (const flip of flips) this.turn(flip, -1);
    return lowers;
  }

  private turn(flip: number, direction: number): void {
    const { code, layout, rotations } = this;
    const at = this.letterOf(flip);
    const place = this.x + this.placeOf(at);
    code.turn(at, code.rootCount + direction * rotations[flip % rotations.length]);
    layout.workspace.heap[place] = code.re[at];
    if (layout.complex) layout.workspace.heap[place + 2] = code.im[at];
  }

  private letterOf(flip: number): number {
    return this.code.fixedCount * this.code.dimension + Math.floor(flip / this.rotations.length);
  }

  private placeOf(at: number): number {
    const { dimension, complex } = this.layout;
    return this.layout.offset(Math.floor(at / dimension), (at % dimension) << complex);
  }

  /** A code at which a formula has no value is above all others. */
  private *value(gradient?: Address): Steps<number> {
    if (this.evaluations++ % 8 === 0) yield;
    const value = yield* this.objective.evaluate(this.x, gradient);
    return Number.isNaN(value) ? Infinity : value;
  }
}
