import { coherenceBound } from '../bounds/coherence-bounds.js';
import { checkArray, checkBoolean, checkInteger, checkOptions } from '../core/checks.js';
import { invalid } from '../core/errors.js';
import { range } from '../core/lists.js';
import type { FieldOptions } from '../core/shape.js';
import { Axes, type Key } from './axes.js';
import { extent, linearScale, logScale } from './scale.js';
import { checkText, COLORS, type PlotOptions } from './svg.js';

type Point = readonly [x: number, y: number];

/** Points with a name for the legend. */
export interface Series {
  label: string;
  points: readonly (readonly [x: number, y: number])[];
}

/** Options of {@link plotSeries}. */
export interface SeriesOptions extends PlotOptions {
  xLabel?: string;
  yLabel?: string;
  /** A logarithmic y axis, for values above 0. */
  logarithmic?: boolean;
}

/** Options of {@link plotCoherence}. */
export interface CoherencePlotOptions extends PlotOptions, FieldOptions {
  dimension: number;
  /** Sets of results to compare, such as those of `sweep`. */
  series: readonly { label: string; results: readonly { size: number; coherence: number }[] }[];
}

function render(curves: (Key & Series)[], options: SeriesOptions): string {
  const points = curves.flatMap((curve) => curve.points);
  const logarithmic = checkBoolean('logarithmic', options.logarithmic ?? false);
  if (points.length === 0) throw invalid('The number of points', 'at least 1', 0);
  for (const point of points) {
    const bad = [point?.[0], point?.[1]].findIndex((value) => !Number.isFinite(value));
    if (bad >= 0) throw invalid('Each value', 'a finite number', point?.[bad]);
    if (logarithmic && point[1] <= 0) {
      throw invalid('Each value on a logarithmic axis', 'above 0', point[1]);
    }
  }
  const horizontal = linearScale(
    extent(points.map(([x]) => x)),
    points.every(([x]) => Number.isInteger(x)),
  );
  const vertical = (logarithmic ? logScale : linearScale)(extent(points.map(([, y]) => y)));
  const axes = new Axes(
    horizontal,
    vertical,
    curves.filter(({ label }) => checkText('label', label) !== ''),
  );
  for (const curve of curves) axes.draw(curve.points, curve, curve.points.length > 60 ? 2 : 3);
  return axes.render(
    options.title ?? '',
    checkText('xLabel', options.xLabel ?? ''),
    checkText('yLabel', options.yLabel ?? ''),
  );
}

function scattered(series: readonly Series[]): (Key & Series)[] {
  return checkArray('series', series, 1).map((one, k) => ({
    label: one?.label,
    points: checkArray('points', one?.points),
    color: COLORS[k % COLORS.length],
    marker: k,
  }));
}

/** A scatter plot of any series, in the style of the other plots. */
export function plotSeries(series: readonly Series[], options: SeriesOptions = {}): string {
  checkOptions('plotSeries', options, ['title', 'xLabel', 'yLabel', 'logarithmic']);
  return render(scattered(series), options);
}

/** Coherence against the number of vectors, over the strongest lower bound. */
export function plotCoherence(options: CoherencePlotOptions): string {
  checkOptions('plotCoherence', options, ['dimension', 'series', 'field', 'title']);
  const { dimension, field } = options;
  const series = checkArray('series', options.series, 1).map((one) => ({
    label: one?.label,
    points: checkArray('results', one?.results).map((result): Point => [
      checkInteger('size', result?.size, 1),
      result.coherence,
    ]),
  }));
  const [first, last] = extent(series.flatMap(({ points }) => points.map(([size]) => size)));
  const steps = Math.min(Math.max(0, last - first + 1), 500);
  const bound = range(steps).map((k): Point => {
    const size = first + Math.round((k * (last - first)) / Math.max(1, steps - 1));
    return [size, coherenceBound(dimension, size, { field }).value];
  });
  return render(
    [
      { label: 'lower bound', points: bound, color: '#555555', joined: true, dashed: true },
      ...scattered(series),
    ],
    {
      title: options.title ?? `Coherence in dimension ${dimension}`,
      xLabel: 'number of vectors, n',
      yLabel: 'coherence',
    },
  );
}

/** The best energy after each generation, as a search returns it in `history`. */
export function plotConvergence(history: readonly number[], options: PlotOptions = {}): string {
  checkOptions('plotConvergence', options, ['title']);
  const [low, high] = extent(checkArray('history', history, 1));
  // Of a long flat stretch only the ends are needed.
  const points = history.flatMap((energy, k): Point[] =>
    history[k - 1] === energy && history[k + 1] === energy ? [] : [[k + 1, energy]],
  );
  const label = `best energy, ending at ${Number(Number(history[history.length - 1]).toPrecision(10))}`;
  return render(
    [
      {
        label,
        points,
        color: COLORS[0],
        joined: true,
        marker: points.length <= 60 ? 0 : undefined,
      },
    ],
    {
      title: options.title ?? 'Convergence',
      xLabel: 'generation',
      yLabel: 'energy',
      logarithmic: low > 0 && high > 100 * low,
    },
  );
}
