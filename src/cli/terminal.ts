// Results go to stdout. Progress goes to stderr, and only on a terminal.
import { terminalColumns } from './supervisor.js';

const REDRAW_MS = 100;

export type Line = [label: string, value: string | number];

let lastDrawn = -Infinity;

export function showProgress(text: string, force = false): void {
  if (!terminalColumns() || (!force && performance.now() - lastDrawn < REDRAW_MS)) return;
  lastDrawn = performance.now();
  process.stderr.write(`\r${text.slice(0, terminalColumns() - 1)}\x1b[K`);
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

/** With `--out -` the frame takes standard output, and the summary goes beside it. */
export function printResult(
  { json, out }: { json?: boolean; out?: string },
  value: object,
  lines: Line[],
): void {
  (value as { warnings?: string[] }).warnings?.forEach(printWarning);
  if (out !== '-') return print(json ? JSON.stringify(value) : formatTable(lines));
  clearProgress();
  process.stderr.write(`${formatTable(lines)}\n`);
}

export function printWarning(message: string): void {
  warn(`warning: ${message}`);
}

export function formatDuration(milliseconds: number): string {
  const seconds = Math.round(milliseconds / 1000);
  if (seconds < 120) return `${seconds} s`;
  return seconds < 7200 ? `${Math.round(seconds / 60)} min` : `${(seconds / 3600).toFixed(1)} h`;
}
