import * as o from 'orthoframe';
import { FormulaEnergy } from 'orthoframe/formula';
import { describe, expect, test } from 'vitest';
import { phaseCodes } from '../../src/constructions/phase-codes.js';
import { runSteps } from '../../src/core/steps.js';
import { groupCode } from '../../src/local/discrete/group-code.js';
import { FORMULAS } from '../support/formulas.js';
import { bits, expectNear, failure, largestMeasure, random, viaJson } from '../support/frames.js';

const phases = (count) => new o.DiscretePhases({ count });
const range = (count) => [...Array(count).keys()];

function expectRoots(frame, count, first = 0) {
  const errors = frame
    .toVectors()
    .slice(first)
    .flat()
    .flatMap(({ re, im }) => {
      const steps = (count * Math.atan2(im, re)) / (2 * Math.PI);
      return [steps - Math.round(steps), Math.hypot(re, im) - frame.dimension ** -0.5];
    });
  expect(Math.max(...errors.map(Math.abs))).toBeLessThan(1e-10);
}

/** Every choice of so many words, the same one twice included. */
function* allCodes(dimension, size, count, from = 0, chosen = []) {
  if (chosen.length === size) return yield o.Frame.fromVectors(chosen);
  for (let word = from; word < count ** dimension; word++) {
    const turns = range(dimension).map(
      (k) => (2 * Math.PI * Math.floor(word / count ** k)) / count,
    );
    yield* allCodes(dimension, size, count, word, [
      ...chosen,
      turns.map((t) => [Math.cos(t), Math.sin(t)]),
    ]);
  }
}

const search = { seed: 1, maxGenerations: 3, constructions: false };

describe('by search alone', () => {
  // The largest binary codes of a length and distance (Brouwer's table).
  test.each([
    [7, 16, 3],
    [8, 20, 3],
    [12, 24, 6],
    [12, 4, 8],
    [16, 32, 8],
    [20, 64, 8],
  ])('%i bits for %i words keep a distance of %i', async (dimension, size, distance) => {
    const { frame, maxCosine } = await o.findSphericalCode({
      dimension,
      size,
      constraint: phases(2),
      ...search,
    });
    expectRoots(frame, 2);
    expectNear(maxCosine, largestMeasure(frame, true), 1e-14);
    expect(maxCosine).toBeLessThan(1 - (2 * distance) / dimension + 1e-12);
  });

  test.each([
    [2, 6, 16, 1 / 3],
    [4, 4, 16, 1 / 2],
    [7, 3, 7, Math.SQRT2 / 3],
    [3, 6, 6, 0],
  ])('%i roots at %i×%i reach a known frame', async (count, dimension, size, known) => {
    const { frame, coherence } = await o.findPacking({
      dimension,
      size,
      constraint: phases(count),
      ...search,
    });
    expectRoots(frame, count);
    expectNear([coherence, largestMeasure(frame)], [known, known], 1e-12);
  });

  test('many roots come near what free phases reach', async () => {
    const options = { dimension: 4, size: 10, ...search, maxGenerations: 2 };
    const free = await o.findPacking({ ...options, constraint: new o.ConstantModulus() });
    const { frame, coherence } = await o.findPacking({ ...options, constraint: phases(1024) });
    expectRoots(frame, 1024);
    expect(coherence).toBeLessThan(free.coherence + 0.005);
  });

  test.each([
    ['the coherence', new o.CoherenceEnergy()],
    ['a Riesz energy', new o.RieszEnergy()],
    ['a pair energy that is not repulsive', new o.PairEnergy({ weight: (x) => (x - 0.6) ** 2 })],
    ['a formula with corners', new FormulaEnergy(FORMULAS.isometry)],
    [
      'a formula that prefers some phases',
      new FormulaEnergy((F) => F.gram().abs2().sum().add(F.real().sum())),
    ],
  ])('%s is as low as of all codes', async (_, energy) => {
    const lowest = Math.min(...[...allCodes(3, 3, 3)].map((frame) => energy.evaluate(frame)));
    const result = await o.findMinimum({
      dimension: 3,
      size: 3,
      energy,
      constraint: phases(3),
      ...search,
    });
    expectRoots(result.frame, 3);
    expectNear(result.energy, lowest, 1e-12);
  });

  test('a dense group code in systematic form has no two lines close together', () => {
    for (let seed = 0; seed < 4; seed++) {
      const frame = runSteps(
        groupCode({ dimension: 7, size: 1500 }, 4, false, o.createRandom(seed)),
      );
      expect(o.coherence(frame)).toBeLessThan(0.9);
    }
  });

  test('a group code with no local search already beats random words', () => {
    const frame = runSteps(groupCode({ dimension: 40, size: 700 }, 2, true, o.createRandom(1)));
    expectRoots(frame, 2);
    expect([frame.size, largestMeasure(frame, true) < 0.41]).toEqual([700, true]);
  });
});

