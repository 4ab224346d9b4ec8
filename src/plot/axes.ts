import type { Scale } from './scale.js';
import {
  CHARACTER_WIDTH,
  element,
  FAINT,
  HEIGHT,
  INK,
  line,
  picture,
  round,
  shorten,
  text,
  WIDTH,
} from './svg.js';

const [LEFT, RIGHT] = [72, WIDTH - 16];
const LEGEND_ROW = 16;

export interface Style {
  color: string;
  dashed?: boolean;
  /** Picks the shape of the markers, so that colour is never the only difference. */
  marker?: number;
  /** Whether the points are joined. */
  joined?: boolean;
}

export interface Key extends Style {
  label: string;
}

/** A panel with two labelled axes and a legend under its title. */
export class Axes {
  private readonly marks: string[] = [];
  private readonly legend: string[] = [];
  private readonly top: number;
  private readonly bottom: number;

  constructor(
    private readonly horizontal: Scale,
    private readonly vertical: Scale,
    keys: Key[],
  ) {
    let [x, y] = [LEFT, 42];
    for (const key of keys) {
      const label = shorten(key.label, 50);
      const width = 34 + CHARACTER_WIDTH * label.length;
      if (x > LEFT && x + width > WIDTH) [x, y] = [LEFT, y + LEGEND_ROW];
      if (key.joined) this.legend.push(line(x, y - 4, x + 20, y - 4, strokeOf(key)));
      if (key.marker !== undefined) this.legend.push(markers([[x + 10, y - 4]], key, 3));
      this.legend.push(text(label, x + 25, y));
      x += width;
    }
    this.top = y + 10;
    this.bottom = Math.max(HEIGHT - 46, this.top + 180);
  }

  x(value: number): number {
    return LEFT + this.horizontal.share(value) * (RIGHT - LEFT);
  }

  y(value: number): number {
    return this.bottom - this.vertical.share(value) * (this.bottom - this.top);
  }

  draw(points: readonly (readonly [number, number])[], style: Style, radius = 3): void {
    const pixels = points.map(([x, y]): [number, number] => [round(this.x(x)), round(this.y(y))]);
    if (style.joined) {
      this.marks.push(
        element('polyline', { points: pixels.join(' '), fill: 'none', ...strokeOf(style) }),
      );
    }
    if (style.marker !== undefined) this.marks.push(markers(pixels, style, radius));
  }

  /** A horizontal line across the panel. */
  level(value: number, style: Style): void {
    this.marks.push(line(LEFT, this.y(value), RIGHT, this.y(value), strokeOf(style)));
  }

  render(title: string, xLabel: string, yLabel: string): string {
    const { top, bottom } = this;
    const middle = { 'text-anchor': 'middle' };
    const body = [
      ...this.vertical.ticks.flatMap(({ value, label }) => [
        line(LEFT, this.y(value), RIGHT, this.y(value), { stroke: FAINT }),
        text(label, LEFT - 6, this.y(value) + 4, {
          'text-anchor': 'end',
          'font-size': label.length > 7 ? 9 : undefined,
        }),
      ]),
      ...this.horizontal.ticks.flatMap(({ value, label }) => [
        line(this.x(value), bottom, this.x(value), bottom + 4, { stroke: INK }),
        text(label, this.x(value), bottom + 17, middle),
      ]),
      element('rect', {
        x: LEFT,
        y: top,
        width: RIGHT - LEFT,
        height: bottom - top,
        fill: 'none',
        stroke: INK,
      }),
      text(shorten(xLabel, 56), (LEFT + RIGHT) / 2, bottom + 36, middle),
      text(shorten(yLabel, 40), 0, 0, {
        ...middle,
        transform: `translate(16 ${round((top + bottom) / 2)}) rotate(-90)`,
      }),
    ];
    return picture(title, [...body, ...this.marks, ...this.legend], WIDTH, bottom + 46);
  }
}

function strokeOf({ color, dashed }: Style): Record<string, string | number | undefined> {
  return { stroke: color, 'stroke-width': 1.5, 'stroke-dasharray': dashed ? '5 3' : undefined };
}

/** One path for all markers: discs, open squares, open diamonds or crosses. */
function markers(pixels: [number, number][], { color, marker = 0 }: Style, r: number): string {
  const w = r + 1;
  const shape = [
    `m${-r} 0a${r} ${r} 0 1 0 ${2 * r} 0a${r} ${r} 0 1 0 ${-2 * r} 0`,
    `m${-w} ${-w}h${2 * w}v${2 * w}h${-2 * w}z`,
    `m${-w} 0l${w} ${-w} ${w} ${w} ${-w} ${w}z`,
    `m${-r} ${-r}l${2 * r} ${2 * r}m0 ${-2 * r}l${-2 * r} ${2 * r}`,
  ][marker % 4];
  const d = pixels.map(([x, y]) => `M${x} ${y}${shape}`).join('');
  return element(
    'path',
    marker % 4 === 0 ? { d, fill: color } : { d, fill: 'none', stroke: color, 'stroke-width': 1.2 },
  );
}
