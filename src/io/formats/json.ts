import { checkArray, isRecord } from '../../core/checks.js';
import { readVector, type VectorLike } from '../../core/complex.js';
import { Frame } from '../../core/frame.js';
import { checkLimit, MAX_ENTRIES } from '../../core/shape.js';
import { malformed, openVersioned, parseJson } from '../../core/versioned.js';
import { orthonormalBases, splitSubspaces } from '../../geometry/subspaces.js';
import { openEntry } from '../../sweep/entry.js';
import { choose, entryCount, interleave, partOf, type Candidate } from '../array.js';
import type { FileFormat } from '../source.js';
import type { Table } from '../table.js';
import { parseNumber } from '../text/numbers.js';

const SUBSPACES = 'orthoframe/subspaces';
/** Room for what a command prints beside a frame. */
const OTHER_VALUES = 100_000;
const MOST_DEPTH = 5;

export const JSON_FORMAT: FileFormat = {
  extensions: ['.json'],
  // Plain matrices in brackets are left to the text reader, which is more forgiving.
  recognizes: ({ text }) =>
    /^\s*(\{\s*"|\[\s*\{\s*"|\[\s*\[\s*[[{"])/.test(text) ||
    text.slice(0, 1000).includes('"orthoframe/'),
  read({ text, options }) {
    checkValueCount(text);
    const value = parseJson(text);
    const saved = options.variable === undefined && isRecord(value) ? openSaved(value) : undefined;
    if (!saved) return choose(candidatesIn(value, '', 0), options);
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

function candidatesIn(value: unknown, name: string, depth: number): Candidate<Table>[] {
  if (Array.isArray(value)) {
    const rows = rowsOf(value);
    return rows ? [{ name, shape: [rows.length, rows[0].length], load: () => matrixOf(rows) }] : [];
  }
  if (!isRecord(value) || depth > MOST_DEPTH) return [];
  const inside = Object.entries(value).flatMap(([key, entry]) =>
    candidatesIn(entry, name ? `${name}.${key}` : key, depth + 1),
  );
  const [re, im] = [/^re(al)?$/i, /^im(ag(inary)?)?$/i].map((pattern) =>
    inside.find((one) => pattern.test(one.name.slice(name ? name.length + 1 : 0))),
  );
  if (!re || !im || re.shape.join() !== im.shape.join()) return inside;
  const load = (): Table => {
    const real = re.load();
    return {
      ...real,
      joined: true,
      data: interleave(partOf(real.data, 0), partOf(im.load().data, 0)),
    };
  };
  return [
    { name: name || re.name, shape: re.shape, load },
    ...inside.filter((one) => one !== re && one !== im),
  ];
}

function isEntry(value: unknown): boolean {
  return (
    typeof value === 'number' ||
    (isRecord(value) && 're' in value) ||
    (typeof value === 'string' && parseNumber(value) !== undefined)
  );
}

/** A list of vectors, of `{ x, y, z }`, or of records that hold a vector each; or one vector. */
function rowsOf(list: unknown[]): unknown[][] | undefined {
  if (isEntry(list[0])) return [list];
  const vectorOf = (item: unknown): unknown => {
    if (!isRecord(item)) return item;
    const lists = Object.values(item).filter(Array.isArray);
    return 'x' in item && 'y' in item
      ? ['x', 'y', 'z', 'w'].flatMap((key) => (key in item ? [item[key]] : []))
      : lists.length === 1 && lists[0];
  };
  const first = vectorOf(list[0]);
  const usable = Array.isArray(first) && (first.some(isEntry) || Array.isArray(first[0]));
  return usable ? (list.map(vectorOf) as unknown[][]) : undefined;
}

function matrixOf(rows: unknown[][]): Table {
  const columns = rows[0].length;
  const data = new Float64Array(2 * entryCount([rows.length, columns], { parts: 'adjacent' }));
  const parsed = (entry: unknown): unknown =>
    typeof entry === 'string' ? (parseNumber(entry) ?? entry) : entry;
  rows.forEach((row, i) =>
    readVector(
      `Vector ${i}`,
      (Array.isArray(row) ? row.map(parsed) : row) as VectorLike,
      data.subarray(2 * columns * i, 2 * columns * (i + 1)),
    ),
  );
  return {
    rows: rows.length,
    columns,
    data,
    rowsByDefault: true,
    joined: rows[0][0] instanceof Object,
  };
}
