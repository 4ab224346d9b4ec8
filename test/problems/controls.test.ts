// What every search takes: a callback, a target, a limit and an executor. Time is a supplied clock.
import * as o from 'orthoframe';
import { afterEach, describe, expect, test, vi } from 'vitest';
import { resolveDomain } from '../../src/constraints/domain.js';
import { budgetOf } from '../../src/evolution/stopping.js';
import { Scheduler } from '../../src/evolution/jobs/scheduler.js';
import { beginTask } from '../../src/evolution/jobs/sent-task.js';
import { toTask } from '../../src/evolution/jobs/task.js';
import { DensePairs } from '../../src/kernel/dense-pairs.js';
import { performJobTask } from '../../src/parallel/perform-job.js';
import { CLOCK, testClock } from '../support/clock.js';
import { bits, failure, random, signedProducts, viaJson } from '../support/frames.js';

afterEach(() => vi.restoreAllMocks());

/** The search, its measure, a value of that which it passes early, and whether lower is better. */
const SEARCHES = [
  ['findPacking', { dimension: 3, size: 14, constructions: false }, 'coherence', 0.66, 1],
  ['findSphericalCode', { dimension: 4, size: 19, constructions: false }, 'maxCosine', 0.6, 1],
  [
    'findSubspacePacking',
    { dimension: 4, rank: 2, size: 20, field: 'real' },
    'squaredChordal',
    0.7,
    -1,
  ],
  ['solveThomson', { size: 30 }, 'energy', 361, 1],
  ['findReferenceStates', { dimension: 3, classes: 11 }, 'coherence', 0.62, 1],
  [
    'findMinimum',
    { dimension: 3, size: 14, constructions: false, energy: new o.PFrameEnergy({ p: 4 }) },
    'energy',
    1.7,
    1,
  ],
  ['findDesign', { dimension: 3, size: 8, strength: 2 }, 'residual', 0.2, 1],
];

describe.each(SEARCHES)('%s', (name, shape, measure, target, sign) => {
  const search = (options) => o[name]({ ...shape, seed: 1, maxGenerations: 20, ...options });

  test('stops at the first call that returns true, with that frame', async () => {
    const onProgress = vi.fn(() => true);
    const result = await search({ onProgress });
    expect(result).toMatchObject({ stopReason: 'callback', generations: 0 });
    expect(onProgress).toHaveBeenCalledOnce();
    expect(result[measure]).toBeCloseTo(onProgress.mock.calls[0][0][measure], 12);
  });

  test('stops at a target, and runs on for one that is out of reach', async () => {
    const reached = await search({ target });
    expect(reached.stopReason).toBe('target');
    expect(sign * reached[measure]).toBeLessThanOrEqual(sign * target);
    expect(reached.generations).toBeLessThanOrEqual(1);
    const missed = await search({ target: -sign * 100, maxGenerations: 2 });
    expect(missed).toMatchObject({ stopReason: 'maxGenerations', generations: 2 });
    await expect(search({ target: NaN })).rejects.toEqual(failure('INVALID_ARGUMENT', /target/));
  });
});

describe('a search that is stopped early and resumed gives the bits of an unbroken one', () => {
  test.each([
    ['by a target', { dimension: 3, size: 14, seed: 2 }, { target: 0.7 }],
    ['before its starts are built', { dimension: 4, size: 14 }, { signal: AbortSignal.abort() }],
    ['by a look at its first start', { dimension: 5, size: 22 }, { onProgress: () => true }],
    ['with only its initial frame', { dimension: 4, size: 14 }, { timeLimitMs: 0 }, random(4, 14)],
  ])('%s', async (_, shape, stop, initialFrame = undefined) => {
    const options = { seed: 1, maxGenerations: 2, ...shape };
    let resume;
    const onCheckpoint = (checkpoint) => (resume = JSON.stringify(checkpoint));
    await o.findPacking({ ...options, ...stop, initialFrame, onCheckpoint });
    const resumed = await o.findPacking({ ...options, resume });
    expect(viaJson(resumed)).toEqual(viaJson(await o.findPacking({ ...options, initialFrame })));
  });

  test('and keeps its best start if it then has no time to build that again', async () => {
    const stop = new AbortController();
    const options = { dimension: 5, size: 22, seed: 1, initialFrame: random(5, 22) };
    let resume;
    const first = await o.findPacking({
      ...options,
      signal: stop.signal,
      onProgress: ({ coherence }) => void (coherence < 0.5 && stop.abort()),
      onCheckpoint: (checkpoint) => (resume = checkpoint),
    });
    const { coherence, construction } = first;
    const resumed = await o.findPacking({ ...options, resume, timeLimitMs: 0 });
    expect(resumed).toMatchObject({ coherence, construction });
  });
});

