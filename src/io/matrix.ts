// Matrices that are no frames, such as weights and masks.
import { isFrame } from '../core/frame.js';
import { range } from '../core/lists.js';
import { malformed } from '../core/versioned.js';
import { arrayToTable } from './array.js';
import { FORMATS } from './formats/index.js';
import { contentsOf } from './read.js';
import type { Source } from './source.js';
import { isReal } from './table.js';

export function isBinary(source: Source): boolean {
  return Object.values(FORMATS).some((format) => format.binary && format.recognizes(source));
}

/** A real matrix as it stands. */
export function matrixIn(source: Source): number[][] {
  const found = contentsOf(source);
  if (Array.isArray(found) || isFrame(found)) {
    throw malformed('The file holds a frame, not a plain matrix.');
  }
  const table = 'shape' in found ? arrayToTable(found, source.options) : found;
  if (table.fault) throw table.fault;
  if (!isReal(table)) throw malformed('The matrix must be real.');
  return range(table.rows).map((i) =>
    range(table.columns).map((k) => table.data[2 * (i * table.columns + k)]),
  );
}

/** Without a first row of distinct numbers or a first column of running ones, if it is too large by that. */
export function withoutNumbering(matrix: number[][], height: number, width: number): number[][] {
  // Any two numbers may differ by 1, so two must start where counting does.
  const isRunning = (values: number[]): boolean =>
    values.every((value, k) => value === values[0] + k) && (values.length > 2 || values[0] <= 1);
  const top = matrix[0].slice(-width);
  const headed =
    matrix.length === height + 1 && (width > 2 ? new Set(top).size === width : isRunning(top));
  const rows = headed ? matrix.slice(1) : matrix;
  const indexed = rows[0].length === width + 1 && isRunning(rows.map(([first]) => first));
  return indexed ? rows.map((row) => row.slice(1)) : rows;
}
