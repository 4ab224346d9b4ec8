import { checkChoice, checkInteger } from './checks.js';
import { OrthoframeError } from './errors.js';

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

/** Real parameters of a frame, up to the phase of each vector and a unitary on all. */
export function degreesOfFreedom({ dimension: d, size, field }: Space): number {
  const count =
    field === 'real' ? (d - 1) * size - (d * (d - 1)) / 2 : 2 * (d - 1) * size - (d * d - 1);
  return Math.max(1, count);
}

/**
 * The least p at which being a p-design asks more of a frame than it has freedom for. Below it the
 * minima of Σ x^(2p) form a continuum; just above it they are fewest.
 */
export function resolvingPower(space: Space): number {
  const { dimension: d, field } = space;
  let monomials = 1;
  for (let p = 1; ; p++) {
    if (field === 'real') monomials *= ((d + 2 * p - 2) * (d + 2 * p - 1)) / ((2 * p - 1) * 2 * p);
    else monomials *= ((d + p - 1) / p) ** 2;
    if (p >= 2 && (d === 1 || monomials > degreesOfFreedom(space))) return p;
  }
}
