// The arrays of numbers in JSON that other programs wrote.
import { isRecord } from '../../core/checks.js';
import { readVector, type VectorLike } from '../../core/complex.js';
import { squaredNorm } from '../../core/vectors.js';
import { malformed } from '../../core/versioned.js';
import { entryCount, type NumericArray } from '../array.js';
import type { Candidate } from '../candidates.js';
import { isUnit } from '../table.js';
import { parseNumber } from '../text/numbers.js';

const MOST_DEPTH = 5;

export function arraysIn(value: unknown): Candidate[] {
  const lists = candidatesIn(value, '', 0, false);
  return lists.length > 0 ? lists : candidatesIn(value, '', 0, true);
}

/** Records of numbers are more often settings than vectors, so they count only with `records`. */
function candidatesIn(value: unknown, name: string, depth: number, records: boolean): Candidate[] {
  if (Array.isArray(value)) {
    const found = candidatesInList(value, name, records);
    if (found.length > 0) return found;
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
  const lengths = new Set(Object.values(value).map((one) => isVector(one) && one.length));
  return Object.entries(value).flatMap(([key, entry]) =>
    isStateInPairs(entry) && lengths.has(entry.length)
      ? [candidateOf(pathOf(name, key), [entry])]
      : candidatesIn(entry, pathOf(name, key), depth + 1, records),
  );
}

const pathOf = (name: string, key: string): string => (name ? `${name}.${key}` : key);
const isVector = (value: unknown): value is unknown[] => Array.isArray(value) && isEntry(value[0]);

/** Beside plain vectors of its length, such a list is one more of them, and no matrix. */
function isStateInPairs(value: unknown): value is unknown[] {
  return (
    Array.isArray(value) &&
    value.every((pair) => Array.isArray(pair) && pair.length === 2) &&
    isUnit(squaredNorm(value.flat() as number[]))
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
    (isRecord(value) && 're' in value && !Array.isArray(value.re)) ||
    (typeof value === 'string' && parseNumber(value) !== undefined)
  );
}

/** One vector, or a list of vectors, of `{ x, y, z }`, or of records that hold vectors. */
function candidatesInList(list: unknown[], name: string, records: boolean): Candidate[] {
  const [first] = list;
  if (isEntry(first)) return [candidateOf(name, [list])];
  const matrixOf = (path: string, rows: unknown[], minor: boolean): Candidate[] => {
    const [row] = rows;
    const usable = Array.isArray(row) && (row.some(isEntry) || Array.isArray(row[0]));
    return usable ? [{ ...candidateOf(path, rows as unknown[][]), minor }] : [];
  };
  if (!isRecord(first)) {
    const rows = rowsAfterLabels(list);
    return matrixOf(name, rows ?? list, rows !== undefined);
  }
  const ofEach = (pick: (record: Record<string, unknown>) => unknown): unknown[] =>
    list.map((item) => (isRecord(item) ? pick(item) : item));
  if ('x' in first && 'y' in first) return matrixOf(name, ofEach(pointOf), false);
  const keys = Object.keys(first).filter((key) => Array.isArray(first[key]));
  if (keys.length === 1) {
    const onlyList = (record: object): unknown => Object.values(record).find(Array.isArray);
    return matrixOf(
      name,
      ofEach((record) => record[keys[0]] ?? onlyList(record)),
      false,
    );
  }
  const numbered = Object.keys(first).filter((key) => /^[a-z]?\d+$/i.test(key));
  if (records && keys.length === 0 && numbered.length > 1) {
    return matrixOf(
      name,
      ofEach((record) => numbered.map((key) => record[key])),
      false,
    );
  }
  return keys.flatMap((key) =>
    matrixOf(
      pathOf(name, key),
      ofEach((record) => record[key]),
      true,
    ),
  );
}

/** Of `['cat', 1, 0]`, `[1, 0, 'cat']` or `['cat', [1, 0]]`. */
function rowsAfterLabels(list: unknown[]): unknown[] | undefined {
  if (!list.every((row) => Array.isArray(row))) return undefined;
  const end = [0, -1].find(
    (at) =>
      list.every((row) => typeof row.at(at ? 0 : -1) !== 'string') &&
      areLabels(list.map((row: unknown[]) => row.at(at))),
  );
  if (end === undefined) return undefined;
  return list.map((row: unknown[]) => {
    const rest = end === 0 ? row.slice(1) : row.slice(0, -1);
    return rest.length === 1 && Array.isArray(rest[0]) ? (rest[0] as unknown[]) : rest;
  });
}

/** Labels may read as numbers, as "0" and "+i" do. But a few words among decimals are damage. */
function areLabels(cells: unknown[]): boolean {
  if (!cells.every((cell) => typeof cell === 'string')) return false;
  const words = cells.filter((cell) => !isEntry(cell)).length;
  return 2 * words > cells.length || (words > 0 && !cells.some((cell) => /\d[./]\d|\(/.test(cell)));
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
