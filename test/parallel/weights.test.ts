import { afterAll, expect, test } from 'vitest';
import * as o from '../../dist/index.js';
import { createWorkerPool } from '../../dist/parallel/index.js';
import { pairsBelow } from '../../src/core/lists.js';
import { packDoubles, unpackDoubles } from '../../src/core/packed.js';
import { isSameData } from '../../src/core/same-data.js';
import { runSteps } from '../../src/core/steps.js';
import {
  weightRows,
  weightColumns,
  weightsFromColumns,
  weightsFromRows,
} from '../../src/energy/pair-weights.js';
import { bits, failure, random, viaJson } from '../support/frames.js';

const pool = createWorkerPool({ workers: 2 });
afterAll(() => pool.close());

test.each([1, 2, 3, 97, 500])(
  'a table gives back the weights of %i vectors, and no others',
  (size) => {
    const weightOf = (i, j) => 1000 * i + j;
    for (const restored of [
      runSteps(weightsFromColumns(runSteps(weightColumns(weightOf, size)))),
      weightsFromRows(runSteps(weightRows(weightOf, size))),
    ]) {
      expect(pairsBelow(size).map(([i, j]) => restored(i, j))).toEqual(
        pairsBelow(size).map(([i, j]) => weightOf(i, j)),
      );
      expect(() => restored(0, size)).toThrow(`end at ${size} vectors`);
    }
  },
);

test('a pool shares a table of weights, and another executor and a checkpoint get text', async () => {
  const search = {
    dimension: 3,
    size: 9,
    seed: 1,
    maxGenerations: 1,
    pairWeights: (i, j) => 1 + ((i * j) % 3),
  };
  const alone = await o.findPacking(search);
  const tables = new Set();
  const run = (task, ...rest) => {
    const { table, sharedRows } = task.energy.options.pairWeights;
    tables.add(typeof table === 'string' ? 'text' : sharedRows.buffer.constructor);
    return pool.run(task, ...rest);
  };
  for (const [executor, form] of [
    [{ ...pool, run }, SharedArrayBuffer],
    [{ workers: 2, run }, 'text'],
  ]) {
    tables.clear();
    let saved;
    const { frame } = await o.findPacking({
      ...search,
      executor,
      onCheckpoint: (checkpoint) => (saved = checkpoint),
    });
    expect([...tables]).toEqual([form]);
    expect(bits(frame)).toEqual(bits(alone.frame));
    expect(viaJson(saved)).toEqual(saved);
  }
});

test('packed doubles come back whole, and both ways pause', () => {
  for (const length of [0, 1, 2, 1536, 1537, 100_000]) {
    const values = Float64Array.from({ length }, (_, k) => Math.sin(k));
    const text = Buffer.from(values.buffer).toString('base64');
    expect(runSteps(packDoubles(values))).toBe(text);
    expect(Buffer.from(runSteps(unpackDoubles(text)).slice().buffer).toString('base64')).toBe(text);
    if (length < 100_000) continue;
    expect([...packDoubles(values)].length).toBeGreaterThan(4);
    expect([...unpackDoubles(text)].length).toBeGreaterThan(4);
    expect(() => runSteps(unpackDoubles(text.slice(0, -4)))).toThrow(/cut short/);
  }
});

test('saved data is compared to its last letter and entry, with pauses', () => {
  const table = 'A'.repeat(5e6);
  const data = { table, mask: [[1, 0]], left: undefined };
  expect(runSteps(isSameData(data, viaJson(data)))).toBe(true);
  expect([...isSameData(data, viaJson(data))].length).toBeGreaterThan(1);
  for (const change of [
    { table: `${table.slice(1)}B` },
    { table: `B${table.slice(1)}` },
    { table: `${table}A` },
    { mask: [[1, 1]] },
    { mask: [[1, 0, 0]] },
    { mask: [{ 0: 1, 1: 0 }] },
    { left: null },
    { other: 1 },
  ]) {
    expect(runSteps(isSameData(data, { ...data, ...change }))).toBe(false);
    expect(runSteps(isSameData({ ...data, ...change }, data))).toBe(false);
  }
});

test('a checkpoint says so when its weights are not those passed, or are cut short', async () => {
  const search = { dimension: 3, size: 14, maxGenerations: 1 };
  let resume;
  await o.findPacking({
    ...search,
    pairWeights: () => 2,
    onCheckpoint: (saved) => (resume = viaJson(saved)),
  });
  await expect(
    o.findPacking({ ...search, resume, pairWeights: (i) => (i === 12 ? 3 : 2) }),
  ).rejects.toEqual(
    failure('CHECKPOINT_MISMATCH', /"pairWeights":\{"table":"…"\}\}, but .* other entries/),
  );
  const { pairWeights } = resume.search.components.energy.options;
  pairWeights.table = pairWeights.table.slice(32);
  await expect(o.findPacking({ ...search, resume })).rejects.toEqual(
    failure('MALFORMED_INPUT', /saved weights end at 13 vectors/),
  );
});

test('checkpoints save weights column by column', () => {
  expect([...runSteps(weightColumns((i, j) => 10 * i + j, 4))]).toEqual([1, 2, 12, 3, 13, 23]);
});

test('workers get the weights that an energy has now, not those of an earlier search', async () => {
  let heavy = 1;
  const energy = new o.RieszEnergy({ pairWeights: (i) => (i === 0 ? heavy : 1) });
  const search = () =>
    new o.GeneticAlgorithm({ dimension: 2, size: 5, seed: 1, maxGenerations: 1, energy });
  await search().runAsync({ executor: pool });
  heavy = 5;
  expect(bits((await search().runAsync({ executor: pool })).frame)).toEqual(
    bits(search().run().frame),
  );
});

test.each([o.LbfgsOptimizer, o.NelderMeadOptimizer])(
  'a descent on a weighted coherence asks for each weight a few times only',
  (Optimizer) => {
    let calls = 0;
    const energy = new o.CoherenceEnergy({ pairWeights: (i, j) => (calls++, 1 + ((i + j) % 3)) });
    const { iterations } = new Optimizer({ maxIterations: 100 }).minimize(random(2, 6), energy);
    expect(iterations).toBeGreaterThan(10);
    expect(calls / 15).toBeLessThan(10);
  },
);
