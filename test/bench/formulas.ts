// Formulas and alphabets, against SciPy and against tables.
import { readFileSync } from 'node:fs';
import { FormulaEnergy } from '../../dist/formula/index.js';
import * as o from '../../dist/index.js';
import { fieldOf, FORMULAS } from '../support/formulas.js';
import {
  chooseRows,
  count,
  figure,
  here,
  measureAlone,
  median,
  microseconds,
  printHeader,
  printRow,
  readCsv,
  traceOf,
} from './support.js';

const CLOSE_ENOUGH = 1e-4;

/** A cold search, with the `[seconds, value]` of each improvement. */
function searchAlone(call, options, preamble = '') {
  return JSON.parse(
    measureAlone(`${preamble}
      const [trace, began] = [[], performance.now()];
      const onProgress = ({ objective }) => void trace.push([(performance.now() - began) / 1000, objective]);
      const { objective, origin, construction } = await o.${call}({ ${options}, onProgress });
      console.log(JSON.stringify({ objective, source: construction ?? origin, trace }));`),
  );
}

const secondsTo = (trace, goal) => trace.find(([, value]) => value <= goal)?.[0] ?? Infinity;

export function formulas(options) {
  const { seed, seconds = 10, constructions } = options;
  const preamble = `import { FormulaEnergy } from '${new URL('../../dist/formula/index.js', import.meta.url)}';
    ${readFileSync(here('../support/formulas.ts'), 'utf8')}`;
  const table = readCsv(options, 'energies.csv').map((row) => ({
    ...row,
    shape: `${row.name}-${row.d}x${row.n}`,
  }));
  printHeader(
    'Row',
    'table',
    'ours',
    'from',
    's to reach it',
    'SciPy',
    's to reach it',
    'times sooner',
  );
  const rows = chooseRows(table, options.rows).map(({ shape, name, d, n, scipy_10s: known }) => {
    const goal = known + CLOSE_ENOUGH * Math.abs(known);
    const theirs = traceOf(
      `python3 ${here('scipy_energies.py')} ${name} ${d} ${n} ${seconds} ${seed}`,
    );
    const { objective, source, trace } = searchAlone(
      'findMinimum',
      `dimension: ${d}, size: ${n}, field: '${fieldOf(name)}', energy: new FormulaEnergy(FORMULAS['${name}']),
        seed: ${seed}, timeLimitMs: ${1000 * seconds}, constructions: ${constructions}${options.race ? `, target: ${goal}` : ''}`,
      preamble,
    );
    const [ourTime, theirTime] = [secondsTo(trace, goal), secondsTo(theirs, goal)];
    // Where SciPy never gets there, it is credited with having done so at its last moment.
    const sooner = Math.min(theirTime, seconds) / ourTime;
    const values = [known, objective, theirs.at(-1)[1]].map((value) => value.toFixed(7));
    printRow(shape, values[0], values[1], source, ourTime, values[2], theirTime, sooner);
    return { reached: objective <= goal, sooner };
  });
  console.log(
    `\nReached ${count(rows, ({ reached }) => reached)} of ${rows.length}, ` +
      `${figure(median(rows.map(({ sooner }) => sooner)))}× sooner than SciPy in the median`,
  );
}

export function alphabets(options) {
  const { seed, seconds = 5, constructions } = options;
  const table = readCsv(options, 'alphabets.csv').map((row) => ({
    ...row,
    shape: `${row.geometry}-${row.phases}-${row.d}x${row.n}`,
  }));
  printHeader('Row', 'target', 'ours', 'from', 's to reach it');
  const rows = chooseRows(table, options.rows).map(({ shape, geometry, phases, d, n, target }) => {
    const { objective, source, trace } = searchAlone(
      geometry === 'points' ? 'findSphericalCode' : 'findPacking',
      `dimension: ${d}, size: ${n}, constraint: new o.DiscretePhases({ count: ${phases} }),
        seed: ${seed}, timeLimitMs: ${1000 * seconds}, constructions: ${constructions}`,
    );
    // The table has nine decimals.
    const goal = target + 1e-9;
    printRow(shape, target.toFixed(6), objective.toFixed(6), source, secondsTo(trace, goal));
    return { reached: objective <= goal, lower: objective < target - 1e-6 };
  });
  console.log(
    `\nAt or below the target on ${count(rows, ({ reached }) => reached)} of ${rows.length}, and below it on ${count(rows, ({ lower }) => lower)}`,
  );
}

const OTHERS = {
  'inverse trace': (F) => F.gram().abs2().inverse().trace(),
  'all eigenvalues': (F) => F.gram().abs2().eigenvalues().log().sum(),
  'blocks of 4': (F) => F.gram().subsets(4).eigenvalues().pow(3).sum(),
  'estimated map': (F) => F.gram().pairs().abs2().map(Math.sinh).sum(),
  'entries only': (F) => F.add(F.conj()).mul(F).sub(F).abs2().sum(),
};

const SHAPES = {
  bargmann: [
    [2, 3],
    [6, 60],
    [16, 180],
  ],
  'log-det': [
    [2, 4],
    [12, 100],
    [20, 250],
    [40, 1000],
  ],
  isometry: [
    [2, 3],
    [6, 16],
    [16, 120],
  ],
  sensing: [
    [2, 3],
    [20, 64],
    [100, 500],
  ],
  damped: [
    [2, 3],
    [8, 20],
    [32, 300],
  ],
  'inverse trace': [
    [2, 4],
    [12, 100],
    [40, 600],
  ],
  'all eigenvalues': [
    [2, 4],
    [12, 100],
    [40, 600],
  ],
  'blocks of 4': [
    [3, 4],
    [8, 30],
  ],
  'estimated map': [
    [2, 3],
    [8, 100],
    [32, 2000],
  ],
  'entries only': [
    [2, 3],
    [8, 100],
    [256, 4000],
  ],
};

/** `gradient` computes the value on its way, so it is the two together. */
export function gradients() {
  printHeader('Formula', 'd×n', 'value, µs', 'with the gradient', 'ratio');
  const ratios = Object.entries(SHAPES).flatMap(([name, shapes]) =>
    shapes.map(([dimension, size]) => {
      const energy = new FormulaEnergy(FORMULAS[name] ?? OTHERS[name]);
      const frame = o.Frame.random({ dimension, size, field: fieldOf(name), seed: 1 });
      const [value, both] = ['evaluate', 'gradient'].map((method) =>
        microseconds(() => energy[method](frame), 0.5),
      );
      printRow(name, `${dimension}×${size}`, value, both, both / value);
      return both / value;
    }),
  );
  console.log(`\nMedian ${figure(median(ratios))}, and at most ${figure(Math.max(...ratios))}`);
}
