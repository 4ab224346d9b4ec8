// From many entries to one number.

import { Corner } from '../corner.js';
import { Entries } from '../entries.js';
import { Fault } from '../fault.js';
import { countOf, NUMBER, showForm } from '../form.js';
import { type Node, node } from '../node.js';
import { abs2, asReal } from './arithmetic.js';
import { sqrt } from './curves.js';

/** Entries this near the largest, beside its size, tie with it. */
const TIE = 1e-14;

export function sum(input: Node): Node {
  const { complex } = input.form;
  return node({ ...NUMBER, complex }, [input], (out, [a], { workspace, loops }) => ({
    value() {
      const { re, im, length } = a.value;
      out.addNumber(loops.total(re, length), complex ? loops.total(im, length) : 0);
    },
    derivative: (g) =>
      a.gradient!.addNumber(workspace.heap[g.re], complex ? workspace.heap[g.im] : 0),
  }));
}

/** The sum of each block on its own. */
export function blockSums(input: Node): Node {
  const { rows, columns, blocks, complex } = input.form;
  if (blocks === 1) return sum(input);
  const size = rows * columns;
  const parts = complex ? (['re', 'im'] as const) : (['re'] as const);
  return node({ ...input.form, rows: 1, columns: 1 }, [input], (out, [a]) => ({
    value() {
      for (const part of parts) {
        const [y, x] = [out.settle().view(part), a.value.view(part)];
        for (let k = 0; k < x.length; k++) y[(k / size) | 0] += x[k];
      }
    },
    derivative(g) {
      for (const part of parts) {
        const [x, y] = [a.gradient!.settle().view(part), g.view(part)];
        for (let k = 0; k < x.length; k++) x[k] += y[(k / size) | 0];
      }
    },
  }));
}

/**
 * The largest entry, or with `sign` −1 the least. With a softness τ it is τ·ln of the mean of
 * exp(x/τ), which stays within the range of the entries. Entries that tie share the gradient.
 */
function extreme(given: Node, sign: number): Node {
  // Squares have the same order, and neither roots nor a second corner.
  if (given.modulusOf) return sqrt(extreme(abs2(given), sign));
  const count = countOf(given.form);
  if (count === 0) throw new Fault(`got ${showForm(given.form)}, which has no entries`);
  const input = asReal(given);
  return node(
    NUMBER,
    [input],
    (out, [a], multiplier) => {
      const { workspace, loops } = multiplier;
      const corner = new Corner(a.value, (x) => -sign * x);
      const weights = new Entries(multiplier, input.form);
      let [top, total] = [0, 0];
      const weigh = (softness: number): number =>
        loops.softWeights(weights.re, a.value.re, sign * top, sign / softness, count);
      return {
        corner,
        value() {
          const { softness } = corner;
          top = loops.extreme(a.value.re, sign, count);
          total = softness > 1e-300 && Number.isFinite(top) ? weigh(softness) : 0;
          out.addNumber(sign * (total > 0 ? top + softness * Math.log(total / count) : top));
        },
        derivative(g) {
          total ||= weigh(Math.max(TIE * Math.abs(top), 1e-300));
          if (total > 0) a.gradient!.add(weights, workspace.heap[g.re] / total);
        },
      };
    },
    { hasCorner: count > 1 },
  );
}

export function max(input: Node): Node {
  return extreme(input, 1);
}

export function min(input: Node): Node {
  return extreme(input, -1);
}
