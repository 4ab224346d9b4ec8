// Faults that the soak (test/soak) found, or would have.
import * as o from 'orthoframe';
import { expect, test } from 'vitest';
import { expectNear, overlapsOf, random, signedProducts, viaJson } from '../support/frames.js';

test.each([
  [2, 70],
  [4, 80],
  [5, 20],
])('five real lines in space, seed %i, survive %i generations', async (seed, maxGenerations) => {
  const shape = { dimension: 3, size: 5, field: 'real' };
  const { frame } = await o.findPacking({ ...shape, seed, maxGenerations });
  expectNear(Math.max(...overlapsOf(frame)), 1 / Math.sqrt(5), 1e-10);
});

test('nine points on the sphere survive seed 1', async () => {
  const { frame } = await o.findSphericalCode({
    dimension: 3,
    size: 9,
    seed: 1,
    maxGenerations: 150,
  });
  expectNear(Math.max(...signedProducts(frame)), 1 / 3, 1e-10);
});

test('an orbit with one free parameter never shrinks to zero', () => {
  const context = { field: 'real', energy: new o.CoherenceEnergy() };
  const [mutation, parent] = [new o.SymmetricMutation(), random(3, 5, 1, 'real')];
  for (let seed = 0; seed < 600; seed++) {
    expect(mutation.mutate(parent, o.createRandom(seed), context).size).toBe(5);
  }
});

test('a single subspace lies within its bound', async () => {
  const result = await o.findSubspacePacking({ dimension: 4, rank: 3, size: 1, maxGenerations: 1 });
  expect([result.squaredChordal, result.upperBound, result.provedOptimal]).toEqual([3, 3, true]);
  expect(o.analyzeSubspaces(result.subspaces).gap).toBe(0);
});

test('a search that met the linear program is not carried further when it is resumed', async () => {
  const options = {
    dimension: 2,
    size: 10,
    field: 'real',
    constraint: new o.Tight(),
    maxGenerations: 10,
  };
  let resume;
  const onCheckpoint = (checkpoint) => (resume = checkpoint);
  const first = await o.findPacking({ ...options, seed: 1, constructions: false, onCheckpoint });
  expect([first.stopReason, first.boundName]).toEqual(['target', 'delsarte']);
  expect(viaJson(await o.findPacking({ ...options, resume }))).toEqual(viaJson(first));
});
