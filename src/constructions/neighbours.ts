// The nearest neighbours of one point of an exact code, seen from that point, are a code in one
// dimension fewer: its kissing configuration (Conway and Sloane, Sphere Packings, Lattices and Groups, chapter 14).

import type { Frame } from '../core/frame.js';
import { turnFirstOntoAxis } from '../core/gauge.js';
import { range } from '../core/lists.js';
import { tabulated } from '../core/make-frame.js';
import type { Steps } from '../core/steps.js';
import type { Construction } from './catalog.js';

/** The neighbours of a code's first point, then those of their first, and so on, as far as their numbers are known. */
export function neighbourCodes(code: Construction): Construction[] {
  const [size, ...later] = code.neighbours ?? [];
  if (size === undefined) return [];
  const cosine = code.coherence;
  const next: Construction = {
    name: code.name.replace(/-(antipodal|neighbours)$/, '-neighbours'),
    dimension: code.dimension - 1,
    size,
    real: true,
    coherence: cosine / (1 + cosine),
    neighbours: later,
    *build(count) {
      return yield* neighboursOfFirst(yield* code.build(code.size), cosine, count);
    },
  };
  return [next, ...neighbourCodes(next)];
}

/** With the first point on the first axis, that coordinate is each point's cosine to it, and is dropped. */
function neighboursOfFirst(frame: Frame, cosine: number, count: number): Steps<Frame> {
  const [data, width] = [frame.toInterleaved(), 2 * frame.dimension];
  turnFirstOntoAxis(data, width);
  const near = range(frame.size).filter((i) => Math.abs(data[i * width] - cosine) < 1e-9);
  return tabulated(frame.dimension - 1, count, (i, k) => data[near[i] * width + 2 * k + 2]);
}
