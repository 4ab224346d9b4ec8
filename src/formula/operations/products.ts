// Products of matrices.

import type { Steps } from '../../core/steps.js';
import { adjointOf, conjugated, transposed, type Window } from '../algebra/multiplier.js';
import { Entries } from '../entries.js';
import { Fault, Undefined } from '../fault.js';
import { countOf, showForm } from '../form.js';
import { type Node, node } from '../node.js';
import { commonBlocks, conj, mul } from './arithmetic.js';
import { diagonal, orderOf, repeated, transpose } from './parts.js';
import { blockSums } from './reductions.js';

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
      derivative: (g) =>
        inTurn(
          a.gradient?.addMatrixProduct(g, adjointOf(b.value), columns),
          b.gradient?.addMatrixProduct(adjointOf(a.value), g, rows),
        ),
    }),
    { work: (form.complex ? 4 : 1) * countOf(form) * inner, factors: [first, second] },
  );
}

/** Two products, whose order does not matter. */
function inTurn(first: Steps<void> | void, second: Steps<void> | void): Steps<void> | void {
  return first && second ? both(first, second) : first || second;
}

function* both(first: Steps<void>, second: Steps<void>): Steps<void> {
  yield* first;
  yield* second;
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
        out.reset();
        out.add(conjugated(g));
        for (let block = 0; block < form.blocks; block++) out.addTransposed(g, block);
        return a.gradient!.addMatrixProduct(out, a.value, rows);
      },
    }),
    { work: (complex ? 4 : 1) * countOf(form) * columns },
  );
}

export function trace(input: Node): Node {
  orderOf(input);
  // The diagonal of a product needs none of the rest.
  const [a, b] = input.factors ?? [];
  return blockSums(a && b && countOf(a.form) > 1 ? mul(a, transpose(b)) : diagonal(input));
}

export function normalizeRows(input: Node): Node {
  const { form } = input;
  const { columns } = form;
  const rows = form.rows * form.blocks;
  return node(form, [input], (out, [a], multiplier) => {
    const inverseNorms = new Float64Array(rows);
    const pulls = new Entries(multiplier, form);
    const partsOf = ({ re, im }: Window): number[] => (form.complex ? [re, im] : [re]);
    const [x, y] = [partsOf(a.value), partsOf(out)];
    /** The real product of row i of two matrices. */
    const rowProduct = (left: number[], right: number[], i: number): number => {
      const { heap } = multiplier.workspace;
      let sum = 0;
      for (let part = 0; part < left.length; part++) {
        const [p, q] = [left[part] + i * columns, right[part] + i * columns];
        for (let k = 0; k < columns; k++) sum += heap[p + k] * heap[q + k];
      }
      return sum;
    };
    /** Row i of `to` is that of `from`, less some of the unit row, over the norm. */
    const scaleRow = (to: number[], from: number[], radial: number, i: number): void => {
      const { heap } = multiplier.workspace;
      for (let part = 0; part < to.length; part++) {
        const [o, p, q] = [to[part], from[part], x[part]];
        const [inverse, along] = [inverseNorms[i], radial * inverseNorms[i]];
        for (let k = i * columns; k < (i + 1) * columns; k++) {
          heap[o + k] = inverse * (heap[p + k] - along * heap[q + k]);
        }
      }
    };
    return {
      value() {
        out.overwrite();
        for (let i = 0; i < rows; i++) {
          inverseNorms[i] = 1 / Math.sqrt(rowProduct(x, x, i));
          if (inverseNorms[i] === Infinity) {
            throw new Undefined(`got a matrix whose row ${i % form.rows} is zero`);
          }
          scaleRow(y, x, 0, i);
        }
      },
      derivative(g) {
        const [from, to] = [partsOf(g), partsOf(pulls)];
        for (let i = 0; i < rows; i++) scaleRow(to, from, rowProduct(from, y, i), i);
        a.gradient!.add(pulls);
      },
    };
  });
}
