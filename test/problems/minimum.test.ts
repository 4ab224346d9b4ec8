import * as o from 'orthoframe';
import { FormulaEnergy } from 'orthoframe/formula';
import { describe, expect, test } from 'vitest';
import { resolveDomain } from '../../src/constraints/domain.js';
import { runSteps } from '../../src/core/steps.js';
import { traitsOf } from '../../src/energy/traits.js';
import { planMinimum, planQuickMinimum } from '../../src/plan/minimum.js';
import { testClock, CLOCK } from '../support/clock.js';
import { fieldOf, FORMULAS } from '../support/formulas.js';
import { bits, expectNear, failure, random, viaJson } from '../support/frames.js';
import { plainValue } from '../support/plain-formula.js';

const energyOf = (name) => new FormulaEnergy(FORMULAS[name]);
const search = (options) =>
  o.findMinimum({ seed: 1, maxGenerations: 1, constructions: false, ...options });

test('the measurement that tells the most is a SIC, found or built', async () => {
  const options = { dimension: 3, size: 9, energy: energyOf('log-det') };
  const [found, built] = [await search(options), await search({ ...options, constructions: true })];
  const known = 8 * Math.log(4 / 3) - Math.log(3);
  expectNear([found.energy, built.energy], [known, known], 1e-9);
  expect([found.origin, built.origin]).toEqual(['search', 'construction']);
});

// What SciPy's L-BFGS-B reaches in 10 s with gradients by hand (test/bench/scipy_energies.py).
test.each([
  ['bargmann', 5, 13, 0.0888603489],
  ['isometry', 4, 9, 0.7762838871],
  ['damped', 4, 7, 0.1444878122],
])('%s at %i×%i is as low as SciPy has it, and exact', async (name, dimension, size, known) => {
  const { frame, energy } = await search({
    dimension,
    size,
    field: fieldOf(name),
    energy: energyOf(name),
  });
  expect(energy).toBeLessThan(known * (1 + 1e-4));
  expectNear(energy, plainValue(FORMULAS[name], frame), 1e-13);
});

class Potential extends o.EnergyFunction {
  evaluate(frame) {
    return o.framePotential(frame, 2);
  }
}

test.each([
  [{ dimension: 2, size: 12, energy: new o.RieszEnergy({ s: 1 }) }, 49.165253058],
  [{ dimension: 2, size: 4, energy: new Potential() }, 16 / 3],
  [
    {
      dimension: 3,
      size: 12,
      geometry: 'points',
      energy: new FormulaEnergy((F) => F.gram().pairs().max()),
    },
    5 ** -0.5,
  ],
  [{ dimension: 1, size: 1, energy: new FormulaEnergy((F) => F.imag().sum()) }, -1],
  [{ dimension: 4, size: 3, energy: new FormulaEnergy((F) => F.gram().logDet().neg()) }, 0],
  // It draws vectors together, so the orthonormal frame that there is room for is the worst.
  [{ dimension: 4, size: 3, energy: new FormulaEnergy((F) => F.gram().abs2().sum().neg()) }, -9],
])('any energy reaches its known minimum', async (options, known) =>
  expectNear((await search(options)).energy, known, 1e-8),
);

test('the coherence is searched as a packing, and stops at its bound', async () => {
  const result = await o.findMinimum({ dimension: 4, size: 13, energy: new o.CoherenceEnergy() });
  expect(result).toMatchObject({ stopReason: 'target', construction: 'singer 4x13' });
});

test.each([
  ['log-det', energyOf('log-det'), ['symmetric']],
  ['a subclass', new Potential(), ['symmetric']],
  ['sensing', energyOf('sensing'), ['swap', 'shake']],
  ['damped', energyOf('damped'), ['turn', 'shake']],
  ['one entry', new FormulaEnergy((F) => F.get(0, 0).real()), ['turn', 'swap']],
])('the moves for %s follow from what leaves it the same', (_, energy, special) => {
  const goal = { domain: resolveDomain({ dimension: 4, size: 13 }), energy };
  const limits = { timeLimitMs: 1000, maxGenerations: Infinity };
  const { moves, starts } = planMinimum({
    ...goal,
    limits,
    constructions: true,
    traits: runSteps(traitsOf(goal)),
  });
  expect(moves.map(({ label }) => label)).toEqual(['restart', 'hole', 'jitter', ...special]);
  expect(starts.length > 0).toBe(special[0] === 'symmetric');
});

test('a result is no worse than its initial frame, whatever the budget', async () => {
  const options = { dimension: 4, size: 7, energy: energyOf('damped') };
  const { frame, energy } = await search(options);
  for (const budget of [{ timeLimitMs: 0 }, { maxGenerations: 1, seed: 2 }]) {
    expect(
      (await search({ ...options, ...budget, initialFrame: frame })).energy,
    ).toBeLessThanOrEqual(energy);
  }
});

test('the way down a worst case is exact, though its corners are round on the way', async () => {
  const { descent, energy } = await search({ dimension: 4, size: 7, energy: energyOf('damped') });
  expect(descent.length).toBeGreaterThan(10);
  // A rounded maximum lies below the true one, and at first far below the minimum.
  expect(Math.min(...descent)).toBeGreaterThanOrEqual(energy - 1e-15);
  expect(descent.at(-2)).toBeLessThan(1.01 * energy);
});

