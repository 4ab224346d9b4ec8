import * as o from 'orthoframe';
import { describe, expect, test } from 'vitest';
import { bits, expectNear, failure, random, signedProducts, viaJson } from '../support/frames.js';

const polygon = (size) =>
  o.Frame.fromVectors(
    Array.from({ length: size }, (_, k) => [
      Math.cos((Math.PI * k) / size),
      Math.sin((Math.PI * k) / size),
    ]),
  );
const OPTIMIZERS = [
  new o.LbfgsOptimizer(),
  new o.ConjugateGradientOptimizer(),
  new o.NelderMeadOptimizer(),
  new o.MinimaxOptimizer(),
  new o.AlternatingProjectionOptimizer(),
];

describe('designs', () => {
  test.each([5, 36, 80])('%i equally spaced real lines have a strength of one less', (size) => {
    expect(o.designStrength(polygon(size), { field: 'real' })).toBe(size - 1);
    expect(o.recognizeDesign(polygon(size), size + 14, { field: 'real' }).matches).toBe(false);
  });

  test('a 30-design in the plane takes 31 lines', async () => {
    const search = (size) =>
      o.findDesign({ dimension: 2, size, strength: 30, field: 'real', seed: 1, maxGenerations: 4 });
    expect([(await search(25)).found, (await search(31)).found]).toEqual([false, true]);
  });

  test.each([1e-8, 1e-7, 1e-6, 1e-5])(
    'a SIC that is off by %f is no design unless it is tight',
    (noise) => {
      const moved = o.Frame.fromInterleaved(
        3,
        o
          .sicPovm(3)
          .toInterleaved()
          .map((x, k) => x + noise * Math.sin(k * k)),
      );
      const { tight, designStrength, kind } = o.analyze(moved, { samples: 100 });
      expect([designStrength > 0, kind !== 'frame']).toEqual([tight.matches, tight.matches]);
    },
  );
});

describe("a user's energy with no more vectors than dimensions", () => {
  const half = new o.PairEnergy({ weight: (x) => (x - 0.5) ** 2 });
  class Signed extends o.EnergyFunction {
    evaluate = (frame) => signedProducts(frame).reduce((total, x) => total + Math.exp(4 * x), 0);
  }

  test.each([o.GeneticAlgorithm, o.CmaEs])('is minimised', (Search) => {
    const { energy, stopReason } = new Search({
      dimension: 3,
      size: 3,
      energy: half,
      seed: 1,
      targetEnergy: 1e-12,
    }).run();
    expect([stopReason, energy < 1e-12]).toEqual(['target', true]);
  });

  test.each(OPTIMIZERS)('is never raised', (optimizer) => {
    const triangle = o.Frame.fromVectors(
      [0, 1, 2].map((k) => [Math.cos((2 * Math.PI * k) / 3), Math.sin((2 * Math.PI * k) / 3), 0]),
    );
    expectNear(
      optimizer.minimize(triangle, new Signed(), { field: 'real' }).energy,
      3 * Math.exp(-2),
      1e-12,
    );
    const best = new o.LbfgsOptimizer().minimize(random(3, 3), half);
    expect(optimizer.minimize(best.frame, half).energy).toBeLessThan(1e-14);
  });
});

test('L-BFGS says converged on the coherence only where no small step lowers it', () => {
  const energy = new o.CoherenceEnergy();
  for (let seed = 1; seed <= 20; seed++) {
    const result = new o.LbfgsOptimizer().minimize(random(3, 9, seed), energy);
    const polished = new o.MinimaxOptimizer({ firstP: 1e5, maxIterations: 200 }).minimize(
      result.frame,
      energy,
    );
    expect(result.converged && polished.energy < result.energy - 1e-6, `seed ${seed}`).toBe(false);
  }
});

