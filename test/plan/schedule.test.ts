// How the engine keeps to a plan. Time is a supplied clock, and all else is counted.
import * as o from 'orthoframe';
import { afterEach, describe, expect, test, vi } from 'vitest';
import { Minimax } from '../../src/local/minimax/minimax.js';
import { PairSource } from '../../src/local/pair-source.js';
import { BuiltStarts } from '../../src/problems/starts.js';
import { CLOCK, testClock } from '../support/clock.js';
import { bits, overlapsOf, random, viaJson } from '../support/frames.js';

afterEach(() => vi.restoreAllMocks());

const ENDLESS = { maxGenerations: Infinity, stallGenerations: Infinity };

/** Two real lines with this overlap, which is also their energy in `toy`. */
const twoLines = (overlap) =>
  o.Frame.fromVectors([
    [1, 0],
    [overlap, Math.sqrt(1 - overlap ** 2)],
  ]);
const overlapOf = (frame) => overlapsOf(frame)[0];

/** An optimiser that does what `act` does, and otherwise leaves the frame where it is. */
const optimizer = (act = () => {}) => ({
  minimize: vi.fn((frame, _, options) => ({
    frame: act(frame, options) ?? frame,
    iterations: 1,
    stopReason: 'converged',
  })),
});
const mutation = (act = (parent) => parent) => ({ mutate: vi.fn(act) });

const toy = (options) =>
  new o.GeneticAlgorithm({
    dimension: 2,
    size: 2,
    field: 'real',
    seed: 1,
    energy: { evaluate: overlapOf },
    initialFrames: [twoLines(0.5)],
    populationSize: 1,
    parentCount: 1,
    crossoverCount: 0,
    mutationCount: 1,
    localOptimizer: optimizer(),
    mutation: mutation(),
    ...ENDLESS,
    ...options,
  });

describe('openings', () => {
  test('are the whole first generation, in their order', () => {
    const order = [];
    const noting = (name) => mutation((parent) => (order.push(name), parent));
    const moves = [
      { mutation: noting('first'), opening: 0.5, weight: 1e-9 },
      { mutation: noting('later') },
      { mutation: noting('second'), opening: 1, weight: 1e-9 },
    ];
    toy({ mutation: moves, mutationCount: 2, maxGenerations: 2 }).run();
    expect(order).toEqual(['first', 'second', 'later', 'later']);
  });

  /** A descent far longer than its share, and then a note of the time. */
  async function openWithShare(limits) {
    const clock = testClock(1);
    let endedAt;
    const result = await new o.GeneticAlgorithm({
      dimension: 12,
      size: 140,
      seed: 1,
      energy: new o.CoherenceEnergy(),
      populationSize: 1,
      parentCount: 1,
      localOptimizer: optimizer(),
      mutation: [
        {
          mutation: new o.RestartMutation(),
          localOptimizer: new o.MinimaxOptimizer({ maxIterations: 500, tolerance: 1e-6 }),
          opening: 0.01,
        },
        { mutation: mutation((parent) => ((endedAt = clock.time), parent)), opening: 1 },
      ],
      ...ENDLESS,
      ...limits,
      onGeneration: () => true,
    }).runAsync({ [CLOCK]: clock });
    return { endedAt, frame: result.frame };
  }

  test('keep to their share of the time, and so does each stage of their descents', async () => {
    const stages = vi.spyOn(PairSource.prototype, 'forPower');
    const unpaced = await openWithShare({});
    const stageCount = stages.mock.calls.length;
    stages.mockClear();
    const paced = await openWithShare({ timeLimitMs: (100 * unpaced.endedAt) / 2 });
    expect(paced.endedAt / unpaced.endedAt).toBeGreaterThan(0.4);
    expect(paced.endedAt / unpaced.endedAt).toBeLessThan(0.65);
    expect(stages.mock.calls.length).toBeGreaterThanOrEqual(stageCount - 1);
  });

  test('get longer shares where workers run them side by side', async () => {
    const shares = [];
    const run = async (task) => void shares.push(task.timeShare);
    const moves = [0.1, 0.2, 0.9].map((opening) => ({
      mutation: new o.RestartMutation(),
      opening,
    }));
    const options = { dimension: 3, size: 7, seed: 1, mutation: moves, timeLimitMs: 1000 };
    const clock = () => (shares.length < 3 ? 0 : 1000);
    const search = new o.GeneticAlgorithm({ ...options, ...ENDLESS });
    await search.runAsync({ executor: { workers: 2, run }, [CLOCK]: clock });
    expect(shares).toEqual([0.2, 0.4, 1]);
  });

  test('ignore the clock when generations are counted, so that the bits hold', async () => {
    const free = await openWithShare({ maxGenerations: 1 });
    const limited = await openWithShare({ maxGenerations: 1, timeLimitMs: 10 * free.endedAt });
    expect(bits(limited.frame)).toEqual(bits(free.frame));
  });
});