test('a target that only the polish meets is met', async () => {
  const options = { dimension: 3, size: 14, seed: 1, maxGenerations: 2 };
  const { coherence } = await o.findPacking(options);
  const result = await o.findPacking({ ...options, target: coherence });
  expect(result).toMatchObject({ coherence, stopReason: 'target' });
});

test('an exact start that a descent has moved is no longer called a construction', async () => {
  const pairWeights = (i, j) => ({ 1: 2, 5: 3 })[i + j] ?? 1;
  const options = { dimension: 2, size: 4, seed: 1, maxGenerations: 2, pairWeights };
  const { origin, frame } = await o.findPacking({ ...options, target: 1.2 });
  expect([origin, o.recognizeEtf(frame).matches]).toEqual(['search', false]);
});

test("a user's optimiser that runs out of its own time does not hold up the search", () => {
  const minimize = vi.fn((frame) => {
    if (minimize.mock.calls.length > 100) {
      throw new Error('The generation is done again and again.');
    }
    return { frame, iterations: 0, stopReason: 'timeLimit' };
  });
  const options = { dimension: 2, size: 5, seed: 1, maxGenerations: 2 };
  const search = new o.GeneticAlgorithm({ ...options, localOptimizer: { minimize } });
  expect(search.run().generations).toBe(2);
});

test('an executor that has answered a copy of a task is not taken for a busy one', async () => {
  async function run(task) {
    await new Promise((resolve) => setTimeout(resolve, 40));
    return performJobTask({ ...task, flags: { ...task.flags } }, () => {});
  }
  const executor = { workers: 2, run };
  const options = {
    dimension: 3,
    size: 7,
    seed: 1,
    constructions: false,
    maxGenerations: 1,
    executor,
  };
  await o.findPacking(options);
  const here = vi.spyOn(Scheduler.prototype, 'runHere');
  await o.findPacking({ ...options, timeLimitMs: 1e9, [CLOCK]: testClock(300) });
  expect(here.mock.calls.filter(([jobs]) => jobs.some((job) => job.optimizer))).toEqual([]);
});

test('a callback stops a large search inside its first descent', async () => {
  const clock = testClock(1);
  let stoppedAt;
  const result = await o.findPacking({
    dimension: 16,
    size: 512,
    seed: 1,
    constructions: false,
    timeLimitMs: 1e6,
    [CLOCK]: clock,
    onProgress: ({ coherence }) => coherence < 0.5 && Boolean((stoppedAt = clock.time)),
  });
  expect(result).toMatchObject({ stopReason: 'callback', generations: 0 });
  expect(clock.time - stoppedAt).toBeLessThan(200);
});

test('the lower bound is the same with a callback and without', async () => {
  const options = { dimension: 4, size: 1024, seed: 1, timeLimitMs: 0 };
  const plain = await o.findPacking(options);
  const watched = await o.findPacking({ ...options, onProgress() {} });
  expect([plain.lowerBound, plain.lowerBound > 0.85]).toEqual([watched.lowerBound, true]);
});

describe('findDesign', () => {
  test('finds the icosahedron as a spherical 5-design of 12 points', async () => {
    const shape = { dimension: 3, size: 12, strength: 5, geometry: 'points' };
    const { found, frame } = await o.findDesign({ ...shape, seed: 1, maxGenerations: 20 });
    expect(found).toBe(true);
    expect(Math.max(...signedProducts(frame))).toBeCloseTo(1 / Math.sqrt(5), 4);
  });

  test('does not take orthogonal lines for the nearest miss', async () => {
    const { residual } = await o.findDesign({ dimension: 3, size: 3, strength: 2, seed: 1 });
    expect(residual).toBeLessThan(1);
  });

  test('goes on from a checkpoint with the same bits, and refuses that of another strength', async () => {
    const options = { dimension: 3, size: 8, strength: 2, seed: 1 };
    let resume;
    await o.findDesign({
      ...options,
      maxGenerations: 1,
      onCheckpoint: (c) => (resume = viaJson(c)),
    });
    const resumed = await o.findDesign({ ...options, maxGenerations: 3, resume });
    const straight = await o.findDesign({ ...options, maxGenerations: 3 });
    expect(bits(resumed.frame)).toEqual(bits(straight.frame));
    await expect(o.findDesign({ ...options, strength: 3, resume })).rejects.toThrow(/energy/i);
  });
});

