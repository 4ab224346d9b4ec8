import { checkChoice, checkInteger } from './checks.js';
import { isList } from './complex.js';
import { invalid, OrthoframeError, refusal } from './errors.js';

/** The numbers that coordinates are drawn from. */
export type Field = 'complex' | 'real';

/** Selects the field for a bound or a measure. */
export interface FieldOptions {
  /** Default `'complex'`. */
  field?: Field;
}

/** `size` vectors with `dimension` coordinates each. */
export interface Shape {
  /** The number of coordinates of a vector, d. */
  readonly dimension: number;
  /** The number of vectors, n. */
  readonly size: number;
}

/** A shape, and the field of its coordinates. */
export interface Space extends Shape {
  readonly field: Field;
}

export const MAX_ENTRIES = 4_194_304;
const MAX_MATRIX_SIZE = 8_192;
export const MAX_FILE_BYTES = 268_435_456;

export function checkField(field: unknown = 'complex'): Field {
  return checkChoice('field', field, ['complex', 'real']);
}

export function checkShape(dimension: number, size: number): void {
  checkInteger('dimension', dimension, 1);
  checkInteger('size', size, 1);
  checkLimit(`dimension × size (${dimension} × ${size})`, dimension * size, MAX_ENTRIES);
}

export function checkMatrixSize(purpose: string, size: number): void {
  checkLimit(`${purpose} needs an n×n matrix, and n`, size, MAX_MATRIX_SIZE);
}

export function checkLimit(what: string, value: number, limit: number): void {
  if (value > limit) {
    throw new OrthoframeError(
      'LIMIT_EXCEEDED',
      `${what} is ${value}, above the limit of ${limit}. Use a smaller one.`,
    );
  }
}

/** The field of some options. Signed points are real, and default to that. */
export function fieldOf(options: FieldOptions, signed: boolean): Field {
  const field = checkField(options.field ?? (signed ? 'real' : 'complex'));
  if (signed && field !== 'real') {
    throw refusal('geometry "points" is real, and cannot be combined with field "complex".');
  }
  return field;
}

/** Refuses a list that cannot hold the real and imaginary parts of whole vectors. */
export function checkInterleaved(dimension: number, values: ArrayLike<number>): void {
  checkInteger('dimension', dimension, 1);
  if (!isList(values)) throw invalid('values', 'a list of numbers', values);
  if (values.length === 0 || values.length % (2 * dimension) !== 0) {
    throw invalid('The number of values', `a positive multiple of ${2 * dimension}`, values.length);
  }
  checkShape(dimension, values.length / (2 * dimension));
}