test('jobs run here, with a warning, when an executor loses their results', async () => {
  const options = { dimension: 3, size: 14, seed: 1, maxGenerations: 2 };
  const stop = new AbortController();
  let tasks = 0;
  const run = async () => void (++tasks > 500 && stop.abort());
  const lossy = await o.findPacking({
    ...options,
    executor: { workers: 2, run },
    signal: stop.signal,
  });
  expect(bits(lossy.frame)).toEqual(bits((await o.findPacking(options)).frame));
  expect(lossy.warnings).toEqual([expect.stringMatching(/executor gave no result/)]);
});

test.each([
  ['nothing', () => undefined],
  ['an empty object', () => ({})],
  ['JSON', () => viaJson({ energy: 1, frame: { dimension: 3, data: new Float64Array(84) } })],
])('under a short limit too, a job that comes back as %s is done here', async (_, run) => {
  const { warnings } = await o.findPacking({
    dimension: 3,
    size: 14,
    seed: 1,
    timeLimitMs: 400,
    executor: { workers: 2, run: async (task) => run(task) },
    [CLOCK]: testClock(0.1),
  });
  expect(warnings).toEqual([expect.stringMatching(/executor gave no result/)]);
});

describe('the polish', () => {
  async function polishAfter(options) {
    const clock = testClock();
    const polish = optimizer(() => twoLines(0.001));
    const result = await toy({
      // Each child is better and takes 10 ms, so no frame stands long enough to be polished on the way.
      mutation: mutation((parent) => ((clock.time += 10), twoLines(0.99 * overlapOf(parent)))),
      polishOptimizer: polish,
      polishResult: true,
      timeLimitMs: 1000,
      ...options,
    }).runAsync({ [CLOCK]: clock });
    return { result, times: polish.minimize.mock.calls.map((call) => call[2].timeLimitMs) };
  }

  test('has time kept for it, and its frame is the result', async () => {
    const { result, times } = await polishAfter({});
    expect(times).toEqual([60]);
    expect(result).toMatchObject({ stopReason: 'timeLimit', energy: expect.closeTo(0.001, 12) });
  });

  test('is dropped if it made the frame worse', async () => {
    const { result } = await polishAfter({ polishOptimizer: optimizer(() => twoLines(0.9)) });
    expect(result.energy).toBeLessThan(0.5);
  });

  test('is left out once the target is met', async () => {
    const { result, times } = await polishAfter({ targetEnergy: 0.4 });
    expect([result.stopReason, times]).toEqual(['target', []]);
  });

  test('is given on the way, once, to a frame that has stood for a while', () => {
    const polish = optimizer();
    const search = toy({ polishOptimizer: polish, polishResult: true, mutationCount: 12 });
    const counts = Array.from(
      { length: 8 },
      () => (search.step(), polish.minimize.mock.calls.length),
    );
    expect(counts).toEqual([0, 0, 0, 0, 1, 1, 1, 1]);
  });
});

test('a population is drawn afresh each time it has stalled for restartAfter generations', () => {
  const parents = [];
  const result = toy({
    initialFrames: [twoLines(0)],
    mutation: mutation((parent) => (parents.push(overlapOf(parent)), parent)),
    restartAfter: 3,
    maxGenerations: 9,
  }).run();
  const fresh = parents.flatMap((overlap, k) =>
    Math.abs(overlap - parents[k - 1]) > 1e-9 ? k : [],
  );
  expect(fresh).toEqual([3, 7]);
  expect(result.energy).toBe(0);
});

