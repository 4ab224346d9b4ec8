import * as o from 'orthoframe';
import { describe, expect, test } from 'vitest';
import { bits, expectNear, failure, random } from '../support/frames.js';

const search = (options = {}) =>
  new o.GeneticAlgorithm({ dimension: 3, size: 13, seed: 1, maxGenerations: 4, ...options });

test.each([
  [4, 16, 1 / Math.sqrt(5)],
  [4, 7, 1 / Math.sqrt(8)],
  [3, 12, 1 / Math.sqrt(3)],
  [4, 40, 1 / Math.sqrt(3)],
])('the defaults find the optimum at %i×%i', (dimension, size, optimum) => {
  const { frame, history, energy } = new o.GeneticAlgorithm({ dimension, size, seed: 1 }).run();
  expectNear(o.coherence(frame), optimum, 1e-7);
  expect(frame.vector(0)[0]).toEqual({ re: 1, im: 0 });
  expect(history.every((value, k) => k === 0 || value <= history[k - 1] * (1 + 1e-12))).toBe(true);
  expect(energy).toBe(new o.RieszEnergy().evaluate(frame));
});

test("a generation has the paper's counts, and each is an option", () => {
  const count = (options) => {
    const calls = { cross: 0, mutate: 0, minimize: 0 };
    const counted = (method, real) => ({
      [method]: (...args) => (calls[method]++, real[method](...args)),
    });
    const run = search({
      crossover: counted('cross', new o.CapCrossover()),
      mutation: counted('mutate', new o.PhaseMutation()),
      localOptimizer: counted('minimize', new o.LbfgsOptimizer()),
      ...options,
    });
    const first = run.population.length;
    run.step();
    return [first, calls.minimize, calls.cross, calls.mutate, run.population.length];
  };
  expect(count({})).toEqual([20, 4, 12, 4, 20]);
  expect(
    count({
      populationSize: 7,
      parentCount: 3,
      crossoverCount: 2,
      mutationCount: 5,
      relaxChildren: true,
    }),
  ).toEqual([7, 10, 2, 5, 10]);
});

test('step, run and runAsync give the same bits, also when interleaved', async () => {
  const stepped = search();
  const last = [1, 2, 3, 4].map(() => stepped.step())[3];
  const results = [
    search().run(),
    ...(await Promise.all([search().runAsync(), search().runAsync()])),
  ];
  for (const { frame } of results) expect(bits(frame)).toEqual(bits(last.frame));
  expect(bits(search({ seed: 2 }).run().frame)).not.toEqual(bits(last.frame));
});

test('a drawn seed is reported, and repeats the run', () => {
  const { seed, frame } = search({ seed: undefined }).run();
  expect(bits(search({ seed }).run().frame)).toEqual(bits(frame));
});

describe('stopping', () => {
  test.each([
    [{}, 'maxGenerations', 4],
    [{ maxGenerations: 0 }, 'maxGenerations', 0],
    [{ onGeneration: ({ generation }) => generation === 2 }, 'callback', 2],
    [{ size: 9, stallGenerations: 2 }, 'stalled', 3],
    [{ dimension: 4, size: 16, targetEnergy: 1.15 }, 'target', 1],
    [{ timeLimitMs: 0 }, 'timeLimit', 0],
    [{ size: 3 }, 'trivial', 0],
    [{ dimension: 1 }, 'trivial', 0],
  ])('%j stops with %s', (options, stopReason, generations) => {
    const result = search(options).run();
    expect(result).toMatchObject({ stopReason, generations });
    expect(result.history).toHaveLength(generations);
    expect(Number.isFinite(result.energy)).toBe(true);
  });

  test('an abort cuts into a local optimisation and returns its progress', async () => {
    const controller = new AbortController();
    let calls = 0;
    const energy = new o.PairEnergy({
      weight: (x) => (++calls === 60_000 && controller.abort(), x ** 8),
      derivative: (x) => 8 * x ** 7,
    });
    const run = search({ dimension: 4, size: 60, energy });
    const first = run.population[0].energy;
    const result = await run.runAsync({ signal: controller.signal });
    expect(result).toMatchObject({ stopReason: 'aborted', generations: 0 });
    expect(result.energy).toBeLessThan(first);
    expect(calls).toBeLessThan(75_000);
  });

  test('runAsync lets timers run', async () => {
    const endless = search({ maxGenerations: Infinity, stallGenerations: Infinity });
    const running = endless.runAsync({ signal: AbortSignal.timeout(20) });
    expect(() => endless.run()).toThrow(failure('INVALID_ARGUMENT', /already running/));
    expect((await running).stopReason).toBe('aborted');
  });
});

