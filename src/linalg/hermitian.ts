// ml-matrix is real, so a complex matrix is handled as its embedding, in which each entry a + ib
// becomes the block [[a, −b], [b, a]]. That acts on interleaved vectors as they are stored.
import { EigenvalueDecomposition, Matrix } from 'ml-matrix';
import { checkLimit } from '../core/shape.js';

/** An eigendecomposition of twice this order already takes minutes. */
const LARGEST_ORDER = 1024;

/** Below this share of the highest, an eigenvalue has lost four of its digits. */
const ROUGH = 1e-4;

export function checkOrder(dimension: number): void {
  checkLimit('For an eigendecomposition, the dimension', dimension, LARGEST_ORDER);
}

/** A positive Hermitian matrix, diagonalised. */
export class Hermitian {
  /** Ascending; the embedding has each eigenvalue twice. */
  private readonly values: number[];
  private readonly basis: Matrix;

  /** The frame operator Σ aᵢaᵢ† of interleaved vectors. */
  constructor(a: readonly Float64Array[]) {
    const width = a[0].length;
    checkOrder(width / 2);
    const embedded = new Matrix(width, width);
    for (let j = 0; j < width; j += 2) {
      for (let k = 0; k <= j; k += 2) {
        let re = 0;
        let im = 0;
        for (let i = 0; i < a.length; i++) {
          re += a[i][j] * a[i][k] + a[i][j + 1] * a[i][k + 1];
          if (k < j) im += a[i][j + 1] * a[i][k] - a[i][j] * a[i][k + 1];
        }
        embedded
          .set(j, k, re)
          .set(j + 1, k + 1, re)
          .set(j + 1, k, im)
          .set(j, k + 1, -im);
        embedded
          .set(k, j, re)
          .set(k + 1, j + 1, re)
          .set(k, j + 1, im)
          .set(k + 1, j, -im);
      }
    }
    const decomposition = new EigenvalueDecomposition(embedded, { assumeSymmetric: true });
    this.values = decomposition.realEigenvalues;
    this.basis = decomposition.eigenvectorMatrix;
  }

  get lowest(): number {
    return Math.max(0, this.values[0]);
  }

  get highest(): number {
    return this.values[this.values.length - 1];
  }

  /** For a frame operator: whether the vectors span the space. */
  get invertible(): boolean {
    return this.lowest > 1e-12 * this.highest;
  }

  /** Applies the inverse square root to each vector, leaving out the null space. */
  whiten(vectors: readonly Float64Array[]): Float64Array[] {
    const floor = 1e-12 * this.highest;
    const scaled = this.basis
      .clone()
      .mulRowVector(this.values.map((v) => (v > floor ? 1 / Math.sqrt(v) : 0)));
    const root = scaled.mmul(this.basis.transpose());
    const real = vectors.every((v) => v.every((entry, k) => k % 2 === 0 || entry === 0));
    // Rounding must not give a real frame imaginary parts.
    const white = new Matrix(vectors)
      .mmul(root)
      .to2DArray()
      .map((row) => Float64Array.from(row, (entry, k) => (real && k % 2 ? 0 : entry)));
    // A small eigenvalue is known only roughly, and the result would miss being tight by as much.
    const isRough = this.values.some((v) => v > floor && v < ROUGH * this.highest);
    return isRough ? new Hermitian(white).whiten(white) : white;
  }
}
