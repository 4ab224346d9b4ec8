// A user's function of each entry.

import { show } from '../../core/errors.js';
import { Fault } from '../fault.js';
import type { Node } from '../node.js';
import { asReal } from './arithmetic.js';
import { curve } from './curves.js';

/** Of a central difference: about the cube root of the rounding error. */
const RELATIVE_STEP = 1 / (1 << 17);

type Curve = (x: number) => number;

export function map(input: Node, f: Curve, derivative?: Curve): Node {
  for (const given of derivative === undefined ? [f] : [f, derivative]) {
    if (typeof given !== 'function') throw new Fault(`needs a function; got ${show(given)}`);
  }
  const numberFrom = (result: unknown): number => {
    if (typeof result === 'number') return result;
    throw new Fault(`got ${show(result)} from its function; return a number`);
  };
  return curve(asReal(input), {
    value(y, x) {
      for (let k = 0; k < x.length; k++) y[k] = numberFrom(f(x[k]));
    },
    slope(slope, x, y) {
      for (let k = 0; k < x.length; k++) {
        slope[k] = derivative ? numberFrom(derivative(x[k])) : difference(f, x[k], y[k]);
      }
    },
  });
}

/** A central difference. It never crosses 0, where many functions end, and at another end it takes one side. */
function difference(f: Curve, x: number, y: number): number {
  const step = RELATIVE_STEP * Math.max(Math.abs(x), 1e-3);
  const low = x >= 0 && x < step ? x : x - step;
  const high = x < 0 && x > -step ? x : x + step;
  const below = f(low);
  const above = f(high);
  if (!Number.isFinite(below)) return (above - y) / (high - x);
  return Number.isFinite(above) ? (above - below) / (high - low) : (y - below) / (x - low);
}
