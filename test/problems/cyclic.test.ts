// Searches among cyclic orbits. Each result is checked from its vectors, pair by pair.
import * as o from 'orthoframe';
import { describe, expect, test, vi } from 'vitest';
import { resolveDomain } from '../../src/constraints/domain.js';
import { builtOrbits, frameOfOrbits } from '../../src/core/cyclic.js';
import { CyclicPairs } from '../../src/kernel/cyclic-pairs.js';
import { DensePairs } from '../../src/kernel/dense-pairs.js';
import { OrbitOptimizer } from '../../src/local/orbit-optimizer.js';
import { passWork } from '../../src/plan/orders.js';
import { CLOCK, testClock } from '../support/clock.js';
import {
  bits,
  expectNear,
  failure,
  forEachMeasure,
  largestMeasure,
  random,
  viaJson,
} from '../support/frames.js';

async function search(dimension, size, kind, options = {}) {
  const shape = { dimension, size, seed: 1, constructions: false, timeLimitMs: 0, ...options };
  if (kind !== 'points') return o.findPacking({ ...shape, field: kind });
  const code = await o.findSphericalCode(shape);
  return { ...code, coherence: code.maxCosine };
}

test.each([
  [37, 601, 'complex', 0.6],
  [41, 1009, 'real', 0.5],
  [50, 777, 'points', 0.4],
  [199, 211, 'real', 0.1],
  [2, 1201, 'complex', 1],
  [3, 997, 'real', 1],
  [2, 1000, 'real', 1],
  [3, 1024, 'points', 1],
])('with no time, %i×%i %s is exact and far better than random', async (d, n, kind, ratio) => {
  const { frame, coherence, origin } = await search(d, n, kind);
  const [signed, field] = [kind === 'points', kind === 'complex' ? 'complex' : 'real'];
  const copy = o.Frame.fromInterleaved(d, frame.toInterleaved());
  expect([frame.size, copy.field, origin]).toEqual([n, field, 'search']);
  expect(bits(copy)).toEqual(bits(frame));
  expectNear(coherence, largestMeasure(frame, signed), 1e-14);
  const chance = largestMeasure(random(d, n, 1, field), signed);
  expect(coherence).toBeLessThan(ratio * chance);
  if (d < 4) expect(1 - coherence).toBeGreaterThan(30 * (1 - chance));
});

describe('a frame whose pairs would take a minute', () => {
  const shape = [8, 100_000, 'complex'];
  const expectNoDensePass = () => {
    const measure = vi.spyOn(DensePairs.prototype, 'measure');
    return () => expect(measure).not.toHaveBeenCalled();
  };

  test('is aborted, saved in a few kilobytes, and resumed', async () => {
    const check = expectNoDensePass();
    let resume;
    const onCheckpoint = (checkpoint) => (resume = JSON.stringify(checkpoint));
    const first = await search(...shape, {
      timeLimitMs: 1e6,
      signal: AbortSignal.abort(),
      onCheckpoint,
    });
    expect([first.stopReason, first.coherence < 0.975, resume.length < 20_000]).toEqual([
      'aborted',
      true,
      true,
    ]);
    const again = await search(...shape, { resume });
    expect([again.coherence, again.frame.vector(99_999)]).toEqual([
      first.coherence,
      first.frame.vector(99_999),
    ]);
    check();
  });

  test('keeps its symmetry as plain numbers, for a search and for coherence()', async () => {
    const { frame, coherence } = await search(...shape);
    const initialFrame = o.Frame.fromInterleaved(8, frame.toInterleaved());
    const check = expectNoDensePass();
    expect((await search(...shape, { initialFrame, seed: 2 })).coherence).toBeLessThanOrEqual(
      coherence,
    );
    check();
    expectNear(o.coherence(initialFrame), coherence, 1e-14);
  });

  test.each([
    ['real', 256, 4000, 1 / 16, /^kerdock/],
    ['points', 1050, 2000, 0, /^cross-polytope/],
    ['complex', 1000, 1000, 0, /^basis/],
  ])(
    'takes the coherence of an exact %s %i×%i from one pair and its formula',
    async (kind, d, n, known, name) => {
      const check = expectNoDensePass();
      let resume;
      const options = { constructions: true, timeLimitMs: 1e6, target: known + 1e-12 };
      const found = await search(d, n, kind, {
        ...options,
        onCheckpoint: (saved) => (resume = saved),
      });
      expect(found).toMatchObject({
        coherence: expect.closeTo(known, 14),
        construction: expect.stringMatching(name),
      });
      expect((await search(d, n, kind, { constructions: true, resume })).coherence).toBe(
        found.coherence,
      );
      check();
    },
  );
});

