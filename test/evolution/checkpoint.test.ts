import { readFileSync } from 'node:fs';
import * as o from 'orthoframe';
import { expect, test } from 'vitest';
import { fixture } from '../support/cli.js';
import { bits, failure, largestMeasure, viaJson } from '../support/frames.js';

const search = (options = {}) =>
  new o.GeneticAlgorithm({ dimension: 3, size: 17, seed: 4, maxGenerations: 5, ...options });
function saved(options) {
  const run = search(options);
  run.run();
  return viaJson(run.checkpoint());
}

test.each([
  {},
  {
    field: 'real',
    energy: new o.PFrameEnergy({ p: 7.5 }),
    selection: new o.TournamentSelection(),
    crossover: new o.RotatedCrossover(),
  },
  {
    selection: new o.FitnessProportionalSelection(),
    restartAfter: 2,
    mutation: new o.JitterMutation({ strength: 0.2 }),
  },
  {
    relaxChildren: true,
    crossoverCount: 0,
    selection: new o.RankSelection(),
    mutation: [
      { mutation: new o.HoleMutation(), weight: 2 },
      {
        mutation: new o.SymmetricMutation({ trials: 1 }),
        localOptimizer: new o.LbfgsOptimizer({ maxIterations: 20 }),
      },
      { mutation: new o.ResizeMutation({ frame: o.sicPovm(3) }) },
    ],
  },
])('five generations and five more equal ten (%#)', (options) => {
  const unbroken = search({ ...options, maxGenerations: 10 });
  const resumed = o.GeneticAlgorithm.resume(JSON.stringify(saved(options)), { maxGenerations: 10 });
  expect(viaJson(resumed.run())).toEqual(viaJson(unbroken.run()));
  expect(resumed.checkpoint()).toEqual(unbroken.checkpoint());
});

test('a generation that was cut short is done again, and its best frame is kept meanwhile', async () => {
  const controller = new AbortController();
  const unrelaxed = search().population[0].energy;
  const run = search({ onImprovement: ({ energy }) => energy < unrelaxed && controller.abort() });
  const cut = await run.runAsync({ signal: controller.signal });
  expect(cut).toMatchObject({ stopReason: 'aborted', generations: 0 });
  expect(o.GeneticAlgorithm.resume(run.checkpoint(), { maxGenerations: 0 }).run().energy).toBe(
    cut.energy,
  );
  expect(bits(o.GeneticAlgorithm.resume(run.checkpoint()).run().frame)).toEqual(
    bits(search().run().frame),
  );
});

test('custom parts are passed again, and a mismatch is named', () => {
  const energy = (power) => new o.PairEnergy({ weight: (x) => x ** power });
  const mutation = { name: 'still', mutate: (frame) => frame };
  const checkpoint = saved({ energy: energy(8), mutation, maxGenerations: 1 });
  const resume = (options) => () => o.GeneticAlgorithm.resume(checkpoint, options);
  expect(resume({ energy: energy(8), mutation, maxGenerations: 2 })().run().generations).toBe(2);
  expect(resume({ mutation })).toThrow(failure('CHECKPOINT_MISMATCH', /energy, PairEnergy/));
  expect(resume({ energy: energy(8) })).toThrow(failure('CHECKPOINT_MISMATCH', /mutation, still/));
  expect(resume({ energy: energy(6), mutation })).toThrow(
    failure('CHECKPOINT_MISMATCH', /best frame/),
  );
  expect(resume({ energy: new o.RieszEnergy(), mutation })).toThrow(
    failure('CHECKPOINT_MISMATCH', /RieszEnergy/),
  );
  expect(resume({ dimension: 3, size: 17, seed: 4, energy: energy(8), mutation })().seed).toBe(4);
  expect(resume({ size: 3 })).toThrow(failure('CHECKPOINT_MISMATCH', /size 17/));
  expect(resume({ sise: 3 })).toThrow(failure('UNKNOWN_OPTION'));
});

test('a damaged or newer checkpoint is refused', () => {
  const checkpoint = saved({ maxGenerations: 1 });
  const damage = [
    { state: null },
    { size: 5 },
    { history: 3 },
    { components: {} },
    { parameters: { parentCount: -1 } },
    { state: { ...checkpoint.state, population: [{}] } },
  ];
  for (const change of damage) {
    expect(() => o.GeneticAlgorithm.resume({ ...checkpoint, ...change })).toThrow(
      failure('MALFORMED_INPUT', /damaged/),
    );
  }
  expect(() => o.GeneticAlgorithm.resume(JSON.stringify(checkpoint).slice(0, 999))).toThrow(
    failure('MALFORMED_INPUT'),
  );
  expect(() => o.GeneticAlgorithm.resume({ ...checkpoint, version: 6 })).toThrow(
    failure('UNSUPPORTED_VERSION'),
  );
});

test('a checkpoint of version 3 opens whole', () => {
  const text = readFileSync(fixture('checkpoint-v3.json'), 'utf8');
  const { frames, history } = JSON.parse(text);
  expect(o.GeneticAlgorithm.resume(text).checkpoint()).toMatchObject({ frames, history });
  expect(o.GeneticAlgorithm.resume(text, { maxGenerations: 4 }).run().generations).toBe(4);
});

test('a checkpoint of version 4 opens whole, with its orbits', async () => {
  const resume = readFileSync(fixture('orbits-checkpoint-v4.json'), 'utf8');
  let again;
  const { frame, coherence } = await o.findPacking({
    dimension: 9,
    size: 300,
    field: 'real',
    resume,
    timeLimitMs: 0,
    onCheckpoint: (checkpoint) => (again = checkpoint),
  });
  expect(again.search.frames).toEqual(JSON.parse(resume).search.frames);
  for (const value of [coherence, largestMeasure(frame)]) {
    expect(value).toBeCloseTo(0.6282063471174, 12);
  }
});

test('checkpoints of version 2 open whole', async () => {
  const text = readFileSync(fixture('checkpoint-v2.json'), 'utf8');
  expect(o.GeneticAlgorithm.resume(text).checkpoint().frames).toEqual(JSON.parse(text).frames);
  expect(o.GeneticAlgorithm.resume(text, { maxGenerations: 4 }).run().generations).toBe(4);

  const resume = readFileSync(fixture('search-checkpoint-v2.json'), 'utf8');
  const { objective, frame, generations } = await o.findPacking({
    dimension: 3,
    size: 5,
    resume,
    maxGenerations: 2,
  });
  expect([
    generations,
    objective <= JSON.parse(resume).search.leader.energy,
    frame.vector(0)[0].re,
  ]).toEqual([2, true, 1]);

  const { entries } = await o.sweep({
    dimensions: [],
    sizes: [],
    rank: 2,
    known: [readFileSync(fixture('sweep-entry-v2.json'), 'utf8')],
  });
  expect(entries[0].squaredChordal).toBeCloseTo(1.5, 10);
});

test('a checkpoint of version 5 opens whole, with its leads', async () => {
  const resume = readFileSync(fixture('leads-checkpoint-v5.json'), 'utf8');
  const [shape, { search }] = [{ dimension: 2, size: 7, resume }, JSON.parse(resume)];
  let again;
  await o.findPacking({ ...shape, timeLimitMs: 0, onCheckpoint: (one) => (again = one.search) });
  expect([again.frames, again.state.leads]).toEqual([search.frames, search.state.leads]);
  expect((await o.findPacking({ ...shape, maxGenerations: 3 })).generations).toBe(3);
});