describe('a limit holds', () => {
  test('inside a numerical gradient', async () => {
    const clock = testClock();
    const energy = { evaluate: (frame) => (clock.time++, o.framePotential(frame, 2)) };
    const options = { dimension: 30, size: 50, seed: 1, energy, timeLimitMs: 300 };
    const result = await new o.GeneticAlgorithm(options).runAsync({ [CLOCK]: clock });
    expect(result.stopReason).toBe('timeLimit');
    expect(clock.time).toBeLessThan(320);
  });

  test.each(['complex', 'real'])(
    'while a %s frame is made tight, by an exact stand-in',
    async (field) => {
      const result = await o.findPacking({
        dimension: 65,
        size: 90,
        field,
        seed: 1,
        constraint: new o.Tight(),
        constructions: false,
        timeLimitMs: 0,
        [CLOCK]: testClock(100),
      });
      expect(result).toMatchObject({ origin: 'construction', construction: 'harmonic' });
      expect(o.recognizeTightFrame(result.frame, { tolerance: 1e-12 }).matches).toBe(true);
    },
  );

  test('and a tight initial frame is still kept', async () => {
    const initialFrame = o.paleyFrame(251);
    const options = { dimension: 125, size: 251, constraint: new o.Tight(), timeLimitMs: 0 };
    const result = await o.findPacking({ ...options, initialFrame, [CLOCK]: testClock(300) });
    expect(result.coherence).toBeCloseTo(o.coherence(initialFrame), 12);
  });

  test('behind an executor that never answers, and the search is done here', async () => {
    const executor = { workers: 2, run: () => new Promise(() => {}) };
    const options = { dimension: 3, size: 9, seed: 1, constructions: false, timeLimitMs: 1e5 };
    const clock = testClock(0.01);
    const waiting = setInterval(() => (clock.time += 100), 5);
    const onProgress = ({ coherence }) => void (coherence < 0.6 && clearInterval(waiting));
    const result = await o.findPacking({ ...options, executor, onProgress, [CLOCK]: clock });
    expect(result).toMatchObject({ provedOptimal: true, stopReason: 'target' });
  });
});

describe('passes over the pairs of a large frame', () => {
  const countPasses = () => {
    const measure = vi.spyOn(DensePairs.prototype, 'measure');
    return () => measure.mock.calls.filter(([tile]) => tile === 0).length;
  };
  const shape = { dimension: 32, size: 400, seed: 1 };
  // No frame of orbits meets it.
  const constraint = new o.NonNegative();

  test.each([
    ['a packing', () => o.findPacking({ ...shape, constraint, timeLimitMs: 0 })],
    [
      'a weighted one',
      () => o.findPacking({ ...shape, timeLimitMs: 0, pairWeights: (i) => 1 + i }),
    ],
    [
      'states',
      () => o.findReferenceStates({ dimension: 32, classes: 400, constraint, timeLimitMs: 0 }),
    ],
  ])('with no time, %s takes one, and its coherence is exact', async (_, search) => {
    const passes = countPasses();
    const result = await search();
    expect(passes()).toBe(1);
    expect(result.coherence).toBe(o.coherence(result.frame));
  });

  test('a design takes one too, which gives its residual', async () => {
    const passes = countPasses();
    const { frame, residual } = await o.findDesign({ ...shape, strength: 3, timeLimitMs: 0 });
    expect(passes()).toBe(1);
    expect(residual).toBe(o.recognizeDesign(frame, 3).deviation);
  });

  test('an abort in a descent costs one, and keeps what the descent gained', async () => {
    const stop = new AbortController();
    const ticking = testClock(1e-3);
    let passes;
    const clock = () => {
      if (ticking.time > 0.4 && !passes) [passes] = [countPasses(), stop.abort()];
      return ticking();
    };
    const options = { ...shape, constructions: false, maxGenerations: 1, signal: stop.signal };
    const result = await o.findPacking({ ...options, fixed: random(32, 1), [CLOCK]: clock });
    expect([result.stopReason, passes()]).toEqual(['aborted', 1]);
    expect(result.coherence).toBe(o.coherence(result.frame));
    expect(result.coherence).toBeLessThan(0.7 * o.coherence(random(32, 400)));
  });

  test('one in another geometry, or beside fixed vectors, is not taken for it', async () => {
    // Too few for a start among orbits, which would replace it.
    const initialFrame = random(120, 139, 1, 'real');
    const options = {
      dimension: 120,
      size: 139,
      initialFrame,
      constructions: false,
      timeLimitMs: 0,
    };
    const lines = await o.findPacking({ ...options, field: 'real' });
    const points = await o.findSphericalCode({ ...options, initialFrame: lines.frame });
    expect(points.maxCosine).toBeCloseTo(
      signedProducts(initialFrame).reduce((a, b) => Math.max(a, b)),
      12,
    );
    const fixed = initialFrame.select(Array.from({ length: 138 }, (_, i) => i));
    const held = await o.findPacking({
      ...options,
      field: 'real',
      initialFrame: lines.frame,
      fixed,
    });
    expect(held.objective).toBeLessThan(lines.coherence);
  });
});

