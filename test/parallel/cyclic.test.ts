// Descents among cyclic orbits, on workers.
import { afterAll, expect, test } from 'vitest';
import { plannedPart } from '../../dist/evolution/parts.js';
import * as o from '../../dist/index.js';
import { createWorkerPool } from '../../dist/parallel/index.js';
import { bits } from '../support/frames.js';

const [pool, lone] = [2, 1].map((workers) => createWorkerPool({ workers }));
afterAll(() => Promise.all([pool.close(), lone.close()]));

test('a crew, or a worker of its own, gives the bits of one thread', async () => {
  // The order suits far more work than the descent gets, so that its evaluations are cut into chunks.
  const move = {
    mutation: plannedPart({ type: 'CyclicMutation', options: { work: 1e11 } }),
    localOptimizer: plannedPart({ type: 'OrbitOptimizer', options: { work: 6e8, powerFactor: 1 } }),
    opening: 1,
  };
  const options = {
    dimension: 21,
    size: 1500,
    field: 'real',
    seed: 1,
    energy: new o.CoherenceEnergy(),
    populationSize: 1,
    parentCount: 1,
    mutation: [move],
    maxGenerations: 1,
  };
  const results = [];
  for (const executor of [undefined, pool, lone]) {
    results.push(await new o.GeneticAlgorithm(options).runAsync({ executor }));
  }
  for (const { source, warnings, frame } of results) {
    expect([source, warnings]).toEqual(['CyclicMutation', []]);
    expect(bits(frame)).toEqual(bits(results[0].frame));
  }
});
