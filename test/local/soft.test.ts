import * as o from 'orthoframe';
import { describe, expect, test } from 'vitest';
import { freeDomain } from '../../src/constraints/domain.js';
import { randomGenerators } from '../../src/constraints/orbits/groups.js';
import { Action } from '../../src/constraints/orbits/orbits.js';
import { vectorsOf } from '../../src/core/frame.js';
import { runSteps } from '../../src/core/steps.js';
import { LINES } from '../../src/geometry/lines.js';
import { POINTS } from '../../src/geometry/points.js';
import { subspacesOfRank } from '../../src/geometry/subspaces.js';
import { withWorkspace } from '../../src/kernel/workspace.js';
import { Charges, sphereOf } from '../../src/local/soft/charges.js';
import { SoftOptimizer } from '../../src/local/soft/soft-optimizer.js';
import { SoftPacking } from '../../src/local/soft/soft-packing.js';
import { walk } from '../../src/local/soft/walk.js';
import { bits, expectNear, random } from '../support/frames.js';

const domainOf = (dimension, size, field, geometry = LINES) =>
  freeDomain({ dimension: dimension * geometry.rank, size, field }, geometry);

function drawOrbits(domain, draw) {
  for (;;) {
    const action = new Action(randomGenerators(domain, draw), domain, draw);
    const orbits = runSteps(action.randomOrbits(domain.size));
    if (orbits) return orbits;
  }
}

function closenessesOf(frame, { geometry }) {
  const vectors = vectorsOf(frame);
  return vectors.flatMap((a, i) => vectors.slice(0, i).map((b) => geometry.closeness(a, b)));
}

/** The slope of the value along its gradient, over what the gradient says it is. */
function slopeRatio({ layout, kernel }) {
  const { state, point } = layout;
  kernel.beginDescent(state);
  const at = layout.get('gradient') / 4;
  const gradient = layout.floats.slice(at, at + point.length - 1);
  const norm = Math.hypot(...gradient);
  const counts = layout.firsts.map((first, k) => (layout.firsts[k + 1] ?? layout.size) - first);
  const start = point.slice();
  const [ahead, behind] = [1e-3, -1e-3].map((step) => {
    point.set(start);
    gradient.forEach((slope, k) => {
      point[k] += (step * slope) / norm / Math.sqrt(counts[Math.floor(k / layout.thing)] ?? 1);
    });
    kernel.settle(state);
    kernel.beginDescent(state);
    return layout.value;
  });
  return { ratio: (ahead - behind) / 2e-3 / norm, moves: norm > 0.05 * layout.energy };
}

describe.each([false, true])('with a group: %s', (symmetric) => {
  const trials = (domain, groupDomain, Packing, check) => {
    const draw = o.createRandom(7);
    let slopes = 0;
    for (let trial = 0; trial < (symmetric ? 6 : 2); trial++) {
      const orbits = symmetric ? drawOrbits(groupDomain, draw) : undefined;
      withWorkspace((workspace) => {
        const packing = new Packing(workspace, domain, draw, { orbits });
        packing.randomize();
        packing.press(trial % 2 ? 0.02 : 0.5, 0.3);
        // This leaves things in the padding, which must not count.
        packing.moveToHole(2, 3);
        packing.kernel.beginDescent(packing.layout.state);
        check(packing, trial % 2 ? 2 : 4);
        const { ratio, moves } = slopeRatio(packing);
        if (!moves) return;
        expectNear(ratio, 1, 0.03);
        slopes++;
      });
    }
    expect(slopes).toBeGreaterThan(0);
  };

  test.each([
    ['points', domainOf(3, 37, 'real', POINTS)],
    ['points', domainOf(5, 18, 'real', POINTS)],
    ['real lines', domainOf(2, 6, 'real')],
    ['real lines', domainOf(4, 21, 'real')],
    ['real lines', domainOf(11, 24, 'real')],
    ['complex lines', domainOf(2, 9, 'complex')],
    ['complex lines', domainOf(5, 26, 'complex')],
    ['subspaces', domainOf(4, 9, 'real', subspacesOfRank(2))],
    ['subspaces', domainOf(7, 12, 'real', subspacesOfRank(3))],
  ])('the energy of soft %s is that of all their pairs, and has its gradient', (_, domain) => {
    trials(domain, domain, SoftPacking, ({ layout, frame }, exponent) => {
      const excesses = closenessesOf(frame, domain).map((u) =>
        Math.max(
          0,
          layout.get('hardness') * ((domain.geometry.signed ? 2 * u - 1 : u) - layout.level),
        ),
      );
      const expected = excesses.reduce((total, h) => total + h ** exponent / exponent, 0);
      expectNear(layout.energy, expected, 1e-4 * expected);
    });
  });

  test('charges have the Thomson energy of their states, and its gradient', () => {
    const domain = domainOf(2, 36, 'complex');
    trials(domain, sphereOf(domain), Charges, ({ estimate, frame }) => {
      expectNear(estimate / new o.RieszEnergy({ s: 1 }).evaluate(frame), 1, 1e-4);
    });
  });
});

