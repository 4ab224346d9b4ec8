import fc from 'fast-check';
import { expect, test } from 'vitest';
import * as own from '../../src/core/elementary.js';

const between = (min, max) =>
  fc.oneof(
    fc.double({ min, max, noNaN: true }),
    fc.nat().map((k) => min + ((max - min) * k) / 2 ** 31),
  );
const positive = fc.oneof(between(Number.MIN_VALUE, Number.MAX_VALUE / 2 ** 32), between(0.1, 4));
const finite = fc.oneof(between(-1e290, 1e290), between(-2, 2));

function unitsApart(actual, expected) {
  if (Object.is(actual, expected)) return 0;
  return Math.abs(actual - expected) / Math.max(Math.abs(expected) * Number.EPSILON, 5e-324);
}

test.each([
  ['exp', [between(-760, 720)], 2],
  ['log', [positive], 2],
  ['log2', [positive], 2],
  ['atan2', [finite, finite], 3],
  ['asin', [between(-1, 1)], 3],
  ['acos', [between(-1, 1)], 3],
  ['hypot', [finite, finite], 3],
])('%s is within a few units in the last place of the engine’s', (name, inputs, most) => {
  fc.assert(
    fc.property(...inputs, (...x) => unitsApart(own[name](...x), Math[name](...x)) <= most),
    { numRuns: 5000 },
  );
});

test.each(['sin', 'cos'])('%s is that of an angle within rounding of its own', (name) => {
  fc.assert(
    fc.property(fc.oneof(between(-7, 7), between(-1e6, 1e6), finite), (x) => {
      const [actual, expected] = [own[name](x), Math[name](x)];
      const turned = Math.abs(x) * (Math.abs(x) > 1e6 ? Number.EPSILON : 1e-25);
      expect(Math.abs(actual)).toBeLessThanOrEqual(1);
      return Math.abs(actual - expected) <= 2 * Number.EPSILON * Math.abs(expected) + turned;
    }),
    { numRuns: 5000 },
  );
});

test('a power is as near as the rounding of its arguments allows', () => {
  const exponents = fc.oneof(between(-4, 4), fc.integer({ min: -80, max: 80 }), between(-1e6, 1e6));
  fc.assert(
    fc.property(fc.oneof(positive, between(0.999, 1.001)), exponents, (x, y) => {
      const most = 2 + Math.min(64, Math.abs(y)) + 2 * Math.abs(y * Math.log(x));
      return unitsApart(own.pow(x, y), x ** y) <= most;
    }),
    { numRuns: 5000 },
  );
});

test('what can be exact is', () => {
  for (let k = -1074, power = Number.MIN_VALUE; k <= 1023; k++, power *= 2) {
    expect([own.pow(2, k), own.log2(power)]).toEqual([power, k]);
  }
  expect([own.pow(3, 33), own.pow(-7, 3), own.pow(16, -0.25)]).toEqual([
    5559060566555523, -343, 0.5,
  ]);
  expect([own.exp(0), own.log(1), own.sin(0), own.cos(0), own.acos(1)]).toEqual([1, 0, 0, 1, 0]);
  expect([own.acos(-1), own.asin(1), own.atan2(1, 1)]).toEqual([Math.PI, Math.PI / 2, Math.PI / 4]);
  expect([own.acuteSin(Math.PI / 2), own.hypot(3, 4)]).toEqual([expect.closeTo(1, 15), 5]);
});

test('zeros, infinities and NaN give what the language says', () => {
  const edges = [0, Infinity, -Infinity, NaN];
  for (const name of ['exp', 'log', 'log2', 'sin', 'cos', 'asin', 'acos']) {
    for (const x of edges) expect(own[name](x), `${name}(${x})`).toBe(Math[name](x));
  }
  expect([own.log(-1), own.acos(2), own.signedPow(-2, 0.5), own.signedPow(-2, -3)]).toEqual([
    NaN,
    NaN,
    NaN,
    -0.125,
  ]);
  for (const x of [...edges, 0.25, 1]) {
    for (const y of [0, 1, -1, 0.5, -0.5, 2000, NaN, Infinity, -Infinity]) {
      // Only the sign of a zero, and the powers of −∞, are left open.
      if (x !== -Infinity) expect(own.pow(x, y), `${x}^${y}`).toBe(x ** y);
    }
  }
  for (const y of [0, -0, 1, -1, NaN]) {
    for (const x of [0, -0, NaN]) expect(own.atan2(y, x), `${y}, ${x}`).toBe(Math.atan2(y, x));
  }
});
