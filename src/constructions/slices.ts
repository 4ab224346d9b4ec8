// The points of an exact code that lie at one angle from a pole are a code in one dimension fewer. Around
// one of its points, that is its kissing configuration (Conway and Sloane, Sphere Packings, Lattices and
// Groups, chapter 14). Around an axis, it is a shortened binary code.

import { log2, pow } from '../core/elementary.js';
import { type Frame, vectorsOf } from '../core/frame.js';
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

/** Any so many letters of a Kerdock or BCH word are independent, so each one that is fixed halves the code. */
const INDEPENDENT_LETTERS = 5;

/** Of both ends of lines with entries ±1: the words that begin with one plus sign, or two, and so on, less those. */
export function shortenedCodes(code: Construction): Construction[] {
  const { dimension, flat, coherence } = code;
  if (flat?.rootCount !== 2) return [];
  return range(Math.min(INDEPENDENT_LETTERS, log2(dimension) - 1)).map((k) => {
    const fixed = k + 1;
    return {
      name: code.name.replace(/-antipodal$/, '-shortened'),
      dimension: dimension - fixed,
      size: flat.size / pow(2, k),
      real: true,
      coherence: (dimension * coherence - fixed) / (dimension - fixed),
      *build(count) {
        const words = vectorsOf(yield* code.build(2 * flat.size));
        const kept = words.filter((word) => range(fixed).every((j) => word[2 * j] > 0));
        return yield* tabulated(dimension - fixed, count, (i, j) => kept[i][2 * (j + fixed)]);
      },
    };
  });
}

/** With the first point on the first axis, that coordinate is each point's cosine to it, and is dropped. */
function neighboursOfFirst(frame: Frame, cosine: number, count: number): Steps<Frame> {
  const [data, width] = [frame.toInterleaved(), 2 * frame.dimension];
  turnFirstOntoAxis(data, width);
  const near = range(frame.size).filter((i) => Math.abs(data[i * width] - cosine) < 1e-9);
  return tabulated(frame.dimension - 1, count, (i, k) => data[near[i] * width + 2 * k + 2]);
}