describe('the mix of moves', () => {
  const improving = () => mutation((parent) => twoLines(0.99 * overlapOf(parent)));
  const failing = () => mutation(() => twoLines(0.9));
  function shareOfFirst(moves) {
    toy({ mutation: moves, mutationCount: 10, maxGenerations: 80 }).run();
    return moves[0].mutation.mutate.mock.calls.length / 800;
  }

  test('favours the one whose children succeed, and starves no other', () => {
    const share = shareOfFirst([{ mutation: improving() }, { mutation: failing() }]);
    expect([share > 0.6, share < 0.85]).toEqual([true, true]);
  });

  test('gives no credit for finding the same minimum again', () => {
    const again = mutation((parent) => twoLines((1 - 1e-8) * overlapOf(parent)));
    expect(shareOfFirst([{ mutation: again }, { mutation: failing() }])).toBeCloseTo(0.5, 1);
  });

  test('forgets what a move did long ago', () => {
    const [early, late] = [0, 1].map((half) =>
      mutation((parent) =>
        twoLines(search.generation < 60 === !half ? 0.99 * overlapOf(parent) : 0.9),
      ),
    );
    const search = { generation: 0 };
    const onGeneration = ({ generation }) => {
      search.generation = generation;
      if (generation === 80) late.mutate.mockClear();
    };
    const moves = [{ mutation: early }, { mutation: late }];
    toy({ mutation: moves, mutationCount: 10, maxGenerations: 110, onGeneration }).run();
    expect(late.mutate.mock.calls.length / 300).toBeGreaterThan(0.6);
  });

  test('tires of an elite move while the best frame stands', () => {
    const moves = [{ mutation: failing(), elite: true }, { mutation: failing() }];
    expect(shareOfFirst(moves)).toBeLessThan(0.4);
  });
});

test('an elite move takes the best frame, whose near copies stay out of a fresh population', () => {
  const elite = mutation();
  const search = toy({
    initialFrames: [twoLines(0.001)],
    mutation: [{ mutation: elite, elite: true }],
    restartAfter: 1,
  });
  for (let k = 0; k < 3; k++) search.step();
  expect(overlapOf(elite.mutate.mock.lastCall[0])).toBeCloseTo(0.001, 12);
  expect(search.population.filter(({ energy }) => energy < 0.002)).toEqual([]);
});

test('a parent is optimised once, however long it stays', () => {
  const relax = optimizer();
  toy({ localOptimizer: relax, mutationCount: 0, maxGenerations: 5 }).run();
  expect(relax.minimize).toHaveBeenCalledOnce();
});

test('time is kept for the last pass over the pairs of a large frame', async () => {
  const relax = optimizer();
  const large = { dimension: 200, size: 5000, initialFrames: [], energy: { evaluate: () => 1 } };
  const search = toy({ ...large, localOptimizer: relax, timeLimitMs: 10_000, maxGenerations: 1 });
  await search.runAsync({ [CLOCK]: testClock() });
  const { timeLimitMs } = relax.minimize.mock.lastCall[2];
  expect([timeLimitMs > 9000, timeLimitMs < 9700]).toEqual([true, true]);
});

test('a child may give up once it cannot beat the best parent', () => {
  const relax = optimizer();
  const initialFrames = [twoLines(0.5), twoLines(0.3)];
  const options = { initialFrames, populationSize: 2, parentCount: 2, relaxChildren: true };
  toy({ ...options, localOptimizer: relax, maxGenerations: 1 }).run();
  const cutoffs = relax.minimize.mock.calls.map((call) => call[2].cutoff);
  expect(cutoffs).toEqual([Infinity, Infinity, expect.closeTo(0.3, 12)]);
});

