import * as o from 'orthoframe';
import { expect, test } from 'vitest';
import { freeDomain, resolveDomain } from '../../src/constraints/domain.js';
import { BIND_TO } from '../../src/core/hidden.js';
import { runSteps } from '../../src/core/steps.js';
import { logPowerSum } from '../../src/energy/power-law.js';
import { LINES } from '../../src/geometry/lines.js';
import { POINTS } from '../../src/geometry/points.js';
import { Subspaces } from '../../src/geometry/subspaces.js';
import { withWorkspace } from '../../src/kernel/workspace.js';
import { PairSource } from '../../src/local/pair-source.js';
import { expectNear, random } from '../support/frames.js';

function expectSame({ workspace, dense }, x, pairs, bind, tolerance, moving = dense.size) {
  const [exact, fast] = [dense, pairs].map((one) => {
    const gradient = workspace.allocate(one.length);
    return [
      runSteps(bind(one).evaluate(x, gradient)),
      one.read(gradient).slice(-2 * one.dimension * moving),
    ];
  });
  expectNear(fast[0], exact[0], tolerance);
  expectNear(
    fast[1],
    exact[1],
    tolerance * exact[1].reduce((most, entry) => Math.max(most, Math.abs(entry)), 0),
  );
}

const withSource = (dimension, size, field, geometry, use) =>
  withWorkspace((workspace) => {
    const source = new PairSource(workspace, freeDomain({ dimension, size, field }, geometry));
    use(source, source.dense.place(random(dimension, size, 1, field).toInterleaved()));
  });

const SPACES = [
  [13, 141, 'complex', LINES],
  [17, 700, 'complex', LINES],
  [15, 193, 'real', LINES],
  [21, 160, 'real', POINTS],
  [10, 150, 'complex', new Subspaces(2)],
];

const pairWeights = (i, j) => 1 + ((3 * i + j) % 7) / 4;

test.each([[2, 175, 'complex', LINES], [3, 161, 'complex', LINES], ...SPACES.slice(1)])(
  'single precision agrees with double at %i×%i, %s',
  (...space) =>
    withSource(...space, (source, x) => {
      const energies = [{}, { pairWeights }].flatMap((options) => [
        new o.PFrameEnergy({ p: 2, ...options }),
        new o.SmoothCoherenceEnergy({ p: 65, ...options }),
        new o.RieszEnergy({ s: 1, ...options }),
      ]);
      for (const energy of energies) {
        const bind = (pairs) => runSteps(energy[BIND_TO](pairs));
        expect(bind(source.coarse()).noise).toBeGreaterThan(0);
        // Some random qubits lie so close that a pole magnifies their rounding.
        const tolerance = space[0] === 2 && energy instanceof o.RieszEnergy ? 1e-2 : 1e-4;
        expectSame(source, x, source.coarse(), bind, tolerance);
      }
    }),
);

test('energies keep to double precision where their weights span too much', () =>
  withSource(4, 140, 'complex', LINES, (source) => {
    const wide = { pairWeights: (i) => (i % 2 ? 1e-30 : 1) };
    for (const energy of [
      new o.PFrameEnergy({ p: 2, ...wide }),
      new o.RieszEnergy(wide),
      new o.RieszEnergy({ pairWeights: (i) => i % 2 }),
    ]) {
      expect(runSteps(energy[BIND_TO](source.coarse())).noise).toBe(0);
    }
  }));

/** Compares the pairs that a descent takes for some powers with exact ones, and gives their noise. */
function noiseAtPowers(source, x, moving = undefined) {
  const largest = runSteps(source.dense.largest(x));
  return [2, 5, 1025].map((p) => {
    const pairs = runSteps(source.forPower(x, largest, p));
    expectSame(source, x, pairs, (one) => logPowerSum(one, p, 1 / p), 4e-3, moving);
    return pairs.noise;
  });
}

test.each(SPACES)('integers agree with double precision at %i×%i, %s', (...space) =>
  withSource(...space, (source, x) => expect(noiseAtPowers(source, x)[0]).toBeGreaterThan(1e-6)),
);

test.each([
  ['complex', 'lines', 1],
  ['complex', 'lines', 150],
  ['real', 'lines', 77],
  ['real', 'points', 64],
])('%s %s agree beside %i fixed ones, with and without weights', (field, geometry, held) => {
  const fixed = random(14, held, 2, field);
  const domain = resolveDomain({ dimension: 14, size: 183, field, geometry, fixed });
  const gaps = (i, j) => (i % 3 ? pairWeights(i, j) : (j % 2) * 1e-200);
  for (const factors of [undefined, pairWeights, gaps]) {
    withWorkspace((workspace) => {
      const source = new PairSource(workspace, domain);
      if (factors) runSteps(source.weigh(factors));
      const x = source.dense.place(random(14, 183, 1, field).toInterleaved());
      expect(noiseAtPowers(source, x, 183 - held)[0]).toBeGreaterThan(1e-6);
    });
  }
});

test.each([
  [1e3, 3e-8],
  [1e14, 0],
])('an orthogonal pair with the factor %d is not rounded away', (factor, noise) =>
  withSource(14, 150, 'complex', LINES, (source, x) => {
    const data = source.dense.read(x).fill(0, 0, 56);
    [data[0], data[28], data[30]] = [1, Math.sqrt(0.5 / factor), 1];
    source.dense.write(data, x);
    runSteps(source.weigh((_, j) => (j === 1 ? factor : 1)));
    expect(noiseAtPowers(source, x)[0]).toBe(noise);
  }),
);

// Equal vectors give the largest products and pulls, and entries of equal parts the largest planes.
test.each([
  ['complex', 'one axis', (i, k) => Number(k < 2)],
  ['complex', 'a basis', (i, k) => Number(k >> 1 === i % 13) * (k % 2 ? -1 : 1)],
  ['complex', 'flat vectors', (i, k) => (i % 5 || k > 8 ? 1 : -1)],
  ['real', 'one axis', (i, k) => Number(k === 0) * (i % 3 ? 1 : -1)],
  ['real', 'flat vectors', (i, k) => (k % 2 ? 0 : i % 5 || k > 8 ? 1 : -1)],
])('no integer overflows near %s copies of %s', (field, _, entry) =>
  withSource(13, 200, field, LINES, (source, x) => {
    const data = source.dense
      .read(x)
      .map((noise, k) => entry(Math.floor(k / 26), k % 26) + 0.1 * noise);
    source.dense.write(data, x);
    const pairs = runSteps(source.forPower(x, 1, 2));
    expect(pairs.noise).toBeGreaterThan(1e-6);
    expectSame(source, x, pairs, (one) => logPowerSum(one, 2), 0.02);
  }),
);

test.each([
  [2, 501, 'complex', LINES],
  [3, 300, 'real', LINES],
  [4, 400, 'real', POINTS],
  [8, 300, 'real', new Subspaces(2)],
])('a list of neighbours follows the vectors at %i×%i, %s', (dimension, size, field, geometry) =>
  withSource(dimension, size, field, geometry, (source, x) => {
    const pairs = runSteps(source.forPower(x, runSteps(source.dense.largest(x)), 512));
    expect(pairs.revision).toBe(1);
    for (const seed of [1, 2, 3]) {
      source.dense.write(random(dimension, size, seed, field).toInterleaved(), x);
      expectSame(source, x, pairs, (one) => logPowerSum(one, 513), 1e-3);
    }
    expect(pairs.revision).toBeGreaterThan(1);
  }),
);
