import { forEachIndex, type Steps, WORK_PER_PAUSE } from '../core/steps.js';
import { type Address, NOWHERE, shifted } from '../kernel/kernel.js';
import { padded } from '../kernel/workspace.js';
import { moved, type Multiplier, type Window } from './algebra/multiplier.js';
import { countOf, type Form } from './form.js';

/** Fewer rows between two pauses would spend a product's time on copying its second factor. */
const LEAST_BAND = 32;
/** What a call of the kernel costs, in multiplications. */
const CALL_WORK = 200;

/**
 * The numbers of a node, or of its gradient, in a workspace: the real parts, block after block and
 * row after row, and apart from them the imaginary ones. They are a sum that is begun anew for each
 * evaluation. Real entries take the real part of whatever is added.
 */
export class Entries implements Window {
  readonly re: Address;
  readonly im: Address;
  readonly sign = 1;
  readonly down: number;
  readonly across = 1;
  readonly count: number;
  /** With the padding, which stays zero. */
  readonly length: number;
  /** Whether each part holds a term of this evaluation. The first term replaces what was there. */
  private hasRe = 0;
  private hasIm = 0;

  constructor(
    private readonly multiplier: Multiplier,
    readonly form: Form,
  ) {
    const { workspace } = multiplier;
    this.down = form.columns;
    this.count = countOf(form);
    this.length = padded(this.count);
    this.re = workspace.allocate(this.count);
    this.im = form.complex ? workspace.allocate(this.count) : NOWHERE;
  }

  /** Begins a new sum. */
  reset(): void {
    this.hasRe = this.hasIm = 0;
  }

  /** Makes it fit to be read, or added to piece by piece: a part that has no term is zero. */
  settle(): this {
    const { workspace } = this.multiplier;
    if (!this.hasRe) workspace.clear(this.re, this.length);
    if (!this.hasIm && this.im !== NOWHERE) workspace.clear(this.im, this.length);
    return this.overwrite();
  }

  /** For a caller that is about to write every entry itself. */
  overwrite(): this {
    this.hasRe = this.hasIm = 1;
    return this;
  }

  /** Valid until the workspace next allocates. */
  view(part: 're' | 'im' = 're'): Float64Array {
    return this.multiplier.workspace.view(this[part], this.count);
  }

  /** Adds the source times re + i·im. */
  add(source: Window, re = 1, im = 0): void {
    this.addPart(this.re, re, source.re);
    this.addPart(this.re, -im * source.sign, source.im);
    this.addPart(this.im, im, source.re);
    this.addPart(this.im, re * source.sign, source.im);
  }

  /** Adds one number to every entry. */
  addNumber(re: number, im = 0): void {
    const { loops } = this.multiplier;
    if (re !== 0) loops.addNumber(this.re, this.keeps(this.re), re, this.count);
    if (im !== 0) loops.addNumber(this.im, this.keeps(this.im), im, this.count);
  }

  /** Adds a·b, entry by entry. Zero times anything is zero, so that a mask can hide a pole. */
  addProduct(a: Window, b: Window): void {
    this.addProducts(a, b, 1, 0);
  }

  /** Adds factor·gradient·conj(slope): the chain rule. Where a slope is infinite or undefined, as that of |x| at 0, it adds 0. */
  addPull(gradient: Window, slope: Window, factor = 1): void {
    this.addProducts(gradient, slope, factor, 1);
  }

  /** Adds to one block the transpose of that block of the source, times a factor. */
  addTransposed({ re, im, sign }: Window, block: number, factor = 1): void {
    const { loops } = this.multiplier;
    const { rows, columns } = this.settle().form;
    const at = block * rows * columns;
    loops.addTransposed(shifted(this.re, at), factor, shifted(re, at), columns, rows);
    if (this.im === NOWHERE || im === NOWHERE) return;
    loops.addTransposed(shifted(this.im, at), sign * factor, shifted(im, at), columns, rows);
  }

  /** Adds factor·A·B to each block, of the blocks of A and B in turn. A has `inner` columns. A small product needs no steps. */
  addMatrixProduct(a: Window, b: Window, inner: number, factor = 1): Steps<void> | void {
    const { rows, columns, blocks, complex } = this.settle().form;
    const rowWork = (complex ? 4 : 1) * inner * columns;
    if (blocks === 1 && rows * rowWork <= WORK_PER_PAUSE) {
      return this.multiplier.add(this, factor, a, b, rows, inner, columns);
    }
    const band = Math.min(rows, Math.max(LEAST_BAND, Math.floor(WORK_PER_PAUSE / rowWork)));
    const bands = Math.ceil(rows / band);
    return forEachIndex(blocks * bands, band * rowWork + CALL_WORK, (index) => {
      const [block, row] = [Math.floor(index / bands), (index % bands) * band];
      this.multiplier.add(
        moved(this, (block * rows + row) * columns),
        factor,
        moved(a, block * rows * inner + row * a.down),
        moved(b, block * inner * columns),
        Math.min(band, rows - row),
        inner,
        columns,
      );
    });
  }

  /** Says whether a part has a term to keep, and notes that it is about to get one. */
  private keeps(part: Address): number {
    const kept = part === this.re ? this.hasRe : this.hasIm;
    if (part === this.re) this.hasRe = 1;
    else this.hasIm = 1;
    return kept;
  }

  private addPart(part: Address, factor: number, source: Address): void {
    if (factor === 0 || part === NOWHERE || source === NOWHERE) return;
    this.multiplier.loops.addScaled(part, this.keeps(part), factor, source, this.length);
  }

  private addProducts(a: Window, b: Window, factor: number, isPull: number): void {
    const bSign = isPull ? -b.sign : b.sign;
    this.addTerm(this.re, factor, a.re, b.re, isPull);
    this.addTerm(this.re, -factor * a.sign * bSign, a.im, b.im, isPull);
    this.addTerm(this.im, factor * bSign, a.re, b.im, isPull);
    this.addTerm(this.im, factor * a.sign, a.im, b.re, isPull);
  }

  private addTerm(part: Address, factor: number, a: Address, b: Address, isPull: number): void {
    if (part === NOWHERE || a === NOWHERE || b === NOWHERE) return;
    this.multiplier.loops.addProducts(part, this.keeps(part), factor, a, b, this.length, isPull);
  }
}
