import { coherence, coherenceBound, Frame } from 'orthoframe';
import { type Format, readFrame, type ReadOptions, writeFrame } from 'orthoframe/io';
import { plotBloch, plotGram, plotOverlaps } from 'orthoframe/plot';
import { search } from './search.js';

const EXTENSIONS: Record<Format, string> = {
  json: 'json',
  delimited: 'csv',
  npy: 'npy',
  mat: 'mat',
  sloanes: 'txt',
};
const ENDINGS: Partial<Record<string, string>> = { aborted: 'Stopped', target: 'Proved optimal' };

const control = (id: string): HTMLInputElement => document.getElementById(id) as HTMLInputElement;
const numberIn = (id: string): number | undefined =>
  control(id).value === '' || control(id).disabled ? undefined : control(id).valueAsNumber;

let current = Frame.random({ dimension: 2, size: 24, seed: 0 });
let activity = 'Random start';
let running: AbortController | undefined;
let redraw: ReturnType<typeof setTimeout> | undefined;
let drawingMs = 0;

function draw(): void {
  clearTimeout(redraw);
  redraw = undefined;
  const start = performance.now();
  const { dimension, size } = current;
  control('plots').innerHTML =
    plotOverlaps(current) + (dimension === 2 ? plotBloch(current) : plotGram(current));
  const figures = `coherence ${coherence(current).toFixed(8)}, lower bound ${coherenceBound(dimension, size).value.toFixed(8)}`;
  control('status').textContent = `${activity}: ${figures}`;
  drawingMs = performance.now() - start;
}

/** Large frames are drawn less often, so that drawing never takes over the page. */
function show(frame: Frame): void {
  current = frame;
  redraw ??= setTimeout(draw, 6 * drawingMs);
}

function setRunning(controller: AbortController | undefined): void {
  running = controller;
  for (const id of ['start', 'open', 'vectors', 'parts']) {
    control(id).disabled = controller !== undefined;
  }
  control('stop').disabled = controller === undefined;
}

async function reportingErrors(action: () => Promise<void>): Promise<void> {
  control('error').textContent = '';
  try {
    await action();
  } catch (error) {
    control('error').textContent = (error as Error).message;
  }
}

async function start(): Promise<void> {
  const controller = new AbortController();
  const seed = numberIn('seed') ?? Math.floor(Math.random() * 1e6);
  const shape = {
    dimension: control('dimension').valueAsNumber,
    size: control('size').valueAsNumber,
  };
  setRunning(controller);
  try {
    activity = 'Searching';
    const ending = await search(
      { ...shape, seed, energy: control('energy').value, exponent: numberIn('exponent') },
      controller.signal,
      show,
    );
    activity = `${ENDINGS[ending] ?? 'Finished'} (seed ${seed})`;
    draw();
  } finally {
    setRunning(undefined);
  }
}

async function open(): Promise<void> {
  const file = control('open').files?.[0];
  if (!file) return;
  const layout = {
    vectors: control('vectors').value || undefined,
    parts: control('parts').value || undefined,
  } as ReadOptions;
  current = readFrame(await file.arrayBuffer(), { name: file.name, ...layout });
  activity = file.name;
  draw();
}

function download(): void {
  const format = control('format').value as Format;
  const link = document.createElement('a');
  link.href = URL.createObjectURL(new Blob([writeFrame(current, format) as BlobPart]));
  link.download = `${current.dimension}x${current.size}_orthoframe.${EXTENSIONS[format]}`;
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 10_000);
}

control('controls').addEventListener('submit', (event) => {
  event.preventDefault();
  if (!running) void reportingErrors(start);
});
control('energy').addEventListener('change', () => {
  control('exponent').disabled = control('energy').value === 'coherence';
  control('exponent').placeholder = { riesz: '2d', 'p-frame': 'd' }[control('energy').value] ?? '';
});
control('stop').addEventListener('click', () => running?.abort());
control('download').addEventListener('click', download);
for (const id of ['open', 'vectors', 'parts']) {
  control(id).addEventListener('change', () => void reportingErrors(open));
}
draw();
