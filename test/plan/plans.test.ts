// The plans are plain data, so these tests run no search.
import * as o from 'orthoframe';
import { describe, expect, test } from 'vitest';
import { resolveDomain } from '../../src/constraints/domain.js';
import { plannedPart } from '../../src/evolution/parts.js';
import { planDescent } from '../../src/plan/descents.js';
import { planPacing } from '../../src/plan/pacing.js';
import { planPacking } from '../../src/plan/packing.js';
import { planQuickStates } from '../../src/plan/states.js';
import { planThomson } from '../../src/plan/thomson.js';
import { viaJson } from '../support/frames.js';

const TEN_SECONDS = { timeLimitMs: 10_000, maxGenerations: Infinity };
const domainOf = (dimension, size, more = {}) => resolveDomain({ dimension, size, ...more });
const planOf = (domain, more = {}, planner = planPacking) =>
  planner({
    domain,
    energy: new o.CoherenceEnergy(),
    limits: TEN_SECONDS,
    constructions: true,
    ...more,
  });
const openingsOf = (plan) => plan.moves.filter((move) => move.opening !== undefined);
const namesOf = (plan) => plan.starts.map((start) => start.construction?.name ?? 'given');

describe('a packing', () => {
  test('has the same plan whenever it is asked for', () => {
    expect(viaJson(planOf(domainOf(5, 24)))).toEqual(viaJson(planOf(domainOf(5, 24))));
  });

  test.each([
    [16, 512, {}],
    [100, 2000, { field: 'real' }],
    [3, 1000, { geometry: 'points' }],
    [16, 500, { constraint: new o.ConstantModulus() }],
  ])('of %i×%i opens with set moves, and the last gets most of the time', (...shape) => {
    const shares = openingsOf(planOf(domainOf(...shape))).map((move) => move.opening);
    expect(shares.pop()).toBeGreaterThanOrEqual(0.9);
    for (const share of shares) expect(share).toBeLessThanOrEqual(0.3);
  });

  test('has no openings where many descents fit, and fewer children as they get dearer', () => {
    const plans = [16, 400, 4000].map((size) => planOf(domainOf(4, size)));
    expect(openingsOf(plans[0])).toEqual([]);
    expect(plans.map(({ schedule }) => schedule.mutationCount)).toEqual([6, 4, 1]);
  });

  test('gives a stalled population up after the same number of children at any size', () => {
    for (const size of [400, 700]) {
      const { restartAfter, mutationCount, polishResult } = planOf(domainOf(4, size)).schedule;
      expect([restartAfter * mutationCount, polishResult]).toEqual([192, true]);
    }
  });

  test('starts from the given frame, then from exact ones, and seeks a SIC last', () => {
    const domain = domainOf(5, 24);
    const names = namesOf(planOf(domain, { initialSize: 20 }));
    expect([names[0], names.at(-1), names.length > 2]).toEqual(['given', 'sic 5x25', true]);
    expect(namesOf(planOf(domain, { initialSize: 20, constructions: false }))).toEqual(['given']);
  });

  test('ends the search for a fiducial by a count, unless time ends it', () => {
    const attemptsWith = (limits) =>
      planOf(domainOf(5, 25), { limits }).starts.at(-1).construction.fiducial.attempts;
    expect(attemptsWith(TEN_SECONDS)).toBe(Infinity);
    expect(attemptsWith({ timeLimitMs: Infinity, maxGenerations: 3 })).toBeLessThan(Infinity);
  });

  test('has valid parts at every shape', () => {
    let parts = 0;
    for (const dimension of [1, 2, 3, 5, 9, 24, 100]) {
      for (const size of [2, 3, 7, 40, 101, 300, 750]) {
        for (const kind of [{}, { field: 'real' }, { geometry: 'points' }]) {
          const { moves, resizing } = planOf(domainOf(dimension, size, kind), {
            constructions: false,
          });
          const described = [...moves, resizing].flatMap((m) => [m.mutation, m.localOptimizer]);
          parts += described.filter(Boolean).map(plannedPart).length;
        }
      }
    }
    expect(parts).toBeGreaterThan(2000);
  });

  test('swaps vectors only if their places matter', () => {
    const swaps = (energy) =>
      planOf(domainOf(3, 9), { energy }).moves.some(({ label }) => label === 'swap');
    expect(swaps(new o.CoherenceEnergy())).toBe(false);
    expect(swaps(new o.CoherenceEnergy({ pairWeights: (i) => 1 + i }))).toBe(true);
  });
});

