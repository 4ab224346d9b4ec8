import { Corner } from '../corner.js';
import { Entries } from '../entries.js';
import { realForm } from '../form.js';
import { type Node, node } from '../node.js';
import { abs2 } from './arithmetic.js';

/** Within its softness of 0 it is Huber's parabola. */
export function abs(input: Node): Node {
  const squares = abs2(input);
  return node(
    realForm(input.form),
    [squares, input],
    (out, [square, a], tape) => {
      const corner = new Corner(a.value, (re, im) => re * re + im * im || Infinity);
      return {
        corner,
        value() {
          out.overwrite();
          tape.write(() => {
            const [y, u, { softness }] = [out.view(), square.value.view(), corner];
            for (let k = 0; k < y.length; k++) {
              y[k] =
                u[k] < softness * softness ? (u[k] / softness + softness) / 2 : Math.sqrt(u[k]);
            }
          });
        },
        derivative(g) {
          const slopes = new Entries(tape, out.form);
          tape.write(() => {
            const [slope, y, { softness }] = [slopes.view(), out.view(), corner];
            for (let k = 0; k < y.length; k++) slope[k] = 0.5 / Math.max(y[k], softness);
          });
          square.gradient!.addPull(g, slopes);
        },
      };
    },
    { modulusOf: input.modulusOf ?? input, hasCorner: true },
  );
}
