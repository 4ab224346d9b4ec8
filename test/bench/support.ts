import { execFileSync } from 'node:child_process';
import { readdirSync, readFileSync, existsSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { coherence } from '../../dist/index.js';
import { readFrame } from '../../dist/io/index.js';

export const here = (path) => fileURLToPath(new URL(path, import.meta.url));

export const range = (from, to) => Array.from({ length: to - from + 1 }, (_, k) => from + k);
export const median = (values) => [...values].sort((a, b) => a - b)[values.length >> 1];
export const count = (values, test) => values.filter(test).length;
export const figure = (value) => String(Number(value.toPrecision(3)));

export function printRow(...cells) {
  console.log(
    `| ${cells.map((cell) => (typeof cell === 'number' && !Number.isInteger(cell) ? figure(cell) : cell)).join(' | ')} |`,
  );
}

export function printHeader(...cells) {
  printRow(...cells);
  printRow(...cells.map(() => '---'));
}

export async function timed(action) {
  const start = performance.now();
  const value = await action();
  return { value, ms: performance.now() - start };
}

/** Microseconds a call: the fastest of five rounds, as the baselines take it. */
export function microseconds(call, seconds = 1) {
  const rounds = range(0, 5).map(() => {
    const start = performance.now();
    let calls = 0;
    while (performance.now() - start < 200 * seconds) {
      for (let k = calls < 10 ? 9 : 0; k < 10; k++, calls++) call();
    }
    return (1000 * (performance.now() - start)) / calls;
  });
  return Math.min(...rounds.slice(1));
}

/** Runs a baseline on a frame, at its best: one thread, its own BLAS kernel, and no page faults. */
export function baseline(command, args, frame) {
  const env = {
    ...process.env,
    OPENBLAS_NUM_THREADS: '1',
    MALLOC_MMAP_THRESHOLD_: '1000000000',
    MALLOC_TRIM_THRESHOLD_: '1000000000',
  };
  delete env.OPENBLAS_CORETYPE;
  delete env.OPENBLAS_L2_SIZE;
  return JSON.parse(
    execFileSync(command, args.map(String), {
      env,
      input: frame.toInterleaved().join(' '),
      encoding: 'utf8',
    }),
  );
}

export const python = (task, frame, ...args) =>
  baseline(
    'python3',
    [here('baselines/baselines.py'), task, frame.dimension, frame.size, ...args],
    frame,
  );

function referenceFolder({ reference }) {
  if (!reference) throw new Error('This suite needs --reference FOLDER.');
  return reference;
}

export function readCsv(options, name) {
  const lines = readFileSync(join(referenceFolder(options), name), 'utf8')
    .trim()
    .split('\n');
  return lines.slice(1).map((line) => line.split(',').map(Number));
}

/** The best coherence of each shape among the Game of Sloanes files in a folder, or in a clone of that repository. */
export function readTable(options) {
  const root = referenceFolder(options);
  const folder = ['packings', 'CurrentBestPackings', '.']
    .map((name) => join(root, name))
    .find((path) => existsSync(path));
  const best = new Map();
  for (const name of readdirSync(folder).filter((file) => /^\d+x\d+_.*\.txt$/.test(file))) {
    const frame = readFrame(readFileSync(join(folder, name)), { name });
    const [{ dimension, size }, known] = [frame, coherence(frame)];
    const shape = `${dimension}x${size}`;
    if (!(best.get(shape)?.known <= known)) best.set(shape, { shape, dimension, size, known });
  }
  return [...best.values()].sort((a, b) => a.dimension - b.dimension || a.size - b.size);
}

/** `--rows 2/5` is every fifth row from the second; `--rows 3x27,6x18` names them. */
export function chooseRows(rows, choice = '1/1') {
  const [, first, step] = /^(\d+)\/(\d+)$/.exec(choice) ?? [];
  return rows.filter(({ shape }, k) =>
    step ? k % step === first - 1 : choice.split(',').includes(shape),
  );
}

/** Milliseconds until a search first reports a value at or below the target; Infinity if it never does. */
export async function timeToReach(search, options, target) {
  const controller = new AbortController();
  const start = performance.now();
  let ms = Infinity;
  const onProgress = ({ coherence, energy }) => {
    if ((coherence ?? energy) > target) return;
    ms = Math.min(ms, performance.now() - start);
    controller.abort();
  };
  const result = await search({ ...options, signal: controller.signal, onProgress });
  return { ms, value: result.coherence ?? result.energy };
}
