import { checkArray, checkInteger, checkOptions } from '../core/checks.js';
import { invalid } from '../core/errors.js';
import { element, picture, type PlotOptions } from './svg.js';

/** Options of {@link plotGrid}. */
export interface GridOptions extends PlotOptions {
  /** Default: as near a square as can be. */
  columns?: number;
}

/** Sets plots side by side in one picture. The panels are markup, and are copied as they are. */
export function plotGrid(panels: readonly string[], options: GridOptions = {}): string {
  checkOptions('plotGrid', options, ['title', 'columns']);
  const sizes = checkArray('panels', panels, 1).map((panel, k) => {
    const size = /^<svg [^>]*?width="([\d.]+)" height="([\d.]+)"/.exec(String(panel));
    if (!size) throw invalid(`panels[${k}]`, 'a plot from this library', panel);
    return size.slice(1).map(Number);
  });
  const columns = Math.min(
    panels.length,
    checkInteger('columns', options.columns ?? Math.ceil(Math.sqrt(panels.length)), 1),
  );
  const [width, height] = [0, 1].map((side) => Math.max(...sizes.map((size) => size[side])));
  const top = options.title ? 32 : 0;
  const placed = panels.map((panel, k) =>
    element(
      'g',
      {
        transform: `translate(${(k % columns) * width} ${top + Math.floor(k / columns) * height})`,
      },
      [panel],
    ),
  );
  return picture(
    options.title ?? '',
    placed,
    columns * width,
    top + Math.ceil(panels.length / columns) * height,
  );
}
