import type { Address } from './kernel.js';

/** The loops that `runCalls` can call, by their places here. */
export const CALLABLE_LOOPS = [
  'addScaled',
  'addProducts',
  'addNumber',
  'gather',
  'scatter',
  'addMatrixProduct',
] as const;

/**
 * The loops on real matrices that formulas are made of. Where one takes `keep`, 1 adds its result
 * to `out` and 0 replaces what was there. A `length` is padded as for `Kernel`; a `count` is exact.
 */
export interface MatrixKernel {
  /** Runs a list of `count` numbers. Each call in it is a place in `CALLABLE_LOOPS`, the count of its arguments, and those. */
  runCalls(calls: Address, count: number): void;
  addScaled(out: Address, keep: number, factor: number, source: Address, length: number): void;
  /**
   * factor·a·b, entry by entry. Zero times anything is zero. With `finiteOnly`, so is any product
   * that is not finite.
   */
  addProducts(
    out: Address,
    keep: number,
    factor: number,
    a: Address,
    b: Address,
    length: number,
    finiteOnly: number,
  ): void;
  addNumber(out: Address, keep: number, value: number, count: number): void;
  total(values: Address, length: number): number;
  /** The largest of sign·value, or NaN if there is one. */
  extreme(values: Address, sign: number, count: number): number;
  /** Writes exp(rate·(value − top)), or 0 where that is below 10⁻¹⁶, and returns their sum. No exponent may be positive. */
  softWeights(weights: Address, values: Address, top: number, rate: number, count: number): number;
  /** exp(rate·value) */
  exponentials(out: Address, values: Address, rate: number, count: number): void;
  /** Natural ones. A value from `zeroFrom` to 0 counts as 0. */
  logarithms(out: Address, values: Address, zeroFrom: number, count: number): void;

  /** out[k] = source[table[k]], for a table of 32-bit integers. −1 gives 0. */
  gather(out: Address, source: Address, table: Address, count: number): void;
  /** Its transpose: out[table[k]] += source[k]. */
  scatter(out: Address, source: Address, table: Address, count: number): void;
  /** Adds the transpose of a matrix of `rows` rows, times a factor. */
  addTransposed(out: Address, factor: number, source: Address, rows: number, columns: number): void;
  /**
   * Adds factor·A·B, where entry (i, k) of A lies at a + i·aDown + k·aAcross, and likewise for B. A row
   * of `out` is contiguous. `panel` is room for 4·inner numbers, and `inner` is not 0.
   */
  addMatrixProduct(
    out: Address,
    outDown: number,
    factor: number,
    a: Address,
    aDown: number,
    aAcross: number,
    b: Address,
    bDown: number,
    bAcross: number,
    rows: number,
    inner: number,
    columns: number,
    panel: Address,
  ): void;
  /** Writes the upper triangle of (A + sign·Aᵀ)/2 for each block. `sums` gets Σ|A + sign·Aᵀ| and Σ|A − sign·Aᵀ| over those. */
  symmetrize(
    out: Address,
    source: Address,
    sign: number,
    order: number,
    blocks: number,
    sums: Address,
  ): void;
  /**
   * The ascending eigenvalues of 3×3 Hermitian blocks, from their upper triangles; `im` may be
   * `NOWHERE`. A block gets NaN where two lie too near each other for a formula to be exact.
   * Returns 1 if none does, or else 0.
   */
  solveTriples(out: Address, re: Address, im: Address, blocks: number): number;
  /** Adds Σ weight·vv† over the eigenvectors of each of a range of blocks that `solveTriples` has solved. */
  addTripleProjectors(
    outRe: Address,
    outIm: Address,
    re: Address,
    im: Address,
    values: Address,
    weights: Address,
    from: number,
    to: number,
  ): void;
  /** (a, b) ← (cos·a − sin·b, sin·a + cos·b), for an even count. */
  rotate(a: Address, b: Address, cos: number, sin: number, count: number): void;
}
