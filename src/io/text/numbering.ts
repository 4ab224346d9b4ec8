// Rows and columns that only number the others, and could pass for numbers of the frame.
import { ambiguous, type ReadOptions } from '../options.js';
import { SIDE_NAME } from '../side-columns.js';
import { hasUnitRows, hasUnitVectors } from '../table.js';
import type { Row } from './cells.js';
import { INTEGER, isLabel, isNumeral } from './labels.js';
import { toTable } from './values.js';

const INDEX_NAME = /^(|#|id|idx|index|no\.?|nr\.?|row|vector|class|label|name|unnamed: 0)$/i;

/** Whether the first row of numbers heads the columns. Under a line of words it must count them. */
export function startsWithHeader(rows: Row[], underWords: boolean, options: ReadOptions): boolean {
  if (rows.length < 2 || options.header === false) return false;
  if (isPartlyNumbered(rows)) return true;
  return (
    (options.header ?? isNumberedHeader(rows, options)) &&
    (!underWords || isCounting(rows[0].cells.filter(Boolean)))
  );
}

/** What to say of a first row that was taken as a vector, and could be pandas' header over whole numbers. */
export function headerDoubt({ cells, line }: Row): string | undefined {
  return cells.length > 2 && cells[0] === '0' && isCounting(cells)
    ? `Line ${line} was taken as a vector. If it holds the column numbers that pandas writes, pass header: true (--header).`
    : undefined;
}

/** 0, 1, 2, ... or 1, 2, 3, ... */
export function isCounting(cells: string[]): boolean {
  return (
    (cells[0] === '0' || cells[0] === '1') &&
    cells.every((cell, k) => cell === String(Number(cells[0]) + k))
  );
}

/** pandas' column numbers and then names, as in `0,1,2,label`. A vector with a label looks the same. */
function isPartlyNumbered([{ cells }, next]: Row[]): boolean {
  const indexed = cells[0] === '';
  const numbers = cells.slice(Number(indexed));
  const end = numbers.findIndex((cell) => !INTEGER.test(cell));
  const names = numbers.slice(end);
  return (
    end > 1 &&
    numbers[0] === '0' &&
    isCounting(numbers.slice(0, end)) &&
    names.every(isLabel) &&
    ((indexed && next.cells[0] !== '') ||
      names.some((name) => INDEX_NAME.test(name) || SIDE_NAME.test(name)) ||
      (end > 2 && next.cells.slice(-names.length).some(isNumeral)))
  );
}

/** pandas heads its columns 0, 1, 2, ..., which could also be a vector. */
function isNumberedHeader(rows: Row[], options: ReadOptions): boolean {
  const [{ cells, line }, ...rest] = rows;
  const labelled = !isNumeral(cells[0]);
  const numbers = labelled ? cells.slice(1) : cells;
  if (!isCounting(numbers)) return false;
  if (labelled) {
    return cells[0] === ''
      ? rest[0].cells[0] !== '' ||
          isNumberedHeader(
            rows.map((row) => ({ ...row, cells: row.cells.slice(1) })),
            options,
          )
      : INDEX_NAME.test(cells[0]);
  }
  const others = rest.flatMap((row) => row.cells);
  if (others.some((cell) => INTEGER.test(cell))) {
    if (numbers.length > 1) return !hasUnitVectors(toTable(rows)) && hasUnitVectors(toTable(rest));
    if (cells[0] !== '0' || rest.length < 2 || !hasUnitRows(toTable(rest))) return false;
    options.onWarning?.(
      `The 0 of line ${line} was set aside as the column number that pandas writes. If it is an entry, pass header: false (--no-header).`,
    );
    return true;
  }
  if (numbers.length > 2 || others.some((cell) => /j\)?$|\.0$/.test(cell))) return true;
  if (numbers.length === 1) return false;
  if (!hasUnitVectors(toTable(rows)) && hasUnitVectors(toTable(rest))) return true;
  if (others.some((cell) => /i/i.test(cell))) return false;
  throw ambiguous(
    `Line ${line} (${cells.join(', ')}) could be a vector or the column numbers that pandas writes. ` +
      'Say which with the option header: true or false (--header, --no-header).',
  );
}

export function isIndexColumn(
  rows: Row[],
  [column, ...rest]: number[],
  header: Row | undefined,
): boolean {
  const cells = rows.map((row) => row.cells[column] ?? '');
  const width = rows[0].cells.length;
  if (rest.length === 0) return false;
  if (!cells.every((cell) => INTEGER.test(cell))) return false;
  // R leaves the index without a name, and so its header is one short.
  const named = header?.cells.length === width && INDEX_NAME.test(header.cells[column]);
  if (named || (header?.cells.length === width - 1 && isCounting(cells))) return true;
  if (rows.length < 3 || !isCounting(cells)) return false;
  return (
    hasUnitVectors(toTable(rows, rest)) ||
    !rows.some((row) => rest.some((k) => INTEGER.test(row.cells[k])))
  );
}
