import { square } from '../../core/elementary.js';
import { range } from '../../core/lists.js';
import { inRanges, type Steps, WORK_PER_PAUSE } from '../../core/steps.js';
import { type Address, NOWHERE, shifted } from '../../kernel/kernel.js';
import type { Form } from '../form.js';
import { Householder } from './householder.js';
import { adjointOf, moved, type Multiplier, type Window } from './multiplier.js';
import { deflate, type Rotation } from './tridiagonal.js';

/** What one turn of a plain loop costs, in the kernel's multiplications. */
const PLAIN_WORK = 8;
/** That of a 3×3 block, which a formula solves. */
const TRIPLE_WORK = 300;

function stepWorkOf(order: number): number {
  return PLAIN_WORK * square(order + 10);
}

export function spectrumWork({ rows, blocks }: Form): number {
  return blocks * (rows === 3 ? TRIPLE_WORK : rows * stepWorkOf(rows));
}

/** The eigenvalues of Hermitian matrices of one order that lie end to end, and their derivatives. */
export class Spectra {
  private readonly order: number;
  private readonly blocks: number;
  private readonly householder: Householder;
  private readonly diagonal: Float64Array;
  private readonly beside: Float64Array;
  /** The places in `diagonal`, from the least eigenvalue up. */
  private readonly ranks: Int32Array;
  /** Eigenvectors, one a row: as they are found, those that count, and those times their weights. */
  private vectors: Record<'found' | 'kept' | 'weighted', Window> | undefined;
  /** The blocks that no formula has solved, in order. */
  private iterated: number[];

  /** Only the upper triangles of `matrices` are read, and they are overwritten. The eigenvalues go into `values`. */
  constructor(
    private readonly multiplier: Multiplier,
    private readonly matrices: Window,
    private readonly values: Address,
    { rows: order, blocks }: Form,
  ) {
    this.order = order;
    this.blocks = blocks;
    this.householder = new Householder(multiplier.workspace, order);
    this.diagonal = new Float64Array(order);
    this.beside = new Float64Array(order);
    this.ranks = new Int32Array(order);
    this.iterated = order === 3 ? [] : range(blocks);
  }

  /** Writes those of each matrix in ascending order. What rounding cannot tell from 0 is 0. */
  eigenvalues(): Steps<void> | void {
    const { order: n, blocks, matrices, values, multiplier } = this;
    if (n === 3) {
      this.iterated = [];
      if (multiplier.loops.solveTriples(values, matrices.re, matrices.im, blocks)) return;
      const { heap } = multiplier.workspace;
      for (let block = 0; block < blocks; block++) {
        if (Number.isNaN(heap[values + 3 * block])) this.iterated.push(block);
      }
    }
    return this.forEachIterated(n, (block, from, to) => {
      for (let k = from; k < to; k++) {
        if (k + 1 < n) this.householder.reduce(matrices, block * n * n, k);
        else this.solve(block);
      }
    });
  }

  /** After `eigenvalues`: adds Σ weight·vv† over each matrix's eigenvectors. One with no weight costs nothing. */
  addProjectors(out: Window, weights: Address): Steps<void> | void {
    const { blocks, matrices, values, iterated } = this;
    const { loops } = this.multiplier;
    const { re, im } = matrices;
    // The stretches between the iterated blocks.
    for (let k = 0; k <= iterated.length && iterated.length < blocks; k++) {
      const from = k > 0 ? iterated[k - 1] + 1 : 0;
      const to = k < iterated.length ? iterated[k] : blocks;
      loops.addTripleProjectors(out.re, out.im, re, im, values, weights, from, to);
    }
    if (iterated.length > 0) return this.addIteratedProjectors(out, weights);
  }

  private addIteratedProjectors(out: Window, weights: Address): Steps<void> {
    const { order: n, multiplier, diagonal, beside, ranks } = this;
    const { kept, weighted } = (this.vectors ??= this.allocateVectors());
    const { heap } = multiplier.workspace;
    let [negligible, count] = [0, 0];
    // Each block has n steps that find eigenvectors, and n that take them to its own basis.
    return this.forEachIterated(2 * n, (block, from, to) => {
      const first = weights + block * n;
      let unweighted = 0;
      while (unweighted < n && heap[first + unweighted] === 0) unweighted++;
      if (unweighted === n) return;
      if (from === 0) [negligible, count] = [this.beginVectors(block), 0];
      for (let k = from; k < to; k++) {
        if (k < n) deflate(diagonal, beside, k, negligible, this.rotate);
        else if (heap[first + k - n] !== 0) {
          this.keep(block, ranks[k - n], heap[first + k - n], count++);
        }
        if (k === n - 1) this.rank();
      }
      if (to < 2 * n) return;
      multiplier.add(moved(out, block * n * n), 1, adjointOf(kept), weighted, n, count, n);
    });
  }

