// What 0.2.0 saved opens whole, and goes on. Each sample is one generation with seed 3.
import { cpSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import * as o from 'orthoframe';
import { readFrame, readSubspaces } from 'orthoframe/io';
import { describe, expect, test } from 'vitest';
import { commandLine, ROOT, scratch } from '../support/cli.js';
import { CLOCK, testClock } from '../support/clock.js';
import { viaJson } from '../support/frames.js';

const sample = (name) => join(ROOT, 'test/release/0.2.0/saved', `${name}.json`);
const text = (name) => readFileSync(sample(name), 'utf8');
const read = (name) => JSON.parse(text(name));
const folder = scratch();
const cli = commandLine(folder);

const heavier = (weight) => (i, j) => (i === 0 && j === 3 ? weight : 1);
const circle = new o.ParametrizedVectors({
  parameters: 1,
  vector: ([t]) => [Math.cos(t), Math.sin(t)],
});
const populationOf = ({ state, frames }) =>
  state.population.map(({ frame }) => JSON.stringify(frames[frame])).sort();
const BEST_3X5 = (Math.sqrt(13) - 1) / 6;

/** The search that saved each sample, and the options that it was given. */
const SEARCHES = [
  ['packing', o.findPacking, { dimension: 3, size: 5 }, {}],
  ['packing-weighted', o.findPacking, { dimension: 3, size: 5 }, { pairWeights: heavier(2) }],
  ['packing-fixed', o.findPacking, { dimension: 3, size: 5 }, {}],
  ['packing-parametrized', o.findPacking, { dimension: 2, size: 4, constraint: circle }, {}],
  ['points', o.findSphericalCode, { dimension: 3, size: 7 }, {}],
  [
    'points-weighted',
    o.findSphericalCode,
    { dimension: 3, size: 7 },
    { pairWeights: heavier(1.2) },
  ],
  ['planes', o.findSubspacePacking, { dimension: 4, rank: 2, size: 7, field: 'real' }, {}],
  ['thomson', o.solveThomson, { size: 7 }, {}],
  ['states', o.findReferenceStates, { dimension: 3, classes: 5 }, {}],
  [
    'states-weighted',
    o.findReferenceStates,
    { dimension: 3, classes: 5 },
    { pairWeights: heavier(2) },
  ],
];

describe.each(SEARCHES)('the checkpoint %s', (name, search, shape, options) => {
  test('keeps every frame', async () => {
    const saved = [];
    const onCheckpoint = (checkpoint) => saved.push(checkpoint.search);
    await search({ ...shape, resume: text(name), maxGenerations: 2, onCheckpoint });
    expect(populationOf(saved[0])).toEqual(populationOf(read(name).search));
  });

  test.each([
    ['alone', {}],
    ['with its options', options],
  ])('goes on %s, twice', async (_, given) => {
    let resume = read(name);
    for (const maxGenerations of [2, 3]) {
      const onCheckpoint = (checkpoint) => (resume = viaJson(checkpoint));
      const found = await search({ ...shape, ...given, resume, maxGenerations, onCheckpoint });
      expect(found.seed).toBe(3);
      expect(found.generations === maxGenerations || found.provedOptimal).toBe(true);
    }
  });
});

test.each([
  ['genetic-algorithm', 2.84473670017],
  ['genetic-algorithm-points', 0.21013831273],
])('the checkpoint %s keeps every frame, and goes on with its own energy', (name, saved) => {
  const search = o.GeneticAlgorithm.resume(text(name), { maxGenerations: 3 });
  expect(populationOf(search.checkpoint())).toEqual(populationOf(read(name)));
  const { objective, generations } = search.run();
  expect([objective, generations]).toEqual([expect.closeTo(saved, 8), 3]);
});

test.each([
  ['packing', 'pack', 'coherence', BEST_3X5],
  ['packing-weighted', 'pack', 'objective', BEST_3X5],
  ['packing-fixed', 'pack', 'objective', Math.sqrt(1 / 3)],
  ['points', 'pack', 'maxCosine', 0.2101383127],
  ['planes', 'pack', 'squaredChordal', 7 / 6],
  ['thomson', 'thomson', 'energy', 14.452977414],
])('the command line goes on from %s', (name, command, figure, optimum) => {
  cpSync(sample(name), join(folder, `${name}.json`));
  const line = `${command} --checkpoint ${name}.json --resume --generations 2`;
  expect(cli.json(line)[figure]).toBeCloseTo(optimum, 7);
});

test.each([
  ['packing-fixed', o.findPacking, { dimension: 3, size: 5 }],
  ['points-weighted', o.findSphericalCode, { dimension: 3, size: 7 }],
  ['states-weighted', o.findReferenceStates, { dimension: 3, classes: 5 }],
])('the history of %s goes on as objectives', async (name, search, shape) => {
  const { history, objective } = await search({ ...shape, resume: text(name), maxGenerations: 3 });
  expect(history).toEqual(history.toSorted((a, b) => b - a));
  expect([history.length, history[0] < 1.2 * objective]).toEqual([3, true]);
  expect(history[2]).toBeCloseTo(objective, 5);
});

test('weighted reference states go on to the weighted packing', async () => {
  const options = { dimension: 3, classes: 5, resume: text('states-weighted'), maxGenerations: 3 };
  expect((await o.findReferenceStates(options)).objective).toBeCloseTo(BEST_3X5, 8);
});

test('the time that converting their weights takes counts toward the limit', async () => {
  const clock = testClock();
  const found = await o.findReferenceStates({
    dimension: 3,
    classes: 5,
    pairWeights: (i, j) => ((clock.time = 1000), heavier(2)(i, j)),
    resume: text('states-weighted'),
    maxGenerations: 3,
    timeLimitMs: 500,
    [CLOCK]: clock,
  });
  expect(found.stopReason).toBe('timeLimit');
});

test('a target that was saved too high ends no search', async () => {
  const resume = read('packing-weighted');
  resume.search.stopping.targetEnergy = 1;
  const found = await o.findPacking({ dimension: 3, size: 5, resume, maxGenerations: 2 });
  expect([found.stopReason, found.provedOptimal]).toEqual(['maxGenerations', false]);
});

test('a target for weighted points keeps its meaning', () => {
  // With every weight 2, the saved 3.8 stands for a cosine of 0.2, which 7 points cannot reach.
  const saved = text('genetic-algorithm-weighted-points');
  const search = o.GeneticAlgorithm.resume(saved, { maxGenerations: 2 });
  expect(search.checkpoint().stopping.targetEnergy).toBeCloseTo(2 * 0.2, 12);
  expect(search.run().stopReason).toBe('maxGenerations');

  const given = o.GeneticAlgorithm.resume(saved, { targetEnergy: 0.43 });
  expect([given.checkpoint().stopping.targetEnergy, given.run().stopReason]).toEqual([
    0.43,
    'target',
  ]);
});

test('a sum that holds weighted points goes on, without its target', () => {
  const energy = new o.SumEnergy([
    { energy: new o.CoherenceEnergy({ pairWeights: () => 2 }) },
    { energy: new o.PairEnergy({ weight: (x) => x * x }), factor: 0.01 },
  ]);
  const saved = text('genetic-algorithm-weighted-sum');
  const found = o.GeneticAlgorithm.resume(saved, { energy, maxGenerations: 2 }).run();
  expect(found).toMatchObject({
    stopReason: 'maxGenerations',
    warnings: [expect.stringMatching(/targetEnergy/)],
  });
  // Five points on a circle, each pair of weight 2.
  const pentagon = 2 * Math.cos((2 * Math.PI) / 5);
  for (const value of found.history) expect(Math.abs(value - pentagon)).toBeLessThan(0.1);
});

test('vectors of dimension 1 open from a Game of Sloanes file', () => {
  const name = sample('signs').replace('.json', '.txt');
  expect(readFrame(readFileSync(name), { name })).toMatchObject({ dimension: 1, size: 4 });
});

test('subspaces open bit for bit', () => {
  const bases = readSubspaces(text('subspaces'));
  expect(bases.map((basis) => basis.toArrays())).toEqual(read('subspaces').subspaces);
});

test.each([
  ['sweep-entry-points', { geometry: 'points' }],
  ['sweep-entry-planes', { rank: 2, field: 'real' }],
])('%s is kept, and searched further', async (name, kind) => {
  const saved = read(name);
  const { entries } = await o.sweep({
    dimensions: [saved.dimension],
    sizes: [saved.size],
    ...kind,
    known: [saved],
    seed: 77,
    maxGenerations: 1,
  });
  expect(entries[0].searches).toEqual(expect.arrayContaining(saved.searches));
  expect(entries[0].coherence).toBeLessThanOrEqual(saved.coherence + 1e-14);
});
