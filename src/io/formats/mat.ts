import { dataOf, joinVectors, vectorsOf } from '../../core/frame.js';
import { malformed } from '../../core/versioned.js';
import { partOf } from '../array.js';
import {
  asciiBytes,
  concatenate,
  doublesToBytes,
  fromCodes,
  readNumbers,
  take,
  viewOf,
} from '../binary/bytes.js';
import { CLASS, COMPLEX_FLAG, HEADER_BYTES, MatVariables, TAG } from '../binary/mat-elements.js';
import { choose } from '../candidates.js';
import type { WriteOptions } from '../options.js';
import type { FileFormat } from '../source.js';
import { frameToTable, markedIn, markOf, transpose } from '../table.js';

export const MAT: FileFormat = {
  extensions: ['.mat'],
  binary: true,
  recognizes: ({ bytes }) =>
    /^MATLAB \d\.\d MAT-file/.test(headerOf(bytes)) ||
    ['\x00\x01IM', '\x01\x00MI'].some((end) => headerOf(bytes).endsWith(end)) ||
    isVersion4(bytes),
  read({ bytes, options }) {
    if (isVersion4(bytes)) {
      throw malformed("This is a MAT file of version 4, which cannot be read. Save with '-v7'.");
    }
    const header = fromCodes(take(bytes, 0, HEADER_BYTES, 'the header'));
    if (header.startsWith('MATLAB 7.3')) {
      throw malformed("MAT version 7.3 is HDF5, which cannot be read. Save with '-v7'.");
    }
    if (!/(IM|MI)$/.test(header)) {
      throw malformed("Byte 126 does not mark a MAT file of version 5. Save with '-v7'.");
    }
    const { found, unread } = new MatVariables(bytes, header.endsWith('IM'), options);
    return { ...choose(found, options, unread), vectors: markedIn(header) };
  },
  options: ['vectors', 'field'],
  write(frame, options) {
    const { rows, columns, data } = transpose(frameToTable(frame, options));
    const mark = markOf({ dimension: 1, size: 1 }, options);
    return writeMat('vectors', [columns, rows], data, options, mark);
  },
  writeSubspaces(subspaces, options) {
    const { dimension, size: rank } = subspaces[0];
    return writeMat(
      'Cbest',
      [dimension, rank, subspaces.length],
      dataOf(joinVectors(subspaces.flatMap(vectorsOf))),
      options,
    );
  },
};

function headerOf(bytes: Uint8Array): string {
  return fromCodes(bytes.subarray(0, HEADER_BYTES));
}

/** It has no signature: five small integers, and then a name that ends in a zero. */
function isVersion4(bytes: Uint8Array): boolean {
  return [true, false].some((little) => {
    const [type, rows, , complex, length] = readNumbers(bytes.subarray(0, 20), 'u4', little);
    return (
      type < 5000 &&
      rows > 0 &&
      complex <= 1 &&
      length > 1 &&
      length <= 64 &&
      bytes[19 + length] === 0
    );
  });
}

function words(...values: number[]): Uint8Array {
  const bytes = new Uint8Array(4 * values.length);
  values.forEach((value, k) => viewOf(bytes).setUint32(4 * k, value, true));
  return bytes;
}

function element(type: number, body: Uint8Array): Uint8Array {
  return concatenate([words(type, body.length), body, new Uint8Array(-body.length & 7)]);
}

/** One array of doubles, whose data is column after column. */
function writeMat(
  name: string,
  shape: number[],
  data: Float64Array,
  { field }: WriteOptions,
  mark = 'orthoframe',
): Uint8Array {
  const parts = field === 'real' ? ([0] as const) : ([0, 1] as const);
  const array = concatenate([
    element(TAG.uint32, words((field === 'real' ? 0 : COMPLEX_FLAG) | CLASS.double, 0)),
    element(TAG.int32, words(...shape)),
    element(TAG.int8, asciiBytes(name)),
    ...parts.map((part) => element(TAG.double, doublesToBytes(partOf(data, part)))),
  ]);
  const header = `${`MATLAB 5.0 MAT-file, written by ${mark}`.padEnd(116)}${'\0'.repeat(9)}\x01IM`;
  return concatenate([asciiBytes(header), element(TAG.matrix, array)]);
}