test('a count of generations gives the same bits on any clock, and across a checkpoint', async () => {
  const start = await search(30, 1500, 'real');
  const counted = { timeLimitMs: undefined, maxGenerations: 3, target: start.coherence - 1e-9 };
  let resume;
  await search(30, 1500, 'real', {
    ...counted,
    signal: AbortSignal.abort(),
    onCheckpoint: (saved) => (resume = viaJson(saved)),
  });
  const straight = await search(30, 1500, 'real', { ...counted, [CLOCK]: testClock() });
  const resumed = await search(30, 1500, 'real', {
    ...counted,
    resume,
    timeLimitMs: 1e9,
    [CLOCK]: testClock(30),
  });
  expect(straight.coherence).toBeLessThan(start.coherence);
  expect(bits(resumed.frame)).toEqual(bits(straight.frame));
});

test('damaged orbits in a checkpoint are refused', async () => {
  let saved;
  await search(21, 500, 'real', { onCheckpoint: (checkpoint) => (saved = checkpoint) });
  const { frequencies, order } = saved.search.frames[0].orbits;
  for (const change of [
    { order: 0 },
    { order: 3 * order },
    { size: 1e9 },
    { field: 'complex' },
    { frequencies: frequencies.slice(1) },
    { frequencies: frequencies.with(0, order) },
    { frequencies: frequencies.with(-1, 1) },
  ]) {
    const resume = viaJson(saved);
    Object.assign(resume.search.frames[0].orbits, change);
    await expect(search(21, 500, 'real', { resume })).rejects.toThrow(
      failure('MALFORMED_INPUT', /damaged/),
    );
  }
});

test('a checkpoint has no say in the coherence of its orbits', async () => {
  let saved;
  await search(20, 500, 'complex', { onCheckpoint: (checkpoint) => (saved = viaJson(checkpoint)) });
  saved.search.frames[0].orbits.frequencies.fill(0, 0, 10);
  const { frame, coherence } = await search(20, 500, 'complex', { resume: saved });
  expectNear(coherence, largestMeasure(frame), 1e-14);
});

test('orbits keep a constant modulus', async () => {
  const { frame, coherence } = await search(24, 701, 'complex', {
    constraint: new o.ConstantModulus(),
  });
  const moduli = frame
    .toVectors()
    .flatMap((vector) => vector.map(({ re, im }) => Math.hypot(re, im)));
  expectNear(
    moduli,
    moduli.map(() => 1 / Math.sqrt(24)),
    1e-14,
  );
  expectNear(coherence, largestMeasure(frame), 1e-14);
  expect(coherence).toBeLessThan(0.36);
});

test('Weyl–Heisenberg orbits of many lines are found by the transform, and cut to size', () => {
  const transformed = vi.spyOn(CyclicPairs.prototype, 'largest');
  const mutation = new o.SymmetricMutation({ group: 'weyl-heisenberg', surplus: 0.1, trials: 40 });
  const context = { field: 'complex', energy: new o.CoherenceEnergy() };
  const child = mutation.mutate(random(12, 140), o.createRandom(1), context);
  expect([child.size, transformed.mock.calls.length > 0]).toEqual([140, true]);
  expect(largestMeasure(child)).toBeLessThan(1.01 / Math.sqrt(13));
});

test.each([
  ['the Riesz energy', new o.RieszEnergy({ s: 4 }), (x) => (2 * Math.sqrt(1 - x * x)) ** -4],
  ["a user's pair energy", new o.PairEnergy({ weight: (x) => x ** 6 }), (x) => x ** 6],
])(
  'a genetic algorithm starts from orbits, and reports %s of all pairs',
  async (_, energy, term) => {
    const stop = new AbortController();
    const chance = energy.evaluate(random(30, 1201, 1, 'real'));
    const options = {
      dimension: 30,
      size: 1201,
      field: 'real',
      seed: 1,
      energy,
      // The clock decides how far the first draft has come.
      onImprovement: (best) => void (best.energy < chance && stop.abort()),
    };
    const result = await new o.GeneticAlgorithm(options).runAsync({ signal: stop.signal });
    let sum = 0;
    forEachMeasure(result.frame, false, (x) => (sum += term(x)));
    expect(result.source).toBe('cyclic');
    expectNear(result.energy / sum, 1, 1e-11);
    expect(result.energy).toBeLessThan(chance);
  },
);

test('a genetic algorithm with no time returns the orbits that it drew', () => {
  const options = { dimension: 30, size: 1201, field: 'real', seed: 1, timeLimitMs: 0 };
  const { frame, stopReason } = new o.GeneticAlgorithm(options).run();
  expect([frame.size, stopReason]).toEqual([1201, 'timeLimit']);
});

test('reference states for thousands of classes are well apart', () => {
  const states = o.referenceStates({ dimension: 150, classes: 1201, field: 'real' });
  expect([states.size, states.field]).toEqual([1201, 'real']);
  expect(largestMeasure(states)).toBeLessThan(0.125);
});