  /** Visits ranges of the steps of each block, which are O(n²) each. A small block has all of them in one. */
  private forEachIterated(
    steps: number,
    visit: (block: number, from: number, to: number) => void,
  ): Steps<void> {
    const stepWork = stepWorkOf(this.order);
    const length = Math.min(steps, Math.ceil(WORK_PER_PAUSE / stepWork));
    const parts = Math.ceil(steps / length);
    return inRanges(this.iterated.length * parts, length * stepWork, (from, to) => {
      for (let index = from; index < to; index++) {
        const first = (index % parts) * length;
        visit(this.iterated[(index / parts) | 0], first, Math.min(steps, first + length));
      }
    });
  }

  private solve(block: number): void {
    const { order: n, diagonal, beside, ranks } = this;
    const negligible = this.takeTridiagonal(block);
    for (let k = 0; k + 1 < n; k++) deflate(diagonal, beside, k, negligible);
    this.rank();
    const { heap } = this.multiplier.workspace;
    for (let k = 0; k < n; k++) {
      const value = diagonal[ranks[k]];
      heap[this.values + block * n + k] = Math.abs(value) < n * negligible ? 0 : value;
    }
  }

  private beginVectors(block: number): number {
    const { re, down } = this.vectors!.found;
    const { heap } = this.multiplier.workspace;
    for (let k = 0; k < this.order * down; k++) heap[re + k] = 0;
    for (let k = 0; k < this.order; k++) heap[re + k * down + k] = 1;
    return this.takeTridiagonal(block);
  }

  private readonly rotate: Rotation = (i, cos, sin) => {
    const { re, down } = this.vectors!.found;
    this.multiplier.loops.rotate(
      shifted(re, i * down),
      shifted(re, (i + 1) * down),
      cos,
      sin,
      down,
    );
  };

  private allocateVectors(): Record<'found' | 'kept' | 'weighted', Window> {
    const down = this.order + (this.order & 1);
    const allocate = (complex: boolean): Window => {
      const { workspace } = this.multiplier;
      const re = workspace.allocate(down * this.order);
      const im = complex ? workspace.allocate(down * this.order) : NOWHERE;
      return { re, im, sign: 1, down, across: 1 };
    };
    const complex = this.matrices.im !== NOWHERE;
    return { found: allocate(false), kept: allocate(complex), weighted: allocate(complex) };
  }

  private keep(block: number, from: number, weight: number, to: number): void {
    const { order: n } = this;
    const { found, kept, weighted } = this.vectors!;
    const { heap } = this.multiplier.workspace;
    const first = to * kept.down;
    for (let k = 0; k < n; k++) heap[kept.re + first + k] = heap[found.re + from * found.down + k];
    this.householder.restore(this.matrices, block * n * n, kept, first);
    for (let k = first; k < first + n; k++) {
      heap[weighted.re + k] = weight * heap[kept.re + k];
      if (kept.im !== NOWHERE) heap[weighted.im + k] = weight * heap[kept.im + k];
    }
  }

  /** Copies the real form of a reduced matrix, and returns the size of its rounding errors. */
  private takeTridiagonal(block: number): number {
    const { order: n, diagonal, beside } = this;
    const { re, im } = this.matrices;
    const { heap } = this.multiplier.workspace;
    let largest = 0;
    for (let k = 0, at = block * n * n; k < n; k++, at += n + 1) {
      diagonal[k] = heap[re + at];
      if (k + 1 === n) beside[k] = 0;
      else if (im === NOWHERE) beside[k] = Math.abs(heap[re + at + n]);
      else beside[k] = Math.sqrt(square(heap[re + at + n]) + square(heap[im + at + n]));
      largest = Math.max(largest, Math.abs(diagonal[k]) + beside[k]);
    }
    return Number.EPSILON * largest;
  }

  /** By insertion, which is quickest for small orders, and no match for the reduction at large ones. */
  private rank(): void {
    const { diagonal, ranks } = this;
    for (let k = 0; k < ranks.length; k++) {
      let place = k;
      for (; place > 0 && diagonal[ranks[place - 1]] > diagonal[k]; place--) {
        ranks[place] = ranks[place - 1];
      }
      ranks[place] = k;
    }
  }
}
