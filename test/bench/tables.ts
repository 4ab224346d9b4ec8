// The searches against published tables. The tables only score a result; no search sees them.
import { appendFileSync } from 'node:fs';
import * as o from '../../dist/index.js';
import {
  chooseRows,
  count,
  figure,
  median,
  printHeader,
  printRow,
  readCsv,
  readTable,
} from './support.js';

const lines =
  (field) =>
  ({ d, n, coherence }) => ({
    shape: `${d}x${n}`,
    known: coherence,
    problem: { dimension: d, size: n, field },
  });
const subspaces =
  (field) =>
  ({ d, rank, n, squared_chordal }) => ({
    shape: `${d}x${rank}x${n}`,
    known: squared_chordal,
    problem: { dimension: d, rank, size: n, field },
  });
const charges = ({ n, energy }) => ({ shape: `${n}`, known: energy, problem: { size: n } });
const csv =
  (name, toRow) =>
  (options, library = o) =>
    readCsv(options, `${name}.csv`).map((row) => toRow(row, library));

const RESTRICTIONS = {
  'constant-modulus': (d, library) => ({ constraint: new library.ConstantModulus() }),
  'non-negative': (d, library) => ({ constraint: new library.NonNegative(), field: 'real' }),
  product: (d, library) => ({
    constraint: new library.ProductStates({ dimensions: Array(Math.log2(d)).fill(2) }),
  }),
  'fixed-basis': (d, library) => ({ fixed: library.mutuallyUnbiasedBases(d, 1) }),
  weighted: () => ({ pairWeights: (i, j) => ((j - i) % 3 === 0 ? 1.5 : 1) }),
};

const LINES = { search: 'findPacking', measure: 'objective' };
const SUBSPACES = { search: 'findSubspacePacking', measure: 'squaredChordal', sign: -1 };
const THOMSON = { search: 'solveThomson', measure: 'energy', relative: true };

export const TABLES = {
  packings: {
    ...LINES,
    file: 'DxN_orthoframe.txt',
    rows: (options) =>
      readTable(options).map(({ shape, known, ...problem }) => ({ shape, known, problem })),
  },
  'real-all': {
    ...LINES,
    file: 'grassc.D.1.N.txt --real',
    rows: csv('real-lines-all', lines('real')),
  },
  codes: {
    search: 'findSphericalCode',
    measure: 'maxCosine',
    file: 'pack.D.N.txt --real',
    rows: csv('spherical-codes', ({ d, n, max_cosine }) => ({
      shape: `${d}x${n}`,
      known: max_cosine,
      problem: { dimension: d, size: n },
    })),
  },
  'real-subspaces': {
    ...SUBSPACES,
    file: 'grassc.D.R.N.txt',
    rows: csv('real-subspaces', subspaces('real')),
  },
  'complex-subspaces': {
    ...SUBSPACES,
    seconds: 20,
    file: 'CbestDxRxN.mat',
    rows: csv('complex-subspaces', subspaces('complex')),
  },
  thomson: { ...THOMSON, rows: csv('thomson', charges) },
  'thomson-large': { ...THOMSON, seconds: 30, rows: csv('thomson-large', charges) },
  constrained: {
    ...LINES,
    tolerance: 1e-7,
    rows: csv('constrained', ({ problem, d, n, value }, library) => ({
      shape: `${problem}-${d}x${n}`,
      known: value,
      problem: { dimension: d, size: n, ...RESTRICTIONS[problem](d, library) },
    })),
  },
  large: {
    ...LINES,
    seconds: 20,
    tolerance: 5e-7,
    rows: csv('large', (row) => ({
      ...lines(row.field)({ ...row, coherence: row.target }),
      shape: `${row.field}-${row.d}x${row.n}`,
    })),
  },
  etfs: {
    ...LINES,
    seconds: 2,
    rows: csv('etfs', ({ d, n }) => ({
      ...lines('complex')({ d, n, coherence: o.welchRankinBound(d, n) }),
      seconds: d > 24 && n === d * d ? 60 : undefined,
    })),
  },
};

