import type { FormulaMatrix } from '../formula-matrix.js';
import { abs } from './abs.js';
import { abs2, add, conj, imag, mul, neg, real, sub } from './arithmetic.js';
import { div, exp, log, pow, sqrt } from './curves.js';
import { eigenvalues, inverse, logDet } from './decompositions.js';
import { map } from './map.js';
import { get, offDiagonal, pairs, subsets, transpose } from './parts.js';
import { adjoint, gram, mmul, normalizeRows, trace } from './products.js';
import { max, min, sum } from './reductions.js';

/** Those that take a second matrix. */
export const WITH_OPERAND = { add, sub, mul, div, pow, mmul };

/** By the name of its method. Each takes nodes, and then any plain arguments. */
export const OPERATIONS = {
  ...WITH_OPERAND,
  ...{ neg, sqrt, exp, log, abs, abs2, real, imag, conj, map },
  ...{ transpose, adjoint, gram, normalizeRows, inverse, logDet, trace, eigenvalues },
  ...{ get, offDiagonal, pairs, subsets },
  ...{ sum, max, min },
} satisfies Record<Exclude<keyof FormulaMatrix, 'rows' | 'columns'>, unknown>;

export type Method = keyof typeof OPERATIONS;

/** How many plain arguments a method takes, if any. */
export const PLAIN_ARGUMENTS: Partial<Record<Method, number>> = { map: 2, get: 2, subsets: 1 };