test.each([
  ['after a generation', {}],
  ['among its starts', { signal: AbortSignal.abort() }],
])('a search that stopped %s reads the weights for its checkpoints only once', async (_, stop) => {
  let [resume, calls] = [undefined, 0];
  const pairWeights = (i, j) => (calls++, 1 + ((i + j) % 2));
  const options = { dimension: 3, size: 8, seed: 1, pairWeights, maxGenerations: 1 };
  await o.findPacking({ ...options, ...stop, onCheckpoint: (saved) => (resume = saved) });
  const callsOf = async (more) => {
    calls = 0;
    await o.findPacking({ ...options, resume, ...more });
    return calls;
  };
  expect(await callsOf({ onCheckpoint() {} })).toBe(await callsOf({}));
});

test('so does a resumed genetic algorithm', () => {
  const pairWeights = vi.fn((i, j) => 1 + ((i + j) % 2));
  const energy = new o.RieszEnergy({ pairWeights });
  const first = new o.GeneticAlgorithm({ dimension: 3, size: 8, energy, maxGenerations: 1 });
  first.run();
  const resumed = o.GeneticAlgorithm.resume(first.checkpoint(), { energy });
  pairWeights.mockClear();
  resumed.checkpoint();
  expect(pairWeights).not.toHaveBeenCalled();
});

test('a large descent has its room from the start, and a measurement takes none', async () => {
  const [{ Memory }, memories] = [WebAssembly, []];
  vi.spyOn(WebAssembly, 'Memory').mockImplementation(function ({ initial, maximum }) {
    if (maximum > 2048) memories.push(initial);
    return new Memory({ initial, maximum });
  });
  const frame = random(515, 520);
  o.coherence(frame);
  expect(memories).toEqual([]);
  new o.LbfgsOptimizer({ maxIterations: 1 }).minimize(frame, new o.PFrameEnergy({ p: 1.5 }));
  expect(memories).toEqual([1]);
});

test('a search that is stopped among its starts loses none of them when it is resumed', async () => {
  const options = { dimension: 4, size: 14, seed: 5, maxGenerations: 1 };
  const whole = await o.findPacking(options);
  for (const stopAt of [1, 2, 3, 4, 5]) {
    let [calls, resume] = [0, undefined];
    const onCheckpoint = (saved) => (resume = viaJson(saved));
    await o.findPacking({ ...options, onProgress: () => ++calls >= stopAt, onCheckpoint });
    expect(bits((await o.findPacking({ ...options, resume })).frame)).toEqual(bits(whole.frame));
  }
});

test('a smaller initialFrame is not lost to a constraint when the search is aborted', async () => {
  const initialFrame = random(3, 40);
  const shape = { dimension: 3, size: 72, initialFrame, constraint: new o.Tight(), seed: 1 };
  const stop = { signal: AbortSignal.abort(), [CLOCK]: testClock(4) };
  const { frame } = await o.findPacking({ ...shape, ...stop });
  const together = o.Frame.fromVectors([...initialFrame.toVectors(), ...frame.toVectors()]);
  const kept = Array.from({ length: 40 }, (_, k) => together.overlap(k, 40 + k));
  expect(Math.min(...kept)).toBeGreaterThan(0.9);
});

test.each([
  [o.findPacking, { dimension: 8, size: 600, field: 'real' }, 'coherence'],
  [o.findPacking, { dimension: 3, size: 1500 }, 'coherence'],
  [o.findSphericalCode, { dimension: 6, size: 1200 }, 'maxCosine'],
])(
  'with no time, search %# gives no exact frame that is worse than a random one',
  async (search, shape, measure) => {
    const options = { ...shape, seed: 1, timeLimitMs: 0 };
    const [chosen, drawn] = [
      await search(options),
      await search({ ...options, constructions: false }),
    ];
    expect(chosen[measure]).toBeLessThanOrEqual(drawn[measure]);
  },
);

