import * as o from 'orthoframe';
import { describe, expect, test } from 'vitest';
import {
  bits,
  expectNear,
  failure,
  overlapsOf,
  random,
  signedProducts,
  viaJson,
} from '../support/frames.js';

const onePair = (weight) => (i, j) => (i === 0 && j === 1 ? weight : 1);
const tiers = (i, j) => [1, 1.5, 0.7][(i + 2 * j) % 3];
const weighted = (values, size, weights) => {
  const pairs = [...Array(size).keys()].flatMap((i) =>
    [...Array(size).keys()].slice(i + 1).map((j) => [i, j]),
  );
  return Math.max(...values.map((x, k) => weights(...pairs[k]) * x));
};
const objectiveOf = (frame, weights) => weighted(overlapsOf(frame), frame.size, weights);
const budget = { seed: 1, maxGenerations: 2 };

describe('one heavy pair', () => {
  // The best five lines in ℂ³ have an orthogonal pair, so no weight on it costs anything.
  test.each([30, 1e3, 1e6, 1e11, 1e200])('of %s leaves 3×5 at its optimum', async (weight) => {
    const result = await o.findPacking({
      dimension: 3,
      size: 5,
      pairWeights: onePair(weight),
      ...budget,
    });
    expectNear([result.objective, result.coherence], Array(2).fill((Math.sqrt(13) - 1) / 6), 1e-6);
  });

  test('of 1e11 proves nothing at 4×7', async () => {
    const pairWeights = onePair(1e11);
    const { frame, provedOptimal } = await o.findPacking({
      dimension: 4,
      size: 7,
      pairWeights,
      ...budget,
    });
    expect([objectiveOf(frame, pairWeights) < 0.37, provedOptimal]).toEqual([true, false]);
  });

  // With two points at the poles, five on the equator are 72° apart.
  test.each([1e3, 1e11])('of %s puts two points opposite', async (weight) => {
    const result = await o.findSphericalCode({
      dimension: 3,
      size: 7,
      pairWeights: onePair(weight),
      ...budget,
    });
    expectNear(signedProducts(result.frame)[0], -1, 2e-6);
    expect(result.objective).toBeLessThanOrEqual(Math.cos((2 * Math.PI) / 5) + 1e-6);
    expectNear(result.objective, result.maxCosine, 1e-12);
  });
});

test('a descent that is cut short still meets its heavy pair', () => {
  const energy = new o.CoherenceEnergy({ pairWeights: onePair(1e9) });
  const start = random(4, 12);
  for (const maxIterations of [30, 100]) {
    const result = new o.MinimaxOptimizer({ maxIterations }).minimize(start, energy);
    expect(result.energy).toBeLessThan(1);
  }
});

test('more heavy pairs than can be orthogonal set the objective', async () => {
  const pairWeights = (i, j) => (j < 4 ? 1e9 : 1);
  const { objective } = await o.findPacking({
    dimension: 3,
    size: 30,
    pairWeights,
    seed: 1,
    maxGenerations: 1,
  });
  expectNear(objective / 1e9, 1 / 3, 1e-9);
});

test('heavy weights between two groups give each a plane of its own', async () => {
  const pairWeights = (i, j) => (i < 4 === j < 4 ? 1 : 1e8);
  const { frame } = await o.findPacking({ dimension: 4, size: 8, pairWeights, ...budget });
  expectNear(objectiveOf(frame, pairWeights), Math.sqrt(1 / 3), 1e-5);
});

describe('scaling all weights changes nothing but the objective', () => {
  describe.each([
    [o.findPacking, { dimension: 3, size: 7 }],
    [o.findPacking, { dimension: 3, size: 6, fixed: random(3, 2) }],
    [o.findSphericalCode, { dimension: 3, size: 7 }],
    [o.findReferenceStates, { dimension: 3, classes: 5 }],
  ])('in search %#', (search, shape) => {
    test.each([() => 1, tiers, onePair(1e4)])('with weights %#', async (weights) => {
      const run = (scale) =>
        search({
          ...shape,
          seed: 1,
          maxGenerations: 1,
          pairWeights: (i, j) => scale * weights(i, j),
        });
      const plain = await run(1);
      for (const scale of [1e-9, 3e200]) {
        const { frame, objective, provedOptimal, stopReason } = await run(scale);
        expect([provedOptimal, stopReason]).toEqual([plain.provedOptimal, plain.stopReason]);
        expectNear(objective / scale, plain.objective, 1e-11);
        expect(bits(frame)).toEqual(bits(plain.frame));
      }
    });
  });

  test.each([o.PFrameEnergy, o.SmoothCoherenceEnergy])('in a descent on energy %#', (Energy) => {
    const [plain, scaled] = [1, 1e-200].map((scale) =>
      new o.LbfgsOptimizer().minimize(
        random(2, 4),
        new Energy({ p: 2, pairWeights: (i, j) => scale * tiers(i, j) }),
      ),
    );
    expectNear(scaled.energy / 1e-200, plain.energy, 1e-9);
  });
});