describe('proofs', () => {
  test('a saved energy is not trusted', async () => {
    let resume;
    const shape = { dimension: 3, size: 14, maxGenerations: 1 };
    await o.findPacking({
      ...shape,
      seed: 1,
      onCheckpoint: (checkpoint) => (resume = viaJson(checkpoint)),
    });
    resume.search.leader.energy -= 0.1;
    const result = await o.findPacking({ ...shape, resume });
    expect([result.provedOptimal, result.coherence]).toEqual([false, o.coherence(result.frame)]);
  });

  test.each([
    [3e-12, true],
    [3e-11, false],
    [1e-9, false],
  ])('a frame %f above the bound: proved is %s', async (excess, proved) => {
    const angle = Math.acos(0.5 + excess);
    const initialFrame = o.Frame.fromVectors([
      [1, 0],
      [Math.cos(angle), Math.sin(angle)],
      [-0.5, Math.sqrt(0.75)],
    ]);
    const result = await o.findPacking({
      dimension: 2,
      size: 3,
      initialFrame,
      constructions: false,
      timeLimitMs: 0,
    });
    expectNear(result.coherence, 0.5 + excess, 1e-15);
    expect(result.provedOptimal).toBe(proved);
  });
});

test('resume takes in a better initialFrame, and says so of a worse one', async () => {
  let resume;
  const shape = { dimension: 6, size: 31, maxGenerations: 0 };
  await o.findPacking({
    ...shape,
    seed: 1,
    constructions: false,
    onCheckpoint: (checkpoint) => (resume = checkpoint),
  });
  expect(
    (await o.findPacking({ ...shape, resume, initialFrame: o.singerFrame(5) })).provedOptimal,
  ).toBe(true);
  const worst = o.singerFrame(5).select(Array(31).fill(0));
  expect(
    (await o.findPacking({ ...shape, resume, initialFrame: worst })).warnings.join(),
  ).toContain('not used');
});

test('cutoff is an energy', () => {
  const descend = (energy, cutoff) =>
    new o.MinimaxOptimizer().minimize(random(3, 9), energy, { cutoff }).stopReason;
  expect(descend(new o.PFrameEnergy({ p: 20 }), 1e-6)).toBe('converged');
  expect(descend(new o.CoherenceEnergy(), 0.1)).toBe('cutoff');
});

test('what a custom optimiser enforces is not turned away', () => {
  const flat = o.harmonicFrame(7, [1, 2, 4]);
  class Flat extends o.LocalOptimizer {
    minimize = (_, energy) => ({
      frame: flat,
      energy: energy.evaluate(flat),
      iterations: 1,
      converged: true,
      stopReason: 'converged',
    });
  }
  const { frame } = new o.GeneticAlgorithm({
    dimension: 3,
    size: 7,
    seed: 1,
    localOptimizer: new Flat(),
    maxGenerations: 1,
  }).run();
  expect(bits(frame)).toEqual(bits(flat));
});

test.each([
  [new o.PairEnergy({ weight: (x) => x ** 4, derivative: (x) => 3 * x ** 3 }), 1],
  [new o.PairEnergy({ weight: (x) => x ** 4, derivative: (x) => 4 * x ** 3 }), 0],
  [
    new o.SumEnergy([
      { energy: new o.VectorEnergy({ value: (v) => v[0] ** 2, gradient: (v) => v.map(() => 1) }) },
    ]),
    1,
  ],
])('a wrong derivative gives a warning', (energy, count) => {
  expect(
    new o.GeneticAlgorithm({ dimension: 3, size: 7, seed: 1, energy, maxGenerations: 1 }).run()
      .warnings,
  ).toHaveLength(count);
  expect(
    new o.LbfgsOptimizer({ maxIterations: 1 }).minimize(random(3, 7), energy).warnings,
  ).toHaveLength(count);
});

test("the advice of naimarkComplement's refusal works", () => {
  expect(() => o.naimarkComplement(random(2, 5))).toThrow(
    failure('INVALID_ARGUMENT', /LbfgsOptimizer.*PFrameEnergy/),
  );
  expect(
    o.naimarkComplement(
      new o.LbfgsOptimizer().minimize(random(2, 5), new o.PFrameEnergy({ p: 1 })).frame,
    ).dimension,
  ).toBe(3);
});
