import { dataOf, type Frame } from '../core/frame.js';
import { range } from '../core/lists.js';
import type { Shape } from '../core/shape.js';
import { squaredNorm } from '../core/vectors.js';
import { malformed } from '../core/versioned.js';
import type { ReadOptions, WriteOptions } from './options.js';

// Most files hold a bare matrix, which leaves open how it is a frame.

/** Wide enough for a file that was rounded to three decimals. */
const UNIT_TOLERANCE = 5e-3;

/** What we write into a file whose shape would not show which way its vectors lie. */
export function markOf({ dimension, size }: Shape, { vectors }: WriteOptions): string | undefined {
  if (vectors === 'columns') return 'orthoframe: one vector a column';
  return size <= dimension || dimension === 1 ? 'orthoframe: one vector a row' : undefined;
}

export function markedIn(text: string): ReadOptions['vectors'] {
  const [, way] = /orthoframe: one vector a (row|column)/.exec(text) ?? [];
  return way === undefined ? undefined : way === 'row' ? 'rows' : 'columns';
}

export interface Table {
  rows: number;
  columns: number;
  /** Row after row, interleaved. */
  data: Float64Array;
  /** Which way the vectors lie, if the file says. */
  vectors?: ReadOptions['vectors'];
  /** Whether they are rows unless the norms say otherwise. */
  rowsByDefault?: boolean;
  /** Whether real and imaginary parts have been joined already. */
  joined?: boolean;
  /** What a header calls the columns. */
  names?: string[];
  /** What to say if an entry that is not finite ends up in the frame. */
  fault?: Error;
  /** A warning that holds only if the table becomes a frame, and not weights or a mask. */
  caveat?: string;
}

export function frameToTable(frame: Frame, { vectors }: WriteOptions): Table {
  const table = { rows: frame.size, columns: frame.dimension, data: dataOf(frame) };
  return vectors === 'columns' ? transpose(table) : table;
}

export function transpose({ rows, columns, data }: Table): Table {
  const turned = new Float64Array(data.length);
  for (let i = 0; i < rows; i++) {
    for (let k = 0; k < columns; k++) {
      turned[2 * (k * rows + i)] = data[2 * (i * columns + k)];
      turned[2 * (k * rows + i) + 1] = data[2 * (i * columns + k) + 1];
    }
  }
  return { rows: columns, columns: rows, data: turned };
}

export function keepColumns(table: Table, kept: number[]): Table {
  const { rows, columns, data, names } = table;
  const rest = new Float64Array(2 * rows * kept.length).map(
    (_, k) =>
      data[
        2 * (Math.floor(k / (2 * kept.length)) * columns + kept[(k >> 1) % kept.length]) + (k & 1)
      ],
  );
  return { ...table, columns: kept.length, data: rest, names: names && kept.map((k) => names[k]) };
}

export function isUnit(squared: number): boolean {
  return Math.abs(squared - 1) <= UNIT_TOLERANCE;
}

export function rowNorm({ columns, data }: Table, row: number): number {
  return squaredNorm(data, 2 * columns * row, 2 * columns * (row + 1));
}

export function hasUnitRows(table: Table): boolean {
  for (let row = 0; row < table.rows; row++) if (!isUnit(rowNorm(table, row))) return false;
  return true;
}

export function hasUnitVectors(table: Table): boolean {
  return hasUnitRows(table) || hasUnitRows(transpose(table));
}

export function isReal({ data }: Pick<Table, 'data'>): boolean {
  for (let k = 1; k < data.length; k += 2) if (data[k] !== 0) return false;
  return true;
}

/** The table of the columns re[k] + i·im[k]. An imaginary part may have been written with its i. */
export function joinColumns(table: Table, re: number[], im: number[]): Table {
  const { rows, columns, data } = table;
  const joined = new Float64Array(2 * rows * re.length).map((_, k) => {
    const at =
      2 * (Math.floor(k / (2 * re.length)) * columns + (k & 1 ? im : re)[(k >> 1) % re.length]);
    return data[at] + data[at + 1];
  });
  return { ...table, columns: re.length, data: joined, joined: true, names: undefined };
}

/** Whether real columns alternate with purely imaginary ones. */
export function hasSplitParts({ columns, data }: Table): boolean {
  return (
    columns % 2 === 0 &&
    !isReal({ data }) &&
    data.every((value, k) => value === 0 || k % 4 === 0 || k % 4 === 3)
  );
}

export function joinParts(table: Table, parts: NonNullable<ReadOptions['parts']>): Table {
  if (
    table.columns % 2 === 1 ||
    !(isReal(table) || (parts === 'adjacent' && hasSplitParts(table)))
  ) {
    const found = table.columns % 2 ? `${table.columns} columns` : 'complex entries';
    throw malformed(
      `The option parts needs an even number of real columns, but the file has ${found}.`,
    );
  }
  const half = table.columns / 2;
  const re = range(half).map((k) => (parts === 'adjacent' ? 2 * k : k));
  return joinColumns(
    table,
    re,
    re.map((k) => k + (parts === 'adjacent' ? 1 : half)),
  );
}
