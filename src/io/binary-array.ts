// What the NumPy and MATLAB readers share.
import { checkLimit, MAX_ENTRIES } from '../core/shape.js';
import { malformed } from '../core/versioned.js';
import type { ReadOptions } from './options.js';
import { type Table, transpose } from './table.js';

/** NumPy's name for a type of number: its kind, and its size in bytes. */
export type NumberType = keyof typeof READERS;

const READERS = {
  i1: (view, at) => view.getInt8(at),
  u1: (view, at) => view.getUint8(at),
  i2: (view, at, little) => view.getInt16(at, little),
  u2: (view, at, little) => view.getUint16(at, little),
  i4: (view, at, little) => view.getInt32(at, little),
  u4: (view, at, little) => view.getUint32(at, little),
  i8: (view, at, little) => Number(view.getBigInt64(at, little)),
  u8: (view, at, little) => Number(view.getBigUint64(at, little)),
  f4: (view, at, little) => view.getFloat32(at, little),
  f8: (view, at, little) => view.getFloat64(at, little),
} satisfies Record<string, (view: DataView, at: number, little: boolean) => number>;

export function isNumberType(name: string): name is NumberType {
  return Object.hasOwn(READERS, name);
}

export function viewOf(bytes: Uint8Array): DataView {
  return new DataView(bytes.buffer, bytes.byteOffset, bytes.byteLength);
}

export function ascii(bytes: Uint8Array): string {
  return new TextDecoder('latin1').decode(bytes);
}

/** The `length` bytes at `from`, or an error that says where the data ends. */
export function take(bytes: Uint8Array, from: number, length: number, what: string): Uint8Array {
  if (from + length <= bytes.length) return bytes.subarray(from, from + length);
  throw malformed(
    `The file is cut short: ${what} needs bytes ${from} to ${from + length}, but they end at ${bytes.length}.`,
  );
}

export function readNumbers(bytes: Uint8Array, type: NumberType, little: boolean): Float64Array {
  const view = viewOf(bytes);
  const width = Number(type[1]);
  return new Float64Array(Math.floor(bytes.length / width)).map((_, k) =>
    READERS[type](view, k * width, little),
  );
}

export function doublesToBytes(values: Float64Array): Uint8Array {
  const bytes = new Uint8Array(8 * values.length);
  const view = viewOf(bytes);
  values.forEach((value, k) => view.setFloat64(8 * k, value, true));
  return bytes;
}

export function concatenate(parts: readonly Uint8Array[]): Uint8Array {
  const bytes = new Uint8Array(parts.reduce((length, part) => length + part.length, 0));
  parts.reduce((at, part) => (bytes.set(part, at), at + part.length), 0);
  return bytes;
}

export function interleave(re: Float64Array, im?: Float64Array): Float64Array {
  return new Float64Array(2 * re.length).map((_, k) => (k % 2 ? (im?.[k >> 1] ?? 0) : re[k >> 1]));
}

/** The number of entries of an array of this shape, checked before anything is allocated. */
export function entryCount(shape: readonly number[], options: ReadOptions): number {
  const count = shape.reduce((product, length) => product * length, 1);
  if (!(count > 0) || shape.some((length) => length < 0)) {
    throw malformed(`The array has the shape ${shape.join('×')}, which holds no vector.`);
  }
  checkLimit(
    `The number of entries (${shape.join('×')})`,
    count,
    MAX_ENTRIES * (options.parts ? 2 : 1),
  );
  return count;
}

/** An array of any shape as a table. Axes of length 1 do not count. */
export function arrayToTable(
  shape: readonly number[],
  columnMajor: boolean,
  data: Float64Array,
  options: ReadOptions,
): Table {
  let axes = shape.length === 2 ? shape : shape.filter((length) => length !== 1);
  if (axes.length === 3 && axes[2] === 2 && options.parts && !columnMajor) {
    axes = [axes[0], 2 * axes[1]];
  }
  if (axes.length > 2) {
    const meaning =
      axes[2] === 2 && !columnMajor
        ? 'If its last axis holds real and imaginary parts, pass parts: "adjacent" (--parts adjacent)'
        : `It holds ${axes[columnMajor ? 2 : 0]} ${axes[1] === 2 ? 'planes' : 'subspaces'}, not lines; a frame is a matrix`;
    throw malformed(`The array has the shape ${shape.join('×')}. ${meaning}.`);
  }
  const [rows, columns] = [1, 1, ...axes].slice(-2);
  return columnMajor ? transpose({ rows: columns, columns: rows, data }) : { rows, columns, data };
}
