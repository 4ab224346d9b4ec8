// The searches against published tables. The tables only score a result; no search sees them.
import { execFileSync } from 'node:child_process';
import { appendFileSync, mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import * as o from '../../dist/index.js';
import { writeFrame } from '../../dist/io/index.js';
import {
  chooseRows,
  count,
  figure,
  median,
  printHeader,
  printRow,
  readCsv,
  readTable,
  timeToReach,
} from './support.js';

export function tally(results) {
  return {
    matched: count(results, ({ found, known }) => found <= known + 1e-8),
    below: count(results, ({ found, known }) => found < known - 1e-7),
    worst: 100 * Math.max(...results.map(({ found, known }) => found / known - 1)),
  };
}

/** Runs again with a count for a budget, so that the saved frame is exactly what its command gives. */
async function saveRecord(folder, { shape, dimension, size, known }, seed, maxGenerations) {
  const { frame, coherence } = await o.findPacking({ dimension, size, seed, maxGenerations });
  mkdirSync(folder, { recursive: true });
  writeFileSync(join(folder, `${shape}_orthoframe.txt`), writeFrame(frame, 'sloanes'));
  const command = `orthoframe pack -d ${dimension} -n ${size} --seed ${seed} --generations ${maxGenerations}`;
  appendFileSync(
    join(folder, 'index.csv'),
    `${dimension},${size},${coherence.toFixed(12)},${known.toFixed(12)},${command}\n`,
  );
}

export async function packings(options) {
  const { seed, seconds = 10, records, constructions } = options;
  const results = [];
  printHeader('d×n', 'coherence', 'less the table', 'ms to reach it', 'origin');
  for (const row of chooseRows(readTable(options), options.rows)) {
    const { dimension, size, known } = row;
    let [ms, lowest, generations] = [Infinity, 1, 0];
    const onProgress = ({ coherence, elapsedMs, generation }) => {
      if (coherence <= known + 1e-8) ms = Math.min(ms, elapsedMs);
      if (coherence < lowest - 1e-10) [lowest, generations] = [coherence, generation + 1];
    };
    const { coherence: found, origin } = await o.findPacking({
      dimension,
      size,
      seed,
      constructions,
      timeLimitMs: 1000 * seconds,
      onProgress,
    });
    results.push({ found, known, ms });
    printRow(row.shape, found.toFixed(12), (found - known).toExponential(1), ms, origin);
    if (records && found < known - 1e-7) await saveRecord(records, row, seed, generations);
  }
  const { matched, below, worst } = tally(results);
  console.log(
    `\n${matched} of ${results.length} at or below the table + 1e-8; ${below} lower by over 1e-7; worst ${figure(worst)}% above`,
  );
  console.log(`Median time to reach the table: ${figure(median(results.map(({ ms }) => ms)))} ms`);
}

/** Each row ends as soon as it is matched, since the best so far can only fall. */
async function race(label, rows) {
  const results = [];
  for (const { shape, search, options, target, known } of rows) {
    const { ms, value } = await timeToReach(search, options, target);
    results.push(ms);
    if (ms === Infinity) console.log(`${shape} missed, by ${(value - known).toExponential(1)}`);
  }
  const times = results.filter(Number.isFinite);
  console.log(
    `${label}: ${times.length} of ${rows.length}; median ${figure(median(results))} ms, slowest ${figure(Math.max(...times))} ms`,
  );
}

export function real(options) {
  const { seed, seconds = 5, constructions } = options;
  const rows = readCsv(options, 'real-lines.csv').map(([dimension, size, known]) => ({
    shape: `${dimension}x${size}`,
    search: o.findPacking,
    options: { dimension, size, field: 'real', seed, constructions, timeLimitMs: 1000 * seconds },
    target: known + 1e-8,
    known,
  }));
  return race('Real lines', chooseRows(rows, options.rows));
}

export async function thomson(options) {
  const rows = readCsv(options, 'thomson.csv').map(([size, known]) => ({
    shape: `${size}`,
    search: o.solveThomson,
    options: { size, seed: options.seed, timeLimitMs: size <= 100 ? 2000 : 10_000 },
    target: known * (1 + 1e-8),
    known,
  }));
  await race(
    'n up to 100',
    rows.filter(({ shape }) => +shape <= 100),
  );
  await race(
    'n above 100',
    rows.filter(({ shape }) => +shape > 100),
  );
}

/** A peer is a command that takes `D N SECONDS SEED`, and prints `SECONDS COHERENCE` at each improvement. */
export async function peers(options) {
  const { seed, seconds = 10 } = options;
  if (!options.peer) throw new Error('This suite needs --peer COMMAND.');
  for (const command of options.peer) {
    const results = [];
    printHeader('d×n', 'its coherence', 'less the table', 'its ms', 'our ms');
    for (const { shape, dimension, size, known } of chooseRows(
      readTable(options),
      options.rows ?? '4/8',
    )) {
      const output = execFileSync(
        'sh',
        ['-c', `${command} ${dimension} ${size} ${seconds} ${seed}`],
        { encoding: 'utf8', maxBuffer: 1 << 28 },
      );
      const trace = output
        .trim()
        .split('\n')
        .map((line) => line.split(' ').map(Number))
        .filter(([time]) => time <= seconds);
      const found = trace.at(-1)[1];
      const theirs = 1000 * trace.find(([, value]) => value <= found + 1e-8)[0];
      const { ms } = await timeToReach(
        o.findPacking,
        { dimension, size, seed, timeLimitMs: 1000 * seconds },
        found + 1e-8,
      );
      results.push({ found, known, theirs, ms });
      printRow(shape, found.toFixed(10), (found - known).toExponential(1), theirs, ms);
    }
    const sooner = (time) => figure(median(results.map((result) => time(result) / result.ms)));
    console.log(
      `\nIt matched the table on ${tally(results).matched} of ${results.length} rows; we reached its coherence on ${count(results, ({ ms }) => ms < Infinity)}.`,
    );
    console.log(
      `Median: ${sooner(() => 1000 * seconds)}× sooner than its budget, ${sooner(({ theirs }) => theirs)}× sooner than it got there.\n`,
    );
  }
}