test('fixed orbits and their copy from a file stand in for each other on resuming', async () => {
  const { frame } = await search(20, 300, 'complex');
  const copy = o.Frame.fromJSON(JSON.stringify(frame));
  for (const [first, second] of [
    [frame, copy],
    [copy, frame],
  ]) {
    let resume;
    await search(20, 302, 'complex', { fixed: first, onCheckpoint: (saved) => (resume = saved) });
    const resumed = await search(20, 302, 'complex', { fixed: second, resume: viaJson(resume) });
    expect(bits(resumed.frame.select([0, 299]))).toEqual(bits(frame.select([0, 299])));
  }
});

test.each([
  [17, 4913],
  [17, 4000],
  [23, 12_167],
])('cubic phases at %i×%i are taken, since they beat a brief descent', async (d, n) => {
  const result = await search(d, n, 'complex', { constructions: true });
  expect(result.construction).toBe(`cubic ${d}x${d ** 3}`);
  expectNear(result.coherence, o.coherence(result.frame), 1e-14);
});

test.each([
  [1100, 1101, 'complex', 1 / 1100],
  [2, 600_000, 'real', Math.cos(Math.PI / 600_000)],
  [2, 600_000, 'points', Math.cos((2 * Math.PI) / 600_000)],
])('with no time, %i×%i %s is still the simplex or polygon', async (d, n, kind, optimum) => {
  const { origin, coherence } = await search(d, n, kind, { constructions: true });
  expect(origin).toBe('construction');
  expectNear(coherence, optimum, 1e-14);
});

test.each([
  [1000, 'real'],
  [1001, 'points'],
  [50_000, 'real'],
])('2×%i %s ends at the polygon, before any rung', async (n, kind) => {
  const options = { constructions: true, timeLimitMs: Infinity, maxGenerations: 1 };
  expect(await search(2, n, kind, options)).toMatchObject({
    construction: `polygon 2x${n}`,
    stopReason: 'target',
    generations: 0,
    provedOptimal: true,
  });
});

test.each([
  [700, 700, 0],
  [1, 20_000, 1],
])('a constant modulus at %i×%i is settled with no pass over the pairs', async (d, n, optimum) => {
  const measure = vi.spyOn(DensePairs.prototype, 'measure').mockClear();
  const options = { constructions: true, constraint: new o.ConstantModulus() };
  const { coherence } = await search(d, n, 'complex', options);
  expectNear(coherence, optimum, 1e-14);
  expect(measure).not.toHaveBeenCalled();
});

test('a resumed simplex too large for a last pass is measured by its formula', async () => {
  let resume;
  const options = { constructions: true, onCheckpoint: (saved) => (resume = saved) };
  await search(1300, 1301, 'complex', options);
  const measure = vi.spyOn(DensePairs.prototype, 'measure').mockClear();
  const { coherence } = await search(1300, 1301, 'complex', { constructions: true, resume });
  expectNear(coherence, 1 / 1300, 1e-14);
  expect(measure).not.toHaveBeenCalled();
});

test('real orbits are a frame with no symmetry to a complex search', async () => {
  const { frame: initialFrame } = await search(8, 20_000, 'real');
  const typeIn = async (field) => {
    let saved;
    await search(8, 20_000, field, { initialFrame, onCheckpoint: (one) => (saved = one) });
    return saved.search.components.localOptimizer.type;
  };
  expect([await typeIn('real'), await typeIn('complex')]).toEqual([
    'OrbitOptimizer',
    'MinimaxOptimizer',
  ]);
});

test('a smooth descent among orbits keeps to its counted work', async () => {
  const { frame } = await search(5, 4000, 'complex');
  const { group, representatives } = builtOrbits(frame);
  const start = frameOfOrbits({
    group,
    representatives: random(5, representatives.size),
    size: frame.size,
  });
  const pass = passWork(resolveDomain({ dimension: 5, size: frame.size }), group.order);
  const optimizer = new OrbitOptimizer({ work: 60 * pass });
  const { iterations } = optimizer.minimize(start, new o.RieszEnergy({ s: 20 }));
  expect(iterations).toBeGreaterThan(30);
  expect(iterations).toBeLessThanOrEqual(60);
});

test('a checkpoint keeps every frame of orbits, although their vectors would not fit', async () => {
  const shape = { dimension: 400, size: 10_000, field: 'complex' };
  const group = { order: 5000, field: 'complex', frequencies: [...Array(400).keys()] };
  const initialFrames = [1, 2, 3, 4, 5].map((seed) =>
    frameOfOrbits({ group, representatives: random(400, 2, seed), size: shape.size }),
  );
  const energy = new o.CoherenceEnergy();
  const options = { ...shape, energy, initialFrames, populationSize: 5, seed: 1 };
  const algorithm = new o.GeneticAlgorithm({ ...options, maxGenerations: 0 });
  algorithm.run();
  expect(algorithm.checkpoint().frames).toHaveLength(5);
});
