import type { Matrix } from 'ml-matrix';
import type { Complex, VectorLike } from '../core/complex.js';
import type { Frame } from '../core/frame.js';

/**
 * What a method of a formula takes: a part of the formula, a number, an array of rows, a
 * {@link orthoframe!Frame} or an ml-matrix `Matrix`. Entries are numbers, `[re, im]` or `{ re, im }`.
 */
export type Operand =
  | FormulaMatrix
  | number
  | Complex
  | ArrayLike<VectorLike>
  | Frame
  | Pick<Matrix, 'rows' | 'columns' | 'to2DArray'>;

/**
 * A real or complex matrix inside a formula, or several blocks of one shape. It holds no numbers:
 * each method records an operation, and returns a new matrix.
 */
export interface FormulaMatrix {
  /** Of each block. `F.rows` is the size of the frame. */
  readonly rows: number;
  /** Of each block. `F.columns` is the dimension. */
  readonly columns: number;
  /** Entry by entry, as are `sub`, `mul`, `div` and `pow`. A number stands for every entry, and one matrix for every block. */
  add(other: Operand): FormulaMatrix;
  /** Entry by entry. */
  sub(other: Operand): FormulaMatrix;
  /** Entry by entry; `mmul` is the product of matrices. Zero times anything is zero. */
  mul(other: Operand): FormulaMatrix;
  /** Entry by entry. */
  div(other: Operand): FormulaMatrix;
  /** Minus each entry. */
  neg(): FormulaMatrix;
  /** Each entry to a power. A complex one takes the principal value. */
  pow(exponent: Operand): FormulaMatrix;
  /** Of each entry. */
  sqrt(): FormulaMatrix;
  /** Of each entry. */
  exp(): FormulaMatrix;
  /** The natural logarithm of each entry. */
  log(): FormulaMatrix;
  /** The modulus of each entry. An optimiser rounds its corner at 0, as it does those of `max`. */
  abs(): FormulaMatrix;
  /** The squared modulus of each entry. */
  abs2(): FormulaMatrix;
  /** The real part of each entry. */
  real(): FormulaMatrix;
  /** The imaginary part of each entry, as a real number. */
  imag(): FormulaMatrix;
  /** The conjugate of each entry. */
  conj(): FormulaMatrix;
  /** Your own function of each real entry. Its derivative is estimated if left out. */
  map(f: (x: number) => number, derivative?: (x: number) => number): FormulaMatrix;
  /** The product of matrices. */
  mmul(other: Operand): FormulaMatrix;
  /** Without conjugating. */
  transpose(): FormulaMatrix;
  /** The conjugate transpose. */
  adjoint(): FormulaMatrix;
  /** The inner products of the rows, conjugate on the first, as {@link orthoframe!Frame.gram} gives them. */
  gram(): FormulaMatrix;
  /** Each row over its length. */
  normalizeRows(): FormulaMatrix;
  /** Of a square matrix. */
  inverse(): FormulaMatrix;
  /** ln |det|, of a square matrix. */
  logDet(): FormulaMatrix;
  /** The sum of the diagonal. */
  trace(): FormulaMatrix;
  /** Of a Hermitian matrix: one row, in ascending order. */
  eigenvalues(): FormulaMatrix;
  /** The entry in row i and column j, counted from 0. */
  get(i: number, j: number): FormulaMatrix;
  /** The same square matrix with zeros on its diagonal. */
  offDiagonal(): FormulaMatrix;
  /** The entries with i < j, in one row: (0, 1), (0, 2), …, (1, 2), … */
  pairs(): FormulaMatrix;
  /** All k×k principal blocks, of which there may be 1,000,000. Later methods act on each. */
  subsets(k: number): FormulaMatrix;
  /** Over all entries and all blocks. */
  sum(): FormulaMatrix;
  /** Over all entries and all blocks, which must be real. An optimiser rounds its corners, and then sharpens them. */
  max(): FormulaMatrix;
  /** Like `max`. */
  min(): FormulaMatrix;
}
