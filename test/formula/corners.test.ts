import * as o from 'orthoframe';
import { FormulaEnergy } from 'orthoframe/formula';
import { expect, test } from 'vitest';
import { expectNear, overlapsOf, random } from '../support/frames.js';

const coherence = (F) => F.gram().pairs().abs().max();
/** The square antiprism (Game of Sloanes). */
const BEST_2_BY_8 = 0.7941044878;
const descend = (formula, start, options = {}, optimizer = new o.LbfgsOptimizer()) =>
  optimizer.minimize(start, new FormulaEnergy(formula), options);

test.each([new o.LbfgsOptimizer(), new o.ConjugateGradientOptimizer()])(
  'a gradient method reaches a corner, and reports its exact value',
  (optimizer) => {
    const { frame, energy, stopReason } = descend(coherence, random(2, 8), {}, optimizer);
    expectNear(energy, BEST_2_BY_8, 1e-9);
    expectNear(energy, Math.max(...overlapsOf(frame)), 1e-15);
    expect(stopReason).toBe('converged');
  },
);

test.each([
  ['a tiny scale', (x) => x.mul(1e-30).max(), (x) => 1e-30 * x],
  ['a vast scale', (x) => x.mul(1e30).max(), (x) => 1e30 * x],
  ['an offset', (x) => x.add(1000).max(), (x) => x + 1000],
  ['a high power', (x) => x.pow(40).max(), (x) => x ** 40],
  ['a logarithm', (x) => x.log().max(), Math.log],
  ['the least of the opposites', (x) => x.neg().add(1).min().log().neg(), (x) => -Math.log(1 - x)],
])('%s of the entries changes nothing', (_, worst, plain) => {
  const { frame, energy } = descend((F) => worst(F.gram().pairs().abs()), random(2, 8));
  expectNear(o.coherence(frame), BEST_2_BY_8, 1e-7);
  expectNear(energy / plain(o.coherence(frame)), 1, 1e-12);
});

test('two corners at eigenvalues that all meet: the condition number of a tight frame', () => {
  const { frame, energy } = descend(
    (F) => {
      const values = F.transpose().gram().eigenvalues();
      return values.max().div(values.min());
    },
    random(5, 8),
  );
  expectNear([energy, o.looseness(frame)], [1, 0], 1e-8);
});

test('a sum of moduli reaches exact zeros', () => {
  // Three lines in a plane: two on one axis, and one on the other.
  const { energy } = descend((F) => F.gram().pairs().abs().sum(), random(2, 3, 1, 'real'), {
    field: 'real',
  });
  expectNear(energy, 1, 1e-8);
});

test('a good start is polished, not left for another minimum', () => {
  const best = new o.MinimaxOptimizer({ firstP: 50 }).minimize(
    random(3, 14),
    new o.CoherenceEnergy(),
  );
  const blurred = o.Frame.fromInterleaved(
    3,
    best.frame.toInterleaved().map((x, k) => x + 1e-5 * Math.sin(k * k)),
  );
  expectNear(descend(coherence, blurred).energy, best.energy, 1e-7);
});

test('in a sum, each formula has its corners rounded', () => {
  const energy = new o.SumEnergy([
    { energy: new FormulaEnergy(coherence), factor: 3 },
    { energy: new FormulaEnergy((F) => F.gram().pairs().abs2().neg().min()), factor: -2 },
    { energy: new o.PFrameEnergy({ p: 1 }) },
  ]);
  // The best packing of 8 is not tight, but that of 6 is.
  const result = new o.LbfgsOptimizer().minimize(random(2, 6), energy);
  expectNear(result.energy, 3 * Math.SQRT1_2 + 1 + 6, 1e-8);
});

test.each([
  [{ dimension: 3, size: 7, constraint: new o.ConstantModulus() }],
  [{ dimension: 2, size: 5, constraint: new o.Tight() }],
  [{ dimension: 4, size: 6, constraint: new o.ProductStates({ dimensions: [2, 2] }) }],
  [{ dimension: 2, size: 5, fixed: o.mutuallyUnbiasedBases(2, 1) }],
  [{ dimension: 3, size: 7, field: 'real' }],
])('the coherence as a formula ends where a packing does', async (shape) => {
  const options = { ...shape, seed: 1, maxGenerations: 1, constructions: false };
  const { energy } = await o.findMinimum({ ...options, energy: new FormulaEnergy(coherence) });
  expectNear(energy, (await o.findPacking(options)).coherence, 1e-7);
});

test('a mask hides the pair of two fixed vectors, and its lack is a warning', async () => {
  const fixed = o.Frame.fromVectors([
    [1, 0],
    [1, 0.1],
  ]);
  const options = { dimension: 2, size: 4, fixed, seed: 1, maxGenerations: 1 };
  const energy = new FormulaEnergy((F) =>
    F.gram()
      .pairs()
      .abs()
      .mul([[0, 1, 1, 1, 1, 1]])
      .max(),
  );
  expectNear(
    (await o.findMinimum({ ...options, energy })).energy,
    (await o.findPacking(options)).objective,
    1e-7,
  );
  const warningsOf = async (one) => (await o.findMinimum({ ...options, energy: one })).warnings;
  expect([await warningsOf(energy), await warningsOf(new FormulaEnergy(coherence))]).toEqual([
    [],
    [expect.stringMatching(/among the fixed/)],
  ]);
});

test.each([
  [
    'two that are the same',
    2,
    5,
    [
      [1, 0],
      [1, 0],
    ],
    (A) => A.max(),
    1,
  ],
  [
    'a free vector that is at its best',
    3,
    3,
    [
      [1, 0, 0],
      [1, 1, 0],
    ],
    (A) => A.sum(),
    0,
  ],
])(
  'the warning about fixed vectors is right for %s',
  async (_, dimension, size, rows, total, count) => {
    const { warnings } = await o.findMinimum({
      dimension,
      size,
      field: 'real',
      fixed: o.Frame.fromVectors(rows),
      energy: new FormulaEnergy((F) => total(F.gram().pairs().abs())),
      seed: 1,
      maxGenerations: 1,
    });
    expect(warnings).toHaveLength(count);
  },
);
