import fc from 'fast-check';
import * as o from 'orthoframe';
import { describe, expect, test } from 'vitest';
import {
  disguise,
  expectNear,
  failure,
  frames,
  overlapsOf,
  pairSum,
  random,
} from '../support/frames.js';

const riesz = (s) => (x) => (2 * Math.sqrt(1 - x * x)) ** -s;
const CASES = [
  ...[1, 2, 2.7, 8, 31].map((s) => [
    `Riesz ${s}`,
    new o.RieszEnergy({ s }),
    (f) => pairSum(f, riesz(s)),
  ]),
  ...[0.75, 1, 1.5, 3, 20.2].map((p) => [
    `p-frame ${p}`,
    new o.PFrameEnergy({ p }),
    (f) => pairSum(f, (x) => x ** (2 * p)),
  ]),
  [
    'smooth coherence',
    new o.SmoothCoherenceEnergy({ p: 9.5 }),
    (f) => pairSum(f, (x) => x ** 19) ** (1 / 19),
  ],
  ['coherence', new o.CoherenceEnergy(), (f) => Math.max(...overlapsOf(f))],
  [
    'a pair energy',
    new o.PairEnergy({ weight: Math.cosh, derivative: Math.sinh }),
    (f) => pairSum(f, Math.cosh),
  ],
  [
    'a pair energy with no derivative',
    new o.PairEnergy({ weight: (x) => x ** 3 }),
    (f) => pairSum(f, (x) => x ** 3),
  ],
];

describe.each(CASES)('%s', (_, energy, definition) => {
  test('equals its definition, in any basis, phase and order', () => {
    for (const frame of [random(3, 7), random(5, 2), random(4, 101), random(4, 9, 2, 'real')]) {
      expectNear(
        [energy.evaluate(frame), energy.evaluate(disguise(frame))].map(
          (e) => e / definition(frame),
        ),
        [1, 1],
        1e-11,
      );
    }
  });

  test('has the slope of its definition', () => {
    for (const frame of [random(3, 7), random(4, 101)]) {
      const direction = random(frame.dimension, frame.size, 9).toInterleaved();
      const at = (t) =>
        definition(
          o.Frame.fromInterleaved(
            frame.dimension,
            frame.toInterleaved().map((x, k) => x + t * direction[k]),
          ),
        );
      const slope = energy.gradient(frame).reduce((sum, g, k) => sum + g * direction[k], 0);
      expectNear(slope / ((at(1e-6) - at(-1e-6)) / 2e-6), 1, 1e-5);
    }
  });

  test('is finite for duplicate and for orthogonal vectors', () => {
    for (const frame of [
      o.Frame.fromVectors([
        [1, 0],
        [1, 0],
        [0, 1],
      ]),
      o.Frame.fromVectors([
        [1, 0],
        [0, 1],
      ]),
      random(2, 1),
    ]) {
      expect([energy.evaluate(frame), ...energy.gradient(frame)].every(Number.isFinite)).toBe(true);
    }
  });
});

test('the default Riesz energy has the known values', () => {
  expect(new o.RieszEnergy().evaluate(o.sicPovm(4))).toBeCloseTo(1.14440918, 8);
  expect(new o.RieszEnergy().evaluate(o.wittingFrame())).toBeCloseTo(11.61621094, 8);
});

test('the Riesz energy keeps rising, and finite, up to a duplicate', () => {
  for (const s of [1, 8, 200, 5000]) {
    const values = [0.5, 0.1, 1e-3, 1e-6, 3e-8, 0].map((t) =>
      new o.RieszEnergy({ s }).evaluate(
        o.Frame.fromVectors([
          [1, 0],
          [1, t],
        ]),
      ),
    );
    expect(values).toEqual([...values].sort((a, b) => a - b));
    expect(values[5]).toBeLessThan(Infinity);
  }
});

test('smooth coherence tends to the coherence without underflow', () => {
  fc.assert(
    fc.property(frames(), (frame) =>
      expectNear(new o.SmoothCoherenceEnergy({ p: 1e9 }).evaluate(frame), o.coherence(frame), 1e-8),
    ),
  );
});

describe('custom energies', () => {
  class Spread extends o.EnergyFunction {
    evaluate = (frame) => o.framePotential(frame, 2) ** 2;
  }

  test('get a numerical gradient', () => {
    const frame = random(2, 5);
    const expected = new o.PFrameEnergy({ p: 2 })
      .gradient(frame)
      .map((g) => 4 * o.framePotential(frame, 2) * g);
    expectNear(new Spread().gradient(frame), expected, 1e-6);
  });

  test('an override of a built-in energy is honoured', () => {
    class Negated extends o.RieszEnergy {
      evaluate(frame) {
        return -1 / super.evaluate(frame);
      }
    }
    expect(o.checkGradient(new Negated(), random(3, 5)).ok).toBe(true);
    expect(new o.LbfgsOptimizer().minimize(random(2, 4), new Negated()).energy).toBeCloseTo(
      -1 / 0.84375,
      9,
    );
  });

  test('the checker finds a wrong derivative', () => {
    const check = (factor) =>
      o.checkGradient(
        new o.PairEnergy({ weight: (x) => x ** 4, derivative: (x) => factor * x ** 3 }),
        random(3, 6),
      );
    expect(check(4).ok).toBe(true);
    expect(check(3)).toMatchObject({ ok: false, relativeError: expect.closeTo(0.25, 6) });
  });

  test.each([
    [new o.PairEnergy({ weight: (x) => Math.log(x - 0.5) }), /NaN from its weight at overlap/],
    [
      new o.PairEnergy({ weight: (x) => x, derivative: () => undefined }),
      /undefined from its derivative/,
    ],
    [{ name: 'mine', evaluate: () => NaN }, /mine returned NaN/],
    [{ evaluate: () => 1, gradient: () => new Float64Array(3) }, /3 numbers.*36/],
    [{ evaluate: () => 1, gradient: () => new Float64Array(36).fill(NaN) }, /NaN at index 0/],
  ])('a faulty one is named (%#)', (energy, message) => {
    expect(() => new o.LbfgsOptimizer().minimize(random(3, 6), energy)).toThrow(
      failure('INVALID_ENERGY', message),
    );
  });
});

test('bad exponents are refused', () => {
  for (const s of [0, -1, NaN, Infinity, '2']) {
    expect(() => new o.RieszEnergy({ s })).toThrow(failure('INVALID_ARGUMENT', /^s must/));
  }
  expect(() => new o.PFrameEnergy({ s: 2 })).toThrow(failure('UNKNOWN_OPTION'));
});
