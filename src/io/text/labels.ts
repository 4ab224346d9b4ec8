// Which cells of a sheet are words and not numbers, and which columns are labels.
import { range } from '../../core/lists.js';
import type { Row } from './cells.js';
import { parseNumber } from './numbers.js';

export const INTEGER = /^[+-]?\d+$/;
export const MISSING = /^(na|n\/a|null|none)$/i;
export const EXPRESSION = /^[-+(\d./*]*(?:(?:\w+\.)?(?:sqrt|exp|cos|sin)\(|√)[^=]*$/i;
/** What is meant for a number, and so is never a label. */
const DAMAGED = [
  // A spreadsheet's error, or Fortran's overflow.
  /^#[A-Z#]|^\*+$/,
  // A decimal with anything after it but a unit.
  /^[-+(]*\d*[.,]\d+(?![\d.]*(?: \p{L}|\p{L}{2}|%))/u,
  // Two numbers in one cell.
  /^[-+(]*\d[\d.]*(?:e[+-]?\d+)?(?: ?\+ ?|[\s;|]+[-+]?)[\d.]/i,
];

/** A lone `i` or `j` is more likely the name of a column than a number. */
export function isNumeral(cell: string): boolean {
  return EXPRESSION.test(cell) || (!/^([ij]|im)$/i.test(cell) && parseNumber(cell) !== undefined);
}

export function isDecimal(cell: string): boolean {
  return isNumeral(cell) && !INTEGER.test(cell);
}

function isWord(cell: string): boolean {
  // A label in a legacy code page may decode to any sign beyond ASCII.
  return /^[\p{L}|<\x80-\uffff]/u.test(cell) && isLabel(cell);
}

export function isLabel(cell: string): boolean {
  return (
    cell !== '' &&
    !parseNumber(cell) &&
    !MISSING.test(cell) &&
    !EXPRESSION.test(cell) &&
    !DAMAGED.some((pattern) => pattern.test(cell))
  );
}

/** Most are labels. The others may be names that read as numbers, such as `747` or `inf`. */
function areLabels(rows: Row[], column: number): boolean {
  let [labels, integers, words] = [0, 0, 0];
  for (const { cells } of rows) {
    const cell = cells[column] ?? '';
    if (isLabel(cell)) labels++;
    else if (INTEGER.test(cell)) integers++;
    else if (/^([+-]?\p{L}+|n\/a)$/iu.test(cell)) words++;
    else if (cell !== '') return false;
  }
  return labels > Math.max(integers, words / 2);
}

/** Whether two lines both have a label of some length, and after it as many numbers. */
export function areLabelledAlike(row: Row, other: Row | undefined): boolean {
  const [count, otherCount] = [row, other ?? row].map(({ cells }) =>
    [...cells].reverse().findIndex((cell) => !isNumeral(cell)),
  );
  return (
    other !== undefined &&
    count > 1 &&
    count === otherCount &&
    row.cells.slice(-count).some(isDecimal)
  );
}

/** Makes one cell of a label that the separator has split, where that evens out the rows. */
export function withLabelsJoined(rows: Row[]): Row[] {
  const isEven = (some: Row[]): boolean =>
    some.every(({ cells }) => cells.length === some[0].cells.length);
  if (isEven(rows)) return rows;
  const joined = rows.map(({ line, cells }) => {
    const numbers = cells.findIndex(isDecimal);
    let end = numbers < 0 ? cells.length : numbers;
    while (end > 0 && !isLabel(cells[end - 1])) end--;
    return { line, cells: end > 0 ? [cells.slice(0, end).join(' '), ...cells.slice(end)] : [] };
  });
  return joined[0].cells.length > 1 && isEven(joined) ? joined : rows;
}

/**
 * Drops the columns of words to the right of the matrix. A lone word among numbers stays, to be
 * reported.
 */
export function withoutRemarks(rows: Row[]): Row[] {
  const width = rows.reduce((most, { cells }) => {
    let end = cells.length;
    while (end > 1 && (cells[end - 1] === '' || isWord(cells[end - 1]))) end--;
    return Math.max(most, end);
  }, 0);
  return rows.map(({ line, cells }) => ({ line, cells: cells.slice(0, width) }));
}

/** The columns of labels, wherever they stand. One of bare signs between numbers may be arithmetic. */
export function labelColumns(rows: Row[], from: number, width: number): Set<number> {
  const found = range(width).filter(
    (k) =>
      k >= from &&
      areLabels(rows, k) &&
      (k === from ||
        k === width - 1 ||
        rows.some(({ cells }) => /[\p{L}\d]/u.test(cells[k] ?? ''))),
  );
  return new Set(found.length < width - from ? found : []);
}
