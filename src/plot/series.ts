import { coherenceBound } from '../bounds/coherence-bounds.js';
import { checkArray, checkBoolean, checkInteger, checkOptions, isRecord } from '../core/checks.js';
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

function render(curves: (Key & Series)[], options: SeriesOptions & { firstTick?: number }): string {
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
  const ticks = horizontal.ticks.filter(
    ({ value }) =>
      options.firstTick === undefined || (value >= options.firstTick && Number.isInteger(value)),
  );
  const axes = new Axes(
    { ...horizontal, ticks },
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

/**
 * The best value after each generation, from a search's `history`. Given the result itself, it shows
 * the first descent too, before generation 1.
 */
export function plotConvergence(
  run: readonly number[] | { history: readonly number[]; descent?: readonly number[] },
  options: PlotOptions = {},
): string {
  checkOptions('plotConvergence', options, ['title']);
  const { history: later, descent = [] } = isRecord(run)
    ? (run as { history: number[]; descent?: number[] })
    : { history: run as number[] };
  const history = checkArray(
    'history',
    [...checkArray('descent', descent), ...checkArray('history', later)],
    1,
  );
  const [low, high] = extent(history);
  // The descent gets a third of the width, to the left of generation 1.
  const width = Math.max(1, later.length / 2);
  const placeOf = (k: number): number =>
    k < descent.length ? 1 - width * (1 - k / descent.length) : k - descent.length + 1;
  // Of a long flat stretch only the ends are needed.
  const curve = (from: number, to: number): Point[] =>
    range(to)
      .slice(from)
      .flatMap((k): Point[] =>
        k > from && k < to - 1 && history[k - 1] === history[k] && history[k + 1] === history[k]
          ? []
          : [[placeOf(k), history[k]]],
      );
  const points = curve(descent.length, history.length);
  const first =
    descent.length > 0
      ? [
          {
            label: 'first descent',
            points: curve(0, Math.min(history.length, descent.length + 1)),
            color: COLORS[1],
            joined: true,
          },
        ]
      : [];
  const label = `best energy, ending at ${Number(Number(history[history.length - 1]).toPrecision(10))}`;
  return render(
    [
      ...first,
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
      firstTick: 1,
      yLabel: 'energy',
      logarithmic: low > 0 && high > 100 * low,
    },
  );
}