test('only many charges start from lattices', () => {
  const startsOf = (size) => namesOf(planOf(domainOf(2, size), {}, planThomson));
  expect(startsOf(100)).toEqual([]);
  expect(startsOf(272)).toContain('icosahedral 3x272');
});

test('states with no budget get less descent as they get dearer, and none at last', () => {
  const restricted = { constraint: new o.NonNegative() };
  const plans = [200, 2000, 20_000].map((size) =>
    planOf(domainOf(16, size, restricted), {}, planQuickStates),
  );
  const [few, many] = plans.map(({ parts }) => parts.localOptimizer.options.maxIterations);
  expect(many).toBeLessThan(few / 10);
  expect(plans.map(({ generations }) => generations)).toEqual([1, 1, 0]);
});

test('states with no budget get a brief polish of the first order, unless they are tiny', () => {
  const polishOf = (...shape) =>
    plannedPart(planOf(domainOf(...shape), {}, planQuickStates).parts.polishOptimizer).toJSON()
      .options;
  expect(polishOf(4, 10).tolerance).toBe(1e-12);
  expect(polishOf(16, 40).tolerance).toBeGreaterThanOrEqual(1e-10);
  expect(polishOf(16, 40).maxIterations).toBeLessThan(polishOf(4, 10).maxIterations / 4);
});

describe('pacing', () => {
  const pacingOf = (domain, limits, weighted = false) =>
    planPacing(domain, limits, { polishes: true, weighted });

  test.each([
    [10_000, Infinity, true],
    [10_000, 5, false],
    [Infinity, 5, false],
    [Infinity, Infinity, false],
  ])('with %d ms and %d generations, goes by the clock: %s', (timeLimitMs, maxGenerations, is) => {
    expect(pacingOf(domainOf(16, 512), { timeLimitMs, maxGenerations })).toMatchObject({
      byClock: is,
      resumesDescent: is,
    });
  });

  test('keeps time back for the last pass only where that is long, and never most of it', () => {
    const closingOf = (...args) => pacingOf(...args).closingMs;
    const vast = domainOf(200, 4096);
    expect(closingOf(domainOf(16, 512), TEN_SECONDS)).toBe(0);
    expect(closingOf(vast, TEN_SECONDS)).toBeGreaterThan(500);
    expect(closingOf(vast, TEN_SECONDS, true)).toBeGreaterThan(2 * closingOf(vast, TEN_SECONDS));
    expect(closingOf(vast, { ...TEN_SECONDS, timeLimitMs: 100 })).toBe(50);
  });
});

describe('a descent', () => {
  const request = { firstP: 4, tolerance: 1e-6, maxIterations: 1000, weighted: false };
  const descentOf = (domain, more = {}) =>
    planDescent(domain, { ...request, ...more }, o.createRandom(1));

  test.each([
    [3, 9, false],
    [8, 200, true],
    [64, 2000, true],
  ])('of %i×%i climbs to a hinge, rationed: %s', (dimension, size, rationed) => {
    const { stages } = descentOf(domainOf(dimension, size));
    const powers = stages.filter(({ method }) => method === 'power').map(({ p }) => p);
    expect([stages[0].method, powers[0]]).toEqual(['power', 4]);
    expect(powers).toEqual([...powers].sort((a, b) => a - b));
    expect(stages.some(({ method }) => method === 'hinge')).toBe(true);
    for (const { share } of stages) expect(share > 0 && share <= 1).toBe(rationed);
  });

  test('stops at the Welch bound, unless weights or fixed vectors make that no bound', () => {
    const fixed = o.Frame.fromVectors([[1, 0, 0]]);
    expect(descentOf(domainOf(3, 9)).bound).toBeCloseTo(0.5, 14);
    expect(descentOf(domainOf(3, 9), { weighted: true }).bound).toBe(0);
    expect(descentOf(domainOf(3, 9, { fixed })).bound).toBe(0);
  });
});
