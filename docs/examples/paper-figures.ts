// Redraws the figures of arXiv:2504.21084 from live runs.
// Run it with: npx tsx docs/examples/paper-figures.ts FOLDER [THOMSON.csv]
// The table has the columns n and energy. Without one, solveThomson supplies the best known energies.
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { coherence, findPacking, GeneticAlgorithm, RieszEnergy, solveThomson } from 'orthoframe';
import { plotCoherence, plotGrid, plotOverlaps, plotSeries, plotShares } from 'orthoframe/plot';

const [folder = 'figures', tablePath] = process.argv.slice(2);
const sizesFrom = (first: number, last: number, step = 1): number[] =>
  Array.from({ length: (last - first) / step + 1 }, (_, k) => first + k * step);

function save(name: string, svg: string): void {
  mkdirSync(folder, { recursive: true });
  writeFileSync(join(folder, name), svg);
  console.log(join(folder, name));
}

async function bestKnownEnergy(size: number): Promise<number> {
  if (!tablePath) return (await solveThomson({ size, seed: 1, maxGenerations: 2 })).energy;
  const rows = readFileSync(tablePath, 'utf8')
    .split('\n')
    .map((line) => line.split(',').map(Number));
  const row = rows.find(([n]) => n === size);
  if (!row) throw new Error(`${tablePath} has no row for n = ${size}.`);
  return row[1];
}

const errors: [number, number][] = [];
for (const size of sizesFrom(10, 190, 15)) {
  const { energy } = new GeneticAlgorithm({
    dimension: 2,
    size,
    energy: new RieszEnergy({ s: 1 }),
    seed: 1,
    maxGenerations: 3,
  }).run();
  errors.push([size, Math.max(1e-12, energy / (await bestKnownEnergy(size)) - 1)]);
}
save(
  'thomson-error.svg',
  plotSeries([{ label: "the paper's algorithm, 3 generations", points: errors }], {
    title: 'The Thomson problem',
    xLabel: 'number of charges',
    yLabel: 'relative error in energy, at least 1e-12',
    logarithmic: true,
  }),
);

const frames = sizesFrom(5, 40).map(
  (size) => new GeneticAlgorithm({ dimension: 4, size, seed: 1 }).run().frame,
);
save('overlaps.svg', plotGrid(frames.map((frame) => plotOverlaps(frame))));
save('shares.svg', plotGrid(frames.map((frame) => plotShares(frame))));

const riesz = frames.map((frame) => ({ size: frame.size, coherence: coherence(frame) }));
const removal = riesz.map(({ size }, k) => ({
  size,
  coherence: Math.min(...riesz.slice(k).map((larger) => larger.coherence)),
}));
const packed = [];
for (const { size } of frames) {
  packed.push({
    size,
    coherence: (await findPacking({ dimension: 4, size, seed: 1, maxGenerations: 1 })).coherence,
  });
}
const series = [
  { label: 'findPacking', results: packed },
  { label: "the paper's algorithm", results: riesz },
  { label: 'that, with removal', results: removal },
];
save('coherence.svg', plotCoherence({ dimension: 4, series }));
