// Shapes whose descents are long. Nothing here is timed: each waits for progress, and then looks at the result.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { afterAll, expect, test } from 'vitest';
import * as o from '../../dist/index.js';
import { createWorkerPool, importConstraint, importEnergy } from '../../dist/parallel/index.js';
import { ROOT, scratch, until } from '../support/cli.js';
import { bits, failure, viaJson } from '../support/frames.js';

const pool = createWorkerPool({ workers: 2 });
// A pool of one has no helper for a crew.
const lone = createWorkerPool({ workers: 1 });
afterAll(() => Promise.all([pool.close(), lone.close()]));
const folder = scratch();

function moduleOf(name, expression) {
  writeFileSync(
    join(folder, name),
    `import * as o from '${pathToFileURL(join(ROOT, 'dist/index.js'))}';\nexport default ${expression};`,
  );
  return pathToFileURL(join(folder, name));
}

test.each([
  ['one thread', {}],
  ['a crew', { executor: pool }],
  ['a job on each worker', { executor: lone }],
])('on %s, progress, checkpoints and an abort see into the first descent', async (_, options) => {
  const stop = new AbortController();
  const saved = [];
  const result = await o.findPacking({
    ...options,
    dimension: 64,
    size: 1024,
    // With a fixed vector there are no orbits, and the first descent is a long one.
    fixed: o.Frame.random({ dimension: 64, size: 1, seed: 1 }),
    seed: 1,
    constructions: false,
    maxGenerations: 9,
    signal: stop.signal,
    checkpointIntervalMs: 1,
    onCheckpoint(checkpoint) {
      saved.push(checkpoint.search.leader.energy);
      if (saved.at(-1) < 0.25) stop.abort();
    },
  });
  expect(result).toMatchObject({
    stopReason: 'aborted',
    generations: 0,
    coherence: o.coherence(result.frame),
  });
  expect([saved[0] > 0.35, result.coherence < 0.25]).toEqual([true, true]);
});

test('an abort keeps the exact frame that was last reported', async () => {
  const stop = new AbortController();
  const onProgress = ({ coherence }) => void (coherence < 0.3 && stop.abort());
  expect(
    (await o.findPacking({ dimension: 11, size: 121, signal: stop.signal, onProgress }))
      .provedOptimal,
  ).toBe(true);
});

test('threads that share an evaluation give the same bits', async () => {
  const localOptimizer = new o.MinimaxOptimizer({ firstP: 2, maxIterations: 120 });
  const options = {
    dimension: 16,
    size: 600,
    seed: 1,
    energy: new o.CoherenceEnergy(),
    localOptimizer,
    populationSize: 1,
    parentCount: 1,
    mutationCount: 0,
    maxGenerations: 1,
  };
  const kinds = [];
  const executor = {
    workers: 3,
    run: (task, ...rest) => kinds.push(task.kind) && pool.run(task, ...rest),
  };
  expect(bits((await new o.GeneticAlgorithm(options).runAsync({ executor })).frame)).toEqual(
    bits(new o.GeneticAlgorithm(options).run().frame),
  );
  expect(kinds).toEqual(['help', 'help']);
});

test('a stopped sweep on a pool saves its open shapes', async () => {
  const [stop, tasks] = [new AbortController(), []];
  const sweeping = o.sweep({
    dimensions: [20],
    sizes: [150, 151],
    constructions: false,
    timeLimitMs: 1e6,
    executor: { workers: 2, run: (task, ...rest) => tasks.push(task) && pool.run(task, ...rest) },
    signal: stop.signal,
  });
  // A worker raises a flag when it has begun.
  await until(() => tasks.filter(({ flags }) => flags.includes(1)).length === 2);
  stop.abort();
  expect((await sweeping).entries).toMatchObject([
    { size: 150, searches: [] },
    { size: 151, searches: [] },
  ]);
});

test("a sweep's pass-down keeps to the budget", async () => {
  const { entries, stopReason } = await o.sweep({
    dimensions: [20],
    sizes: [150, 151, 152, 153, 154, 155, 156, 157],
    timeLimitMs: 100,
    signal: AbortSignal.timeout(20_000),
  });
  expect([stopReason, entries.length]).toEqual(['completed', 8]);
});

test('a worker with another version of an energy is an error', async () => {
  const energy = await importEnergy(
    moduleOf('edited.mjs', 'new o.PairEnergy({ weight: (x) => x ** 4 })'),
  );
  moduleOf('edited.mjs', 'new o.PairEnergy({ weight: (x) => x ** 6 })');
  await expect(
    new o.GeneticAlgorithm({ dimension: 2, size: 4, energy }).runAsync({ executor: pool }),
  ).rejects.toThrow(failure('INVALID_ENERGY', /another version/));
});

test('restrictions and geometries travel to workers', async () => {
  const circuit = await importConstraint(
    moduleOf(
      'circuit.mjs',
      'new o.ParametrizedVectors({ parameters: 1, vector: ([t]) => [Math.cos(t), Math.sin(t)] })',
    ),
  );
  const searches = [
    [o.findPacking, { dimension: 2, size: 5, constraint: circuit }],
    [
      o.findPacking,
      {
        dimension: 4,
        size: 9,
        fixed: o.sicPovm(4).select([0, 1]),
        constraint: new o.ProductStates({ dimensions: [2, 2] }),
        pairWeights: (i) => 1 + (i % 2),
      },
    ],
    [o.findPacking, { dimension: 3, size: 8, constraint: new o.Tight() }],
    [o.findSphericalCode, { dimension: 3, size: 13 }],
    [o.findSubspacePacking, { dimension: 5, rank: 2, size: 17, field: 'real' }],
    [o.findReferenceStates, { dimension: 4, classes: 10 }],
    [o.solveThomson, { size: 160 }],
  ];
  for (const [search, problem] of searches) {
    const options = { ...problem, seed: 1, maxGenerations: 2 };
    let resume;
    await search({
      ...options,
      maxGenerations: 1,
      onCheckpoint: (checkpoint) => (resume = JSON.stringify(checkpoint)),
    });
    expect(viaJson(await search({ ...options, resume, executor: pool })), search.name).toEqual(
      viaJson(await search(options)),
    );
  }
});

test('an aborted sweep keeps the best frame of each shape that a worker has begun', async () => {
  const stop = new AbortController();
  const tasks = [];
  const run = (task, ...rest) => (tasks.push(task), pool.run(task, ...rest));
  const options = { dimensions: [128], sizes: [900, 1000], seed: 1, maxGenerations: 9 };
  const running = o.sweep({ ...options, signal: stop.signal, executor: { workers: 2, run } });
  await until(() => tasks.length === 2 && tasks.every(({ flags }) => Atomics.load(flags, 1)));
  stop.abort();
  const { entries } = await running;
  expect(entries.map(({ size }) => size)).toEqual([900, 1000]);
  for (const { frame, coherence } of entries) expect(coherence).toBe(o.coherence(frame));
});
