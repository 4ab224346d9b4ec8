// Workers that fail in the middle of a shared evaluation, with a chunk in their hands.
import { existsSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect, test } from 'vitest';
import * as o from '../../dist/index.js';
import { createWorkerPool } from '../../dist/parallel/index.js';
import { commandLine, ROOT, scratch, until } from '../support/cli.js';
import { bits, random } from '../support/frames.js';

const folder = scratch();

/** Code that makes a worker fail once it has taken its first chunk, and leaves a file to say so. */
function faultAfterClaim(marker, fault) {
  return `const { compareExchange } = Atomics;
    Atomics.compareExchange = (array, index, expected, next) => {
      const found = compareExchange(array, index, expected, next);
      if (found !== expected) return found;
      Atomics.compareExchange = compareExchange;
      writeFileSync(${JSON.stringify(marker)}, '');
      ${fault};
      return found;
    };`;
}

const search = (options = {}) =>
  new o.GeneticAlgorithm({
    dimension: 16,
    size: 600,
    seed: 1,
    energy: new o.CoherenceEnergy(),
    localOptimizer: new o.MinimaxOptimizer({ firstP: 2, maxIterations: 40 }),
    populationSize: 1,
    parentCount: 1,
    mutationCount: 0,
    maxGenerations: 1,
    ...options,
  });
const alone = bits(search().run().frame);

/** Searches on a pool with that fault. The caller holds back until a worker has met it. */
async function searchDespite(name, fault, afterFault = () => {}, options = undefined) {
  const [marker, script] = [join(folder, name), join(folder, `${name}.mjs`)];
  writeFileSync(
    script,
    `import { writeFileSync } from 'node:fs';
    import '${pathToFileURL(join(ROOT, 'dist/parallel/browser-worker.js'))}';
    ${faultAfterClaim(marker, fault)}`,
  );
  const executor = createWorkerPool({ workers: 2, workerUrl: pathToFileURL(script) });
  const { compareExchange } = Atomics;
  Atomics.compareExchange = (...args) => {
    Atomics.compareExchange = compareExchange;
    const pause = new Int32Array(new SharedArrayBuffer(4));
    for (let k = 0; k < 5000 && !existsSync(marker); k++) Atomics.wait(pause, 0, 0, 10);
    afterFault(executor);
    return compareExchange(...args);
  };
  try {
    const { frame, warnings } = await search(options).runAsync({ executor });
    expect(existsSync(marker)).toBe(true);
    expect(bits(frame)).toEqual(options ? bits(search(options).run().frame) : alone);
    return warnings;
  } finally {
    Atomics.compareExchange = compareExchange;
    await executor.close();
  }
}

const HANG_MS = 19_000;

test.each([
  ['exits', 'process.exit(7)', /worker.*code 7/],
  ['throws', "throw new Error('broken')", /worker.*broken/],
  [
    'has an uncaught error',
    "process.nextTick(() => { throw new Error('uncaught'); }); postMessage = () => {}; throw 0",
    /worker.*uncaught/,
  ],
  ['is terminated', 'for (;;);', /worker.*closed/, (executor) => void executor.close()],
])(
  'a worker that %s changes no bit, and is warned of',
  async (name, fault, warning, afterFault = undefined) => {
    expect(await searchDespite(name, fault, afterFault)).toEqual([expect.stringMatching(warning)]);
  },
  HANG_MS,
);

test(
  'a worker that hands in many evaluations late changes no bit',
  async () => {
    const untilLater =
      'while (Atomics.load(array, index) >= next && Atomics.load(array, index) < next + 200);';
    expect(await searchDespite('late', untilLater)).toEqual([]);
  },
  HANG_MS,
);

const pairWeights = (i, j) => 1 + ((i + j) % 3) / 2;
const localOptimizer = new o.LbfgsOptimizer({ maxIterations: 10 });

test.each([
  ['coherence', { energy: new o.CoherenceEnergy({ pairWeights }), fixed: random(16, 77) }],
  ['Riesz energy', { energy: new o.RieszEnergy({ pairWeights }), localOptimizer }],
])(
  'a weighted %s is shared, with the same bits',
  async (name, options) => {
    expect(await searchDespite(name.replace(' ', '-'), '', undefined, options)).toEqual([]);
  },
  HANG_MS,
);

test('a worker that is slow to start is neither awaited nor ended', async () => {
  const signals = [];
  const run = (_, signal) => new Promise(() => signals.push(signal));
  const { frame, warnings } = await search().runAsync({ executor: { workers: 2, run } });
  expect([bits(frame), warnings]).toEqual([alone, []]);
  expect(signals.map(({ aborted }) => aborted)).toEqual([false]);
});

test('the command line warns of a worker that runs out of memory', async () => {
  const [marker, preload] = [join(folder, 'hoarding'), join(folder, 'hoarding.cjs')];
  const died = join(folder, 'died');
  const hoard = 'for (const kept = []; ; ) kept.push(new Array(1e4).fill(0))';
  writeFileSync(
    preload,
    `const { existsSync, writeFileSync } = require('node:fs');
    const threads = require('node:worker_threads');
    const { emit } = threads.Worker.prototype;
    threads.Worker.prototype.emit = function (event, ...rest) {
      if (event === 'error') writeFileSync(${JSON.stringify(died)}, '');
      return emit.call(this, event, ...rest);
    };
    if (threads.threadId > 1 && !existsSync(${JSON.stringify(marker)})) { ${faultAfterClaim(marker, hoard)} }`,
  );
  const { child, ended } = commandLine(folder, ['--max-old-space-size=64', '-r', preload]).start(
    'pack -d 20 -n 500 --seed 1 --no-constructions --workers 2 --time 100 --json',
  );
  // A worker that is still filling its heap has not died, and is not waited for.
  await until(() => existsSync(died));
  child.kill('SIGINT');
  const { status, stdout, stderr } = await ended;
  expect([status, stderr]).toEqual([0, expect.stringMatching(/warning: .*worker.*memory/)]);
  expect(JSON.parse(stdout).warnings).toHaveLength(1);
});
