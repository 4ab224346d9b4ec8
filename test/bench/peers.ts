// Other programs, like for like: search only, and a cold process on both sides.
import {
  chooseRows,
  count,
  figure,
  measureAlone,
  median,
  printHeader,
  printRow,
  readTable,
  traceOf,
} from './support.js';

/** A peer is a command that takes `D N SECONDS SEED`, and prints `SECONDS COHERENCE` at each improvement. */
export function peers(options) {
  const { seed, seconds = 10 } = options;
  if (!options.peer) throw new Error('This suite needs --peer COMMAND.');
  for (const command of options.peer) {
    printHeader('d×n', 'its coherence', 'less the table', 'its ms', 'our ms');
    const results = chooseRows(readTable(options), options.rows ?? '4/8').map(
      ({ shape, dimension, size, known }) => {
        const trace = traceOf(`${command} ${dimension} ${size} ${seconds} ${seed}`).filter(
          ([time]) => time <= seconds,
        );
        const found = trace.at(-1)[1];
        const theirs = 1000 * trace.find(([, value]) => value <= found + 1e-8)[0];
        // Neither clock counts the loading of code. Ours counts compiling and warming up.
        const ours = Number(
          measureAlone(`let ms = Infinity;
          const [began, stop] = [performance.now(), new AbortController()];
          const onProgress = ({ coherence }) => {
            if (coherence > ${found + 1e-8}) return;
            ms = Math.min(ms, performance.now() - began);
            stop.abort();
          };
          await o.findPacking({ dimension: ${dimension}, size: ${size}, seed: ${seed}, timeLimitMs: ${1000 * seconds}, constructions: false, signal: stop.signal, onProgress });
          console.log(String(ms));`),
        );
        printRow(shape, found.toFixed(10), (found - known).toExponential(1), theirs, ours);
        return { matched: found <= known + 1e-8, ratio: theirs / ours };
      },
    );
    const ratios = results.map(({ ratio }) => ratio);
    console.log(
      `\nIt matched ${count(results, ({ matched }) => matched)} of ${results.length} rows; we reached its coherence on ${count(ratios, (ratio) => ratio > 0)}, and sooner on ${count(ratios, (ratio) => ratio > 1)}.`,
    );
    console.log(`Median: ${figure(median(ratios))}× sooner than it got there.\n`);
  }
}