describe('exact codes', () => {
  test.each([2, 3, 4, 5, 6, 7, 8, 13, 15])(
    'of %i roots have those entries, and keep their bounds',
    (count) => {
      let checked = 0;
      for (let dimension = 2; dimension <= 29; dimension++) {
        for (const signed of count === 2 ? [false, true] : [false]) {
          for (const code of phaseCodes(
            { dimension, size: 70, field: count === 2 ? 'real' : 'complex' },
            count,
            signed,
          )) {
            const size = Math.min(code.size, 70);
            const frame = runSteps(code.build(size)).select(range(size));
            expectRoots(frame, count);
            expect([
              frame.dimension,
              largestMeasure(frame, signed) < code.coherence + 1e-12,
            ]).toEqual([dimension, true]);
            checked++;
          }
        }
      }
      expect(checked).toBeGreaterThan(2);
    },
  );

  test.each([
    ['findPacking', 4, 8, 64, 8 ** -0.5, 'mub'],
    ['findPacking', 2, 36, 36, 0, 'hadamard'],
    ['findPacking', 4, 14, 14, 0, 'hadamard'],
    ['findSphericalCode', 2, 16, 256, 1 / 4, 'kerdock'],
    ['findSphericalCode', 2, 44, 88, 0, 'hadamard'],
    ['findSphericalCode', 2, 43, 44, -1 / 43, 'punctured-hadamard'],
    ['findSphericalCode', 2, 15, 256, 1 / 3, 'punctured-kerdock'],
  ])('start %s with %i roots at %i×%i', async (name, count, dimension, size, known, family) => {
    const result = await o[name]({
      dimension,
      size,
      constraint: phases(count),
      seed: 1,
      maxGenerations: 0,
    });
    expectNear(result.objective, known, 1e-12);
    expect(result.construction).toMatch(new RegExp(`^${family} `));
  });
});

test('fixed vectors need not be roots, and a weight keeps its pair apart', async () => {
  const fixed = o.mutuallyUnbiasedBases(4, 1);
  const beside = await o.findPacking({
    dimension: 4,
    size: 12,
    fixed,
    constraint: phases(4),
    ...search,
  });
  expectRoots(beside.frame, 4, 4);
  expect(bits(beside.frame.select(range(4)))).toEqual(bits(fixed));
  expectNear(beside.coherence, 0.5, 1e-12);
  const pairWeights = (i, j) => (j === i + 1 ? 1e-7 : 1e-9);
  const { frame } = await o.findPacking({
    dimension: 8,
    size: 20,
    pairWeights,
    constraint: phases(2),
    ...search,
  });
  expect(Math.max(...range(19).map((i) => frame.overlap(i, i + 1)))).toBeLessThan(1e-12);
  expect(o.coherence(frame)).toBeLessThan(0.51);
});

test('every optimiser and search stays among the roots', async () => {
  const constraint = phases(4);
  const [shape, energy] = [{ dimension: 4, size: 9, constraint }, new o.RieszEnergy()];
  const optimizers = [
    o.LbfgsOptimizer,
    o.ConjugateGradientOptimizer,
    o.NelderMeadOptimizer,
    o.MinimaxOptimizer,
  ];
  const frames = [
    ...optimizers.map((Kind) => new Kind().minimize(random(4, 9), energy, { constraint }).frame),
    new o.GeneticAlgorithm({ ...shape, seed: 1, maxGenerations: 1 }).run().frame,
    o.referenceStates({ dimension: 4, classes: 9, constraint }),
    (
      await o.findReferenceStates({
        dimension: 4,
        classes: 9,
        constraint,
        seed: 1,
        maxGenerations: 1,
      })
    ).frame,
  ];
  for (const frame of frames) {
    expectRoots(frame, 4);
    expectNear(o.coherence(frame), 0.5, 1e-12);
  }
});

test('a start among the roots is kept, also with a phase on each vector', async () => {
  const options = { dimension: 5, size: 12, constraint: phases(8), ...search, maxGenerations: 1 };
  const { frame, coherence } = await o.findPacking(options);
  const again = (initialFrame) => o.findPacking({ ...options, maxGenerations: 0, initialFrame });
  expect(bits((await again(frame)).frame)).toEqual(bits(frame));
  const turned = frame
    .toVectors()
    .map((vector, i) =>
      vector.map(({ re, im }) => [
        re * Math.cos(i) - im * Math.sin(i),
        re * Math.sin(i) + im * Math.cos(i),
      ]),
    );
  expectNear((await again(o.Frame.fromVectors(turned))).coherence, coherence, 1e-12);
});

test('a checkpoint restores the constraint, and goes on with the same bits', async () => {
  const options = { dimension: 7, size: 12, ...search };
  let resume;
  const onCheckpoint = (saved) => (resume = viaJson(saved));
  await o.findPacking({ ...options, constraint: phases(2), maxGenerations: 1, onCheckpoint });
  const whole = await o.findPacking({ ...options, constraint: phases(2) });
  expect(viaJson(await o.findPacking({ ...options, resume }))).toEqual(viaJson(whole));
});

test.each([
  [() => phases(1), /count must be an integer from 2/],
  [() => phases(2.5), /count/],
  [() => new o.CmaEs({ dimension: 3, size: 4, constraint: phases(4) }).run(), /as CMA-ES needs/],
  [
    () => o.findPacking({ dimension: 3, size: 4, field: 'real', constraint: phases(4) }),
    /count 4 is complex/,
  ],
  [() => o.findSphericalCode({ dimension: 3, size: 4, constraint: phases(3) }), /use count 2/],
  [
    () => o.findPacking({ dimension: 3, size: 4, fixed: random(3, 1), constraint: phases(2) }),
    /complex fixed/,
  ],
])('what cannot be is refused', (call, message) =>
  expect((async () => call())()).rejects.toEqual(failure('INVALID_ARGUMENT', message)),
);
