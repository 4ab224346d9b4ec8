import { checkArray, isRecord } from '../../core/checks.js';
import { readVector, type VectorLike } from '../../core/complex.js';
import { messageOf } from '../../core/errors.js';
import { Frame } from '../../core/frame.js';
import { checkLimit, MAX_ENTRIES } from '../../core/shape.js';
import { malformed, openVersioned, parseJson } from '../../core/versioned.js';
import { orthonormalBases, splitSubspaces } from '../../geometry/subspaces.js';
import { openEntry } from '../../sweep/entry.js';
import { entryCount, type NumericArray } from '../array.js';
import { choose, type Candidate } from '../candidates.js';
import type { FileFormat } from '../source.js';
import { parseNumber } from '../text/numbers.js';

const OUR_FORMAT = '"orthoframe/';
const SUBSPACES = 'orthoframe/subspaces';
/** Room for what a command prints beside a frame. */
const OTHER_VALUES = 100_000;
const MOST_DEPTH = 5;
/** Python prints three axes with the brackets of JSON, but with complex numbers or with no commas. */
const PYTHON_STACK = /^\s*\[\[\[(?:[^,\]]*\]\s+\[|[^"\]]*[\d.]j)/;
const JSON_LINES = /^\s*\{[^\r\n]*\}[ \t]*[\r\n]\s*\{/;

export const JSON_FORMAT: FileFormat = {
  extensions: ['.json'],
  // Plain matrices in brackets are left to the text reader, which is more forgiving.
  recognizes: ({ text }) =>
    (/^\s*(\{\s*"|\[\s*\{\s*"|\[\s*\[\s*[[{"])/.test(text) && !PYTHON_STACK.test(text)) ||
    text.slice(0, 1000).includes(OUR_FORMAT),
  read({ text, options }) {
    checkValueCount(text);
    // Several saved frames in a row are no list of vectors.
    const listed = JSON_LINES.test(text) && !text.includes(OUR_FORMAT);
    const value = listed ? parseLines(text) : parseJson(text);
    const saved = options.variable === undefined && isRecord(value) ? openSaved(value) : undefined;
    if (!saved) {
      const lists = candidatesIn(value, '', 0, false);
      return choose(lists.length > 0 ? lists : candidatesIn(value, '', 0, true), options);
    }
    if (options.vectors === 'columns') {
      options.onWarning?.(
        'A saved frame has one vector a row, so vectors (--vectors) was not needed, and not used.',
      );
    }
    return saved;
  },
  options: [],
  write(frame) {
    const { vectors, ...fields } = frame.toJSON();
    return withRows(fields, 'vectors', vectors);
  },
  writeSubspaces(subspaces) {
    const { dimension, size: rank } = subspaces[0];
    return withRows(
      { format: SUBSPACES, version: 1, dimension, rank, size: subspaces.length },
      'subspaces',
      subspaces.map((basis) => basis.toArrays()),
    );
  },
};

/** One row a line, which keeps the file readable and its diffs small. */
function withRows(fields: object, key: string, rows: unknown[]): string {
  return `${JSON.stringify(fields).slice(0, -1)},"${key}":[\n${rows.map((row) => `  ${JSON.stringify(row)}`).join(',\n')}\n]}\n`;
}

/** The records of JSON Lines, as one list. */
function parseLines(text: string): unknown[] {
  return text.split(/\r*\n|\r/).flatMap((line, k) => {
    try {
      return line.trim() ? [parseJson(line)] : [];
    } catch (error) {
      throw malformed(`Line ${k + 1}: ${messageOf(error)}`);
    }
  });
}

/** Counts before anything is parsed, which would take many times the text's own memory. */
function checkValueCount(text: string): void {
  if (text.length < MAX_ENTRIES) return;
  const most = 2 * MAX_ENTRIES + OTHER_VALUES;
  let [values, lists] = [0, 0];
  for (let k = 0; k < text.length && values <= most && lists <= most; k++) {
    const code = text.charCodeAt(k);
    if (code === 44) values++;
    else if (code === 91) lists++;
    else if (code === 123) lists += 1.5;
  }
  checkLimit('The number of values', Math.ceil(Math.max(values, lists)), most);
}

/** What this library saved: a frame or subspaces, alone or in a result or a sweep's entry. */
function openSaved(record: Record<string, unknown>): Frame | Frame[] | undefined {
  if (record.format === SUBSPACES) {
    const { dimension, rank, size, subspaces } = openVersioned(record, SUBSPACES, 1);
    const bases = orthonormalBases(
      checkArray('subspaces', subspaces as VectorLike[][], 1).map((basis) =>
        Frame.fromVectors(basis),
      ),
    );
    if (
      [dimension, rank, size].join() === [bases[0].dimension, bases[0].size, bases.length].join()
    ) {
      return bases;
    }
    throw malformed(
      'The subspaces do not have the dimension, rank and size that the file declares.',
    );
  }
  if (Array.isArray(record.subspaces) && isRecord(record.subspaces[0])) {
    return orthonormalBases(record.subspaces.map((basis) => Frame.fromJSON(basis)));
  }
  if (record.format === 'orthoframe/sweep-entry' && record.rank !== undefined) {
    const { frame, rank } = openEntry(record);
    return splitSubspaces(frame, rank!);
  }
  const inner = isRecord(record.frame) ? record.frame : record;
  return String(inner.format).startsWith('orthoframe/') ? Frame.fromJSON(inner) : undefined;
}

/** Records of numbers are more often settings than vectors, so they count only with `records`. */
function candidatesIn(value: unknown, name: string, depth: number, records: boolean): Candidate[] {
  if (Array.isArray(value)) {
    const rows = rowsOf(value);
    if (rows) return [candidateOf(name, rows)];
    // A vector with a damaged first entry must not be passed over among whole ones.
    const damaged = value[0] === null || value.some((entry) => typeof entry === 'number');
    return damaged ? [{ ...candidateOf(name, [value]), minor: true }] : [];
  }
  if (!isRecord(value) || depth > MOST_DEPTH) return [];
  if (records && depth > 0) {
    const entries = Object.values(value);
    const numeric = entries.length > 1 && entries.every(isEntry);
    if ('x' in value && 'y' in value) return [candidateOf(name, [pointOf(value)])];
    if (numeric && ('0' in value || /^[xyz]$/.test(name))) return [candidateOf(name, [entries])];
  }
  return Object.entries(value).flatMap(([key, entry]) =>
    candidatesIn(entry, name ? `${name}.${key}` : key, depth + 1, records),
  );
}

/** A matrix, or a list of matrices if what would be its first entry is a list and no `[re, im]`. */
function candidateOf(name: string, rows: unknown[][]): Candidate {
  const [[entry]] = rows;
  const nested = Array.isArray(entry) && (entry.length !== 2 || entry[0] instanceof Object);
  const shape = [rows.length, rows[0].length, ...(nested ? [entry.length] : [])];
  const load = (): NumericArray => {
    if (!nested) return arrayOf(shape, rows, name);
    const odd = rows.findIndex((matrix) => !Array.isArray(matrix) || matrix.length !== shape[1]);
    if (odd >= 0) {
      throw malformed(`Matrix ${odd} does not have ${shape[1]} rows, as the first has.`);
    }
    return arrayOf(shape, rows.flat() as unknown[][], name);
  };
  return { name, shape, load };
}

function pointOf(record: Record<string, unknown>): unknown[] {
  return ['x', 'y', 'z', 'w'].flatMap((key) => (key in record ? [record[key]] : []));
}

function isEntry(value: unknown): boolean {
  return (
    typeof value === 'number' ||
    (isRecord(value) && 're' in value) ||
    (typeof value === 'string' && parseNumber(value) !== undefined)
  );
}

/** A list of vectors, of `{ x, y, z }`, or of records that hold a vector each; or one vector. */
function rowsOf(labelled: unknown[]): unknown[][] | undefined {
  if (isEntry(labelled[0])) return [labelled];
  const list = withoutLabels(labelled);
  const vectorOf = (item: unknown): unknown => {
    if (!isRecord(item)) return item;
    const lists = Object.values(item).filter(Array.isArray);
    return 'x' in item && 'y' in item ? pointOf(item) : lists.length === 1 && lists[0];
  };
  const first = vectorOf(list[0]);
  const usable = Array.isArray(first) && (first.some(isEntry) || Array.isArray(first[0]));
  return usable ? (list.map(vectorOf) as unknown[][]) : undefined;
}

/** `['cat', 1, 0]`, `[1, 0, 'cat']` and `['cat', [1, 0]]`, if every row has its one text at that end. */
function withoutLabels(list: unknown[]): unknown[] {
  if (!list.every((row) => Array.isArray(row))) return list;
  const end = [0, -1].find(
    (at) =>
      list.every(
        (row) => typeof row.at(at) === 'string' && typeof row.at(at ? 0 : -1) !== 'string',
      ) && list.some((row) => !isEntry(row.at(at))),
  );
  if (end === undefined) return list;
  return list.map((row: unknown[]) => {
    const rest = end === 0 ? row.slice(1) : row.slice(0, -1);
    return rest.length === 1 && Array.isArray(rest[0]) ? (rest[0] as unknown[]) : rest;
  });
}

function arrayOf(shape: number[], rows: unknown[][], name: string): NumericArray {
  const columns = shape[shape.length - 1];
  const data = new Float64Array(2 * entryCount(shape, { parts: 'adjacent' }));
  const parsed = (entry: unknown): unknown =>
    typeof entry === 'string' ? (parseNumber(entry) ?? entry) : entry;
  rows.forEach((row, i) =>
    readVector(
      name && rows.length === 1 ? `The vector ${name}` : `Vector ${i}`,
      (Array.isArray(row) ? row.map(parsed) : row) as VectorLike,
      data.subarray(2 * columns * i, 2 * columns * (i + 1)),
    ),
  );
  return {
    shape,
    columnMajor: false,
    data,
    rowsByDefault: true,
    joined: rows[0][0] instanceof Object,
  };
}