test('a descent that time cuts short still sharpens its corners', async () => {
  const options = { dimension: 8, size: 24, field: 'real', energy: energyOf('sensing'), seed: 1 };
  const result = await o.findMinimum({ ...options, timeLimitMs: 1500, [CLOCK]: testClock(1) });
  expect([result.stopReason, result.generations]).toEqual(['timeLimit', 0]);
  // With wide corners it would stay above 0.33.
  expect(result.energy).toBeLessThan(0.295);
});

test('a checkpoint goes on with the same bits, and only with the same formula', async () => {
  const options = { dimension: 2, size: 5, energy: energyOf('damped'), maxGenerations: 2 };
  let resume;
  await search({
    ...options,
    maxGenerations: 1,
    onCheckpoint: (saved) => (resume = viaJson(saved)),
  });
  expect(viaJson(await search({ ...options, energy: energyOf('damped'), resume }))).toEqual(
    viaJson(await search(options)),
  );
  const mismatch = (message) => failure('CHECKPOINT_MISMATCH', message);
  await expect(search({ ...options, energy: energyOf('isometry'), resume })).rejects.toEqual(
    mismatch(/started with/),
  );
  await expect(o.findPacking({ dimension: 2, size: 5, resume })).rejects.toEqual(
    mismatch(/minimum search/),
  );
});

test.each([
  [{}, /energy must be/],
  [{ energy: (F) => F.sum() }, /energy must be/],
  [{ energy: new Potential(), pairWeights: () => 1 }, /no option "pairWeights"/],
])('bad options are refused', (options, message) =>
  expect(search({ dimension: 2, size: 3, ...options })).rejects.toThrow(message),
);

describe('reference states under an energy', () => {
  const options = { dimension: 2, classes: 4, energy: energyOf('damped') };
  const lowest = search({ dimension: 2, size: 4, energy: options.energy });

  test('are its minimum, with or without a budget', async () => {
    const states = o.referenceStates(options);
    const found = await o.findReferenceStates({ ...options, seed: 1 });
    const { energy } = await lowest;
    expectNear(
      [options.energy.evaluate(states), found.energy, found.objective],
      [energy, energy, energy],
      1e-8,
    );
    expect(found).toMatchObject({ stopReason: 'stalled', provedOptimal: false });
    expectNear(found.coherence, o.coherence(found.frame), 1e-14);
    expect(bits(o.referenceStates(options))).toEqual(bits(states));
    expect(
      options.energy.evaluate(o.referenceStates({ dimension: 2, classes: 4 })),
    ).toBeGreaterThan(energy + 0.01);
  });

  test('keep fixed states, and a criterion stays near the minimum', async () => {
    const fixed = random(2, 1);
    expect(bits(o.referenceStates({ ...options, fixed }).select([0]))).toEqual(bits(fixed));
    for (const criterion of ['shares', 'coherence', 'meshNorm']) {
      const states = o.referenceStates({ ...options, criterion });
      expect(options.energy.evaluate(states)).toBeLessThan(1.021 * (await lowest).energy);
    }
  });

  test('stop at a target in that energy, and resume', async () => {
    const shape = { dimension: 3, classes: 8, seed: 1 };
    const energy = new o.PFrameEnergy({ p: 3 });
    let resume;
    const early = await o.findReferenceStates({
      ...shape,
      energy,
      target: 10,
      onCheckpoint: (saved) => (resume = saved),
    });
    expect(early.stopReason).toBe('target');
    const resumed = await o.findReferenceStates({ ...shape, maxGenerations: 1, resume });
    expect(resumed.energy).toBe(energy.evaluate(resumed.frame));
  });

  test('are proved optimal only if it is the coherence', async () => {
    const result = await o.findReferenceStates({ ...options, energy: new o.CoherenceEnergy() });
    expect(result).toMatchObject({ provedOptimal: true, stopReason: 'target' });
  });

  test('get shorter descents among roots of unity as it gets dearer', () => {
    const domain = resolveDomain({
      dimension: 8,
      size: 60,
      constraint: new o.DiscretePhases({ count: 8 }),
    });
    const iterations = ['log-det', 'isometry'].map((name) => {
      const goal = { domain, energy: energyOf(name) };
      const request = { ...goal, limits: {}, traits: runSteps(traitsOf(goal)) };
      return planQuickMinimum(request).parts.localOptimizer.options.maxIterations;
    });
    expect(iterations[1]).toBeLessThan(iterations[0] / 10);
  });

  test('get one descent of few stages, and no polish, where an evaluation is very dear', () => {
    const goal = {
      domain: resolveDomain({ dimension: 8, size: 60 }),
      energy: energyOf('isometry'),
    };
    const traits = runSteps(traitsOf(goal));
    const [usual, dear] = [1e6, 1e9].map((cost) =>
      planQuickMinimum({ ...goal, limits: {}, traits: { ...traits, cost } }),
    );
    expect(usual.schedule.polishResult).toBe(true);
    expect(dear.schedule).toMatchObject({ parentCount: 1, mutationCount: 0, polishResult: false });
    const lastWidthOf = (plan) => plan.parts.localOptimizer.options.tolerance;
    expect(lastWidthOf(dear)).toBeGreaterThan(10 * lastWidthOf(usual));
  });

  test('cannot have pairWeights too', () =>
    expect(() => o.referenceStates({ ...options, pairWeights: () => 1 })).toThrow(
      /energy and pairWeights/,
    ));
});
