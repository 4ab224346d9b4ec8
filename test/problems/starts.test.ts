// Searches whose answer is a start, or lies next to one.
import * as o from 'orthoframe';
import { expect, test } from 'vitest';
import { CLOCK, testClock } from '../support/clock.js';
import { bits, random, squaredChordals, viaJson } from '../support/frames.js';

test('the recipe of a packing runs as findPacking does', async () => {
  const [shape, budget] = [
    { dimension: 4, size: 14 },
    { seed: 5, maxGenerations: 1 },
  ];
  const byRecipe = new o.GeneticAlgorithm({ ...o.packingRecipe(shape), ...budget }).run();
  expect(bits(byRecipe.frame)).toEqual(bits((await o.findPacking({ ...shape, ...budget })).frame));
});

test('the complement of a SIC is built where it is the answer', async () => {
  const result = await o.findPacking({ dimension: 20, size: 25, maxGenerations: 0 });
  expect(result.coherence).toBeCloseTo(Math.sqrt(5 / (20 * 24)), 11);
  expect([result.origin, result.provedOptimal]).toEqual(['construction', true]);
});

test.each([
  [new o.NonNegative(), 'basis vectors'],
  [new o.ConstantModulus(), 'fourier basis'],
])('with room to spare, a constraint keeps the basis that meets it', async (constraint, name) => {
  const result = await o.findPacking({ dimension: 5, size: 4, constraint, maxGenerations: 0 });
  expect(result.coherence).toBeLessThan(1e-14);
  expect(result.construction).toBe(name);
});

test('vectors with room beside fixed ones are orthogonal to all', async () => {
  const fixed = random(6, 3);
  const { frame, objective } = await o.findPacking({ dimension: 6, size: 5, fixed });
  expect(objective).toBeLessThan(1e-14);
  expect(bits(frame.select([0, 1, 2]))).toEqual(bits(fixed));
});

test('given subspaces are the answer when there is no time', async () => {
  const shape = { dimension: 5, rank: 2, size: 7, constructions: false, seed: 1 };
  const given = await o.findSubspacePacking({ ...shape, maxGenerations: 1 });
  const resumed = { ...shape, initialSubspaces: given.subspaces, timeLimitMs: 0 };
  const { subspaces } = await o.findSubspacePacking(resumed);
  expect(Math.min(...squaredChordals(subspaces))).toBeCloseTo(given.squaredChordal, 12);
  await expect(o.findSubspacePacking({ ...resumed, dimension: 6 })).rejects.toThrow(
    /initialSubspaces/,
  );
});

test('states that are too many for a descent come from a construction', () => {
  const states = o.referenceStates({ dimension: 127, classes: 3000 });
  const apart = states.select([0, 1, 200, 201, 1500, 2999]);
  expect([states.size, o.coherence(apart) <= 1 / Math.sqrt(127) + 1e-12]).toEqual([3000, true]);
});

test('a design from a checkpoint has the residual of its vectors', async () => {
  const shape = { dimension: 3, size: 7, strength: 2 };
  let saved;
  await o.findDesign({ ...shape, seed: 1, maxGenerations: 1, onCheckpoint: (c) => (saved = c) });
  const { frame, residual } = await o.findDesign({
    ...shape,
    resume: viaJson(saved),
    timeLimitMs: 0,
  });
  expect(residual).toBeCloseTo(o.recognizeDesign(frame, 2).deviation, 13);
});

test('a checkpoint that cannot be scored in time keeps its best frame and its population', async () => {
  const shape = { dimension: 32, size: 400 };
  const saved = [];
  const onCheckpoint = (checkpoint) => saved.push(viaJson(checkpoint));
  await o.findPacking({ ...shape, initialFrame: random(32, 400), maxGenerations: 0, onCheckpoint });
  const resume = saved.at(-1);
  expect(resume.search.frames).toHaveLength(3);
  const late = { resume, timeLimitMs: 0, onCheckpoint, [CLOCK]: testClock(1000) };
  expect((await o.findPacking({ ...shape, ...late })).coherence).toBe(resume.search.leader.energy);
  expect(saved.at(-1)).not.toBe(resume);
  expect(saved.at(-1).search.frames).toEqual(resume.search.frames);
});

test('a smooth descent under Tight ends tight, at the known minimum', () => {
  const energy = new o.PFrameEnergy({ p: 2 });
  const result = new o.LbfgsOptimizer().minimize(random(2, 4), energy, {
    constraint: new o.Tight(),
  });
  // Six pairs of a SIC, each with a squared overlap of 1/3.
  expect(result.energy).toBeCloseTo(6 / 9, 10);
  expect(o.recognizeTightFrame(result.frame).deviation).toBeLessThan(1e-11);
});
