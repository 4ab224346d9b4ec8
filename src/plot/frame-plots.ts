import { coherenceBound } from '../bounds/coherence-bounds.js';
import { checkOptions } from '../core/checks.js';
import { checkFrame, type Frame } from '../core/frame.js';
import type { Field, FieldOptions } from '../core/shape.js';
import { forEachOverlap } from '../kernel/pairs.js';
import { type SamplingOptions, spaceShares } from '../metrics/coverage.js';
import { kindOf } from '../metrics/kind.js';
import { coherence, resolveField, resolveTolerance } from '../metrics/overlaps.js';
import { Axes } from './axes.js';
import { extent, linearScale } from './scale.js';
import { COLORS, type PlotOptions } from './svg.js';

/** Dots closer than one cell of this grid are drawn once, which bounds the size of the picture. */
const [GRID_COLUMNS, GRID_ROWS] = [130, 240];

export function frameTitle(frame: Frame, field: Field = 'complex'): string {
  const kind = kindOf(frame, field, resolveTolerance({}));
  return `d = ${frame.dimension}, n = ${frame.size}${kind === 'frame' ? '' : `: ${kind}`}`;
}

/**
 * The overlaps of each vector with all the others, under the frame's kind and with the bound
 * marked.
 */
export function plotOverlaps(frame: Frame, options: PlotOptions & FieldOptions = {}): string {
  const { dimension, size } = checkFrame(frame);
  checkOptions('plotOverlaps', options, ['title', 'field']);
  const field = resolveField(frame, options);
  const dots = new Map<number, [number, number]>();
  const add = (vector: number, overlap: number): void => {
    const cell =
      Math.floor((vector * GRID_COLUMNS) / size) + GRID_COLUMNS * Math.round(overlap * GRID_ROWS);
    if (!dots.has(cell)) dots.set(cell, [vector, overlap]);
  };
  forEachOverlap(frame, (overlap, i, j) => {
    add(i, overlap);
    add(j, overlap);
  });

  const bound = coherenceBound(dimension, size, { field });
  const overlaps = {
    label: `overlaps, up to ${coherence(frame).toFixed(6)}`,
    color: COLORS[0],
    marker: 0,
  };
  const level = {
    label: `${bound.name} ${bound.value.toFixed(6)}`,
    color: COLORS[1],
    joined: true,
    dashed: true,
  };
  const axes = new Axes(linearScale([0, size - 1], true), linearScale([0, 1]), [overlaps, level]);
  axes.draw([...dots.values()], overlaps, size > 60 ? 1.5 : 2.5);
  axes.level(bound.value, level);
  return axes.render(
    options.title ?? frameTitle(frame, field),
    'vector',
    'overlap with the others',
  );
}

/**
 * Each vector's share of the space, with bars of one standard error. The default is 200,000
 * samples.
 */
export function plotShares(frame: Frame, options: PlotOptions & SamplingOptions = {}): string {
  checkOptions('plotShares', options, ['title', 'field', 'samples', 'seed']);
  const { field, seed, samples = 200_000 } = options;
  const { shares, errors, standardDeviation } = spaceShares(frame, { field, seed, samples });
  const dots = {
    label: `shares, deviation ${standardDeviation.toFixed(4)}`,
    color: COLORS[0],
    marker: 0,
  };
  const even = { label: 'even', color: COLORS[1], joined: true, dashed: true };
  const reach = extent([
    0.8,
    1.2,
    ...shares.flatMap((share, i) => [share - errors[i], share + errors[i]]),
  ]);
  const axes = new Axes(linearScale([0, frame.size - 1], true), linearScale(reach), [dots, even]);
  axes.level(1, even);
  shares.forEach((share, i) =>
    axes.draw(
      [
        [i, share - errors[i]],
        [i, share + errors[i]],
      ],
      { color: dots.color, joined: true },
    ),
  );
  axes.draw(
    shares.map((share, i) => [i, share]),
    dots,
    frame.size > 60 ? 1.5 : 3,
  );
  return axes.render(options.title ?? frameTitle(frame, field), 'vector', 'share of the space');
}
