// Products of matrices.

import { adjointOf, conjugated, transposed } from '../algebra/multiplier.js';
import { Fault } from '../fault.js';
import { countOf, showForm } from '../form.js';
import { type Node, node } from '../node.js';
import { abs2, commonBlocks, conj, mul } from './arithmetic.js';
import { inverseLengths } from './curves.js';
import { diagonal, inEachColumn, orderOf, repeated, reshaped, transpose } from './parts.js';
import { sum } from './reductions.js';
import { constant } from './sources.js';

export function mmul(first: Node, second: Node): Node {
  const [{ rows, columns: inner }, { columns }] = [first.form, second.form];
  if (inner !== second.form.rows) {
    throw new Fault(
      `got ${showForm(first.form)} and ${showForm(second.form)}; the first needs as many columns as the second has rows`,
    );
  }
  const blocks = commonBlocks(first, second);
  const form = { rows, columns, blocks, complex: first.form.complex || second.form.complex };
  return node(
    form,
    [first, second].map((factor) => repeated(factor, { ...factor.form, blocks })),
    (out, [a, b]) => ({
      value: () => out.addMatrixProduct(a.value, b.value, inner),
      derivative(g) {
        a.gradient?.addMatrixProduct(g, adjointOf(b.value), columns);
        b.gradient?.addMatrixProduct(adjointOf(a.value), g, rows);
      },
    }),
    { work: (form.complex ? 4 : 1) * countOf(form) * inner, factors: [first, second] },
  );
}

export function adjoint(input: Node): Node {
  return conj(transpose(input));
}

/** conj(A)·Aᵀ */
export function gram(input: Node): Node {
  const { rows, columns, complex } = input.form;
  const form = { ...input.form, columns: rows };
  return node(
    form,
    [input],
    (out, [a]) => ({
      value: () => out.addMatrixProduct(conjugated(a.value), transposed(a.value), columns),
      derivative(g) {
        // The value is not needed again, so its room takes the Hermitian part, which halves the product.
        out.reset().add(conjugated(g));
        out.addTransposed(g, () => 1);
        a.gradient!.addMatrixProduct(out, a.value, rows);
      },
    }),
    { work: (complex ? 4 : 1) * countOf(form) * columns, isHermitian: true },
  );
}

/** The sums of so many entries at a time, as one column. */
function sumsOfRuns(input: Node, length: number): Node {
  const runs = reshaped(input, { rows: countOf(input.form) / length, columns: length, blocks: 1 });
  return mmul(
    runs,
    constant({ columns: 1, data: new Float64Array(2 * length).map((_, k) => 1 - (k % 2)) }),
  );
}

export function trace(input: Node): Node {
  orderOf(input);
  // The diagonal of a product needs none of the rest.
  const terms = input.factors
    ? mul(input.factors[0], transpose(input.factors[1]))
    : diagonal(input);
  const { rows, columns, blocks } = terms.form;
  return blocks === 1
    ? sum(terms)
    : reshaped(sumsOfRuns(terms, rows * columns), { rows: 1, columns: 1, blocks });
}

export function normalizeRows(input: Node): Node {
  const squares = sumsOfRuns(abs2(input), input.form.columns);
  return mul(input, inEachColumn(inverseLengths(squares, input.form.rows), input.form));
}