test('weights at the ends of the doubles prove nothing false', async () => {
  const options = { dimension: 3, size: 7, ...budget };
  const { maxCosine, provedOptimal } = await o.findSphericalCode({
    ...options,
    pairWeights: () => 1.7e308,
  });
  expect([maxCosine < 0.2102, provedOptimal]).toEqual([true, false]);
  await expect(o.findPacking({ ...options, pairWeights: () => 5e-324 })).rejects.toThrow(
    failure('INVALID_ARGUMENT', /Scale them/),
  );
});

test('weights of 1 leave the objective of points their largest cosine', async () => {
  const result = await o.findSphericalCode({
    dimension: 3,
    size: 7,
    pairWeights: () => 1,
    ...budget,
  });
  expectNear([result.objective, result.maxCosine], [0.2101383127, 0.2101383127], 1e-9);
});

test('the objective of weighted points is as documented', async () => {
  const pairWeights = (i, j) => 4 * tiers(i, j);
  const { frame, objective } = await o.findSphericalCode({
    dimension: 3,
    size: 7,
    pairWeights,
    ...budget,
  });
  const level = weighted(
    signedProducts(frame).map((c) => Math.cos(Math.acos(c) / 2)),
    7,
    pairWeights,
  );
  const median = 4;
  expectNear(objective, median * Math.cos(2 * Math.acos(level / median)), 1e-12);
});

test('a weight on two fixed vectors has no say in a proof', async () => {
  const fixed = o.mutuallyUnbiasedBases(2, 1);
  const result = await o.findPacking({
    dimension: 2,
    size: 6,
    fixed,
    pairWeights: onePair(0),
    ...budget,
  });
  expect(result.provedOptimal).toBe(true);
});

describe('reference states', () => {
  test.each([0.1, 10, 1e6])('with one weight of %s are spread at 16×24', (weight) => {
    const pairWeights = onePair(weight);
    const frame = o.referenceStates({ dimension: 16, classes: 24, pairWeights });
    expect(objectiveOf(frame, pairWeights)).toBeLessThan(0.152);
  });

  test.each(['shares', 'meshNorm'])('by %s come near the weighted packing', async (criterion) => {
    const pairWeights = (i, j) => (i + 1) * tiers(i, j);
    const { objective } = await o.findPacking({ dimension: 3, size: 8, pairWeights, ...budget });
    const options = { dimension: 3, classes: 8, pairWeights, criterion };
    for (const frame of [
      o.referenceStates(options),
      (await o.findReferenceStates({ ...options, ...budget })).frame,
    ]) {
      expect(objectiveOf(frame, pairWeights)).toBeLessThan(1.05 * objective);
    }
  });

  test.each([
    { pairWeights: tiers },
    { pairWeights: tiers, criterion: 'coherence' },
    {
      fixed: o.Frame.fromVectors([
        [1, 0],
        [1, 0.1],
      ]),
    },
    { criterion: 'meshNorm', dimension: 3, classes: 14 },
  ])('resumed without options %# give the same result', async (options) => {
    const { dimension = 2, classes = 7 } = options;
    let resume;
    const onCheckpoint = (checkpoint) => (resume = viaJson(checkpoint));
    const first = await o.findReferenceStates({
      dimension,
      classes,
      ...options,
      ...budget,
      onCheckpoint,
    });
    const again = await o.findReferenceStates({ dimension, classes, resume, maxGenerations: 2 });
    expect(viaJson(again)).toEqual(viaJson(first));
  });
});

test.each([
  [{}, { criterion: 'coherence' }, /criterion "shares", but "coherence"/],
  [{ criterion: 'coherence' }, { criterion: 'shares' }, /criterion "coherence", but "shares"/],
  [{}, { pairWeights: tiers }, /no pairWeights/],
])('reference states saved with %j name another option', async (first, second, message) => {
  const options = { dimension: 2, classes: 5, maxGenerations: 0 };
  let resume;
  await o.findReferenceStates({ ...options, ...first, onCheckpoint: (saved) => (resume = saved) });
  await expect(o.findReferenceStates({ ...options, ...second, resume })).rejects.toThrow(
    failure('CHECKPOINT_MISMATCH', message),
  );
});

describe('with fixed vectors, history is the objective', () => {
  const fixed = o.Frame.fromVectors([
    [1, 0, 0],
    [1, 0.1, 0],
  ]);
  const options = { dimension: 3, size: 6, fixed, seed: 1, maxGenerations: 3 };
  const searches = {
    findPacking: () => o.findPacking(options),
    findSphericalCode: () => o.findSphericalCode(options),
    GeneticAlgorithm: () => new o.GeneticAlgorithm(options).run(),
    CmaEs: () => new o.CmaEs(options).run(),
  };

  test.each(Object.keys(searches))('in %s', async (name) => {
    const { history, objective } = await searches[name]();
    expectNear(history.at(-1), objective, 1e-5);
  });
});
