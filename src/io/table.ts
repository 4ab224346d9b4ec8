// Every format but JSON holds a bare matrix. This turns one into a frame.
import { adoptFrame, type Frame } from '../core/frame.js';
import { checkShape, type Shape } from '../core/shape.js';
import { malformed } from '../core/versioned.js';
import { ambiguous, type ReadOptions } from './options.js';

/** Wide enough for a file that was rounded to three decimals. */
const UNIT_TOLERANCE = 5e-3;

/** What we write into a file whose norms would not show which way its vectors lie. */
export const ROWS_MARK = 'orthoframe: one vector a row';

export function needsRowsMark({ dimension, size }: Shape): boolean {
  return size === dimension || dimension === 1;
}

export interface Table {
  rows: number;
  columns: number;
  /** Row after row, interleaved. */
  data: Float64Array;
  /** Which way the vectors lie, if the file says. */
  vectors?: ReadOptions['vectors'];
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

export function hasUnitRows({ columns, data }: Table): boolean {
  for (let from = 0; from < data.length; from += 2 * columns) {
    let squared = 0;
    for (let k = from; k < from + 2 * columns; k++) squared += data[k] * data[k];
    if (!(Math.abs(squared - 1) <= UNIT_TOLERANCE)) return false;
  }
  return true;
}

export function hasUnitVectors(table: Table): boolean {
  return hasUnitRows(table) || hasUnitRows(transpose(table));
}

export function isReal({ data }: Table): boolean {
  return data.every((value, k) => k % 2 === 0 || value === 0);
}

function joinParts(table: Table): Table {
  if (table.columns % 2 === 1 || !isReal(table)) {
    const found = table.columns % 2 ? `${table.columns} columns` : 'complex entries';
    throw malformed(
      `Adjacent parts need an even number of real columns, but the file has ${found}.`,
    );
  }
  return { ...table, columns: table.columns / 2, data: table.data.filter((_, k) => k % 2 === 0) };
}

export function tableToFrame(source: Table, options: ReadOptions): Frame {
  const table = options.parts === 'adjacent' ? joinParts(source) : source;
  checkShape(table.columns, table.rows);
  const turned = transpose(table);
  const vectors = options.vectors ?? table.vectors ?? orientation(table, turned, options.dimension);
  const { columns, data } = vectors === 'rows' ? table : turned;
  return adoptFrame(columns, data);
}

function orientation(
  table: Table,
  turned: Table,
  dimension: number | undefined,
): 'rows' | 'columns' {
  const { rows, columns } = table;
  if (rows !== columns && (dimension === rows || dimension === columns)) {
    return dimension === rows ? 'columns' : 'rows';
  }
  const unitRows = hasUnitRows(table);
  if (unitRows !== hasUnitRows(turned)) return unitRows ? 'rows' : 'columns';
  // A lone row or column is one vector, not many of dimension 1.
  if (rows === 1 || columns === 1) return rows === 1 ? 'rows' : 'columns';
  if (rows !== columns) return rows > columns ? 'rows' : 'columns';
  if (table.data.every((value, k) => value === turned.data[k])) return 'rows';
  throw ambiguous(
    `In this ${rows}×${columns} matrix ${unitRows ? 'both rows and columns' : 'neither rows nor columns'} ` +
      'have unit norms. Say which are the vectors with the option vectors: "rows" or "columns" (--vectors).',
  );
}
