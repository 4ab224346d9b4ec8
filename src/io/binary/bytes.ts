// What the binary formats share.
import { pow } from '../../core/elementary.js';
import { range } from '../../core/lists.js';
import { malformed } from '../../core/versioned.js';

/** A type of number: its kind, and last its size in bytes. The names are NumPy's, where it has one. */
export type NumberType = keyof typeof READERS;

const READERS = {
  b1: (view, at) => Number(view.getUint8(at) !== 0),
  i1: (view, at) => view.getInt8(at),
  u1: (view, at) => view.getUint8(at),
  i2: (view, at, little) => view.getInt16(at, little),
  u2: (view, at, little) => view.getUint16(at, little),
  i4: (view, at, little) => view.getInt32(at, little),
  u4: (view, at, little) => view.getUint32(at, little),
  i8: (view, at, little) => Number(view.getBigInt64(at, little)),
  u8: (view, at, little) => Number(view.getBigUint64(at, little)),
  e5m2_1: (view, at) => shortFloat(view.getUint8(at), 5, 2),
  e4m3_1: (view, at) => finiteByteFloat(view.getUint8(at)),
  bfloat2: (view, at, little) => shortFloat(view.getUint16(at, little), 8, 7),
  f2: (view, at, little) => shortFloat(view.getUint16(at, little), 5, 10),
  f4: (view, at, little) => view.getFloat32(at, little),
  f8: (view, at, little) => view.getFloat64(at, little),
} satisfies Record<string, (view: DataView, at: number, little: boolean) => number>;

/** A float laid out as IEEE 754 has it. With `finite`, the highest exponent is one like any other. */
function shortFloat(
  bits: number,
  exponentBits: number,
  fractionBits: number,
  finite = false,
): number {
  const highest = (1 << exponentBits) - 1;
  const exponent = (bits >> fractionBits) & highest;
  const fraction = (bits & ((1 << fractionBits) - 1)) / (1 << fractionBits);
  const sign = bits >> (exponentBits + fractionBits) ? -1 : 1;
  if (exponent === highest && !finite) return fraction ? NaN : sign * Infinity;
  return sign * (exponent ? 1 + fraction : 2 * fraction) * pow(2, exponent - (highest >> 1));
}

/** E4M3 has no infinity, and NaN only with every bit set. */
function finiteByteFloat(bits: number): number {
  return (bits & 0x7f) === 0x7f ? NaN : shortFloat(bits, 4, 3, true);
}

export function widthOf(type: NumberType): number {
  return Number(type.at(-1));
}

export function isNumberType(name: string): name is NumberType {
  return Object.hasOwn(READERS, name);
}

export function viewOf(bytes: Uint8Array): DataView {
  return new DataView(bytes.buffer, bytes.byteOffset, bytes.byteLength);
}

export function fromCodes(codes: Uint8Array | Uint16Array): string {
  const pieces = range(Math.ceil(codes.length / 8192));
  return pieces
    .map((k) =>
      String.fromCharCode.apply(
        null,
        codes.subarray(8192 * k, 8192 * (k + 1)) as unknown as number[],
      ),
    )
    .join('');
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
  const width = widthOf(type);
  const [numbers, read] = [new Float64Array(Math.floor(bytes.length / width)), READERS[type]];
  for (let k = 0; k < numbers.length; k++) numbers[k] = read(view, k * width, little);
  return numbers;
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

/** Header text is ASCII, and jsdom has no `TextEncoder`. */
export function asciiBytes(text: string): Uint8Array {
  return Uint8Array.from(text, (character) => character.charCodeAt(0));
}
