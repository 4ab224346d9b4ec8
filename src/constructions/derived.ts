// Exact points and subspaces, made from exact lines. Their `coherence` is in their own measure.

import { cos } from '../core/elementary.js';
import { type Frame, joinVectors, vectorsOf } from '../core/frame.js';
import { range } from '../core/lists.js';
import { tabulated } from '../core/make-frame.js';
import type { Field } from '../core/shape.js';
import type { Steps } from '../core/steps.js';
import { type Construction, constructionsWithin } from './catalog.js';
import { neighbourCodes, shortenedCodes } from './slices.js';

/** A slice needs all of its code to be built, which is quick up to this dimension. */
const MOST_PARENT_DIMENSION = 64;
/** The dimensions that slices of slices lose, at most. */
const MOST_SLICES = 5;

/** Real lines give their two ends, and slices of those; the axes give the cross polytope. */
export function pointConstructions(d: number, size: number): Construction[] {
  const axes: Construction = {
    name: 'axes',
    dimension: d,
    size: d,
    real: true,
    coherence: 0,
    build: () => tabulated(d, d, (i, k) => Number(i === k)),
  };
  const polygon = (): Steps<Frame> =>
    tabulated(2, size, (i, k) => cos(Math.PI * ((2 * i) / size - k / 2)));
  const lines = [
    axes,
    ...constructionsWithin({ dimension: d, size: Math.ceil(size / 2), field: 'real' }),
  ];
  const parents =
    d > MOST_PARENT_DIMENSION
      ? []
      : constructionsWithin({ dimension: d + MOST_SLICES, size, field: 'real' });
  return [
    ...(d > 1
      ? [
          {
            name: 'polygon',
            dimension: 2,
            size,
            real: true,
            coherence: cos((2 * Math.PI) / size),
            quick: true,
            build: polygon,
          },
        ]
      : []),
    ...lines.map(bothEnds),
    ...parents
      .map(bothEnds)
      .flatMap((c) => [...neighbourCodes(c), ...shortenedCodes(c)])
      .filter((c) => c.dimension <= d && c.size > 2 * d),
  ];
}

function bothEnds(c: Construction): Construction {
  return {
    ...c,
    name: c.name === 'axes' ? 'cross-polytope' : `${c.name}-antipodal`,
    size: 2 * c.size,
    quick: false,
    *build(count: number): Steps<Frame> {
      const ends = vectorsOf(yield* c.build(Math.ceil(count / 2)));
      return joinVectors(
        range(count).map((i) => ends[i >> 1].map((entry) => (i % 2 ? -entry : entry))),
      );
    },
  };
}

/** A line times ℂʳ or ℝʳ is a subspace, and a complex line is a real plane. Both keep the overlaps. */
export function subspaceConstructions(
  d: number,
  rank: number,
  size: number,
  field: Field,
): Construction[] {
  const realified = field === 'real' && rank % 2 === 0;
  const copies = realified ? rank / 2 : rank;
  if (d % rank !== 0 || d / rank < 2) return [];
  const lines = constructionsWithin({
    dimension: d / rank,
    size,
    field: realified ? 'complex' : field,
  });
  return lines
    .filter((c) => c.dimension === d / rank)
    .map((c) => ({
      ...c,
      name: `${c.name}-tensor`,
      dimension: d * rank,
      *build(count: number): Steps<Frame> {
        const vectors = (yield* c.build(count)).toVectors();
        return yield* tabulated(d * rank, count, (i, k) => {
          const [column, row, block] = [Math.floor(k / d), k % d, d / copies];
          if (Math.floor(row / block) !== column % copies) return 0;
          if (!realified) return vectors[i][row % block];
          const { re, im } = vectors[i][(row % block) >> 1];
          return (column < copies ? [re, im] : [-im, re])[row % 2];
        });
      },
    }));
}
