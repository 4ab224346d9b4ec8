import { checkOptions } from '../core/checks.js';
import type { Frame } from '../core/frame.js';
import type { Field, FieldOptions } from '../core/shape.js';
import { runSteps } from '../core/steps.js';
import type { GeometryName } from '../geometry/geometry.js';
import { strongestBound } from '../geometry/strongest-bound.js';
import { type SamplingOptions, spaceShares } from '../metrics/coverage.js';
import { kindOf } from '../metrics/kind.js';
import { resolveTolerance } from '../metrics/overlaps.js';
import { boundValue, forEachRootOf, type Spread, spreadOf } from '../metrics/spread.js';
import { Axes } from './axes.js';
import { extent, linearScale } from './scale.js';
import { COLORS, type PlotOptions } from './svg.js';

/** Dots closer than one cell of this grid are drawn once, which bounds the size of the picture. */
const [GRID_COLUMNS, GRID_ROWS] = [130, 240];

export function frameTitle(frame: Frame, field: Field = 'complex'): string {
  const kind = kindOf(frame, field, resolveTolerance({}));
  return `d = ${frame.dimension}, n = ${frame.size}${kind === 'frame' ? '' : `: ${kind}`}`;
}

/** Options of the plots of pairs. */
export interface PairPlotOptions extends PlotOptions, FieldOptions {
  /** `'points'` shows signed cosines. Default `'lines'`. */
  geometry?: GeometryName;
}

export function spreadTitle({ frame, domain, noun }: Spread): string {
  if (noun === 'vector') return frameTitle(frame, domain.field);
  const { rank } = domain.geometry;
  return `d = ${frame.dimension / rank}, n = ${frame.size} ${noun}s${rank > 1 ? ` of rank ${rank}` : ''}`;
}

/**
 * The overlaps of each vector with all the others, under the frame's kind and with the bound
 * marked. Of points it shows the cosines, and of subspaces the squared chordal distances.
 *
 * @example
 * ```ts
 * import { wittingFrame } from 'orthoframe';
 * import { plotOverlaps } from 'orthoframe/plot';
 *
 * const svg = plotOverlaps(wittingFrame());
 * console.log(svg.startsWith('<svg')); // true
 * ```
 */
export function plotOverlaps(
  things: Frame | readonly Frame[],
  options: PairPlotOptions = {},
): string {
  checkOptions('plotOverlaps', options, ['title', 'field', 'geometry']);
  const spread = spreadOf(things, options);
  const { domain, noun, quantity } = spread;
  const { size } = domain;
  let closest = 0;
  const dots = new Map<number, [number, number]>();
  const add = (vector: number, root: number): void => {
    const cell =
      Math.floor((vector * GRID_COLUMNS) / size) +
      GRID_COLUMNS * Math.round((noun === 'vector' ? root : root * root) * GRID_ROWS);
    if (!dots.has(cell)) dots.set(cell, [vector, spread.valueOf(root)]);
  };
  forEachRootOf(spread, (root, i, j) => {
    closest = Math.max(closest, root);
    add(i, root);
    add(j, root);
  });
  const bound =
    noun === 'point'
      ? runSteps(strongestBound(domain, domain.geometry))
      : domain.geometry.bound(domain);
  const limit = boundValue(spread, bound);
  const pairs = {
    label: `${noun === 'subspace' ? 'distances, from' : `${quantity}s, up to`} ${spread.valueOf(closest).toFixed(6)}`,
    color: COLORS[0],
    marker: 0,
  };
  const level = {
    label: `${bound.name} ${limit.toFixed(6)}`,
    color: COLORS[1],
    joined: true,
    dashed: true,
  };
  const axes = new Axes(
    linearScale([0, size - 1], true),
    linearScale(extent([spread.valueOf(0), spread.valueOf(1)])),
    [pairs, level],
  );
  axes.draw([...dots.values()], pairs, size > 60 ? 1.5 : 2.5);
  axes.level(limit, level);
  return axes.render(
    options.title ?? spreadTitle(spread),
    noun,
    noun === 'subspace' ? quantity : `${quantity} with the others`,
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