test('the coherence gets the minimax optimiser by default', () => {
  expectNear(
    search({ size: 5, energy: new o.CoherenceEnergy() }).run().energy,
    (Math.sqrt(13) - 1) / 6,
    1e-10,
  );
});

test('few vectors come back orthonormal', () =>
  expect(o.coherence(search({ dimension: 9, size: 5 }).run().frame)).toBe(0));

test('a starting frame is never lost', () => {
  const forgetful = { select: (population, count) => population.slice(-count) };
  expect(
    search({
      dimension: 5,
      size: 21,
      initialFrames: [o.singerFrame(4)],
      selection: forgetful,
    }).run().energy,
    // Turning it into the standard gauge rounds it.
  ).toBeLessThanOrEqual((1 + 1e-14) * new o.RieszEnergy().evaluate(o.singerFrame(4)));
});

test('frames are ranked even where their energies underflow', () => {
  expectNear(
    o.coherence(
      search({ size: 7, energy: new o.PFrameEnergy({ p: 800 }), maxGenerations: 8 }).run().frame,
    ),
    Math.sqrt(2) / 3,
    1e-7,
  );
});

test('an energy that depends on the basis is not turned', () => {
  const energy = {
    evaluate: (frame) =>
      o.framePotential(frame, 2) + Math.hypot(frame.vector(0)[0].re, frame.vector(0)[0].im) ** 2,
  };
  expectNear(
    search({ dimension: 2, size: 4, energy, maxGenerations: 1 }).run().energy,
    16 / 3,
    1e-8,
  );
});

test.each([
  [{ maxGeneration: 5 }, 'UNKNOWN_OPTION', /maxGenerations/],
  [{ size: 0 }, 'INVALID_ARGUMENT', /size/],
  [{ seed: -1 }, 'INVALID_ARGUMENT', /seed/],
  [{ populationSize: 2 }, 'INVALID_ARGUMENT', /parentCount/],
  [{ energy: o.RieszEnergy }, 'INVALID_ARGUMENT', /evaluate/],
  [{ mutation: [new o.HoleMutation()] }, 'INVALID_ARGUMENT', /\{ mutation \}/],
  [{ initialFrames: [random(3, 12)] }, 'INVALID_ARGUMENT', /initialFrames\[0\] is a 3×12/],
  [{ dimension: 3000, size: 3000 }, 'LIMIT_EXCEEDED', /4194304/],
  [
    { mutation: { name: 'shrink', mutate: (frame) => frame.select([0]) } },
    'INVALID_STRATEGY',
    /shrink returned a 3×1/,
  ],
  [{ crossover: { cross: () => undefined } }, 'INVALID_STRATEGY', /crossover .* undefined/],
  [{ selection: { select: () => [] } }, 'INVALID_STRATEGY', /not 4 parents/],
  [{ localOptimizer: { minimize: () => ({}) } }, 'INVALID_STRATEGY', /optimiser/],
  [
    { field: 'real', mutation: { mutate: () => random(3, 13) } },
    'INVALID_STRATEGY',
    /complex frame/,
  ],
])('bad input is named (%#)', (options, code, message) => {
  expect(() => search(options).run()).toThrow(failure(code, message));
});
