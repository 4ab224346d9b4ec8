// From many entries to one number.

import { Fault } from '../fault.js';
import { countOf, NUMBER, showForm } from '../form.js';
import { type Node, node } from '../node.js';
import { SoftExtreme } from '../soft-extreme.js';
import { abs2, asReal } from './arithmetic.js';
import { sqrt } from './curves.js';

export function sum(input: Node): Node {
  const form = { ...NUMBER, complex: input.form.complex };
  return node(form, [input], (out, [a], { workspace, loops }) => ({
    value: () =>
      out.parts.forEach((part) =>
        out.addNumber(part, () => loops.total(a.value[part], a.value.length)),
      ),
    derivative: (g) =>
      out.parts.forEach((part) => a.gradient!.addNumber(part, () => workspace.heap[g[part]])),
  }));
}

/** The largest entry, or with `sign` −1 the least. */
function extreme(given: Node, sign: number): Node {
  // Squares have the same order, and neither roots nor a second corner.
  if (given.modulusOf) return sqrt(extreme(abs2(given), sign));
  const count = countOf(given.form);
  if (count === 0) throw new Fault(`got ${showForm(given.form)}, which has no entries`);
  const input = asReal(given);
  return node(
    NUMBER,
    [input],
    (out, [a], tape) => {
      const corner = new SoftExtreme(tape, a.value, sign);
      return {
        corner,
        value: () => out.addNumber('re', () => corner.value()),
        derivative(g) {
          tape.write(() => corner.scaleWeights(tape.workspace.heap[g.re]));
          a.gradient!.add(corner.weights);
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