test('checkpoints come at the start, at each interval, and at the end', async () => {
  const clock = testClock();
  const times = [];
  await toy({
    mutation: mutation((parent) => ((clock.time += 10), parent)),
    maxGenerations: 25,
    checkpointIntervalMs: 100,
    onCheckpoint: () => times.push(clock.time),
  }).runAsync({ [CLOCK]: clock });
  expect(times).toEqual([0, 100, 200, 250]);
});

describe('with no time at all', () => {
  test('every given frame is scored, and no random one', () => {
    const initialFrames = [0.7, 0.6, 0.2, 0.5].map(twoLines);
    const onCheckpoint = vi.fn();
    const search = toy({ initialFrames, populationSize: 10, timeLimitMs: 0, onCheckpoint });
    expect(search.run()).toMatchObject({ energy: expect.closeTo(0.2, 12), generations: 0 });
    expect(onCheckpoint.mock.lastCall[0].state.population).toHaveLength(4);
  });

  test('a packing is no worse than its initial frame', async () => {
    const initialFrame = o.wittingFrame();
    const result = await o.findPacking({ dimension: 4, size: 40, initialFrame, timeLimitMs: 0 });
    expect(result.coherence).toBeCloseTo(Math.sqrt(1 / 3), 12);
  });

  test('a search that then goes on gives the bits of one that never stopped', () => {
    const options = { dimension: 3, size: 7, seed: 2, initialFrames: [random(3, 7)] };
    const stopped = new o.GeneticAlgorithm({ ...options, timeLimitMs: 0 });
    stopped.run();
    const straight = new o.GeneticAlgorithm(options);
    expect(bits(stopped.step().frame)).toEqual(bits(straight.step().frame));
  });
});

describe('drafts of a long descent', () => {
  const shape = { dimension: 12, size: 200, field: 'real', seed: 1, constructions: false };

  test('are reported before any descent has ended', async () => {
    const seen = [];
    const onProgress = ({ coherence }) => seen.push(coherence) === 4;
    const search = { ...shape, fixed: random(12, 1, 1, 'real'), maxGenerations: 1, onProgress };
    const descents = vi.spyOn(Minimax.prototype, 'run');
    await o.findPacking({ ...search, [CLOCK]: testClock(10) });
    expect(seen.length).toBe(4);
    expect(descents).toHaveBeenCalledOnce();
  });

  test('meet no target when generations are counted, as the clock would then choose the frame', async () => {
    const search = { ...shape, maxGenerations: 1, target: 0.7 };
    const slow = await o.findPacking({ ...search, [CLOCK]: testClock(10) });
    const fast = await o.findPacking({ ...search, [CLOCK]: testClock() });
    expect(bits(slow.frame)).toEqual(bits(fast.frame));
  });

  test('are carried on by a resumed search, and not done again', async () => {
    let resume;
    const onCheckpoint = (checkpoint) => (resume = checkpoint);
    const timed = { ...shape, timeLimitMs: 1e6 };
    const first = { ...timed, target: 0.7, onCheckpoint, [CLOCK]: testClock(10) };
    const { coherence, generations } = await o.findPacking(first);
    const again = { ...timed, resume, onCheckpoint, timeLimitMs: 0 };
    await o.findPacking(again);
    expect([generations, resume.search.state.best.energy]).toEqual([0, coherence]);
  });
});

describe('exact starts', () => {
  test('after the first are not built once time is up', async () => {
    const initialFrame = random(5, 21);
    const options = { dimension: 5, size: 21, initialFrame, [CLOCK]: testClock() };
    const build = vi.spyOn(BuiltStarts.prototype, 'build');
    expect((await o.findPacking({ ...options, timeLimitMs: 0 })).origin).toBe('search');
    expect(build).toHaveBeenCalledOnce();
    expect((await o.findPacking({ ...options, timeLimitMs: 1 })).origin).toBe('construction');
  });

  test('leave half the time to the search when a fiducial is not found', async () => {
    const clock = testClock(1);
    let beganAt;
    const onCheckpoint = () => void (beganAt ??= clock.time);
    await o.findPacking({
      dimension: 34,
      size: 300,
      seed: 1,
      timeLimitMs: 400,
      onCheckpoint,
      [CLOCK]: clock,
    });
    expect(beganAt).toBeLessThan(300);
  });
});
