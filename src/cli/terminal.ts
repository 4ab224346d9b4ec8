// Results go to stdout. Progress goes to stderr, and only on a terminal.
import type { CoherenceBound } from '../bounds/coherence-bounds.js';
import type { Space } from '../core/shape.js';

const REDRAW_MS = 100;

export type Line = [label: string, value: string | number];

let lastDrawn = -Infinity;

export function showProgress(text: string, force = false): void {
  if (!process.stderr.isTTY || (!force && performance.now() - lastDrawn < REDRAW_MS)) return;
  lastDrawn = performance.now();
  process.stderr.write(`\r${text.slice(0, (process.stderr.columns || 80) - 1)}\x1b[K`);
}

export function clearProgress(): void {
  if (lastDrawn > -Infinity) process.stderr.write('\r\x1b[K');
  lastDrawn = -Infinity;
}

export function print(text: string): void {
  clearProgress();
  process.stdout.write(`${text}\n`);
}

export function warn(text: string): void {
  clearProgress();
  process.stderr.write(`orthoframe: ${text}\n`);
}

export function formatTable(rows: readonly (readonly (string | number)[])[]): string {
  const widths = rows[0].map((_, k) =>
    rows.reduce((width, row) => Math.max(width, String(row[k]).length), 0),
  );
  return rows
    .map((row) =>
      row
        .map((cell, k) => String(cell).padEnd(widths[k]))
        .join('  ')
        .trimEnd(),
    )
    .join('\n');
}

export function printResult(json: boolean | undefined, value: unknown, lines: Line[]): void {
  print(json ? JSON.stringify(value) : formatTable(lines));
}

export function formatDuration(milliseconds: number): string {
  const seconds = Math.round(milliseconds / 1000);
  if (seconds < 120) return `${seconds} s`;
  return seconds < 7200 ? `${Math.round(seconds / 60)} min` : `${(seconds / 3600).toFixed(1)} h`;
}

export function coherenceLines(
  { dimension, size, field }: Space,
  coherence: number,
  bound: CoherenceBound,
  kind: string,
): Line[] {
  return [
    [
      'frame',
      `${size} vectors in ${field === 'real' ? 'R' : 'C'}^${dimension}${kind === 'frame' ? '' : `: ${kind}`}`,
    ],
    ['coherence', coherence.toFixed(8)],
    ['lower bound', `${bound.value.toFixed(8)} (${bound.name})`],
    ['gap', Math.max(0, coherence - bound.value).toExponential(1)],
  ];
}
