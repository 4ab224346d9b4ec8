// The nearest neighbours of one point of an exact code, seen from that point, are a code in one
// dimension fewer: its kissing configuration (Conway and Sloane, Sphere Packings, Lattices and Groups, chapter 14).

import { type Frame, vectorsOf } from '../core/frame.js';
import { tabulated } from '../core/make-frame.js';
import type { Steps } from '../core/steps.js';
import { dot } from '../core/vectors.js';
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

/** A reflection takes the first point to the first axis, and that coordinate is dropped. */
function neighboursOfFirst(frame: Frame, cosine: number, count: number): Steps<Frame> {
  const [pole, ...others] = vectorsOf(frame);
  const near = others.filter((point) => Math.abs(dot(point, pole) - cosine) < 1e-9);
  const mirror = pole.map((entry, k) => (k > 0 ? entry : entry + (entry < 0 ? -1 : 1)));
  const shares = near.map((point) => (2 * dot(point, mirror)) / dot(mirror, mirror));
  return tabulated(
    frame.dimension - 1,
    count,
    (i, k) => near[i][2 * k + 2] - shares[i] * mirror[2 * k + 2],
  );
}
