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
/** One over a smaller softness would overflow. */
const LEAST_SOFTNESS = 1e-300;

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
    (out, [a], tape) => {
      const { workspace, loops } = tape;
      const corner = new Corner(a.value, (x) => -sign * x);
      const weights = new Entries(tape, input.form);
      let [top, total] = [0, 0];
      const weigh = (softness: number): number =>
        loops.softWeights(weights.re, a.value.re, sign * top, sign / softness, count);
      return {
        corner,
        value: () =>
          out.addNumber('re', () => {
            const { softness } = corner;
            top = loops.extreme(a.value.re, sign, count);
            total = softness > LEAST_SOFTNESS && Number.isFinite(top) ? weigh(softness) : 0;
            return sign * (total > 0 ? top + softness * Math.log(total / count) : top);
          }),
        derivative(g) {
          tape.write(() => {
            total ||= weigh(Math.max(TIE * Math.abs(top), LEAST_SOFTNESS));
            workspace.scale(weights.re, total && workspace.heap[g.re] / total, weights.length);
          });
          a.gradient!.add(weights);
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
