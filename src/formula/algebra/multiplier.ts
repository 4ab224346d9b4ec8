import { type Address, NOWHERE, shifted } from '../../kernel/kernel.js';
import { MATRICES } from '../../kernel/matrices.js';
import type { MatrixKernel } from '../../kernel/matrix-kernel.js';
import type { Workspace } from '../../kernel/workspace.js';

/** A longer panel would leave the first-level cache. */
const MOST_INNER = 256;

/** Where a real or complex matrix lies, and how it is read. */
export interface Window {
  re: Address;
  /** `NOWHERE` if it is real. */
  im: Address;
  /** −1 reads its conjugate. */
  sign: number;
  /** From one row to the next, and from one column to the next. */
  down: number;
  across: number;
}

/** The same window, further on in the heap. */
export function moved({ re, im, sign, down, across }: Window, distance: number): Window {
  const movedIm = im === NOWHERE ? im : shifted(im, distance);
  return { re: shifted(re, distance), im: movedIm, sign, down, across };
}

export function transposed({ re, im, sign, down, across }: Window): Window {
  return { re, im, sign, down: across, across: down };
}

export function conjugated({ re, im, sign, down, across }: Window): Window {
  return { re, im, sign: -sign, down, across };
}

export function adjointOf(window: Window): Window {
  return conjugated(transposed(window));
}

/** Products of complex matrices, as up to four real ones. */
export class Multiplier {
  readonly loops: MatrixKernel;
  private readonly panel: Address;

  constructor(readonly workspace: Workspace) {
    this.loops = workspace.load(MATRICES);
    this.panel = workspace.allocate(4 * MOST_INNER);
  }

  /** out += factor·A·B. A real `out` takes the real part. A tape passes its own `addReal`, to defer the real products. */
  add(
    out: Window,
    factor: number,
    a: Window,
    b: Window,
    rows: number,
    inner: number,
    columns: number,
    addReal = this.loops.addMatrixProduct,
  ): void {
    // Bit 0 of a term picks the imaginary part of A, and bit 1 that of B.
    for (let term = 0; term < 4; term++) {
      const left = term & 1 ? a.im : a.re;
      const right = term & 2 ? b.im : b.re;
      const to = term % 3 === 0 ? out.re : out.im;
      if (to === NOWHERE || left === NOWHERE || right === NOWHERE) continue;
      const sign = (term & 1 ? a.sign : 1) * (term & 2 ? b.sign : 1) * (term === 3 ? -1 : 1);
      for (let k = 0; k < inner; k += MOST_INNER) {
        addReal(
          to,
          out.down,
          sign * factor,
          shifted(left, k * a.across),
          a.down,
          a.across,
          shifted(right, k * b.down),
          b.down,
          b.across,
          rows,
          Math.min(MOST_INNER, inner - k),
          columns,
          this.panel,
        );
      }
    }
  }
}
