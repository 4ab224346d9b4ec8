// Large frames by search alone, in a cold process, beside the NumPy baseline.
import { writeFileSync } from 'node:fs';
import { Axes } from '../../dist/plot/axes.js';
import { plotGrid } from '../../dist/plot/index.js';
import { extent, linearScale } from '../../dist/plot/scale.js';
import { COLORS } from '../../dist/plot/svg.js';
import {
  chooseRows,
  count,
  figure,
  here,
  measureAlone,
  median,
  printHeader,
  printRow,
  readCsv,
  traceOf,
} from './support.js';

const rowsOf = (options, table) =>
  chooseRows(
    readCsv(options, table).map((row) => ({ ...row, shape: `${row.field}-${row.d}x${row.n}` })),
    options.rows,
  );

const baselineTrace = ({ d, n, field }, seconds, seed) =>
  traceOf(`python3 ${here('numpy_baseline.py')} ${d} ${n} ${seconds} ${seed} ${field}`);

/** The first frame at or below `goal` counts once its vectors have been read, since they are written out only then. */
function search({ d, n, field }, seconds, seed, goal = -1) {
  const call = field === 'signed' ? 'findSphericalCode({' : `findPacking({ field: '${field}',`;
  return JSON.parse(
    measureAlone(`const [trace, began] = [[], performance.now()];
      const now = () => (performance.now() - began) / 1000;
      let reached;
      const result = await o.${call} dimension: ${d}, size: ${n}, seed: ${seed}, constructions: false, timeLimitMs: ${1000 * seconds},
        onProgress({ frame, coherence, maxCosine = coherence }) {
          if (maxCosine <= ${goal}) reached ??= (frame.vector(0), now());
          trace.push([now(), maxCosine]);
        } });
      console.log(JSON.stringify({ value: result.coherence ?? result.maxCosine, took: now(), reached, trace }));`),
  );
}

const percent = (value, other) => `${figure(100 * (value / other - 1))}%`;

export function vast(options) {
  const { seed, seconds = 20 } = options;
  printHeader('Row', 'baseline', 's to pass it', 'at 1 s', 'above quick', 'ours', 'above target', 's');
  const rows = rowsOf(options, 'vast.csv').map((row) => {
    // The baseline holds all pairs, which the largest rows have no room for.
    const theirs = row.baseline ? baselineTrace(row, seconds, seed) : undefined;
    const last = theirs?.at(-1)[1];
    const quick = search(row, 1, seed).value;
    const { value, took, reached = Infinity, trace } = search(row, seconds, seed, last);
    printRow(
      row.shape,
      last?.toFixed(6) ?? '',
      theirs ? reached : '',
      quick.toFixed(6),
      row.quick ? percent(quick, row.quick) : '',
      value.toFixed(6),
      percent(value, row.target),
      took,
    );
    return { ...row, theirs, trace, reached };
  });
  const raced = rows.filter(({ theirs }) => theirs);
  const sooner = median(raced.map(({ reached }) => seconds / reached));
  console.log(`\nMedian: ${figure(sooner)}× sooner than the baseline's ${seconds} s`);
  if (options.plot) writeFileSync(options.plot, plotGrid(raced.map(panel), { columns: 2 }));
}

export function numpy(options) {
  const { seed, seconds = 20 } = options;
  printHeader('Row', 'baseline', 'search only', 'above it', 's to within 0.5%');
  const rows = rowsOf(options, 'large.csv').map((row) => {
    const theirs = baselineTrace(row, seconds, seed).at(-1)[1];
    const { value, reached = Infinity } = search(row, seconds, seed, 1.005 * theirs);
    printRow(row.shape, theirs.toFixed(6), value.toFixed(6), percent(value, theirs), reached);
    return { above: value > theirs, sooner: seconds / reached };
  });
  console.log(
    `\nAbove the baseline on ${count(rows, ({ above }) => above)} of ${rows.length}. ` +
      `Within 0.5% of it ${figure(median(rows.map(({ sooner }) => sooner)))}× sooner than its ${seconds} s, in the median`,
  );
}

/** The best coherence so far against the logarithm of time. */
function panel({ d, n, field, theirs, trace }) {
  const [first, last] = [0.05, 1.1 * Math.max(theirs.at(-1)[0], trace.at(-1)[0])];
  const time = {
    share: (seconds) => Math.log(seconds / first) / Math.log(last / first),
    ticks: [0.1, 0.3, 1, 3, 10].map((value) => ({ value, label: String(value) })),
  };
  const stairs = (points) => points.flatMap(([t, value], k) => [[t, value], [points[k + 1]?.[0] ?? last, value]]);
  const curves = [
    { label: 'orthoframe', points: trace, color: COLORS[0], joined: true },
    { label: 'NumPy baseline', points: theirs, color: COLORS[1], joined: true, dashed: true },
  ];
  const values = curves.flatMap(({ points }) => points.map(([, value]) => value));
  const axes = new Axes(time, linearScale(extent(values)), curves);
  for (const curve of curves) axes.draw(stairs(curve.points), curve);
  const signed = field === 'signed';
  const title = `${signed ? 'points' : field} ${d}×${n}`;
  return axes.render(title, 'seconds', signed ? 'largest cosine' : 'coherence');
}
