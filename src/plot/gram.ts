import { checkBoolean, checkOptions } from '../core/checks.js';
import type { Frame } from '../core/frame.js';
import { range } from '../core/lists.js';
import { forEachRootOf, type Spread, spreadOf } from '../metrics/spread.js';
import { spreadTitle, type PairPlotOptions } from './frame-plots.js';
import { extent, linearScale, type Scale } from './scale.js';
import {
  CHARACTER_WIDTH,
  checkLabels,
  element,
  FAINT,
  HEIGHT,
  picture,
  round,
  text,
  WIDTH,
} from './svg.js';

const MOST_CELLS = 128;
const [LEFT, TOP, SIDE] = [90, 38, 256];
/** The height of a line of labels. */
const LABEL_PITCH = 14;
/** Values closer together than this differ only by how far a search has converged. */
const LEAST_SPAN = 1e-5;
/** Five stops of viridis, whose lightness rises evenly for every kind of colour vision. */
const STOPS = [
  [68, 1, 84],
  [59, 82, 139],
  [33, 145, 140],
  [94, 201, 98],
  [253, 231, 37],
];

/** Options of {@link plotGram}. */
export interface GramOptions extends PairPlotOptions {
  /** One for each vector, such as the name of its class. The picture grows to hold them; above 128 only some are shown. */
  labels?: readonly string[];
  /** Whether the colours span only the values that occur between two vectors, if they differ. The diagonal is then grey. */
  fitScale?: boolean;
}

function colorOf(share: number): string {
  const place = share * (STOPS.length - 1);
  const k = Math.max(0, Math.min(Math.floor(place), STOPS.length - 2));
  return `rgb(${STOPS[k].map((low, c) => Math.round(low + (place - k) * (STOPS[k + 1][c] - low))).join(',')})`;
}

/** For each cell, the square root of its largest closeness, which for lines is the overlap. It is −1 where a cell has no pair. */
function closestIn(spread: Spread, cells: number): Float64Array {
  const { size } = spread.frame;
  const closest = new Float64Array(cells * cells).fill(-1);
  forEachRootOf(spread, (root, i, j) => {
    const [row, column] = [Math.floor((i * cells) / size), Math.floor((j * cells) / size)];
    if (root > closest[row * cells + column]) {
      closest[row * cells + column] = closest[column * cells + row] = root;
    }
  });
  return closest;
}

/** From the furthest apart at 0 to the closest at 1. It spans all possible values, unless the `fitted` roots differ. */
function colorScale(spread: Spread, fitted: Iterable<number>): Scale {
  const [far, near] = [spread.valueOf(0), spread.valueOf(1)];
  const [low, high] = extent(Array.from(fitted, (root) => spread.valueOf(root)));
  if (high - low > LEAST_SPAN) {
    const { ticks, share } = linearScale([low, high]);
    return { ticks, share: (value) => (near > far ? share(value) : 1 - share(value)) };
  }
  const values = [0, 0.25, 0.5, 0.75, 1].map((share) => far + share * (near - far));
  return {
    ticks: values.map((value) => ({ value, label: String(value) })),
    share: (value) => (value - far) / (near - far),
  };
}

const cell = (x: number, y: number, fill: string): string =>
  element('rect', { x, y, width: 1, height: 1, fill });
const group = (transform: string, children: string[]): string =>
  element('g', { transform, 'shape-rendering': 'crispEdges' }, children);
const upright = (content: string, x: number, y: number, anchor: string): string =>
  text(content, 0, 0, {
    'text-anchor': anchor,
    transform: `translate(${round(x)} ${round(y)}) rotate(-90)`,
  });

/** Where the map lies in the picture. */
interface Square {
  left: number;
  side: number;
}

function numberedAxes({ noun, frame: { size } }: Spread, { left, side }: Square): string[] {
  const middle = { 'text-anchor': 'middle' };
  return [
    ...linearScale([0, size - 1], true).ticks.flatMap(({ value, label }) => {
      const at = ((value + 0.5) * side) / size;
      if (value >= size) return [];
      return [
        text(label, left + at, TOP + side + 16, middle),
        text(label, left - 6, TOP + at + 4, { 'text-anchor': 'end' }),
      ];
    }),
    text(noun, left + side / 2, TOP + side + 35, middle),
    upright(noun, left - 44, TOP + side / 2, 'middle'),
  ];
}

function labelledAxes(labels: string[], { left, side }: Square): string[] {
  const every = Math.ceil(labels.length / MOST_CELLS);
  return labels.flatMap((label, k) => {
    const at = ((k + 0.5) * side) / labels.length + 4;
    if (k % every) return [];
    return [
      text(label, left - 6, TOP + at, { 'text-anchor': 'end' }),
      upright(label, left + at, TOP + side + 6, 'end'),
    ];
  });
}

/**
 * The pairs as a heat map. Above 128 vectors a cell shows the closest of those it covers.
 *
 * @example
 * ```ts
 * import { referenceStates } from 'orthoframe';
 * import { plotGram } from 'orthoframe/plot';
 *
 * const states = referenceStates({ qubits: 1, classes: 3 });
 * const svg = plotGram(states, { labels: ['cat', 'dog', 'bird'], fitScale: true });
 * console.log(svg.includes('bird')); // true
 * ```
 */
export function plotGram(things: Frame | readonly Frame[], options: GramOptions = {}): string {
  checkOptions('plotGram', options, ['title', 'field', 'geometry', 'labels', 'fitScale']);
  const spread = spreadOf(things, options);
  const { size } = spread.frame;
  const labels = options.labels === undefined ? undefined : checkLabels(options.labels, size);
  const fits = checkBoolean('fitScale', options.fitScale ?? false);
  const cells = Math.min(size, MOST_CELLS);
  const closest = closestIn(spread, cells);
  const scale = colorScale(spread, fits ? closest.filter((root) => root >= 0) : []);
  const fillOf = (root: number, k: number): string => {
    if (fits && root < 0) return FAINT;
    const isSelf = !fits && k % (cells + 1) === 0;
    return colorOf(scale.share(spread.valueOf(isSelf ? 1 : root)));
  };

  const widthOf = (texts: string[]): number =>
    CHARACTER_WIDTH * extent(['', ...texts].map((one) => [...one].length))[1];
  const labelRoom = widthOf(labels ?? []) + 16;
  const left = Math.max(LEFT, labelRoom);
  const side = labels ? Math.max(SIDE, LABEL_PITCH * cells) : SIDE;
  const bar = left + side + 24;
  const tickRoom = Math.max(0, widthOf(scale.ticks.map(({ label }) => label)) - 35);
  const body = [
    group(
      `translate(${left} ${TOP}) scale(${side / cells})`,
      Array.from(closest, (root, k) => cell(k % cells, Math.floor(k / cells), fillOf(root, k))),
    ),
    ...(labels ? labelledAxes(labels, { left, side }) : numberedAxes(spread, { left, side })),
    group(
      `translate(${bar} ${TOP}) scale(14 ${SIDE / 64})`,
      range(64).map((k) => cell(0, k, colorOf(1 - k / 63))),
    ),
    ...scale.ticks.map(({ value, label }) =>
      text(label, bar + 20, TOP + (1 - scale.share(value)) * SIDE + 4),
    ),
    upright(spread.quantity, bar + 68 + tickRoom, TOP + SIDE / 2, 'middle'),
  ];
  return picture(
    options.title ?? spreadTitle(spread),
    body,
    WIDTH + left - LEFT + side - SIDE + tickRoom,
    Math.max(HEIGHT, TOP + side + labelRoom),
  );
}
