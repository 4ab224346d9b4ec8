// Gaussian elimination with partial pivoting, in Crout's order and by bands (Golub and Van Loan,
// Matrix Computations, chapter 3). All but O(n²) of it is products on the kernel.

import { hypot, log, square } from '../../core/elementary.js';
import { NOWHERE } from '../../kernel/kernel.js';
import { moved, type Multiplier, type Window } from './multiplier.js';

/** A pivot that is this small beside its row is what rounding has left of a zero. */
const SINGULAR = 1e-12;
/** L⁻¹ is triangular, so a product with it skips its zeros in strips of this many columns. */
const STRIP = 32;

/** Factorises and inverts matrices of one order, a band of rows at a time. */
export class Elimination {
  /** Wider bands make better use of the cache, and leave more to the plain loops. */
  readonly band: number;
  /** The largest entry that each row began with. */
  private readonly scales: Float64Array;

  constructor(
    private readonly multiplier: Multiplier,
    private readonly order: number,
  ) {
    this.band = order < 256 ? 4 : 16;
    this.scales = new Float64Array(order);
  }

  /**
   * Turns the band that starts at `from` into L and U, notes in `pivots`, from `first` on, which row each one was
   * exchanged with, and returns its share of ln |det|. That is NaN if the matrix is singular.
   */
  factorize(lu: Window, pivots: Int32Array, first: number, from: number): number {
    const { multiplier, order: n } = this;
    const to = Math.min(n, from + this.band);
    if (from === 0) this.noteScales(lu);
    const left = moved(lu, from * n);
    multiplier.add(moved(left, from), -1, left, moved(lu, from), n - from, from, to - from);
    let [logarithm, product] = [0, 1];
    for (let j = from; j < to; j++) {
      const row = (pivots[first + j] = this.pivotRow(lu, j));
      if (row < 0) return NaN;
      const pivot = this.eliminate(lu, row, j, to);
      // One logarithm serves all the pivots whose product stays within range.
      if (product * pivot > 1e-200 && product * pivot < 1e200) product *= pivot;
      else [logarithm, product] = [logarithm + log(product), pivot];
    }
    logarithm += log(product);
    if (to === n) return logarithm;
    multiplier.add(moved(left, to), -1, left, moved(lu, to), to - from, from, n - to);
    for (let i = from; i < to; i++) {
      for (let k = from; k < i; k++) this.subtractRow(lu, lu, i, k, to, n);
    }
    return logarithm;
  }

  /** Writes a band of L⁻¹ into `out`, which is zero there. Bands go from the first to the last. */
  invertLower(lu: Window, out: Window, from: number): void {
    const { multiplier, order: n } = this;
    const to = Math.min(n, from + this.band);
    for (let j = 0; j < from; j += STRIP) {
      const [target, factors] = [moved(out, from * n + j), moved(lu, from * n + j)];
      const columns = Math.min(STRIP, from - j);
      multiplier.add(target, -1, factors, moved(out, j * n + j), to - from, from - j, columns);
    }
    for (let i = from; i < to; i++) {
      multiplier.workspace.heap[out.re + i * n + i] = 1;
      for (let k = from; k < i; k++) this.subtractRow(out, lu, i, k, 0, k + 1);
    }
  }

  /** Then makes a band of that the inverse's. Bands go from the last to the first. */
  solveUpper(lu: Window, pivots: Int32Array, first: number, out: Window, from: number): void {
    const { multiplier, order: n } = this;
    const to = Math.min(n, from + this.band);
    const [target, factors] = [moved(out, from * n), moved(lu, from * n + to)];
    multiplier.add(target, -1, factors, moved(out, to * n), to - from, n - to, n);
    for (let i = to - 1; i >= from; i--) {
      for (let k = i + 1; k < to; k++) this.subtractRow(out, lu, i, k, 0, n);
      this.divide(out, lu, i, i * n, 1, n);
    }
    for (let j = n - 1; from === 0 && j >= 0; j--) this.exchange(out, j, pivots[first + j], n);
  }