/** `--rows codes:4x100,real-all:2/9` names rows, or every ninth, of each table. */
export function tuningRows(options, library) {
  if (!options.rows) throw new Error('This suite needs --rows TABLE:ROWS.');
  return options.rows.split(',').flatMap((choice) => {
    const [name, rows] = choice.split(':');
    const tuning = TABLES[name]
      .rows({ ...options, set: 'tune' }, library)
      .filter(({ problem }) => name !== 'packings' || problem.size % 2 === 0);
    const chosen = chooseRows(tuning, rows);
    if (chosen.length === 0) throw new Error(`${choice} is no row to tune on.`);
    return chosen.map((row) => ({ ...row, table: TABLES[name], label: `${name}:${row.shape}` }));
  });
}

/** How far a value is on the wrong side of the known one. */
export const excessOf = ({ sign = 1, relative }, found, known) =>
  (sign * (found - known)) / (relative ? known : 1);

function summary(results, tolerance = 1e-8) {
  return {
    matched: count(results, ({ excess }) => excess <= tolerance),
    better: count(results, ({ excess }) => excess < -1e-7),
    worst: Math.max(...results.map(({ excess }) => excess)),
    worstShare:
      100 *
      Math.max(...results.map(({ excess, known }) => excess / Math.max(Math.abs(known), 1e-3))),
  };
}

/** With `--race`, a row ends as soon as it is matched: the best so far can only improve. */
export async function runRow(library, table, { problem, known, seconds: own }, options) {
  const { search, measure, tolerance = 1e-8 } = table;
  // Release 0.1.0 has no `objective`.
  const valueOf = (found) => found[measure] ?? found.coherence;
  const controller = new AbortController();
  let [ms, lowest, generations] = [Infinity, Infinity, 0];
  const onProgress = (progress) => {
    const excess = excessOf(table, valueOf(progress), known);
    if (excess < lowest - 1e-8) [lowest, generations] = [excess, progress.generation + 1];
    if (excess > tolerance) return;
    ms = Math.min(ms, progress.elapsedMs);
    if (options.race) controller.abort();
  };
  const began = performance.now();
  const result = await library[search]({
    ...problem,
    ...(options.constructions ? {} : { constructions: false }),
    seed: options.seed,
    timeLimitMs: 1000 * (options.seconds ?? own ?? table.seconds ?? 10),
    signal: controller.signal,
    onProgress,
  });
  const excess = excessOf(table, valueOf(result), known);
  return {
    result,
    known,
    excess,
    generations,
    ms: excess <= tolerance ? Math.min(ms, performance.now() - began) : Infinity,
  };
}

/** With a count for a budget, so that it gives the same frame every time. */
function commandFor(table, { problem: { dimension, rank, size, field } }, seed, generations) {
  const flags = [
    rank && `--rank ${rank}`,
    field === 'real' && '--field real',
    table.measure === 'maxCosine' && '--geometry points',
  ].filter(Boolean);
  const file = table.file.replace('D', dimension).replace('R', rank).replace('N', size);
  return `orthoframe pack ${[`-d ${dimension} -n ${size}`, ...flags].join(' ')} --seed ${seed} --generations ${generations} --out ${file}`;
}

export const tableSuite = (name) => async (options) => {
  const table = TABLES[name];
  const results = [];
  printHeader('Row', 'found', 'excess', 'ms to reach it', 'origin');
  for (const row of chooseRows(table.rows(options), options.rows)) {
    const { result, ...scored } = await runRow(o, table, row, options);
    results.push(scored);
    printRow(
      row.shape,
      result[table.measure].toFixed(12),
      scored.excess.toExponential(1),
      scored.ms,
      result.construction ?? result.origin ?? '',
    );
    if (options.records && table.file && scored.excess < -1e-7) {
      appendFileSync(
        options.records,
        `${commandFor(table, row, options.seed, scored.generations)} # ${row.known} ${result[table.measure]}\n`,
      );
    }
  }
  const { matched, better, worst, worstShare } = summary(results, table.tolerance);
  const times = results.map(({ ms }) => ms);
  console.log(
    `\n${matched} of ${results.length} matched; ${better} better by over 1e-7; worst ${worst.toExponential(1)} (${figure(worstShare)}%)`,
  );
  console.log(
    `Time to reach the table: median ${figure(median(times))} ms, slowest ${figure(Math.max(...times.filter(Number.isFinite)))} ms`,
  );
};
