// From cells to a matrix: titles, headers, labels and notes are set aside, and the rest must be
// numbers.
import { show } from '../../core/errors.js';
import { checkLimit, MAX_ENTRIES } from '../../core/shape.js';
import { malformed } from '../../core/versioned.js';
import { ambiguous, type ReadOptions } from '../options.js';
import { hasUnitVectors, isReal, ROWS_MARK, type Table } from '../table.js';
import { type Row, splitCells } from './cells.js';
import { contentLines } from './lines.js';
import { parseNumber } from './numbers.js';

const INTEGER = /^[+-]?\d+$/;
const MISSING = /^(na|n\/a|null|none)$/i;
const INDEX_NAME = /^(|#|id|idx|index|no\.?|nr\.?|row|vector|class|label|name|unnamed: 0)$/i;

export interface Sheet extends Table {
  /** Whether the header names columns of real and imaginary parts in turn. */
  adjacent: boolean;
}

export function readDelimited(text: string, options: ReadOptions): Sheet {
  const { lines, bracketed } = contentLines(text);
  const all = splitCells(lines, bracketed);
  const first = bracketed ? 0 : all.findIndex(isData);
  if (first < 0 || all.length === 0) {
    throw malformed(
      all.length
        ? `No row of numbers was found; line ${all[0].line} starts with ${show(all[0].cells[0])}.`
        : 'The file holds no numbers.',
    );
  }
  let end = all.length;
  while (!bracketed && isNote(all[end - 1])) end--;

  let rows = all.slice(first, end);
  let header: Row | undefined = all[first - 1];
  if (
    !bracketed &&
    rows.length > 1 &&
    (options.header ?? isNumberedHeader(rows)) &&
    (!header || isCounting(rows[0].cells.filter(Boolean)))
  ) {
    [header, ...rows] = rows;
  }
  rows = withoutRemarks(rows);
  let skip = 0;
  while (rows.every(({ cells }) => cells[skip] === '')) skip++;
  if (!bracketed && isLabelColumn(rows, skip, header)) skip++;

  const table = toTable(rows, skip);
  checkDecimalMarks(rows, skip);
  // A header with no name over the labels is one cell short.
  const names =
    header?.cells.slice(header.cells.length === table.columns ? 0 : skip).slice(0, table.columns) ??
    [];
  const adjacent =
    names.length === table.columns &&
    names.length % 2 === 0 &&
    isReal(table) &&
    names.every(namesPart);
  return { ...table, adjacent, ...(text.slice(0, 200).includes(ROWS_MARK) && { vectors: 'rows' }) };
}

/**
 * Drops the columns of words to the right of the matrix. A lone word among numbers stays, to be
 * reported.
 */
function withoutRemarks(rows: Row[]): Row[] {
  const width = rows.reduce((most, { cells }) => {
    let end = cells.length;
    while (end > 1 && (cells[end - 1] === '' || isWord(cells[end - 1]))) end--;
    return Math.max(most, end);
  }, 0);
  return rows.map(({ line, cells }) => ({ line, cells: cells.slice(0, width) }));
}

function isWord(cell: string): boolean {
  return /^[\p{L}|<]/u.test(cell) && !MISSING.test(cell) && !parseNumber(cell);
}

function namesPart(name: string, column: number): boolean {
  return (
    column % 2 ? /(^|[^a-z])im(ag(inary)?)?($|[^a-z])/i : /(^|[^a-z])re(al)?($|[^a-z])/i
  ).test(name);
}

/** A lone `i` or `j` is more likely the name of a column than a number. */
function isNumeral(cell: string): boolean {
  return !/^([ij]|im)$/i.test(cell) && parseNumber(cell) !== undefined;
}

/**
 * Whether a line belongs to the matrix. One that is mostly numbers does even if a cell is damaged,
 * which must then be reported: skipping it as a title would lose a vector without a word.
 */
function isData({ cells }: Row, index: number, all: Row[]): boolean {
  const filled = cells.filter(Boolean);
  const numerals = filled.filter(isNumeral).length;
  if (
    /^[-+(]*\d*[.,]\d+\S*$/.test(filled[0] ?? '') &&
    cells.length >= (all[index + 1]?.cells.length ?? 0)
  ) {
    return true;
  }
  if (numerals === filled.length) return numerals > 0;
  if (2 * numerals < filled.length) return false;
  if (numerals > 1 && isNumeral(filled[0])) return true;
  // Otherwise only its width tells a labelled row from a title such as "size, 16".
  const next = all[index + 1];
  const decimals = filled.some((cell) => isNumeral(cell) && !INTEGER.test(cell));
  return (
    next?.cells.length === cells.length &&
    next.cells.some(isNumeral) &&
    (decimals || numerals > 1 || !isNumeral(next.cells[0]))
  );
}

/** Words under the matrix. */
function isNote({ cells }: Row): boolean {
  const filled = cells.filter(Boolean);
  return (
    /^[^-+.,(\d#?]/.test(filled[0] ?? 'x') &&
    2 * filled.filter(isNumeral).length < filled.length &&
    !MISSING.test(filled[0])
  );
}

/** 0, 1, 2, ... or 1, 2, 3, ... */
function isCounting(cells: string[]): boolean {
  return (
    (cells[0] === '0' || cells[0] === '1') &&
    cells.every((cell, k) => cell === String(Number(cells[0]) + k))
  );
}

/** pandas heads its columns 0, 1, 2, ..., which could also be a vector. */
function isNumberedHeader(rows: Row[]): boolean {
  const [{ cells, line }, ...rest] = rows;
  const labelled = !isNumeral(cells[0]);
  const numbers = labelled ? cells.slice(1) : cells;
  if (!isCounting(numbers)) return false;
  if (labelled) {
    return cells[0] === ''
      ? rest[0].cells[0] !== '' ||
          isNumberedHeader(rows.map((row) => ({ ...row, cells: row.cells.slice(1) })))
      : INDEX_NAME.test(cells[0]);
  }
  const others = rest.flatMap((row) => row.cells);
  if (others.some((cell) => INTEGER.test(cell))) {
    return !hasUnitVectors(toTable(rows, 0)) && hasUnitVectors(toTable(rest, 0));
  }
  if (numbers.length > 2 || others.some((cell) => /j\)?$|\.0$/.test(cell))) return true;
  if (numbers.length === 1) return false;
  if (!hasUnitVectors(toTable(rows, 0)) && hasUnitVectors(toTable(rest, 0))) return true;
  if (others.some((cell) => /i/i.test(cell))) return false;
  throw ambiguous(
    `Line ${line} (${cells.join(', ')}) could be a vector or the column numbers that pandas writes. ` +
      'Say which with the option header: true or false (--header, --no-header).',
  );
}

function isLabelColumn(rows: Row[], column: number, header: Row | undefined): boolean {
  const cells = rows.map((row) => row.cells[column] ?? '');
  const width = rows[0].cells.length;
  if (width - column < 2) return false;
  if (cells.every(isWord)) return true;
  if (!cells.every((cell) => INTEGER.test(cell))) return false;
  // R leaves the index without a name, and so its header is one short.
  const named = header?.cells.length === width && INDEX_NAME.test(header.cells[column]);
  if (named || (header?.cells.length === width - 1 && isCounting(cells))) return true;
  if (rows.length < 3 || !isCounting(cells)) return false;
  return (
    hasUnitVectors(toTable(rows, column + 1)) ||
    !rows.some((row) => row.cells.slice(column + 1).some((cell) => INTEGER.test(cell)))
  );
}

function toTable(rows: Row[], skip: number): Table {
  const width = rows[0].cells.length;
  const columns = width - skip;
  checkLimit('The number of cells', rows.length * columns, 2 * MAX_ENTRIES);
  const data = new Float64Array(2 * rows.length * columns);
  let at = 0;
  for (const { line, cells } of rows) {
    for (let k = skip; k < Math.min(width, cells.length); k++) {
      const value = parseNumber(cells[k]);
      if (!value || !Number.isFinite(value.re) || !Number.isFinite(value.im)) {
        const found = cells[k] === '' ? 'is empty' : `is ${show(cells[k])}, not a finite number`;
        throw malformed(`Line ${line}, cell ${k + 1} ${found}.`);
      }
      data[at++] = value.re;
      data[at++] = value.im;
    }
    if (cells.length !== width) {
      throw malformed(
        `Line ${line} has ${cells.length} cells, but line ${rows[0].line} has ${width}.`,
      );
    }
  }
  return { rows: rows.length, columns, data };
}

/** Beside decimal points, the comma of 1,234 would group thousands. */
function checkDecimalMarks(rows: Row[], skip: number): void {
  const [comma, point] = [',', '.'].map((mark) =>
    rows.find(({ cells }) => cells.some((cell, k) => k >= skip && cell.includes(mark))),
  );
  if (comma && point) {
    throw ambiguous(
      `Line ${comma.line} has a comma inside a number and line ${point.line} a point. Use one decimal mark throughout.`,
    );
  }
}
