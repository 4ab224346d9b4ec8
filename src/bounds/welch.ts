import { checkInteger, checkOptions } from '../core/checks.js';
import { checkField, type FieldOptions } from '../core/shape.js';

/** Checks the arguments that all bounds share, and says whether the field is real. */
export function isRealProblem(dimension: number, size: number, options: FieldOptions): boolean {
  checkInteger('dimension', dimension, 1);
  checkInteger('size', size, 1);
  checkOptions('A bound', options, ['field']);
  return checkField(options.field) === 'real';
}

/**
 * The lower bound on the frame potential of order `t` (all i, j, diagonal included). Projective
 * t-designs, and only they, meet it.
 */
export function welchBound(
  dimension: number,
  size: number,
  t: number = 1,
  options: FieldOptions = {},
): number {
  const step = isRealProblem(dimension, size, options) ? 2 : 1;
  checkInteger('t', t, 1, 1e6);
  let bound = size * size;
  for (let k = 0; k < t; k++) bound *= (1 + step * k) / (dimension + step * k);
  return bound;
}
