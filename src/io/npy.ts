import { dataOf, type Frame } from '../core/frame.js';
import { malformed } from '../core/versioned.js';
import {
  arrayToTable,
  ascii,
  concatenate,
  doublesToBytes,
  entryCount,
  interleave,
  isNumberType,
  readNumbers,
  take,
} from './binary-array.js';
import type { ReadOptions } from './options.js';
import { needsRowsMark, ROWS_MARK, type Table } from './table.js';

const MAGIC = [0x93, 0x4e, 0x55, 0x4d, 0x50, 0x59];
const LONGEST_HEADER = 65_535;

export function isNpy(bytes: Uint8Array): boolean {
  return MAGIC.every((byte, k) => bytes[k] === byte);
}

export function readNpy(bytes: Uint8Array, options: ReadOptions): Table {
  if (!isNpy(bytes)) {
    throw malformed('This is not a .npy file: byte 0 does not start its signature.');
  }
  const wide = take(bytes, 6, 2, 'the version')[0] > 1;
  const [headerLength] = readNumbers(
    take(bytes, 8, wide ? 4 : 2, 'the header length'),
    wide ? 'u4' : 'u2',
    true,
  );
  const headerStart = wide ? 12 : 10;
  const header = ascii(
    take(bytes, headerStart, headerLength, 'the header').subarray(0, LONGEST_HEADER),
  );
  const [, order, dtype] = /'descr': ?'([<>|=]?)(\w+)'/.exec(header) ?? [];
  const [, columnMajor] = /'fortran_order': ?(True|False)/.exec(header) ?? [];
  const [, axes] = /'shape': ?\(([\dL, ]*)\)/.exec(header) ?? [];
  if (dtype === undefined || columnMajor === undefined || axes === undefined) {
    throw malformed(
      `The .npy header at byte ${headerStart} does not describe a plain array of numbers.`,
    );
  }
  const complex = dtype === 'c16' || dtype === 'c8';
  const type = complex ? `f${Number(dtype.slice(1)) / 2}` : dtype;
  if (!isNumberType(type)) {
    throw malformed(`The dtype ${dtype} cannot be read. Save the array as complex128 or float64.`);
  }

  const shape = (axes.match(/\d+/g) ?? []).map(Number);
  const length = entryCount(shape, options) * Number(dtype.slice(1));
  const numbers = readNumbers(
    take(bytes, headerStart + headerLength, length, 'the array'),
    type,
    order !== '>',
  );
  const table = arrayToTable(
    shape,
    columnMajor === 'True',
    complex ? numbers : interleave(numbers),
    options,
  );
  return header.includes(ROWS_MARK) ? { ...table, vectors: 'rows' } : table;
}

/** Version 1.0: complex128, with shape (n, d). */
export function writeNpy(frame: Frame): Uint8Array {
  const fields = `{'descr': '<c16', 'fortran_order': False, 'shape': (${frame.size}, ${frame.dimension}), }`;
  // The header is a Python literal, so it can carry a comment.
  const text = needsRowsMark(frame) ? `${fields} # ${ROWS_MARK}` : fields;
  const header = `${text.padEnd(64 * Math.ceil((text.length + 11) / 64) - 11)}\n`;
  const prefix = Uint8Array.of(...MAGIC, 1, 0, header.length & 255, header.length >> 8);
  return concatenate([prefix, new TextEncoder().encode(header), doublesToBytes(dataOf(frame))]);
}
