// From cells to a matrix: titles, headers, labels and notes are set aside, and the rest must be
// numbers.
import { show } from '../../core/errors.js';
import { checkLimit, MAX_ENTRIES } from '../../core/shape.js';
import { malformed } from '../../core/versioned.js';
import { ambiguous, type ReadOptions } from '../options.js';
import {
  hasSplitParts,
  hasUnitVectors,
  isReal,
  joinColumns,
  markedIn,
  transpose,
  type Table,
} from '../table.js';
import { splitCells, type Row } from './cells.js';
import { contentLines } from './lines.js';
import { namedParts, withoutCount, withoutTotals } from './margins.js';
import { parseNumber } from './numbers.js';
import { checkTextSize } from './size.js';

const INTEGER = /^[+-]?\d+$/;
const MISSING = /^(na|n\/a|null|none)$/i;
const INDEX_NAME = /^(|#|id|idx|index|no\.?|nr\.?|row|vector|class|label|name|unnamed: 0)$/i;

const EXPRESSION = /^[-+(\d./*]*(?:(?:\w+\.)?(?:sqrt|exp|cos|sin)\(|√)[^=]*$/i;
/** Units may lie between the names of the columns and the numbers. */
const HEADER_LINES = 3;

export function readSheet(text: string, options: ReadOptions): Table {
  checkTextSize(text, options);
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

  let rows = bracketed ? all : withoutCount(all.slice(first, end));
  const above = all.slice(Math.max(0, first - HEADER_LINES), first);

  let header = above.at(-1);
  if (
    !bracketed &&
    rows.length > 1 &&
    (options.header ?? isNumberedHeader(rows)) &&
    (!header || isCounting(rows[0].cells.filter(Boolean)))
  ) {
    [header, ...rows] = rows;
  }
  rows = withoutRemarks(withoutTotals(rows, header, options));
  let skip = 0;
  while (rows.every(({ cells }) => cells[skip] === '')) skip++;
  const labelled = !bracketed && isLabelColumn(rows, skip, header);
  if (labelled) skip++;

  const table = toTable(rows, skip);
  checkDecimalMarks(rows, skip);
  const marked = { ...table, vectors: markedIn(text.slice(0, 200)) };
  if (!isReal(table) && !hasSplitParts(table)) return marked;
  for (const { cells } of above.reverse()) {
    // A header with no name over the labels is one cell short.
    const names = cells.slice(cells.length === table.columns ? 0 : skip).slice(0, table.columns);
    const parts = names.length === table.columns && namedParts(names);
    if (parts) return joinColumns(marked, ...parts);
  }
  const parts = labelled && namedParts(rows.map(({ cells }) => cells[skip - 1]));
  return parts
    ? { ...transpose(joinColumns(transpose(table), ...parts)), joined: true, fault: table.fault }
    : marked;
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
  // A label in a legacy code page may decode to any sign beyond ASCII.
  return (
    /^[\p{L}|<\x80-\uffff]/u.test(cell) &&
    !MISSING.test(cell) &&
    !EXPRESSION.test(cell) &&
    !parseNumber(cell)
  );
}

/** A lone `i` or `j` is more likely the name of a column than a number. */
function isNumeral(cell: string): boolean {
  return EXPRESSION.test(cell) || (!/^([ij]|im)$/i.test(cell) && parseNumber(cell) !== undefined);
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
  let fault: Error | undefined;
  for (const { line, cells } of rows) {
    for (let k = skip; k < Math.min(width, cells.length); k++) {
      const value = parseNumber(cells[k]);
      if (!value || !Number.isFinite(value.re) || !Number.isFinite(value.im)) {
        fault ??= cellFault(line, k, cells[k]);
        // A gradient table has NaN where it has no direction.
        if (!value || !Number.isNaN(value.re)) throw fault;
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
  return { rows: rows.length, columns, data, fault };
}

function cellFault(line: number, index: number, cell: string): Error {
  const found = EXPRESSION.test(cell)
    ? `is the exact expression ${show(cell)}. Export decimals instead`
    : cell === ''
      ? 'is empty'
      : `is ${show(cell)}, not a finite number`;
  return malformed(`Line ${line}, cell ${index + 1} ${found}.`);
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
