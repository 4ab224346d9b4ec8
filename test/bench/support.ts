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
export const total = (values) => values.reduce((sum, value) => sum + value, 0);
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

/** A baseline at its best: one thread, its own BLAS kernel, and no page faults. */
export const BASELINE_ENVIRONMENT = {
  ...process.env,
  OPENBLAS_NUM_THREADS: '1',
  OPENBLAS_CORETYPE: undefined,
  OPENBLAS_L2_SIZE: undefined,
  MALLOC_MMAP_MAX_: '0',
  MALLOC_TRIM_THRESHOLD_: '20000000000',
};

/** The `SECONDS COHERENCE` lines that a command prints. */
export function traceOf(command) {
  const output = execFileSync('sh', ['-c', command], {
    encoding: 'utf8',
    env: BASELINE_ENVIRONMENT,
    maxBuffer: 1 << 28,
  });
  return output
    .trim()
    .split('\n')
    .map((line) => line.split(' ').map(Number));
}

/** A process of its own, so that only this work counts. The script knows the library as `o`. */
export function measureAlone(body) {
  const script = `import * as o from '${new URL('../../dist/index.js', import.meta.url)}'; ${body}`;
  return execFileSync(process.execPath, ['--expose-gc', '--input-type=module', '-e', script], {
    encoding: 'utf8',
  }).trim();
}

export function baseline(command, args, frame) {
  return JSON.parse(
    execFileSync(command, args.map(String), {
      env: BASELINE_ENVIRONMENT,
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

/** The rows of a reference table, by column name. Of one with a `set` column, those of `--set`. */
export function readCsv(options, name) {
  const [names, ...lines] = readFileSync(join(referenceFolder(options), name), 'utf8')
    .trim()
    .split(/\r?\n/)
    .map((line) => line.split(','));
  return lines
    .map((cells) =>
      Object.fromEntries(names.map((key, k) => [key, isNaN(+cells[k]) ? cells[k] : +cells[k]])),
    )
    .filter(({ set }) => set === undefined || set === (options.set ?? 'score'));
}

/** The best known coherence of each shape: of the Game of Sloanes files in a folder, and of any pending ones. */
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
  if (existsSync(join(root, 'packings-pending.csv'))) {
    for (const { d, n, coherence: pending } of readCsv(options, 'packings-pending.csv')) {
      const row = best.get(`${d}x${n}`);
      if (row) row.known = Math.min(row.known, pending);
    }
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
