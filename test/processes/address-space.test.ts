// Under `ulimit -v`, which only Linux enforces. A WebAssembly memory reserves up to 10 GB of addresses.
import { spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { describe, expect, test } from 'vitest';
import { MAIN, ROOT } from '../support/cli.js';

const FLAG = '--disable-wasm-trap-handler';
const built = (file) => pathToFileURL(join(ROOT, 'dist', file));

function limited(kilobytes, args, NODE_OPTIONS = '') {
  const { status, stdout, stderr } = spawnSync(
    'sh',
    ['-c', `ulimit -c 0; ulimit -v ${kilobytes}; exec "$@"`, 'sh', process.execPath, ...args],
    { encoding: 'utf8', timeout: 50_000, env: { ...process.env, NODE_OPTIONS } },
  );
  expect(status, stderr).toBe(0);
  return { result: JSON.parse(stdout), stderr };
}

function program(kilobytes, source, flag = '') {
  const imports = `import * as o from '${built('index.js')}';
    import { createWorkerPool } from '${built('parallel/index.js')}';
    const print = (...values) => console.log(JSON.stringify(values));`;
  return limited(kilobytes, ['--input-type=module', '-e', imports + source], flag).result;
}

function pack(kilobytes, workers, flag = '') {
  const line = `pack -d 3 -n 14 --seed 1 --generations 1 --json --workers ${workers}`;
  return limited(kilobytes, [MAIN, ...line.split(' ')], flag);
}

// Later versions of Node do without the large reservations where they would not fit.
const reservesMuch =
  process.platform === 'linux' &&
  spawnSync('sh', [
    '-c',
    'ulimit -v 8000000; "$0" -e "new WebAssembly.Memory({ initial: 1 })"',
    process.execPath,
  ]).status !== 0;

describe.runIf(reservesMuch)('with few addresses', () => {
  test.each([8e6, 16e6])(
    '%i kB: the plain kernel serves, with the same bits on workers',
    (limit) => {
      const source = `const options = { dimension: 3, size: 14, seed: 1, maxGenerations: 1 };
      const [alone, pooled] = [await o.findPacking(options), await o.findPacking({ ...options, executor: createWorkerPool({ workers: 2 }) })];
      const large = await o.findPacking({ dimension: 20, size: 500, constructions: false, timeLimitMs: 300, executor: createWorkerPool({ workers: 2 }) });
      print(o.coherence(o.simplexFrame(3)), o.kernelBackend(), JSON.stringify(alone) === JSON.stringify(pooled), large.warnings);`;
      expect(program(limit, source)).toEqual([expect.closeTo(1 / 3, 12), 'plain', true, []]);
    },
  );

  test('more searches at once than there are memories are finished, with a warning', () => {
    const source = `const search = (seed) => o.findPacking({ dimension: 6, size: 150, seed, constructions: false, timeLimitMs: 1500 });
      const results = await Promise.all([1, 2, 3, 4, 5].map(search));
      print(o.kernelBackend(), results.flatMap(({ warnings }) => warnings)[0]);`;
    expect(program(36e6, source)).toEqual(['simd', expect.stringContaining('plain kernel')]);
  });

  test('a large descent that outgrows the room that it asked for has a memory to grow into', () => {
    const source = `const frame = o.Frame.random({ dimension: 600, size: 620, seed: 1 });
      const energy = new o.PFrameEnergy({ p: 1.5 });
      const result = new o.LbfgsOptimizer({ maxIterations: 1, memory: 20 }).minimize(frame, energy);
      print(o.kernelBackend(), result.energy < energy.evaluate(frame));`;
    expect(program(36e6, source)).toEqual(['simd', true]);
  });

  test('a pool starts no more threads than fit, for Node would abort', () => {
    const source = `const executor = createWorkerPool({ workers: 200 });
      const sizes = Array.from({ length: 24 }, (_, k) => k + 3);
      const { entries } = await o.sweep({ dimensions: [2], sizes, maxGenerations: 0, executor });
      print(entries.length, executor.workers > 1 && executor.workers < 20);`;
    expect(program(4e6, source)).toEqual([24, true]);
  });

  test('the command line says why it is slow, and its mends work', () => {
    expect(pack(8e6, 2).stderr).toMatch(new RegExp(`^[^\n]*slow.*ulimit -v.*${FLAG}[^\n]*\n$`));
    const free = pack('unlimited', 2);
    expect(free.stderr).toBe('');
    if (process.allowedNodeEnvironmentFlags.has(FLAG)) expect(pack(8e6, 4, FLAG)).toEqual(free);
    expect(pack(36e6, 2)).toEqual({
      result: free.result,
      stderr: expect.stringMatching(/1 of 2 workers.*ulimit -v/),
    });
  });

  test.each(['', FLAG])('a heap that cannot grow is an error with a code (%s)', (flag) => {
    if (flag && !process.allowedNodeEnvironmentFlags.has(flag)) return;
    const source = `const { withWorkspace } = await import('${built('kernel/workspace.js')}');
      try { withWorkspace((workspace) => workspace.allocate(4e8)); } catch ({ code }) { print(code); }`;
    expect(program(3e6, source, flag)).toEqual(['LIMIT_EXCEEDED']);
  });
});

test('a heap keeps its contents and its loops as it outgrows its memory', () => {
  const source = `const { withWorkspace } = await import('${built('kernel/workspace.js')}');
    withWorkspace((workspace) => {
      const [{ kernel }, first] = [workspace, workspace.allocate(8)];
      workspace.heap[first] = 3;
      workspace.allocate(2 ** 24);
      const last = workspace.allocate(8);
      workspace.heap[last] = 5;
      print(kernel.dot(first, last, 8));
    });`;
  expect(program('unlimited', source)).toEqual([15]);
});

test('the command line says so where there is no WebAssembly', () => {
  const { stderr } = limited('unlimited', [
    '--jitless',
    MAIN,
    ...'pack -d 2 -n 4 --json'.split(' '),
  ]);
  expect(stderr).toMatch(/slow.*WebAssembly/);
});
