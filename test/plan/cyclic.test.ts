// The plans of the search among cyclic orbits, and its choice of groups. No search runs here.
import fc from 'fast-check';
import * as o from 'orthoframe';
import { describe, expect, test } from 'vitest';
import { resolveDomain } from '../../src/constraints/domain.js';
import { drawCyclicGroup } from '../../src/constraints/orbits/frequencies.js';
import { frameOfOrbits } from '../../src/core/cyclic.js';
import { runSteps } from '../../src/core/steps.js';
import { planCyclicDescent } from '../../src/plan/cyclic-descent.js';
import { planFirstMoves } from '../../src/plan/cyclic.js';
import { passWork, planOrder } from '../../src/plan/orders.js';
import { planPacking } from '../../src/plan/packing.js';
import { planThomson } from '../../src/plan/thomson.js';
import { largestMeasure, random, viaJson } from '../support/frames.js';

const KINDS = [{}, { field: 'real' }, { geometry: 'points' }];
const domainOf = (dimension, size, more = {}) => resolveDomain({ dimension, size, ...more });
const planOf = (domain, timeLimitMs = 10_000, more = {}, planner = planPacking) =>
  planner({
    domain,
    energy: new o.CoherenceEnergy(),
    limits: { timeLimitMs, maxGenerations: Infinity },
    constructions: false,
    ...more,
  });