test.each([
  // The snub cube (Robinson, 1961), the lines of E₆, and a SIC
  [domainOf(3, 24, 'real', POINTS), (1 + 0.723078468334) / 2],
  [domainOf(6, 36, 'real'), 1 / 4],
  [domainOf(3, 9, 'complex'), 1 / 4],
])('a walk heads for the known optimum, and its floor lies below that', (domain, closeness) => {
  withWorkspace((workspace) => {
    const packing = new SoftPacking(workspace, domain, o.createRandom(1));
    packing.randomize();
    packing.press(0.3, 0.5);
    const plan = { hops: 40, lastPressure: 3e-3, cutoff: Infinity };
    const { estimate, floor, frame } = runSteps(walk(packing, plan));
    expectNear([estimate, Math.max(...closenessesOf(frame, domain))], [closeness, closeness], 1e-3);
    expect(floor).toBeLessThan(closeness);
    expect(packing.pressure).toBe(0.3);
  });
});

describe('the soft optimiser', () => {
  const optimizer = new SoftOptimizer({ from: 0.5, to: 1, tolerance: 1e-11 });
  const energy = new o.CoherenceEnergy();

  test('ends in double precision', () => {
    expectNear(optimizer.minimize(random(3, 7), energy).energy, Math.sqrt(2) / 3, 1e-10);
  });

  test('gives up on a child that cannot beat the cutoff, and sooner', () => {
    const [whole, cut] = [Infinity, 0.5].map((cutoff) =>
      optimizer.minimize(random(4, 30), energy, { cutoff }),
    );
    expect([whole.stopReason === 'cutoff', cut.stopReason]).toEqual([false, 'cutoff']);
    expect(cut.iterations).toBeLessThan(whole.iterations / 2);
  });

  test('never ends above its start, although its pressure melts that', () => {
    const start = o.wittingFrame().select(Array.from({ length: 38 }, (_, k) => k));
    const { frame } = new SoftOptimizer({ from: 50, to: 50 }).minimize(start, energy, {
      cutoff: 0,
    });
    expect(bits(frame)).toEqual(bits(start));
  });

  test('leaves restrictions and other energies to a descent in double precision', () => {
    const flat = optimizer.minimize(random(3, 7), energy, { constraint: new o.ConstantModulus() });
    expectNear(
      flat.frame.vector(0).map(({ re, im }) => re * re + im * im),
      Array(3).fill(1 / 3),
      1e-12,
    );
    expectNear(optimizer.minimize(random(3, 7), new o.PFrameEnergy({ p: 1 })).energy, 14 / 3, 1e-9);
  });
});

test('two orbits that cannot move, such as the poles of an axis, never fall on each other', () => {
  const domain = domainOf(3, 38, 'real', POINTS);
  const draw = o.createRandom(2);
  const rigid = Array.from({ length: 40 }, () => drawOrbits(domain, draw)).filter(
    (orbits) => orbits.filter(({ basis }) => basis.length === 1).length > 1,
  );
  expect(rigid.length).toBeGreaterThan(5);
  for (const orbits of rigid) {
    withWorkspace((workspace) => {
      const packing = new SoftPacking(workspace, domain, draw, { orbits });
      packing.randomize();
      packing.press(0.1, 0.9);
      for (let hop = 0; hop < 20; hop++) packing.moveToHole(1, 1);
      expect(Math.max(...closenessesOf(packing.frame, domain))).toBeLessThan(1 - 1e-9);
    });
  }
});

// A polygon, which is the only exact frame of the first two, has 0.9999. Random points have over 0.8.
test.each([
  ['findPacking', 2, 200, 0.995],
  ['findSphericalCode', 3, 600, 0.995],
  ['findSphericalCode', 16, 700, 0.5],
])('%s of %i×%i starts from a fair frame', async (search, dimension, size, fair) => {
  const found = await o[search]({ dimension, size, seed: 1, timeLimitMs: 0 });
  expect(found.coherence ?? found.maxCosine).toBeLessThan(fair);
});

test('only a dear shape with room to move opens with a slow descent', () => {
  const anneals = (dimension, size) =>
    o
      .packingRecipe({ dimension, size, field: 'real', geometry: 'points', constructions: false })
      .mutation.some(({ label, opening }) => label === 'restart' && opening > 0);
  expect([anneals(12, 300), anneals(12, 100), anneals(3, 600)]).toEqual([true, false, false]);
});
