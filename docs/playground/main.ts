import {
  analyzeSphericalCode,
  coherence,
  coherenceBound,
  type Field,
  Frame,
  type GeometryName,
} from 'orthoframe';
import { readFrame, type ReadOptions } from 'orthoframe/io';
import { plotBloch, plotConvergence, plotGram, plotOverlaps } from 'orthoframe/plot';
import { download } from './download.js';
import { type Best, search } from './search.js';

const ENDINGS: Partial<Record<string, string>> = { aborted: 'Stopped', target: 'Proved optimal' };

const control = (id: string): HTMLInputElement => document.getElementById(id) as HTMLInputElement;
const numberIn = (id: string): number | undefined =>
  control(id).value === '' || control(id).disabled ? undefined : control(id).valueAsNumber;

let current = Frame.random({ dimension: 2, size: 24, seed: 0 });
let kind: { field: Field; geometry: GeometryName } = { field: 'complex', geometry: 'lines' };
let convergence = '';
let energyFigure = '';
let activity = 'Random start';
let running: AbortController | undefined;
let redraw: ReturnType<typeof setTimeout> | undefined;
let drawingMs = 0;

function draw(): void {
  clearTimeout(redraw);
  redraw = undefined;
  const start = performance.now();
  const { field, geometry } = kind;
  const onSphere = current.dimension === (geometry === 'points' ? 3 : 2);
  control('plots').innerHTML =
    plotOverlaps(current, kind) +
    (onSphere ? plotBloch(current, { geometry }) : plotGram(current, kind)) +
    convergence;
  const code = geometry === 'points' ? analyzeSphericalCode(current) : undefined;
  const bound =
    code?.lowerBound ?? coherenceBound(current.dimension, current.size, { field }).value;
  const figures = `${code ? 'largest cosine' : 'coherence'} ${(code?.maxCosine ?? coherence(current)).toFixed(8)}, lower bound ${bound.toFixed(8)}`;
  control('status').textContent = `${activity}: ${figures}${energyFigure}`;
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

async function reportingErrors(action: () => Promise<void> | void): Promise<void> {
  control('error').textContent = control('warning').textContent = '';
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
    const [geometry, constraint, energy] = ['geometry', 'constraint', 'energy'].map(
      (id) => control(id).value,
    );
    const follow = ({ frame, energy: value }: Best): void => {
      energyFigure = value === undefined ? '' : `, energy ${value.toPrecision(8)}`;
      kind = {
        field: geometry === 'complex' ? 'complex' : 'real',
        geometry: geometry === 'points' ? 'points' : 'lines',
      };
      [activity, convergence] = ['Searching', ''];
      show(frame);
    };
    const result = await search(
      { ...shape, seed, geometry, constraint, energy, exponent: numberIn('exponent') },
      controller.signal,
      follow,
    );
    follow(result);
    activity = `${ENDINGS[result.stopReason] ?? 'Finished'} (seed ${seed})`;
    if (result.descent.length + result.history.length > 0) convergence = plotConvergence(result);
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
  current = readFrame(await file.arrayBuffer(), {
    name: file.name,
    ...layout,
    onWarning: (message) => (control('warning').textContent += `${message} `),
  });
  [kind, convergence] = [{ field: 'complex', geometry: 'lines' }, ''];
  [activity, energyFigure] = [file.name, ''];
  draw();
}

control('controls').addEventListener('submit', (event) => {
  event.preventDefault();
  if (!running) void reportingErrors(start);
});
control('energy').addEventListener('change', () => {
  control('exponent').disabled = !['riesz', 'p-frame'].includes(control('energy').value);
  control('exponent').placeholder = { riesz: '2d', 'p-frame': 'd' }[control('energy').value] ?? '';
});
control('energy').addEventListener('change', () => {
  // With more than d² outcomes, some are always redundant and the determinant is 0.
  const most = control('dimension').valueAsNumber ** 2;
  if (control('energy').value === 'measurement' && control('size').valueAsNumber > most) {
    control('size').valueAsNumber = most;
  }
});
control('stop').addEventListener('click', () => running?.abort());
control('download').addEventListener(
  'click',
  () => void reportingErrors(() => download(current, control('format').value)),
);
for (const id of ['open', 'vectors', 'parts']) {
  control(id).addEventListener('change', () => void reportingErrors(open));
}
draw();
