// MAT-file level 5: a 128-byte header, then tagged elements that are padded to 8 bytes.
import { dataOf, type Frame } from '../core/frame.js';
import { MAX_FILE_BYTES } from '../core/shape.js';
import { malformed } from '../core/versioned.js';
import {
  arrayToTable,
  ascii,
  concatenate,
  doublesToBytes,
  entryCount,
  interleave,
  type NumberType,
  readNumbers,
  take,
  viewOf,
} from './binary-array.js';
import { inflate } from './inflate.js';
import { ambiguous, type ReadOptions } from './options.js';
import { ROWS_MARK, type Table, transpose } from './table.js';

const HEADER_BYTES = 128;
const [INT8, INT32, UINT32, DOUBLE, MATRIX, COMPRESSED] = [1, 5, 6, 9, 14, 15];
const NUMBER_TYPES: Partial<Record<number, NumberType>> = {
  1: 'i1',
  2: 'u1',
  3: 'i2',
  4: 'u2',
  5: 'i4',
  6: 'u4',
  7: 'f4',
  9: 'f8',
  12: 'i8',
  13: 'u8',
};
/**
 * The array classes from double to uint64. Below them are cells, structs, text and sparse arrays.
 */
const [DOUBLE_CLASS, LAST_NUMERIC_CLASS] = [6, 15];
const COMPLEX_FLAG = 0x800;
const VARIABLE = 'vectors';

interface Element {
  type: number;
  body: Uint8Array;
  start: number;
}

interface Variable {
  name: string;
  shape: number[];
  parts: Element[];
}

export function isMat(bytes: Uint8Array): boolean {
  const start = ascii(bytes.subarray(0, HEADER_BYTES));
  return (
    /^MATLAB \d\.\d MAT-file/.test(start) ||
    start.endsWith('\x00\x01IM') ||
    start.endsWith('\x01\x00MI')
  );
}

function* elementsOf(bytes: Uint8Array, from: number, little: boolean): Generator<Element> {
  for (let start = from; start < bytes.length;) {
    const tag = viewOf(take(bytes, start, 8, 'a tag'));
    const word = tag.getUint32(0, little);
    // Up to four bytes of data share the tag, with their count in its upper half.
    const small = word >>> 16;
    const length = small || tag.getUint32(4, little);
    const type = word & 0xffff;
    yield { type, start, body: take(bytes, start + (small ? 4 : 8), length, 'an element') };
    start += 8 + (small ? 0 : type === COMPRESSED ? length : 8 * Math.ceil(length / 8));
  }
}

function* numericVariables(bytes: Uint8Array, little: boolean): Generator<Variable> {
  let budget = MAX_FILE_BYTES;
  for (const outer of elementsOf(bytes, HEADER_BYTES, little)) {
    let element: Element | undefined = outer;
    if (outer.type === COMPRESSED) {
      const unpacked = inflate(outer.body, budget, outer.start);
      budget -= unpacked.length;
      [element] = elementsOf(unpacked, 0, little);
    }
    if (element?.type !== MATRIX) {
      throw malformed(`The element at byte ${outer.start} is not a MATLAB array.`);
    }
    const [flags, axes, name, re, im] = elementsOf(element.body, 0, little);
    const [word] = flags ? readNumbers(flags.body.subarray(0, 4), 'u4', little) : [0];
    if (!((word & 0xff) >= DOUBLE_CLASS && (word & 0xff) <= LAST_NUMERIC_CLASS)) continue;
    const parts = word & COMPLEX_FLAG ? [re, im] : [re];
    if (!parts.every(Boolean)) throw malformed(`The array at byte ${outer.start} has no data.`);
    const shape = [...readNumbers(axes.body.subarray(0, 128), 'i4', little)];
    if (name.body.length > 0) yield { name: ascii(name.body.subarray(0, 64)), shape, parts };
  }
}

function choose(variables: Variable[], wanted: string | undefined): Variable {
  const sidesOf = ({ shape }: Variable): number =>
    Math.min(2, shape.filter((length) => length > 1).length);
  const most = variables.reduce((sides, variable) => Math.max(sides, sidesOf(variable)), 0);
  const matches = variables.filter((v) =>
    wanted === undefined ? sidesOf(v) === most : v.name === wanted,
  );
  if (matches.length === 1) return matches[0];
  const list = variables
    .slice(0, 20)
    .map(({ name, shape }) => `${name} (${shape.join('×')})`)
    .join(', ');
  if (matches.length > 1) {
    throw ambiguous(`The file holds ${list}. Choose one with the option variable (--variable).`);
  }
  if (variables.length > 0) {
    throw malformed(`The file has no numeric array "${wanted}". It holds ${list}.`);
  }
  throw malformed(
    'The file holds no numeric array. Save the frame as a full matrix, outside any struct or cell.',
  );
}

export function readMat(bytes: Uint8Array, options: ReadOptions): Table {
  const header = ascii(take(bytes, 0, HEADER_BYTES, 'the header'));
  if (header.startsWith('MATLAB 7.3')) {
    throw malformed("MAT version 7.3 is HDF5, which cannot be read. Save with '-v7'.");
  }
  if (!/(IM|MI)$/.test(header)) {
    throw malformed("Byte 126 does not mark a MAT file of version 5. Save with '-v7'.");
  }
  const little = header.endsWith('IM');
  const { name, shape, parts } = choose([...numericVariables(bytes, little)], options.variable);
  const count = entryCount(shape, options);
  const [re, im] = parts.map(({ type, body }) => {
    const numberType = NUMBER_TYPES[type];
    if (numberType && body.length === count * Number(numberType[1])) {
      return readNumbers(body, numberType, little);
    }
    throw malformed(
      `The data of ${name} (${body.length} bytes) does not fill its shape, ${shape.join('×')}.`,
    );
  });
  const table = arrayToTable(shape, true, interleave(re, im), options);
  // d×1×n is the usual shape for n subspaces of dimension 1.
  if (shape.length === 3 && shape[1] === 1 && shape[0] > 1 && shape[2] > 1) {
    return { ...table, vectors: 'columns' };
  }
  return header.includes(ROWS_MARK) ? { ...table, vectors: 'rows' } : table;
}

function words(...values: number[]): Uint8Array {
  const bytes = new Uint8Array(4 * values.length);
  values.forEach((value, k) => viewOf(bytes).setUint32(4 * k, value, true));
  return bytes;
}

function element(type: number, body: Uint8Array): Uint8Array {
  return concatenate([words(type, body.length), body, new Uint8Array(-body.length & 7)]);
}

/** One complex n×d matrix named `vectors`. */
export function writeMat(frame: Frame): Uint8Array {
  const encoder = new TextEncoder();
  const { data } = transpose({ rows: frame.size, columns: frame.dimension, data: dataOf(frame) });
  const part = (which: number): Uint8Array =>
    element(DOUBLE, doublesToBytes(data.filter((_, k) => k % 2 === which)));
  const array = concatenate([
    element(UINT32, words(COMPLEX_FLAG | DOUBLE_CLASS, 0)),
    element(INT32, words(frame.size, frame.dimension)),
    element(INT8, encoder.encode(VARIABLE)),
    part(0),
    part(1),
  ]);
  const header = `${`MATLAB 5.0 MAT-file, written by ${ROWS_MARK}`.padEnd(116)}${'\0'.repeat(9)}\x01IM`;
  return concatenate([encoder.encode(header), element(MATRIX, array)]);
}