test.each([
  [true, 19],
  [false, 11],
])(
  'a smaller initialFrame is filled anew after an abort, with constructions %s',
  async (constructions, size) => {
    const shape = { dimension: 3, size, initialFrame: random(3, size - 2), constructions };
    const options = { ...shape, seed: 3, maxGenerations: 1, [CLOCK]: testClock(300) };
    let resume;
    const onCheckpoint = (saved) => (resume = viaJson(saved));
    await o.findPacking({ ...options, signal: AbortSignal.abort(), onCheckpoint });
    const [whole, resumed] = [
      await o.findPacking(options),
      await o.findPacking({ ...options, resume }),
    ];
    expect(bits(resumed.frame)).toEqual(bits(whole.frame));
  },
);

test('a worker that never hands in is given up, with a warning', async () => {
  const run = (task) => new Promise(() => void beginTask(task));
  const shape = { dimension: 3, size: 7, seed: 1, constructions: false };
  const options = { ...shape, timeLimitMs: 1e5, executor: { workers: 2, run } };
  const { warnings } = await o.findPacking({ ...options, [CLOCK]: testClock(200) });
  expect(warnings).toEqual([expect.stringMatching(/never handed in/)]);
});

test('a resume names the option that differs', async () => {
  const refusal = async (search, shape, saving, resuming) => {
    let resume;
    const options = { ...shape, maxGenerations: 0 };
    await search({ ...options, ...saving, onCheckpoint: (saved) => (resume = saved) });
    return search({ ...options, ...resuming, resume }).catch(({ message }) => message);
  };
  const design = { dimension: 3, size: 11, strength: 2 };
  expect(await refusal(o.findDesign, design, { geometry: 'points' })).toMatch(/geometry points/);
  expect(
    await refusal(o.findPacking, { dimension: 3, size: 8 }, {}, { pairWeights: () => 2 }),
  ).toMatch(/has no pairWeights/);
  const lines = { dimension: 3, size: 8 };
  expect(await refusal(o.findPacking, lines, {}, { constraint: new o.NonNegative() })).toMatch(
    /has no constraint/,
  );
  expect(await refusal(o.findPacking, lines, {}, { field: 'real' })).toMatch(
    /complex 3×8.*real 3×8/,
  );
  const family = (field) => ({
    field,
    constraint: new o.ParametrizedVectors({
      parameters: 1,
      vector: ([t]) => [Math.cos(t), field === 'real' ? Math.sin(t) : { re: 0, im: Math.sin(t) }],
    }),
  });
  expect(
    await refusal(o.findPacking, { dimension: 2, size: 4 }, family('real'), family('complex')),
  ).toMatch(/of a real 2×4.*not a complex/);
  const planes = { dimension: 5, rank: 2, size: 7 };
  expect(await refusal(o.findSubspacePacking, planes, {}, { rank: 3 })).toMatch(
    /rank 2, not .* rank 3/,
  );
  expect(await refusal(o.findSubspacePacking, planes, {}, { dimension: 6 })).toMatch(/ 5×7.* 6×7/);
});

test('a checkpoint of another search is named as that, whatever its geometry', async () => {
  let resume;
  const design = { dimension: 3, size: 11, strength: 2, geometry: 'points', maxGenerations: 0 };
  await o.findDesign({ ...design, onCheckpoint: (saved) => (resume = saved) });
  await expect(o.findPacking({ dimension: 5, size: 20, resume })).rejects.toThrow(/design search/);
});

test('jobs have one deadline, however long the pauses before they are sent', () => {
  const clock = testClock();
  vi.spyOn(Date, 'now').mockImplementation(() => clock.time);
  const goal = { domain: resolveDomain({ dimension: 2, size: 4 }), energy: new o.RieszEnergy() };
  const budget = budgetOf(1000, { [CLOCK]: clock });
  const steps = toTask({ parents: [] }, goal, { workers: 1 });
  let next = steps.next();
  for (; !next.done; next = steps.next(budget)) clock.time += 60;
  expect(next.value.endsAt).toBe(1000);
});

test('a limit holds within the numerical gradient of a VectorEnergy', async () => {
  const clock = testClock();
  const energy = new o.VectorEnergy({ value: ([x]) => (clock.time++, x ** 4) });
  const options = { dimension: 20, size: 40, populationSize: 1, parentCount: 1, seed: 1 };
  const search = new o.GeneticAlgorithm({ ...options, energy, timeLimitMs: 400 });
  await search.runAsync({ [CLOCK]: clock });
  // One vector takes 81 calls, and a score 40.
  expect(clock.time).toBeLessThan(400 + 81 + 3 * 40);
});
