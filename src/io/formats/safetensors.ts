import { strFromU8 } from 'fflate';
import { isRecord } from '../../core/checks.js';
import { checkLimit } from '../../core/shape.js';
import { malformed, parseJson } from '../../core/versioned.js';
import { entryCount, interleave, partOf, type NumericArray } from '../array.js';
import {
  asciiBytes,
  concatenate,
  doublesToBytes,
  readNumbers,
  take,
  viewOf,
  widthOf,
  type NumberType,
} from '../binary/bytes.js';
import { choose, type Candidate } from '../candidates.js';
import type { FileFormat } from '../source.js';
import { frameToTable, markedIn, markOf } from '../table.js';

// The length of a JSON header in 8 bytes, the header, and then the tensors that it lists.

const LENGTH_BYTES = 8;
/** Room for some 100,000 tensors. */
const LONGEST_HEADER = 1 << 24;
/** The format has no complex doubles, so we write pairs along a last axis, and say so. */
const PAIRS = 'real and imaginary parts along the last axis';

const DTYPES = new Map<string, NumberType>([
  ['F64', 'f8'],
  ['F32', 'f4'],
  ['C64', 'f4'],
  ['F16', 'f2'],
  ['BF16', 'bfloat2'],
  ['F8_E5M2', 'e5m2_1'],
  ['F8_E4M3', 'e4m3_1'],
  ['BOOL', 'b1'],
  ...([1, 2, 4, 8] as const).flatMap((width): [string, NumberType][] => [
    [`I${8 * width}`, `i${width}`],
    [`U${8 * width}`, `u${width}`],
  ]),
]);

export const SAFETENSORS: FileFormat = {
  extensions: ['.safetensors'],
  binary: true,
  recognizes: ({ bytes }) => isSafetensors(bytes),
  read({ bytes, options }) {
    if (!isSafetensors(bytes)) {
      throw malformed('This is not a .safetensors file: byte 8 does not start its header.');
    }
    const length = viewOf(bytes).getUint32(0, true);
    checkLimit("The header's size in bytes", length, LONGEST_HEADER);
    const header = parseJson(strFromU8(take(bytes, LENGTH_BYTES, length, 'the header')));
    const { __metadata__: metadata, ...tensors } = header as Record<string, unknown>;
    const candidates = Object.entries(tensors).map(([name, entry]) =>
      tensorOf(name, entry, bytes, LENGTH_BYTES + length),
    );
    const array = choose(candidates, options);
    const { layout, parts } = isRecord(metadata) ? metadata : {};
    const vectors = typeof layout === 'string' ? markedIn(layout) : undefined;
    if (parts !== PAIRS || array.shape.length !== 3 || array.shape[2] !== 2) {
      return { ...array, vectors };
    }
    const shape = array.shape.slice(0, 2);
    return { ...array, shape, data: partOf(array.data, 0), vectors, joined: true };
  },
  options: ['vectors', 'field'],
  write(frame, options) {
    const { rows, columns, data } = frameToTable(frame, options);
    const real = (options.field ?? frame.field) === 'real';
    const body = doublesToBytes(real ? partOf(data, 0) : data);
    const text = JSON.stringify({
      __metadata__: {
        layout: markOf({ dimension: 1, size: 1 }, options),
        ...(!real && { parts: PAIRS }),
      },
      vectors: {
        dtype: 'F64',
        shape: real ? [rows, columns] : [rows, columns, 2],
        data_offsets: [0, body.length],
      },
    });
    // Padding aligns the doubles, so that a loader can map them.
    const header = asciiBytes(text.padEnd(8 * Math.ceil(text.length / 8)));
    const length = new Uint8Array(LENGTH_BYTES);
    viewOf(length).setUint32(0, header.length, true);
    return concatenate([length, header, body]);
  },
};

/** It has no signature: a length that fits in four of its eight bytes, and then a brace. */
function isSafetensors(bytes: Uint8Array): boolean {
  return (
    bytes[LENGTH_BYTES] === 0x7b && bytes.subarray(4, LENGTH_BYTES).every((byte) => byte === 0)
  );
}

function isCounts(value: unknown): value is number[] {
  return Array.isArray(value) && value.every((one) => Number.isSafeInteger(one) && one >= 0);
}

function tensorOf(name: string, entry: unknown, bytes: Uint8Array, start: number): Candidate {
  const { dtype, shape, data_offsets: offsets } = isRecord(entry) ? entry : {};
  if (typeof dtype !== 'string' || !isCounts(shape) || !isCounts(offsets) || offsets.length !== 2) {
    throw malformed(`The header does not give the dtype, shape and offsets of ${name}.`);
  }
  // A file that is cut short is refused even where the frame itself is whole.
  take(bytes, start + offsets[0], offsets[1] - offsets[0], name);
  const load = (): NumericArray => {
    const type = DTYPES.get(dtype);
    if (!type) throw malformed(`The dtype ${dtype} cannot be read. Save ${name} as float32.`);
    const complex = dtype === 'C64';
    const length = entryCount(shape, { parts: 'adjacent' }) * widthOf(type) * (complex ? 2 : 1);
    if (offsets[1] - offsets[0] !== length) {
      throw malformed(`The data of ${name} does not fill its shape, ${shape.join('×')}.`);
    }
    const numbers = readNumbers(take(bytes, start + offsets[0], length, name), type, true);
    // A layer's weights and an embedding both have a class a row.
    return {
      shape,
      columnMajor: false,
      data: complex ? numbers : interleave(numbers),
      rowsByDefault: true,
    };
  };
  return { name, shape, minor: dtype === 'BOOL', load };
}
