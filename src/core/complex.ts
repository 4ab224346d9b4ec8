import { isRecord } from './checks.js';
import { cos, sin } from './elementary.js';
import { OrthoframeError, show } from './errors.js';

/** A complex number. */
export type Complex = { re: number; im: number };

/** A complex number as it may be passed in: a real number, `[re, im]` or `{ re, im }`. */
export type ComplexLike = number | readonly number[] | Complex;

/** A vector as it may be passed in. */
export type VectorLike = ArrayLike<ComplexLike>;

export function isList(value: unknown): value is ArrayLike<unknown> {
  return Array.isArray(value) || (ArrayBuffer.isView(value) && 'length' in value);
}

export function invalidVector(label: string, problem: string): OrthoframeError {
  return new OrthoframeError('INVALID_VECTOR', `${label} ${problem}.`);
}

/** Copies a caller's vector into interleaved storage, refusing anything that is not one. */
export function readVector(label: string, vector: VectorLike, target: Float64Array): void {
  const dimension = target.length / 2;
  if (!isList(vector)) throw invalidVector(label, `must be an array; got ${show(vector)}`);
  if (vector.length !== dimension) {
    throw invalidVector(label, `has ${vector.length} entries, but the dimension is ${dimension}`);
  }
  for (let k = 0; k < dimension; k++) {
    const entry: unknown = vector[k];
    let parts: ArrayLike<unknown> = [entry, 0];
    if (isList(entry)) parts = entry;
    else if (isRecord(entry)) parts = [entry.re, entry.im];
    if (parts.length !== 2 || typeof parts[0] !== 'number' || typeof parts[1] !== 'number') {
      const expected = 'use a number, [re, im] or { re, im }';
      throw invalidVector(
        label,
        `has ${isList(entry) && entry.length === 2 ? `[${show(entry[0])}, ${show(entry[1])}]` : show(entry)} as entry ${k}; ${expected}`,
      );
    }
    target[2 * k] = parts[0];
    target[2 * k + 1] = parts[1];
  }
}

export function toComplexArray(interleaved: Float64Array): Complex[] {
  return Array.from({ length: interleaved.length / 2 }, (_, k) => ({
    re: interleaved[2 * k],
    im: interleaved[2 * k + 1],
  }));
}

/** The point of the unit circle that lies the given number of full turns from 1. */
export function rootOfUnity(turns: number): Complex {
  const quarters = (((4 * turns) % 4) + 4) % 4;
  // Exact on the axes, so that real constructions come out exactly real.
  if (Number.isInteger(quarters)) {
    return { re: [1, 0, -1, 0][quarters], im: [0, 1, 0, -1][quarters] };
  }
  return { re: cos((quarters * Math.PI) / 2), im: sin((quarters * Math.PI) / 2) };
}

/** All those of an order, for tables of many entries. */
export function rootsOfUnity(order: number): Complex[] {
  return Array.from({ length: order }, (_, k) => rootOfUnity(k / order));
}
