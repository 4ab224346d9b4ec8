import { forEachIndex, WORK_PER_PAUSE } from '../core/steps.js';
import { type Address, NOWHERE, shifted } from '../kernel/kernel.js';
import { padded } from '../kernel/workspace.js';
import { moved, type Window } from './algebra/multiplier.js';
import { countOf, type Form } from './form.js';
import type { Tape } from './tape.js';

/** Fewer rows between two pauses would spend a product's time on copying its second factor. */
const LEAST_BAND = 32;
/** What a call of the kernel costs, in multiplications. */
const CALL_WORK = 200;

export type Part = 're' | 'im';

/**
 * The numbers of a node, or of its gradient, in a workspace: the real parts, block after block and
 * row after row, and apart from them the imaginary ones. They are a sum, and each `add` writes the
 * actions for one term of it on the tape. Real entries take the real part of whatever is added.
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
  readonly parts: Part[];
  /** The parts that have a term. The first term replaces what the last evaluation left. */
  private readonly begun = { re: false, im: false };

  constructor(
    private readonly tape: Tape,
    readonly form: Form,
  ) {
    const { workspace } = tape;
    this.down = form.columns;
    this.count = countOf(form);
    this.length = padded(this.count);
    this.re = workspace.allocate(this.count);
    this.im = form.complex ? workspace.allocate(this.count) : NOWHERE;
    this.parts = form.complex ? ['re', 'im'] : ['re'];
  }

  /** Begins a new sum. */
  reset(): this {
    this.begun.re = this.begun.im = false;
    return this;
  }

  /** Makes it fit to be read, or added to piece by piece: a part that has no term is zero. */
  settle(): this {
    for (const part of this.parts) {
      if (!this.keeps(part)) this.tape.call('addNumber', this[part], 0, 0, this.count);
    }
    return this;
  }

  /** For an action that writes every entry itself. */
  overwrite(): this {
    this.begun.re = this.begun.im = true;
    return this;
  }

  /** For use within an action. */
  view(part: Part = 're'): Float64Array {
    return this.tape.workspace.view(this[part], this.count);
  }

  /** Adds the source times re + i·im. */
  add(source: Window, re = 1, im = 0): void {
    this.addPart('re', re, source.re);
    this.addPart('re', -im * source.sign, source.im);
    this.addPart('im', im, source.re);
    this.addPart('im', re * source.sign, source.im);
  }

  /** Adds one number to a part of every entry. It is asked for at each evaluation. */
  addNumber(part: Part, value: () => number): void {
    const [{ loops }, start, keep, { count }] = [this.tape, this[part], this.keeps(part), this];
    this.tape.write(() => loops.addNumber(start, keep, value(), count));
  }

  /** Adds a·b, entry by entry. Zero times anything is zero, so that a mask can hide a pole. */
  addProduct(a: Window, b: Window): void {
    this.addProducts(a, b, 1, 0);
  }

  /** Adds factor·gradient·conj(slope): the chain rule. Where a slope is infinite or undefined, as that of |x| at 0, it adds 0. */
  addPull(gradient: Window, slope: Window, factor = 1): void {
    this.addProducts(gradient, slope, factor, 1);
  }

  /** Adds the transpose of each block of the source, times the number that is asked for that block. */
  addTransposed(source: Window, factorOf: (block: number) => number): void {
    const { loops } = this.tape;
    const { rows, columns, blocks } = this.settle().form;
    for (const part of this.parts) {
      const [to, from, sign] = [this[part], source[part], part === 're' ? 1 : source.sign];
      this.tape.write(() => {
        for (let block = 0, at = 0; block < blocks; block++, at += rows * columns) {
          loops.addTransposed(
            shifted(to, at),
            sign * factorOf(block),
            shifted(from, at),
            columns,
            rows,
          );
        }
      });
    }
  }

  /** Adds factor·A·B to each block, of the blocks of A and B in turn. A has `inner` columns. */
  addMatrixProduct(a: Window, b: Window, inner: number, factor = 1): void {
    const { tape } = this;
    const { rows, columns, blocks, complex } = this.settle().form;
    const rowWork = (complex ? 4 : 1) * inner * columns;
    const band = Math.min(rows, Math.max(LEAST_BAND, Math.floor(WORK_PER_PAUSE / rowWork)));
    const bands = Math.ceil(rows / band);
    const addBand = (index: number): void => {
      const block = Math.floor(index / bands);
      const row = (index % bands) * band;
      tape.multiplier.add(
        moved(this, (block * rows + row) * columns),
        factor,
        moved(a, block * rows * inner + row * a.down),
        moved(b, block * inner * columns),
        Math.min(band, rows - row),
        inner,
        columns,
      );
    };
    if (blocks * bands > 1) {
      tape.write(() => forEachIndex(blocks * bands, band * rowWork + CALL_WORK, addBand));
    } else {
      tape.multiplier.add(this, factor, a, b, rows, inner, columns, (...given) =>
        tape.call('addMatrixProduct', ...given),
      );
    }
  }

  /** 1 if a part has a term to keep, or else 0. From now on it has one. */
  private keeps(part: Part): number {
    const kept = Number(this.begun[part]);
    this.begun[part] = true;
    return kept;
  }

  private addPart(part: Part, factor: number, source: Address): void {
    if (factor === 0 || this[part] === NOWHERE || source === NOWHERE) return;
    this.tape.call('addScaled', this[part], this.keeps(part), factor, source, this.length);
  }

  private addProducts(a: Window, b: Window, factor: number, isPull: number): void {
    const bSign = isPull ? -b.sign : b.sign;
    this.addTerm('re', factor, a.re, b.re, isPull);
    this.addTerm('re', -factor * a.sign * bSign, a.im, b.im, isPull);
    this.addTerm('im', factor * bSign, a.re, b.im, isPull);
    this.addTerm('im', factor * a.sign, a.im, b.re, isPull);
  }

  private addTerm(part: Part, factor: number, a: Address, b: Address, isPull: number): void {
    if (this[part] === NOWHERE || a === NOWHERE || b === NOWHERE) return;
    this.tape.call('addProducts', this[part], this.keeps(part), factor, a, b, this.length, isPull);
  }
}
