import * as o from 'orthoframe';
import { FormulaEnergy } from 'orthoframe/formula';
import { afterAll, expect, test } from 'vitest';
import { createWorkerPool } from '../../dist/parallel/index.js';
import { bits, failure, random, viaJson } from '../support/frames.js';

const executor = createWorkerPool({ workers: 2 });
afterAll(() => executor.close());

const pairWeights = (i, j) => 1 + ((i + j) % 3);
const energy = new FormulaEnergy((F) => F.gram().abs2().pow(3).sum());

test.each([
  [1, 3, {}],
  [4, 3, {}],
  [8, 10, {}],
  [2, 100, {}],
  [24, 30, {}],
  [60, 100, { field: 'real' }],
  [3, 11, { criterion: 'meshNorm' }],
  [4, 11, { criterion: 'coherence' }],
  [4, 16, { criterion: 'coherence' }],
  [20, 26, { criterion: 'coherence' }],
  [3, 13, { geometry: 'points' }],
  [3, 8, { pairWeights }],
  [3, 8, { fixed: random(3, 2) }],
  [4, 9, { constraint: new o.ProductStates({ dimensions: [2, 2] }) }],
  [16, 20, { constraint: new o.DiscretePhases({ count: 4 }) }],
  [3, 7, { energy }],
  [3, 7, { energy, criterion: 'shares' }],
])(
  'with no budget, both functions give the same %i×%i states',
  async (dimension, classes, more) => {
    const options = { dimension, classes, seed: 3, ...more };
    const { frame } = await o.findReferenceStates({ ...options, onProgress: () => {} });
    expect(bits(frame)).toEqual(bits(o.referenceStates(options)));
  },
);

test.each([
  [4, 30],
  [40, 45],
])('so they do at %i×%i on workers, and across an abort', async (dimension, classes) => {
  const options = { dimension, classes, seed: 0 };
  const states = bits(o.referenceStates({ dimension, classes }));
  expect(bits((await o.findReferenceStates({ ...options, executor })).frame)).toEqual(states);

  const saved = [];
  const stopped = await o.findReferenceStates({
    ...options,
    onProgress: () => true,
    onCheckpoint: (checkpoint) => saved.push(viaJson(checkpoint)),
  });
  expect(stopped.stopReason).toBe('callback');
  const resumed = await o.findReferenceStates({ dimension, classes, resume: saved.at(-1) });
  expect(bits(resumed.frame)).toEqual(states);
});

test('a search that had room for no child has them once it is given a budget', async () => {
  const saved = [];
  const options = { dimension: 40, classes: 45, onCheckpoint: (one) => saved.push(viaJson(one)) };
  await o.findReferenceStates({ ...options, seed: 1 });
  const resume = saved.at(-1);
  await o.findReferenceStates({ ...options, resume, maxGenerations: 2 });
  expect([resume, saved.at(-1)].map(({ search }) => search.parameters.mutationCount)).toEqual([
    0, 1,
  ]);
  await expect(
    o.findReferenceStates({ ...options, resume: { ...resume, countedGenerations: 'two' } }),
  ).rejects.toThrow(failure('MALFORMED_INPUT', /countedGenerations/));
});

test('qubits stand for the dimension', async () => {
  const states = bits(o.referenceStates({ dimension: 4, classes: 6 }));
  expect(bits(o.referenceStates({ qubits: 2, classes: 6 }))).toEqual(states);
  expect(bits(o.referenceStates({ qubits: 2, dimension: 4, classes: 6 }))).toEqual(states);
  expect(bits((await o.findReferenceStates({ qubits: 2, classes: 6, seed: 0 })).frame)).toEqual(
    states,
  );
  expect(() => o.referenceStates({ qubits: 2, dimension: 2, classes: 6 })).toThrow(
    failure('INVALID_ARGUMENT', /2 qubits have the dimension 4, but dimension is 2/),
  );
  for (const qubits of [0, 1.5, 32, '2']) {
    expect(() => o.referenceStates({ qubits, classes: 6 })).toThrow(
      failure('INVALID_ARGUMENT', /^qubits must be/),
    );
  }
});

test.each([
  [2, 3],
  [2, 4],
  [2, 6],
  [3, 9],
])(
  '%i×%i states meet their bound to more digits than their energy can tell',
  (dimension, classes) => {
    for (let seed = 0; seed < 6; seed++) {
      const found = o.coherence(o.referenceStates({ dimension, classes, seed }));
      expect(found - o.coherenceBound(dimension, classes).value).toBeLessThan(1e-10);
    }
  },
);

test.each([
  [2048, { constraint: new o.ProductStates({ dimensions: Array(11).fill(2) }) }],
  [2048, { constraint: new o.ConstantModulus() }],
  [4096, { constraint: new o.NonNegative(), criterion: 'coherence' }],
])('three restricted states in dimension %i are orthogonal', async (dimension, more) => {
  const options = { dimension, classes: 3, ...more };
  expect(o.coherence(o.referenceStates(options))).toBeLessThan(1e-12);
  const { coherence } = await o.findReferenceStates({ ...options, seed: 1, maxGenerations: 0 });
  expect(coherence).toBeLessThan(1e-12);
});

test('few weighted points fit into a large dimension', () => {
  const options = { dimension: 4096, classes: 4, geometry: 'points', pairWeights };
  expect(o.analyzeSphericalCode(o.referenceStates(options)).maxCosine).toBeLessThan(1);
});
