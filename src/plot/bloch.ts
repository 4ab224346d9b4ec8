import { checkInteger, checkOptions } from '../core/checks.js';
import { cos, sin } from '../core/elementary.js';
import { checkFrame, vectorsOf, type Frame } from '../core/frame.js';
import { range } from '../core/lists.js';
import type { GeometryName } from '../geometry/geometry.js';
import { forEachRootOf, spreadOf, type Spread } from '../metrics/spread.js';
import { blochCoordinates } from '../metrics/states.js';
import { spreadTitle } from './frame-plots.js';
import {
  checkLabels,
  COLORS,
  element,
  line,
  picture,
  round,
  text,
  WIDTH,
  type PlotOptions,
} from './svg.js';

const [CENTRE_X, CENTRE_Y, RADIUS] = [WIDTH / 2, 184, 124];
const [AZIMUTH, ELEVATION] = [0.45, 0.3];
const GUIDE = '#999999';
/** Two points are joined if they are at most this many times as far apart as either's nearest. */
const NEIGHBOUR_REACH = 1.25;

interface Seen {
  x: number;
  y: number;
  /** Towards the viewer. */
  depth: number;
}

function view([x, y, z]: readonly number[]): Seen {
  const forward = x * cos(AZIMUTH) + y * sin(AZIMUTH);
  return {
    x: CENTRE_X + RADIUS * (y * cos(AZIMUTH) - x * sin(AZIMUTH)),
    y: CENTRE_Y - RADIUS * (z * cos(ELEVATION) - forward * sin(ELEVATION)),
    depth: forward * cos(ELEVATION) + z * sin(ELEVATION),
  };
}

function guides(signed: boolean): string[] {
  const equator = range(73).map((k) => view([cos((k * Math.PI) / 36), sin((k * Math.PI) / 36), 0]));
  const axes: [string, number[]][] = [
    ['x', [1.3, 0, 0]],
    ['y', [0, 1.15, 0]],
    [signed ? 'z' : '|0⟩', [0, 0, 1.1]],
    [signed ? '' : '|1⟩', [0, 0, -1.1]],
  ];
  const faint = { fill: 'none', stroke: GUIDE, 'stroke-dasharray': '2 3' };
  return [
    element('circle', { cx: CENTRE_X, cy: CENTRE_Y, r: RADIUS, fill: '#f6f9fc', stroke: GUIDE }),
    element('polyline', {
      points: equator.map(({ x, y }) => `${round(x)},${round(y)}`).join(' '),
      ...faint,
    }),
    ...axes.flatMap(([label, end]) => {
      const [tip, name] = [view(end), view(end.map((c) => 1.08 * c))];
      return [
        line(CENTRE_X, CENTRE_Y, tip.x, tip.y, faint),
        text(label, name.x, name.y + 4, { 'text-anchor': 'middle' }),
      ];
    }),
  ];
}

function edges(spread: Spread, points: Seen[]): string[] {
  const chord = (overlap: number): number => Math.sqrt(1 - overlap * overlap);
  const nearest = points.map(() => Infinity);
  forEachRootOf(spread, (overlap, i, j) => {
    nearest[i] = Math.min(nearest[i], chord(overlap));
    nearest[j] = Math.min(nearest[j], chord(overlap));
  });
  const lines: string[] = [];
  forEachRootOf(spread, (overlap, i, j) => {
    if (chord(overlap) >= NEIGHBOUR_REACH * Math.max(nearest[i], nearest[j])) return;
    const [a, b] = [points[i], points[j]];
    lines.push(
      line(a.x, a.y, b.x, b.y, { stroke: COLORS[0], opacity: a.depth + b.depth >= 0 ? 0.7 : 0.2 }),
    );
  });
  return lines;
}

/** Options of {@link plotBloch}. */
export interface BlochOptions extends PlotOptions {
  /** One for each state, such as the name of its class. */
  labels?: readonly string[];
  /** `'points'` draws a real frame of dimension 3 as it is. */
  geometry?: GeometryName;
}

/**
 * Qubit states on the Bloch sphere, with near neighbours joined. Those on the far side are hollow.
 *
 * @example
 * ```ts
 * import { referenceStates } from 'orthoframe';
 * import { plotBloch } from 'orthoframe/plot';
 *
 * const svg = plotBloch(referenceStates({ qubits: 1, classes: 3 }), { labels: ['a', 'b', 'c'] });
 * console.log(svg.startsWith('<svg')); // true
 * ```
 */
export function plotBloch(frame: Frame, options: BlochOptions = {}): string {
  checkOptions('plotBloch', options, ['title', 'labels', 'geometry']);
  const spread = spreadOf(checkFrame(frame), options);
  const { signed } = spread.domain.geometry;
  if (signed) checkInteger('The dimension of points on a sphere', frame.dimension, 3, 3);
  const points = (
    signed ? vectorsOf(frame).map(([x, , y, , z]) => [x, y, z]) : blochCoordinates(frame)
  ).map(view);
  const labels = options.labels ? checkLabels(options.labels, frame.size) : [];
  const names = labels.map((label, i) => {
    const { x, y } = points[i];
    const left = x < CENTRE_X - 1;
    return text(label, x + (left ? -9 : 9), y + 4, {
      'text-anchor': left ? 'end' : 'start',
      'font-weight': 'bold',
    });
  });
  const r = Math.min(5, Math.max(1, 32 / Math.sqrt(frame.size)));
  const dots = [...points]
    .sort((a, b) => a.depth - b.depth)
    .map(({ x, y, depth }) =>
      element('circle', {
        cx: x,
        cy: y,
        r,
        stroke: COLORS[1],
        fill: depth >= 0 ? COLORS[1] : '#ffffff',
      }),
    );
  return picture(options.title ?? spreadTitle(spread), [
    ...guides(signed),
    ...edges(spread, points),
    ...dots,
    ...names,
  ]);
}
