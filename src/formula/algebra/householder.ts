// A Hermitian matrix made tridiagonal by reflections (Golub and Van Loan, Matrix Computations,
// section 8.3.1). Its upper triangle is read as the lower one of its transpose, so that every loop
// runs along a row. Eigenvectors are therefore those of the transpose: the conjugates of its own.

import { square } from '../../core/elementary.js';
import { type Address, NOWHERE } from '../../kernel/kernel.js';
import type { Workspace } from '../../kernel/workspace.js';
import type { Window } from './multiplier.js';

/** A column with a smaller squared length is left as it is, since dividing by that would overflow. */
const TINY = 1e-290;

export class Householder {
  private readonly imageRe: Float64Array;
  private readonly imageIm: Float64Array;

  constructor(
    private readonly workspace: Workspace,
    private readonly order: number,
  ) {
    this.imageRe = new Float64Array(order);
    this.imageIm = new Float64Array(order);
  }

  /**
   * Step k, of the matrix at `offset`. It leaves the entry beside the diagonal at (k + 1, k), and in
   * the rest of row k the v of its reflection 1 − vv†.
   */
  reduce({ re, im }: Window, offset: number, k: number): void {
    const { heap } = this.workspace;
    const n = this.order;
    const complex = im !== NOWHERE;
    const p = re + offset + k * (n + 1) + 1;
    const q = im + offset + k * (n + 1) + 1;
    const length = n - k - 1;
    const x = heap[p];
    const y = complex ? heap[q] : 0;
    let rest = 0;
    for (let j = 1; j < length; j++) {
      rest += square(heap[p + j]) + (complex ? square(heap[q + j]) : 0);
    }
    const lead = Math.sqrt(x * x + y * y);
    const norm = Math.sqrt(x * x + y * y + rest);
    const reflects = rest > TINY;
    const besideRe = !reflects ? x : lead > 0 ? (-norm * x) / lead : -norm;
    const besideIm = !reflects ? y : lead > 0 ? (-norm * y) / lead : 0;
    const scale = reflects ? 1 / Math.sqrt(norm * (norm + lead)) : 0;
    heap[p + n - 1] = besideRe;
    heap[p] -= besideRe;
    for (let j = 0; j < length; j++) heap[p + j] *= scale;
    if (complex) {
      heap[q + n - 1] = besideIm;
      heap[q] -= besideIm;
      for (let j = 0; j < length; j++) heap[q + j] *= scale;
    }
    if (!reflects) return;
    if (complex) this.reflectComplex(p, q, length);
    else this.reflectReal(p, length);
  }

  /** Turns an eigenvector of the real tridiagonal form, at `at` in `vector`, into one of the matrix. */
  restore({ re, im }: Window, offset: number, vector: Window, at: number): void {
    const { heap } = this.workspace;
    const n = this.order;
    const complex = im !== NOWHERE;
    const r = vector.re + at;
    const s = vector.im + at;
    // The real form has the moduli of the entries beside the diagonal. Their phases add up along it.
    if (complex) heap[s] = 0;
    for (let k = 1, phaseRe = 1, phaseIm = 0; k < n; k++) {
      const x = heap[re + offset + k * (n + 1) - 1];
      const y = complex ? heap[im + offset + k * (n + 1) - 1] : 0;
      const modulus = Math.sqrt(x * x + y * y);
      if (modulus * modulus > TINY) {
        const turned = (phaseRe * x - phaseIm * y) / modulus;
        phaseIm = (phaseRe * y + phaseIm * x) / modulus;
        phaseRe = turned;
      }
      if (complex) heap[s + k] = phaseIm * heap[r + k];
      heap[r + k] *= phaseRe;
    }
    for (let k = n - 3; k >= 0; k--) {
      const p = re + offset + k * (n + 1) + 1;
      const q = im + offset + k * (n + 1) + 1;
      const a = r + k + 1;
      const b = s + k + 1;
      const length = n - k - 1;
      const x = this.dot(p, a, length) + (complex ? this.dot(q, b, length) : 0);
      const y = complex ? this.dot(p, b, length) - this.dot(q, a, length) : 0;
      this.add(a, -x, p, length);
      if (!complex) continue;
      this.add(a, y, q, length);
      this.add(b, -x, q, length);
      this.add(b, -y, p, length);
    }
  }

  /** The kernel takes eight entries at a time, and a plain loop the rest. */
  private dot(a: number, b: number, count: number): number {
    const { heap, kernel } = this.workspace;
    let k = count & ~7;
    let sum = k > 0 ? kernel.dot(a as Address, b as Address, k) : 0;
    for (; k < count; k++) sum += heap[a + k] * heap[b + k];
    return sum;
  }

  private add(to: number, factor: number, from: number, count: number): void {
    const { heap, kernel } = this.workspace;
    let k = count & ~7;
    if (k > 0) kernel.combine(to as Address, 1, to as Address, factor, from as Address, k);
    for (; k < count; k++) heap[to + k] += factor * heap[from + k];
  }

  /** With w = Bv − (v†Bv/2)·v, the block B below v becomes B − vw† − wv†. */
  private reflectReal(p: number, length: number): void {
    const { heap } = this.workspace;
    const { order: n, imageRe: w } = this;
    for (let i = 0; i < length; i++) w[i] = 0;
    let half = 0;
    for (let i = 0, row = p + n; i < length; i++, row += n) {
      const v = heap[p + i];
      let sum = w[i] + heap[row + i] * v;
      for (let j = i + 1; j < length; j++) {
        sum += heap[row + j] * heap[p + j];
        w[j] += heap[row + j] * v;
      }
      half += ((w[i] = sum) * v) / 2;
    }
    for (let i = 0; i < length; i++) w[i] -= half * heap[p + i];
    for (let i = 0, row = p + n; i < length; i++, row += n) {
      const v = heap[p + i];
      const image = w[i];
      for (let j = i; j < length; j++) heap[row + j] -= heap[p + j] * image + w[j] * v;
    }
  }

  private reflectComplex(p: number, q: number, length: number): void {
    const { heap } = this.workspace;
    const { order: n, imageRe: wr, imageIm: wi } = this;
    for (let i = 0; i < length; i++) wr[i] = wi[i] = 0;
    let half = 0;
    for (let i = 0, r = p + n, s = q + n; i < length; i++, r += n, s += n) {
      const vr = heap[p + i];
      const vi = heap[q + i];
      let x = wr[i] + heap[r + i] * vr;
      let y = wi[i] + heap[r + i] * vi;
      for (let j = i + 1; j < length; j++) {
        const br = heap[r + j];
        const bi = heap[s + j];
        x += br * heap[p + j] + bi * heap[q + j];
        y += br * heap[q + j] - bi * heap[p + j];
        wr[j] += br * vr - bi * vi;
        wi[j] += br * vi + bi * vr;
      }
      half += ((wr[i] = x) * vr + (wi[i] = y) * vi) / 2;
    }
    for (let i = 0; i < length; i++) {
      wr[i] -= half * heap[p + i];
      wi[i] -= half * heap[q + i];
    }
    for (let i = 0, r = p + n, s = q + n; i < length; i++, r += n, s += n) {
      const vr = heap[p + i];
      const vi = heap[q + i];
      const x = wr[i];
      const y = wi[i];
      for (let j = i; j < length; j++) {
        heap[r + j] -= heap[p + j] * x + heap[q + j] * y + wr[j] * vr + wi[j] * vi;
        heap[s + j] -= heap[q + j] * x - heap[p + j] * y + wi[j] * vr - wr[j] * vi;
      }
    }
  }
}
