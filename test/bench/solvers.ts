// What the solvers find where the optimum is known, and how soon.
import * as o from '../../dist/index.js';
import { count, figure, median, printHeader, printRow, range, timed } from './support.js';

const OPTIMA = [
  ...[7, 8, 13].map((size) => ['ETF', 4, size]),
  ...range(2, 6).map((d) => ['SIC', d, d * d]),
  ...range(2, 5).map((d) => ['MUBs', d, d * (d + 1)]),
  ['Witting', 4, 40],
];

const gapOf = (frame) => o.coherence(frame) - o.coherenceBound(frame.dimension, frame.size).value;

async function tenSeeds(solve, tolerance) {
  const runs = [];
  for (const seed of range(1, 10)) runs.push(await timed(() => solve(seed)));
  return {
    found: count(runs, ({ value }) => gapOf(value.frame) <= tolerance),
    ms: median(runs.map(({ ms }) => ms)),
    runs,
  };
}

export async function optima() {
  printHeader('Frame', 'd×n', 'seeds of 10', 'median ms', 'best gap');
  for (const [kind, dimension, size] of OPTIMA) {
    const { found, ms, runs } = await tenSeeds(
      (seed) => new o.GeneticAlgorithm({ dimension, size, seed }).run(),
      1e-7,
    );
    printRow(
      kind,
      `${dimension}×${size}`,
      found,
      ms,
      Math.max(0, Math.min(...runs.map(({ value }) => gapOf(value.frame)))).toExponential(0),
    );
  }
}

export async function diversity() {
  printHeader('`diversityRatio`', `successes of ${10 * OPTIMA.length}`, 'ms for one of each');
  for (const diversityRatio of [0, 0.001, 0.01, 0.1, 0.3, 1]) {
    const selection = new o.DiversitySelection({ diversityRatio });
    let [successes, total] = [0, 0];
    for (const [, dimension, size] of OPTIMA) {
      const { found, ms } = await tenSeeds(
        (seed) => new o.GeneticAlgorithm({ dimension, size, seed, selection }).run(),
        1e-7,
      );
      [successes, total] = [successes + found, total + ms];
    }
    printRow(diversityRatio, successes, total);
  }
}

export async function sic() {
  const runs = [];
  for (const d of range(2, 50)) runs.push({ d, ...(await timed(() => o.sicPovm(d))) });
  const slowest = runs.reduce((a, b) => (b.ms > a.ms ? b : a));
  const error = Math.max(...runs.map(({ value }) => o.recognizeSicPovm(value).deviation));
  console.log(
    `d = 2 to 50: largest error ${error.toExponential(0)}; slowest ${figure(slowest.ms)} ms, at d = ${slowest.d}`,
  );
}
