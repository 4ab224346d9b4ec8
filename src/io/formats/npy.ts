import { malformed } from '../../core/versioned.js';
import { entryCount, interleave, partOf, type NumericArray } from '../array.js';
import {
  asciiBytes,
  concatenate,
  doublesToBytes,
  fromCodes,
  isNumberType,
  readNumbers,
  take,
} from '../binary/bytes.js';
import type { Candidate } from '../candidates.js';
import type { ReadOptions, WriteOptions } from '../options.js';
import type { FileFormat } from '../source.js';
import { frameToTable, markedIn, markOf } from '../table.js';

const MAGIC = [0x93, 0x4e, 0x55, 0x4d, 0x50, 0x59];
const LONGEST_HEADER = 65_535;

export const NPY: FileFormat = {
  extensions: ['.npy'],
  binary: true,
  recognizes: ({ bytes }) => isNpy(bytes),
  read: ({ bytes, options }) => openNpy(bytes, options).load(),
  options: ['vectors', 'field'],
  write(frame, options) {
    const { rows, columns, data } = frameToTable(frame, options);
    return writeNpy([rows, columns], data, options, markOf(frame, options));
  },
  writeSubspaces(subspaces, options) {
    const { dimension, size: rank } = subspaces[0];
    const data = new Float64Array(2 * dimension * rank * subspaces.length);
    subspaces.forEach((basis, i) =>
      data.set(frameToTable(basis, { vectors: 'columns' }).data, 2 * dimension * rank * i),
    );
    return writeNpy([subspaces.length, dimension, rank], data, options);
  },
};

function isNpy(bytes: Uint8Array): boolean {
  return MAGIC.every((byte, k) => bytes[k] === byte);
}

export function openNpy(bytes: Uint8Array, options: ReadOptions): Omit<Candidate, 'name'> {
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
  const header = fromCodes(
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
  const load = (): NumericArray => {
    const length = entryCount(shape, options) * Number(dtype.slice(1));
    const surplus = bytes.length - (headerStart + headerLength + length);
    if (surplus > 0) {
      options.onWarning?.(
        `${surplus} bytes follow the array, and were set aside. The file holds several arrays, or is damaged.`,
      );
    }
    const numbers = readNumbers(
      take(bytes, headerStart + headerLength, length, 'the array'),
      type,
      order !== '>',
    );
    return {
      shape,
      columnMajor: columnMajor === 'True',
      data: complex ? numbers : interleave(numbers),
      vectors: markedIn(header),
    };
  };
  return { shape, load, minor: dtype === 'b1' || dtype === 'f2' };
}

/** Version 1.0, as complex128 or float64. */
function writeNpy(
  shape: number[],
  data: Float64Array,
  { field }: WriteOptions,
  mark?: string,
): Uint8Array {
  const fields = `{'descr': '${field === 'real' ? '<f8' : '<c16'}', 'fortran_order': False, 'shape': (${shape.join(', ')}), }`;
  // The header is a Python literal, so it can carry a comment.
  const text = mark ? `${fields} # ${mark}` : fields;
  const header = `${text.padEnd(64 * Math.ceil((text.length + 11) / 64) - 11)}\n`;
  const prefix = Uint8Array.of(...MAGIC, 1, 0, header.length & 255, header.length >> 8);
  return concatenate([
    prefix,
    asciiBytes(header),
    doublesToBytes(field === 'real' ? partOf(data, 0) : data),
  ]);
}