const typesIn = (plan) => new Set(JSON.stringify(plan).match(/\w+(Optimizer|Mutation)"/g));
const openingsOf = (plan) => plan.moves.filter(({ opening }) => opening !== undefined);

describe('the order', () => {
  test('falls as the work grows, and wastes few vectors', () => {
    const orders = [1e8, 1e9, 1e10, 1e11, 1e12].map(
      (work) => planOrder(domainOf(300, 3600, { field: 'real' }), work).order,
    );
    expect(orders).toEqual([...orders].sort((a, b) => b - a));
    expect(orders[0]).toBeGreaterThan(8 * orders[4]);
    for (const order of orders) expect(order * Math.ceil(3600 / order)).toBeLessThan(3640);
  });

  test('wastes none just above the dimension, where each vector counts', () => {
    expect(1003 % planOrder(domainOf(1001, 1003), 1e10).order).toBe(0);
  });

  test('suits every shape inside the limits, and keeps its descent small and its last pass short', () => {
    const shapes = fc.tuple(
      fc.double({ min: 1, max: 11, noNaN: true }),
      fc.double({ min: 0, max: 1, noNaN: true }),
    );
    fc.assert(
      fc.property(
        shapes,
        fc.constantFrom(...KINDS),
        fc.constantFrom(0, 1e8, 1e13, 1e17),
        ([bits, share], kind, work) => {
          const dimension = Math.min(2040, Math.round(2 ** bits));
          const [least, most] = [Math.max(140, dimension + 2), Math.floor(2 ** 22 / dimension)];
          const size = Math.floor(least * (most / least) ** share);
          const domain = domainOf(dimension, size, kind);
          const { order } = planOrder(domain, work);
          expect(passWork(domain, order)).toBeLessThanOrEqual(2e9);
          expect([order >= 2, order <= 2 * size]).toEqual([true, true]);
          expect(dimension * Math.ceil(size / order)).toBeLessThanOrEqual(2e6);
        },
      ),
      { numRuns: 60, seed: 1 },
    );
  });
});

describe('the ladder', () => {
  test('begins with a start that needs no time, and each rung gets several times the last one', () => {
    const plan = planOf(domainOf(300, 3600), 100_000);
    expect(plan.starts).toMatchObject([{ required: true, move: { label: 'cyclic' } }]);
    const works = [plan.starts[0].move, ...openingsOf(plan)].map(
      ({ mutation }) => mutation.options.work,
    );
    expect(works.length).toBeGreaterThan(3);
    works.slice(1).forEach((work, k) => expect(work / works[k]).toBeGreaterThan(2));
    expect(openingsOf(plan).at(-1).opening).toBe(1);
  });

  test('ends with no symmetry only where the time allows', () => {
    const topAt = (ms) => openingsOf(planOf(domainOf(40, 300), ms)).at(-1).label;
    expect([topAt(300), topAt(60_000)]).toEqual(['cyclic', 'restart']);
  });

  test('ignores the time limit when generations are counted', () => {
    const planWith = (timeLimitMs) =>
      viaJson(planOf(domainOf(40, 3000), 0, { limits: { timeLimitMs, maxGenerations: 2 } }));
    expect(planWith(100)).toEqual(planWith(Infinity));
  });

  test.each([
    [8, 100_000, planPacking],
    [600, 6000, planPacking],
    [2, 100_000, planThomson],
  ])('of %i×%i never visits all pairs, however long it has', (dimension, size, planner) => {
    const plan = planOf(domainOf(dimension, size), 1e7, { constructions: true }, planner);
    const { parts } = plan;
    expect([...typesIn([plan.starts, plan.moves, Object.values(parts)])].sort()).toEqual([
      'CyclicMutation"',
      'OrbitOptimizer"',
      'localOptimizer"',
    ]);
    expect(plan.schedule).toMatchObject({ populationSize: 1, restartAfter: Infinity });
    for (const start of plan.starts.slice(1)) expect(start.provenOnly).toBe(true);
  });

  test('can still improve a given frame that has no symmetry', () => {
    const optimizerFor = (initialIsCyclic) =>
      planOf(domainOf(600, 6000), 1e4, { initialSize: 6000, initialIsCyclic }).parts.localOptimizer
        .type;
    expect([optimizerFor(false), optimizerFor(true)]).toEqual([
      'MinimaxOptimizer',
      'OrbitOptimizer',
    ]);
  });

  test('has Weyl–Heisenberg orbits only near a small multiple of d²', () => {
    const has = (...shape) =>
      JSON.stringify(planOf(domainOf(...shape))).includes('weyl-heisenberg');
    expect([has(40, 1600), has(90, 16_000), has(40, 2400), has(10, 50_000)]).toEqual([
      true,
      true,
      false,
      false,
    ]);
  });

  test.each([
    ['a small shape', domainOf(5, 100), {}],
    ['a fixed vector', domainOf(30, 900, { fixed: random(30, 1) }), {}],
    ['a constraint that a turn breaks', domainOf(30, 900, { constraint: new o.NonNegative() }), {}],
    [
      'weights',
      domainOf(30, 900),
      { energy: new o.CoherenceEnergy({ pairWeights: (i) => 1 + i }) },
    ],
  ])('is left out for %s', (_, domain, more) => {
    expect(typesIn(planOf(domain, 10_000, more)).has('CyclicMutation"')).toBe(false);
  });

  test('leaves a genetic algorithm one random frame, and small ones alone', () => {
    const countFor = (size, population) =>
      planFirstMoves({ domain: domainOf(30, size), energy: new o.RieszEnergy() }, population)
        .length;
    expect([countFor(3000, 20), countFor(3000, 2), countFor(3000, 1), countFor(150, 20)]).toEqual([
      3, 1, 0, 0,
    ]);
  });
});

test('a descent with few iterations has few stages, and one with many climbs higher', () => {
  const [few, many] = [3e7, 3e10].map(
    (work) =>
      planCyclicDescent(domainOf(100, 2000), 100, { work, paced: false, powerFactor: 1 }).stages,
  );
  expect([few.length <= 4, many.length >= 10]).toEqual([true, true]);
  expect(many.at(-1).p).toBeGreaterThan(10 * few.at(-1).p);
  for (const stages of [few, many]) expect(stages.at(-1).share).toBeCloseTo(1, 12);
});

describe('the frequencies', () => {
  const groupOf = (domain, order, work = 1e6, seed = 1) =>
    runSteps(drawCyclicGroup(domain, order, work, o.createRandom(seed)));

  test('are used equally often, to within one', () => {
    const { frequencies } = groupOf(domainOf(53, 1000), 10);
    const counts = Array.from(
      { length: 10 },
      (_, f) => frequencies.filter((one) => one === f).length,
    );
    expect(counts.sort()).toEqual([5, 5, 5, 5, 5, 5, 5, 6, 6, 6]);
  });

  test('never put a vector twice into its own orbit', () => {
    fc.assert(
      fc.property(
        fc.integer({ min: 3, max: 12 }),
        fc.integer({ min: 2, max: 60 }),
        fc.constantFrom(...KINDS),
        fc.nat(),
        (dimension, order, kind, seed) => {
          const domain = domainOf(dimension, 200, kind);
          const group = groupOf(domain, order, 0, seed);
          const representatives = random(dimension, 1, 2, domain.field);
          const orbit = frameOfOrbits({ group, representatives, size: order });
          expect(largestMeasure(orbit, domain.geometry.signed)).toBeLessThan(1 - 1e-7);
        },
      ),
      { numRuns: 300, seed: 1 },
    );
  });

  test('find a difference set where there is a small one', () => {
    const { frequencies } = groupOf(domainOf(4, 200), 13);
    expect(o.coherence(o.harmonicFrame(13, frequencies))).toBeCloseTo(
      o.welchRankinBound(4, 13),
      12,
    );
  });
});
