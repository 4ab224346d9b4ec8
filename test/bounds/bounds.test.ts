import fc from 'fast-check';
import * as o from 'orthoframe';
import { expect, test } from 'vitest';
import { failure, frames } from '../support/frames.js';

// The first five are lower bounds listed by the Game of Sloanes (Jasper, King and Mixon).
test.each([
  [4, 16, 'welch-rankin', 0.4472136],
  [6, 8, 'bukh-cox', 0.22400924],
  [6, 37, 'orthoplex', 0.40824829],
  [4, 40, 'levenshtein', 0.57735027],
  [3, 49, 'xia-zhou-giannakis', 0.71428571],
  [2, 12, 'fejes-toth', 0.85065081],
  [5, 5, 'trivial', 0],
])('the strongest bound at %i×%i is %s', (d, n, name, value) => {
  expect(o.coherenceBound(d, n)).toEqual({ name, value: expect.closeTo(value, 7) });
});

test('real bounds are met by the root systems', () => {
  const real = { field: 'real' };
  expect(o.levenshteinBound(8, 120, real)).toBeCloseTo(0.5, 15);
  expect(o.orthoplexBound(3, 7, real)).toBeCloseTo(1 / Math.sqrt(3), 15);
  expect(o.bukhCoxBound(4, 6, real)).toBeCloseTo(1 / 3, 15);
  expect(o.framePotential(o.rootSystemFrame(8), 3)).toBeCloseTo(o.welchBound(8, 120, 3, real), 10);
  expect(o.welchBound(4, 40, 3)).toBeCloseTo(1600 / 20, 12);
});

test('a bound is 0 where it does not apply', () => {
  expect([
    o.welchRankinBound(4, 4),
    o.orthoplexBound(4, 16),
    o.levenshteinBound(4, 16),
    o.bukhCoxBound(3, 2),
  ]).toEqual([0, 0, 0, 0]);
  expect([
    o.fejesTothBound(3, 9),
    o.xiaZhouGiannakisBound(1, 9),
    o.xiaZhouGiannakisBound(7, 9),
  ]).toEqual([0, 0, 0]);
});

test('no frame beats a bound', () => {
  fc.assert(
    fc.property(frames(4, 30), (start) => {
      const { dimension, size, field } = start;
      const { frame, energy } = new o.MinimaxOptimizer({ maxIterations: 500 }).minimize(
        start,
        new o.CoherenceEnergy(),
        { field },
      );
      expect(energy).toBeGreaterThan(o.coherenceBound(dimension, size, { field }).value - 1e-14);
      expect(o.framePotential(frame, 2)).toBeGreaterThan(
        o.welchBound(dimension, size, 2, { field }) - 1e-11,
      );
    }),
  );
});

test('bad arguments are named', () => {
  expect(() => o.welchRankinBound(0, 3)).toThrow(failure('INVALID_ARGUMENT', /dimension/));
  expect(() => o.coherenceBound(2, 3, { field: 'quaternion' })).toThrow(
    failure('INVALID_ARGUMENT', /complex, real/),
  );
});
