import * as o from 'orthoframe';
import { expect, test } from 'vitest';
import { freeDomain } from '../../src/constraints/domain.js';
import { Characters, orderOf, powerOf } from '../../src/constraints/orbits/characters.js';
import { randomGenerators } from '../../src/constraints/orbits/groups.js';
import { generatorsOf } from '../../src/constraints/orbits/monomial.js';
import { Action } from '../../src/constraints/orbits/orbits.js';
import { applySymmetry } from '../../src/constraints/orbits/symmetry.js';
import { dataOf } from '../../src/core/frame.js';
import { runSteps } from '../../src/core/steps.js';
import { LINES } from '../../src/geometry/lines.js';
import { POINTS } from '../../src/geometry/points.js';

const KINDS = [
  ['complex lines', 'complex', LINES],
  ['real lines', 'real', LINES],
  ['points', 'real', POINTS],
];

test.each(KINDS)('every map that is drawn for %s keeps their closeness', (_, field, geometry) => {
  const random = o.createRandom(3);
  let worst = 0;
  for (let draw = 0; draw < 1500; draw++) {
    const [dimension, size] = [2 + (draw % 15), 3 + random.integer(150)];
    const pair = dataOf(o.Frame.random({ dimension, size: 2, field, seed: draw }));
    const [a, b] = [[...pair.subarray(0, 2 * dimension)], [...pair.subarray(2 * dimension)]];
    for (const map of randomGenerators(freeDomain({ dimension, size, field }, geometry), random)) {
      const [x, y] = [a, b].map((vector) => applySymmetry(map, vector));
      const strayed = field === 'real' ? Math.hypot(...x.filter((_, k) => k % 2)) : 0;
      const moved = Math.abs(geometry.closeness(x, y) - geometry.closeness(a, b));
      worst = Math.max(worst, strayed, moved, Math.abs(Math.hypot(...x) - 1));
    }
  }
  expect(worst).toBeLessThan(1e-13);
});

/** The lines in the orbit of a random one. */
function orderOnLines(group, dimension, field) {
  const domain = freeDomain({ dimension, size: 1000, field }, LINES);
  const action = new Action(generatorsOf(group, field), domain, o.createRandom(1));
  return runSteps(action.genericOrbit(1000)).keys.length;
}

test('known groups have their orders', () => {
  const shuffle = (characters, map) => ({ permutation: characters.all.map(map) });
  const [seventeen, bits] = [new Characters(17, 1), new Characters(2, 3)];
  // 3 generates the units modulo 17, and its eighth power is −1.
  const frobenius = {
    characters: seventeen,
    shuffles: [shuffle(seventeen, (k) => (3 * k) % 17)],
    blocks: [{ members: [1, 3, 9, 10, 13, 5, 15, 11], planar: true, twist: 0 }],
  };
  expect(orderOnLines(frobenius, 16, 'real')).toBe(17 * 16);
  const pauli = {
    characters: bits,
    shuffles: [1, 2, 4].map((bit) => shuffle(bits, (k) => k ^ bit)),
    blocks: [{ members: bits.all, planar: false, twist: 0 }],
  };
  expect(orderOnLines(pauli, 8, 'real')).toBe(4 ** 3);
});

test('the automorphisms of (ℤ₂)³ are the 168 of GL(3, 2), with their orders', () => {
  const [characters, random] = [new Characters(2, 3), o.createRandom(1)];
  const drawn = Array.from({ length: 2500 }, () => characters.automorphism(random));
  const all = [...new Map(drawn.map((one) => [one.join(), one])).values()];
  const counts = [1, 2, 3, 4, 7].map((order) => all.filter((one) => orderOf(one) === order).length);
  expect([all.length, counts]).toEqual([168, [1, 21, 56, 42, 48]]);
  for (const one of all) expect(powerOf(one, orderOf(one))).toEqual(characters.all);
});
