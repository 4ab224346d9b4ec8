// The largest of some entries, rounded: τ·ln of a weighted mean of exp(x/τ), which stays within their
// range. The weights are the multipliers of Kort and Bertsekas's exponential method (Bertsekas,
// Constrained Optimization and Lagrange Multiplier Methods, section 5.1). They hold up the entries that
// have proved hard to lower, which leads to lower minima than equal weights do.

import { log } from '../core/elementary.js';
import type { Address } from '../kernel/kernel.js';
import { Corner } from './corner.js';
import { Entries } from './entries.js';
import type { Tape } from './tape.js';

/** Entries this near the largest, beside its size, tie with it and share the gradient. */
const TIE = 1e-14;
/** One over a smaller softness would overflow. */
const LEAST_SOFTNESS = 1e-300;
/** The part of the multipliers that stays equal. With less, an entry that was once low could grow unnoticed. */
const EVEN_SHARE = 0.4;

export class SoftExtreme extends Corner {
  /** After `scaleWeights`, the gradient with respect to the entries. */
  readonly weights: Entries;
  /** The logarithms of the multipliers, whose mean is 1. */
  private shifts: Address | undefined;
  private isShifted = false;
  private top = 0;
  /** Of the weights, or 0 while they have not been computed. */
  private total = 0;

  /** With `sign` −1 it is the least entry. */
  constructor(
    private readonly tape: Tape,
    entries: Entries,
    private readonly sign: number,
  ) {
    super(entries, (x) => -sign * x);
    this.weights = new Entries(tape, entries.form);
  }

  value(): number {
    const { workspace, loops } = this.tape;
    const { softness, sign, weights } = this;
    const { count, length } = weights;
    const isSoft = softness > LEAST_SOFTNESS;
    let source = this.entries.re;
    if (isSoft && this.isShifted) {
      workspace.kernel.combine(weights.re, 1, source, sign * softness, this.shifts!, length);
      source = weights.re;
    }
    const top = (this.top = loops.extreme(source, sign, count));
    this.total = isSoft && Number.isFinite(top) ? this.weigh(source, softness) : 0;
    return sign * (this.total > 0 ? top + softness * log(this.total / count) : top);
  }

  /** After `value`: makes them add up to a number. */
  scaleWeights(sum: number): void {
    const { entries, top, weights } = this;
    this.total ||= this.weigh(entries.re, Math.max(TIE * Math.abs(top), LEAST_SOFTNESS));
    this.tape.workspace.scale(weights.re, this.total && sum / this.total, weights.length);
  }

  override learn(): void {
    if (!(this.total > 0)) return;
    const { workspace, loops } = this.tape;
    const { count } = this.weights;
    const shifts = workspace.view((this.shifts ??= workspace.allocate(count)), count);
    const [weights, factor] = [this.weights.view(), ((1 - EVEN_SHARE) * count) / this.total];
    for (let k = 0; k < count; k++) shifts[k] = EVEN_SHARE + factor * weights[k];
    loops.logarithms(this.shifts, this.shifts, 0, count);
    this.isShifted = true;
  }

  override forget(): void {
    this.isShifted = false;
  }

  private weigh(source: Address, softness: number): number {
    const { weights, sign, top } = this;
    return this.tape.loops.softWeights(
      weights.re,
      source,
      sign * top,
      sign / softness,
      weights.count,
    );
  }
}