  private noteScales({ re, im }: Window): void {
    const { order: n, scales } = this;
    const { heap } = this.multiplier.workspace;
    for (let i = 0; i < n; i++) {
      let largest = 0;
      for (let k = i * n; k < (i + 1) * n; k++) {
        const size = Math.abs(heap[re + k]) + (im === NOWHERE ? 0 : Math.abs(heap[im + k]));
        if (size > largest) largest = size;
      }
      scales[i] = largest;
    }
  }

  /** The row whose entry in column j is largest beside its scale, or −1 if all are rounding. */
  private pivotRow({ re, im }: Window, j: number): number {
    const { order: n, scales } = this;
    const { heap } = this.multiplier.workspace;
    let row = -1;
    let largest = SINGULAR;
    for (let i = j, k = j * n + j; i < n; i++, k += n) {
      const size = Math.abs(heap[re + k]) + (im === NOWHERE ? 0 : Math.abs(heap[im + k]));
      if (size > largest * scales[i]) {
        row = i;
        largest = size / scales[i];
      }
    }
    return row;
  }

  /** Clears column j below the pivot in that row, as far as column `to`, and returns the pivot's modulus. */
  private eliminate(lu: Window, row: number, j: number, to: number): number {
    const { order: n, scales } = this;
    const { heap } = this.multiplier.workspace;
    const { re, im } = lu;
    this.exchange(lu, j * n, row * n, 1);
    scales[row] = scales[j];
    const pivot = j * n + j;
    this.divide(lu, lu, j, pivot + n, n, n - j - 1);
    for (let i = j + 1; i < n && j + 1 < to; i++) this.subtractRow(lu, lu, i, j, j + 1, to);
    const modulus = Math.abs(heap[re + pivot]);
    return im === NOWHERE ? modulus : hypot(modulus, heap[im + pivot]);
  }

  /** Row i of `out` loses lu[i, k] times its row k, between two columns. */
  private subtractRow(
    out: Window,
    lu: Window,
    i: number,
    k: number,
    from: number,
    to: number,
  ): void {
    const { heap } = this.multiplier.workspace;
    const n = this.order;
    const x = heap[lu.re + i * n + k];
    const apart = (k - i) * n;
    const end = out.re + i * n + to;
    if (out.im === NOWHERE) {
      for (let p = out.re + i * n + from; p < end; p++) heap[p] -= x * heap[p + apart];
      return;
    }
    const y = heap[lu.im + i * n + k];
    for (let p = out.re + i * n + from, q = out.im + i * n + from; p < end; p++, q++) {
      heap[p] -= x * heap[p + apart] - y * heap[q + apart];
      heap[q] -= x * heap[q + apart] + y * heap[p + apart];
    }
  }

  /** Divides `count` entries, `step` apart, by pivot j. */
  private divide(
    { re, im }: Window,
    lu: Window,
    j: number,
    first: number,
    step: number,
    count: number,
  ): void {
    const { heap } = this.multiplier.workspace;
    const pivot = j * (this.order + 1);
    const end = first + step * count;
    if (im === NOWHERE) {
      const inverse = 1 / heap[lu.re + pivot];
      for (let k = first; k < end; k += step) heap[re + k] *= inverse;
      return;
    }
    const squared = square(heap[lu.re + pivot]) + square(heap[lu.im + pivot]);
    const [x, y] = [heap[lu.re + pivot] / squared, -heap[lu.im + pivot] / squared];
    for (let k = first; k < end; k += step) {
      const held = heap[re + k];
      heap[re + k] = x * held - y * heap[im + k];
      heap[im + k] = x * heap[im + k] + y * held;
    }
  }

  /** Exchanges two rows or two columns, given their first entries and the step along them. */
  private exchange({ re, im }: Window, first: number, second: number, step: number): void {
    if (first === second) return;
    const { heap } = this.multiplier.workspace;
    for (const part of im === NOWHERE ? [re] : [re, im]) {
      for (let k: number = part, end = part + step * this.order; k < end; k += step) {
        const held = heap[k + first];
        heap[k + first] = heap[k + second];
        heap[k + second] = held;
      }
    }
  }
}
