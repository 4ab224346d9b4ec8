// Density matrices, POVM elements and projectors stand for the vectors or subspaces that they project on.
import { square } from '../core/elementary.js';
import { joinVectors, type Frame } from '../core/frame.js';
import { range, sum } from '../core/lists.js';
import { addScaled, multiply, squaredNorm, squaredOverlap } from '../core/vectors.js';
import { malformed } from '../core/versioned.js';
import { orthonormalBases } from '../geometry/subspaces.js';
import type { ReadOptions } from './options.js';
import { isUnit, type Table } from './table.js';

/** What rounding may leave of a matrix, as a share of its norm. bfloat16 leaves 0.4%. */
const RESIDUE = 0.01;
/** More than this is seldom rounding, and is mentioned. */
const QUIET_RESIDUE = 0.002;

interface Factors {
  vectors: Float64Array[];
  residue: number;
}

/**
 * At most `most` vectors whose |v⟩⟨v| add up to the matrix, by Cholesky's method with pivoting.
 * Nothing if there are none such.
 */
function factorsOf(matrix: Float64Array, dimension: number, most: number): Factors | undefined {
  const rest = matrix.slice();
  const norm = Math.sqrt(squaredNorm(matrix));
  const rowAt = (k: number): Float64Array =>
    rest.subarray(2 * dimension * k, 2 * dimension * (k + 1));
  const diagonal = (k: number): number => rest[2 * k * (dimension + 1)];
  const vectors: Float64Array[] = [];
  while (vectors.length < most) {
    const pivot = range(dimension).reduce((a, b) => (diagonal(b) > diagonal(a) ? b : a));
    if (!(diagonal(pivot) > 0)) return undefined;
    const bra = rowAt(pivot).slice();
    multiply(bra, 1 / Math.sqrt(diagonal(pivot)), 0);
    const ket = bra.map((value, k) => (k & 1 ? -value : value));
    for (let k = 0; k < dimension; k++) addScaled(rowAt(k), -ket[2 * k], -ket[2 * k + 1], bra);
    vectors.push(ket);
    const residue = Math.sqrt(squaredNorm(rest)) / norm;
    if (residue <= RESIDUE) return { vectors, residue };
  }
  return undefined;
}

export function isRankOne(matrix: Float64Array, dimension: number): boolean {
  return factorsOf(matrix, dimension, 1) !== undefined;
}

function isHermitian(matrix: Float64Array, dimension: number): boolean {
  let skew = 0;
  for (let i = 0; i < dimension; i++) {
    for (let k = 0; k <= i; k++) {
      const [a, b] = [2 * (i * dimension + k), 2 * (k * dimension + i)];
      skew += square(matrix[a] - matrix[b]) + square(matrix[a + 1] + matrix[b + 1]);
    }
  }
  return skew <= square(RESIDUE) * squaredNorm(matrix);
}

function factorsOfEach(
  count: number,
  dimension: number,
  matrixAt: (index: number) => Float64Array,
  mostRank: number,
): Factors[] | undefined {
  const all: Factors[] = [];
  for (let i = 0; i < count; i++) {
    const matrix = matrixAt(i);
    const factors = isHermitian(matrix, dimension) && factorsOf(matrix, dimension, mostRank);
    if (!factors) return undefined;
    all.push(factors);
  }
  return all;
}

const traceOf = ({ vectors }: Factors): number => sum(vectors.map((one) => squaredNorm(one)));

function linesOf(all: Factors[], { onWarning }: ReadOptions): Frame {
  const mixed = all.findIndex(({ residue }) => residue > QUIET_RESIDUE);
  if (mixed >= 0) onWarning?.(`Matrix ${mixed} is only nearly of rank one, and was taken as such.`);
  if (!all.every((factors) => isUnit(traceOf(factors) / traceOf(all[0])))) {
    onWarning?.('The matrices have unequal traces, which a frame of unit vectors does not keep.');
  }
  return joinVectors(all.map(({ vectors }) => vectors[0]));
}

/** The factors of a projector, or of a multiple of one, are orthogonal and of one length. */
function isProjector({ vectors }: Factors): boolean {
  const length = squaredNorm(vectors[0]);
  return vectors.every(
    (vector, k) =>
      Math.abs(squaredNorm(vector) / length - 1) <= 2 * RESIDUE &&
      (k === 0 || Math.sqrt(squaredOverlap(vector, vectors[k - 1])) <= 2 * RESIDUE * length),
  );
}

/** The lines or subspaces of square matrices. Nothing unless all are positive semidefinite. */
export function rangesOf(
  count: number,
  dimension: number,
  matrixAt: (index: number) => Float64Array,
  options: ReadOptions,
): Frame | Frame[] | undefined {
  const all = factorsOfEach(count, dimension, matrixAt, dimension);
  if (!all) return undefined;
  const rank = all[0].vectors.length;
  const odd = all.findIndex(
    (one) => one.vectors.length !== rank || rank === dimension || !isProjector(one),
  );
  if (odd < 0) {
    return rank === 1
      ? linesOf(all, options)
      : orthonormalBases(all.map(({ vectors }) => joinVectors(vectors)));
  }
  if (rank === 1 && odd === count - 1 && isUnit(sum(all.map(traceOf)) / dimension)) {
    options.onWarning?.('The last matrix, which completes the measurement, was set aside.');
    return linesOf(all.slice(0, -1), options);
  }
  throw malformed(
    `Matrix ${odd} has rank ${all[odd].vectors.length}. Density matrices and POVM elements give vectors if all have rank 1, and subspaces if all are projectors of one rank.`,
  );
}

/** The vectors of a table that is matrices of rank one, one under another, with traces up to 1. */
export function asProjectors(table: Table, options: ReadOptions): Frame | undefined {
  const { rows, columns, data } = table;
  if (columns < 2 || rows % columns !== 0 || (options.dimension ?? columns) !== columns) {
    return undefined;
  }
  const length = 2 * columns * columns;
  const matrixAt = (i: number): Float64Array => data.subarray(i * length, (i + 1) * length);
  const all = factorsOfEach(rows / columns, columns, matrixAt, 1);
  return all?.every((one) => traceOf(one) <= 1 + RESIDUE) ? linesOf(all, options) : undefined;
}
