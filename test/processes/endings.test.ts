// How a command ends: its result first, then its teardown, and a clean terminal.
import { existsSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { commandLine, scratch, until } from '../support/cli.js';

const folder = scratch();
const at = (name) => join(folder, name);

function preloading(name, source) {
  writeFileSync(at(name), source);
  return commandLine(folder, ['-r', at(name)]);
}

// Idle workers are also ended in the middle of a run, from a timer.
const stuck = preloading(
  'stuck.cjs',
  `const { Worker } = require('node:worker_threads');
  const { terminate } = Worker.prototype;
  Worker.prototype.terminate = function () {
    if (new Error().stack.includes('/cli/')) Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0);
    return terminate.call(this);
  };`,
);

test.each([
  ['pack -d 3 -n 13 --out pack.json', 'pack.json'],
  ['solve -d 3 -n 13 --out solve.json', 'solve.json'],
  ['thomson -n 13 --out thomson.json', 'thomson.json'],
  ['states -d 2 -n 7 --qasm circuits', 'circuits/state-6.qasm'],
  ['sweep -d 3 -n 13 --out swept', 'swept/summary.svg'],
])('%s loses nothing to a teardown that hangs', async (line, file) => {
  const { child, output } = stuck.start(`${line} --seed 1 --generations 1 --workers 2`);
  try {
    await until(() => existsSync(at(file)) && /seed +1\n/.test(output.stdout));
  } finally {
    child.kill('SIGKILL');
  }
});

test.runIf(existsSync('/dev/full'))('a result that cannot be saved is still printed', () => {
  const { status, stdout } = commandLine(folder).attempt(
    'pack -d 2 -n 4 --json --out /dev/full --format json',
  );
  expect([status, JSON.parse(stdout).size]).toEqual([1, 4]);
});

// Both streams go to one place, as on a terminal.
const terminal = preloading(
  'terminal.cjs',
  `if (require('node:worker_threads').isMainThread) {
    Object.assign(process.stderr, { isTTY: true, columns: 200 });
    process.stderr.write = (text) => process.stdout.write(text);
  }`,
);

/** What is left once each progress line has been wiped in its turn. */
const screenOf = (written) =>
  written.replace(/(\r[^\r\n]*\[K)+/g, (drawn) => drawn.split('\r').at(-1).slice(0, -3));

test.each([
  'states -d 2 -n 5',
  'states -d 2 -n 4',
  'states -d 3 -n 7 --out -',
  'pack -d 2 -n 4',
  'pack -d 3 -n 5 --out -',
  'solve -d 2 -n 4',
  'thomson -n 5 --json',
  'sweep -d 2 -n 3..5 --out shown',
])('%s wipes its progress line before it prints', (line) => {
  const written = terminal.text(`${line} --generations 1 --workers 1`);
  expect(written).toMatch(/generation \d|shapes in/);
  expect(screenOf(written)).not.toMatch(/generation \d|shapes in/);
});

test('a second Ctrl-C wipes the progress line', async () => {
  writeFileSync(
    at('endless.mjs'),
    `import { existsSync, writeFileSync } from 'node:fs';
    export default { evaluate() { if (!existsSync('hang')) return 1; writeFileSync('hanging', ''); for (;;); } };`,
  );
  const { child, output, ended } = terminal.start(
    'solve -d 2 -n 3 --energy ./endless.mjs --workers 1 --time 999',
  );
  await until(() => output.stdout.includes('generation'));
  writeFileSync(at('hang'), '');
  await until(() => existsSync(at('hanging')));
  const pressing = setInterval(() => child.kill('SIGINT'), 100);
  const { stdout } = await ended;
  clearInterval(pressing);
  expect(screenOf(stdout)).toBe('');
});

test('Ctrl-C before the search says that nothing was saved', async () => {
  writeFileSync(
    at('slow-start.mjs'),
    `import { writeFileSync } from 'node:fs';
    writeFileSync('starting', '');
    for (;;);`,
  );
  const { child, ended } = commandLine(folder).start('solve -d 2 -n 3 --energy ./slow-start.mjs');
  await until(() => existsSync(at('starting')));
  child.kill('SIGINT');
  expect(await ended).toMatchObject({
    status: 1,
    stderr: expect.stringMatching(/interrupted with no search running/),
  });
});
