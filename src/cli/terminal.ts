// Results go to stdout. Progress goes to stderr, and only on a terminal.
import { parentPort } from 'node:worker_threads';
import { display, type Shown } from './screen.js';

const REDRAW_MS = 100;

export type Line = [label: string, value: string | number];

let lastDrawn = -Infinity;

/** A thread's own streams would wait for its event loop, and overtake each other. */
function show(shown: Shown): void {
  if (parentPort) parentPort.postMessage(shown);
  else display(shown);
}

export function showProgress(progress: string, force = false): void {
  if (!force && performance.now() - lastDrawn < REDRAW_MS) return;
  lastDrawn = performance.now();
  show({ progress });
}

export function printAsIs(content: string | Uint8Array): void {
  show({ stream: 'stdout', content });
}

export function print(text: string): void {
  printAsIs(`${text}\n`);
}

export function warn(text: string): void {
  show({ stream: 'stderr', content: `orthoframe: ${text}\n` });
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
  show({ stream: 'stderr', content: `${formatTable(lines)}\n` });
}

export function printWarning(message: string): void {
  warn(`warning: ${message}`);
}

export function formatDuration(milliseconds: number): string {
  const seconds = Math.round(milliseconds / 1000);
  if (seconds < 120) return `${seconds} s`;
  return seconds < 7200 ? `${Math.round(seconds / 60)} min` : `${(seconds / 3600).toFixed(1)} h`;
}
