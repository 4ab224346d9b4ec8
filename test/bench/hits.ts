// The time and the children until a hard row is hit, over many seeds, for builds side by side.
import { appendFileSync, existsSync, readFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { count, figure, here, printHeader, printRow, range, total } from './support.js';
import { runRow, tuningRows } from './tables.js';

function readLog(file) {
  const lines = file && existsSync(file) ? readFileSync(file, 'utf8').split('\n') : [];
  return lines.filter(Boolean).map((line) => JSON.parse(line));
}

/** A search that misses has still spent its time and its children. */
async function runOnce(library, row, options) {
  const began = performance.now();
  let schedule;
  const onCheckpoint = ({ search }) => (schedule = search.parameters);
  const problem = { ...row.problem, onCheckpoint, checkpointIntervalMs: 1e9 };
  const { result, excess, ms } = await runRow(
    library,
    row.table,
    { ...row, problem },
    { ...options, race: true },
  );
  const hit = ms < Infinity;
  const seconds = (hit ? ms : performance.now() - began) / 1000;
  const { mutationCount = 0, crossoverCount = 0 } = schedule ?? {};
  // On average, a search ends in the middle of a generation.
  const children = (result.generations + 0.5) * (mutationCount + crossoverCount);
  return { hit, seconds, children, excess };
}

const hitsOf = (runs) => count(runs, ({ hit }) => hit);
const spent = (runs, measure) => total(runs.map((run) => run[measure]));

/** If hits come at a steady rate, the mean wait is all that was spent over the hits, good to 1/√hits. */
function wait(runs, measure) {
  const hits = hitsOf(runs);
  const mean = spent(runs, measure) / Math.max(1, hits);
  return hits ? `${figure(mean)} ± ${figure(mean / Math.sqrt(hits))}` : `over ${figure(mean)}`;
}

/**
 * How many times as fast the second build hits, over all rows: the Mantel–Haenszel ratio of rates,
 * with the 95% interval of Greenland and Robins (Biometrics 41, 1985).
 */
function speedUp(rows, measure) {
  let [above, below, variance] = [0, 0, 0];
  for (const pair of rows) {
    const [[a, b], [s, t]] = [pair.map(hitsOf), pair.map((runs) => spent(runs, measure))];
    if (s + t === 0) continue;
    above += (b * s) / (s + t);
    below += (a * t) / (s + t);
    variance += ((a + b) * s * t) / (s + t) ** 2;
  }
  const [ratio, spread] = [above / below, Math.exp(1.96 * Math.sqrt(variance / above / below))];
  return `${figure(ratio)} (${figure(ratio / spread)} to ${figure(ratio * spread)})`;
}

export async function hits(options) {
  const { seed, seeds = 8, seconds = 4, log, build: builds = [here('../..')] } = options;
  const libraries = await Promise.all(
    builds.map((folder) => import(pathToFileURL(resolve(folder, 'dist/index.js')).href)),
  );
  const rows = libraries.map((library) => tuningRows(options, library));
  const logged = readLog(log);
  const columns = ['hits', 's a hit', 'children a hit', 'children/s', 'mean miss'];
  printHeader('Row', 'build', ...columns);
  const results = [];
  for (const [index, { label }] of rows[0].entries()) {
    const runs = builds.map(() => []);
    // The builds take turns, so that a slow spell of the machine falls on all alike.
    for (const one of range(seed, seed + seeds - 1)) {
      for (const [k, build] of builds.entries()) {
        const key = `${build} ${label} ${one} ${seconds} ${options.constructions}`;
        let run = logged.find((entry) => entry.key === key);
        if (!run) {
          run = await runOnce(libraries[k], rows[k][index], { ...options, seed: one, seconds });
          if (log) appendFileSync(log, `${JSON.stringify({ key, ...run })}\n`);
        }
        runs[k].push(run);
      }
    }
    runs.forEach((own, k) => {
      const misses = own.filter(({ hit }) => !hit);
      printRow(
        label,
        builds[k],
        `${hitsOf(own)} of ${seeds}`,
        wait(own, 'seconds'),
        wait(own, 'children'),
        spent(own, 'children') / spent(own, 'seconds'),
        misses.length > 0 ? (spent(misses, 'excess') / misses.length).toExponential(1) : '',
      );
    });
    results.push(runs);
  }
  console.log();
  builds.forEach((build, k) => {
    const pairs = results.map((runs) => [runs[0], runs[k]]);
    const against = `; rate of hits against the first: ${speedUp(pairs, 'seconds')} in time, ${speedUp(pairs, 'children')} in children`;
    const all = results.flatMap((runs) => runs[k]);
    console.log(`${build}: ${hitsOf(all)} of ${all.length}${k > 0 ? against : ''}`);
  });
}
