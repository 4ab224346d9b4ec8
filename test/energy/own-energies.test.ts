import * as o from 'orthoframe';
import { expect, test } from 'vitest';
import { expectNear, overlapsOf, random } from '../support/frames.js';

const pairWeights = (i, j) => (i + 2 * j) % 3;
const weights = [0, 1, 2, 3, 4].flatMap((i) =>
  [0, 1, 2, 3, 4].slice(i + 1).map((j) => pairWeights(i, j)),
);
const weighted = (term) => (frame) =>
  overlapsOf(frame).reduce((total, x, k) => total + weights[k] * term(x), 0);
const onFirst = new o.VectorEnergy({ value: (v, i) => i * (v[0] ** 2 + v[1] ** 2) });
const onFirstOf = (frame) =>
  frame.toVectors().reduce((total, [{ re, im }], i) => total + i * (re * re + im * im), 0);

test.each([
  [new o.RieszEnergy({ s: 2, pairWeights }), weighted((x) => 0.25 / (1 - x * x))],
  [new o.PFrameEnergy({ p: 3, pairWeights }), weighted((x) => x ** 6)],
  [
    new o.CoherenceEnergy({ pairWeights }),
    (frame) => Math.max(...overlapsOf(frame).map((x, k) => x * weights[k])),
  ],
  [
    new o.IndexedPairEnergy({ weight: (x, i, j) => pairWeights(i, j) * Math.sinh(x) }),
    weighted(Math.sinh),
  ],
  [onFirst, onFirstOf],
  [
    new o.SumEnergy([
      { energy: onFirst, factor: -2 },
      { energy: new o.PFrameEnergy({ p: 1, pairWeights }) },
    ]),
    (frame) => weighted((x) => x * x)(frame) - 2 * onFirstOf(frame),
  ],
])('an energy has its definition, and the gradient of it', (energy, definition) => {
  const frame = random(3, 5);
  expectNear(energy.evaluate(frame), definition(frame), 1e-12);
  expect(o.checkGradient(energy, frame).ok).toBe(true);
});

test('vector i of the result is the i that the energy saw', () => {
  const wanted = random(3, 5, 7);
  const energy = new o.SumEnergy([
    { energy: new o.IndexedPairEnergy({ weight: (x, i, j) => (x - wanted.overlap(i, j)) ** 2 }) },
    { energy: new o.VectorEnergy({ value: (v, i) => (i === 3 ? 1 - v[4] ** 2 : 0) }) },
  ]);
  const { frame } = new o.GeneticAlgorithm({
    dimension: 3,
    size: 5,
    seed: 1,
    energy,
    maxGenerations: 10,
  }).run();
  expectNear(
    [...overlapsOf(frame), Math.abs(frame.vector(3)[2].re)],
    [...overlapsOf(wanted), 1],
    1e-5,
  );
});

test('a plain weight gets one argument', () => {
  expectNear(
    new o.PairEnergy({ weight: (x, p = 8) => x ** p }).evaluate(random(3, 5)),
    new o.PFrameEnergy({ p: 4 }).evaluate(random(3, 5)),
    1e-14,
  );
});

test('a cost of each vector has an imaginary gradient at a real frame, alone and in a sum', () => {
  const energy = new o.VectorEnergy({ value: (v) => v[1] + v[0] * v[3] });
  for (const one of [energy, new o.SumEnergy([{ energy }, { energy: new o.RieszEnergy() }])]) {
    const frame = random(2, 3, 1, 'real');
    expect(o.checkGradient(one, frame).ok).toBe(true);
    expect(Math.abs(one.gradient(frame)[1])).toBeGreaterThan(0.5);
  }
});
