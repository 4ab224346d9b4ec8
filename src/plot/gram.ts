import { checkOptions } from '../core/checks.js';
import type { Frame } from '../core/frame.js';
import { range } from '../core/lists.js';
import { forEachRootOf, spreadOf } from '../metrics/spread.js';
import { spreadTitle, type PairPlotOptions } from './frame-plots.js';
import { linearScale } from './scale.js';
import { element, picture, text } from './svg.js';

const MOST_CELLS = 128;
const [LEFT, TOP, SIDE] = [90, 38, 256];
const BAR = LEFT + SIDE + 24;
/** Five stops of viridis, whose lightness rises evenly for every kind of colour vision. */
const STOPS = [
  [68, 1, 84],
  [59, 82, 139],
  [33, 145, 140],
  [94, 201, 98],
  [253, 231, 37],
];

function colorOf(overlap: number): string {
  const place = overlap * (STOPS.length - 1);
  const k = Math.min(Math.floor(place), STOPS.length - 2);
  return `rgb(${STOPS[k].map((low, c) => Math.round(low + (place - k) * (STOPS[k + 1][c] - low))).join(',')})`;
}

/** The pairs as a heat map. Above 128 vectors a cell shows the closest of those it covers. */
export function plotGram(things: Frame | readonly Frame[], options: PairPlotOptions = {}): string {
  checkOptions('plotGram', options, ['title', 'field', 'geometry']);
  const spread = spreadOf(things, options);
  const {
    noun,
    quantity,
    frame: { size },
  } = spread;
  const [far, near] = [spread.valueOf(0), spread.valueOf(1)];
  const cells = Math.min(size, MOST_CELLS);
  const largest = new Float64Array(cells * cells).map((_, k) => (k % (cells + 1) === 0 ? 1 : 0));
  forEachRootOf(spread, (root, i, j) => {
    const overlap = (spread.valueOf(root) - far) / (near - far);
    const [row, column] = [Math.floor((i * cells) / size), Math.floor((j * cells) / size)];
    if (overlap > largest[row * cells + column]) {
      largest[row * cells + column] = largest[column * cells + row] = overlap;
    }
  });

  const square = (x: number, y: number, overlap: number): string =>
    element('rect', { x, y, width: 1, height: 1, fill: colorOf(overlap) });
  const group = (transform: string, children: string[]): string =>
    element('g', { transform, 'shape-rendering': 'crispEdges' }, children);
  const middle = { 'text-anchor': 'middle' };
  return picture(options.title ?? spreadTitle(spread), [
    group(
      `translate(${LEFT} ${TOP}) scale(${SIDE / cells})`,
      Array.from(largest, (overlap, k) => square(k % cells, Math.floor(k / cells), overlap)),
    ),
    ...linearScale([0, size - 1], true).ticks.flatMap(({ value, label }) => {
      const at = ((value + 0.5) * SIDE) / size;
      if (value >= size) return [];
      return [
        text(label, LEFT + at, TOP + SIDE + 16, middle),
        text(label, LEFT - 6, TOP + at + 4, { 'text-anchor': 'end' }),
      ];
    }),
    text(noun, LEFT + SIDE / 2, TOP + SIDE + 35, middle),
    text(noun, 0, 0, {
      ...middle,
      transform: `translate(${LEFT - 44} ${TOP + SIDE / 2}) rotate(-90)`,
    }),
    group(
      `translate(${BAR} ${TOP}) scale(14 ${SIDE / 64})`,
      range(64).map((k) => square(0, k, 1 - k / 63)),
    ),
    ...[0, 0.25, 0.5, 0.75, 1].map((overlap) =>
      text(String(far + overlap * (near - far)), BAR + 20, TOP + (1 - overlap) * SIDE + 4),
    ),
    text(quantity, 0, 0, {
      ...middle,
      transform: `translate(${BAR + 68} ${TOP + SIDE / 2}) rotate(-90)`,
    }),
  ]);
}
