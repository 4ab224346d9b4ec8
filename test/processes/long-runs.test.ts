import { existsSync, mkdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { expect, test } from 'vitest';
import { commandLine, scratch, until } from '../support/cli.js';

const folder = scratch();
const cli = commandLine(folder);
const at = (name) => join(folder, name);

test.each(['solve -d 3 -n 17', 'pack -d 3 -n 13', 'thomson -n 25'])(
  '%s: five generations, a new process and five more equal ten',
  (line) => {
    const [command] = line.split(' ');
    cli.text(`${line} --seed 3 --generations 5 --checkpoint ${command}.json`);
    expect(cli.json(`${command} --checkpoint ${command}.json --resume --generations 10`)).toEqual(
      cli.json(`${line} --seed 3 --generations 10 --workers 1`),
    );
    expect(cli.attempt(`${line} --checkpoint ${command}.json`)).toMatchObject({
      status: 1,
      stderr: expect.stringContaining('--resume'),
    });
    expect(cli.attempt(`${command} -n 99 --checkpoint ${command}.json --resume`)).toMatchObject({
      status: 1,
      stderr: expect.stringContaining('checkpoint'),
    });
  },
);

test.each(['solve', 'pack'])('Ctrl-C on %s saves and prints the best so far', async (command) => {
  const { child, ended } = cli.start(
    `${command} -d 3 -n 20 --time 999 --checkpoint int-${command}.json --json`,
  );
  await until(() => existsSync(at(`int-${command}.json`)));
  child.kill('SIGINT');
  const { status, stdout } = await ended;
  const result = JSON.parse(stdout);
  expect([status, result.stopReason]).toEqual([0, 'aborted']);
  const resumed = cli.json(`${command} --checkpoint int-${command}.json --resume --generations 0`);
  expect(resumed.generations).toBe(result.generations);
  expect(resumed.energy ?? resumed.coherence).toBeLessThanOrEqual(
    result.energy ?? result.coherence,
  );
});

test.each([0, 7, 23])(
  'a kill -9 after %i ms of constant saving leaves a file that opens',
  async (delay) => {
    const { child, ended } = cli.start(
      `solve -d 3 -n 12 --time 999 --workers 1 --checkpoint kill${delay}.json --checkpoint-every 0.0001`,
    );
    await until(() => existsSync(at(`kill${delay}.json`)));
    await sleep(delay);
    child.kill('SIGKILL');
    await ended;
    expect(cli.json(`solve --checkpoint kill${delay}.json --resume --generations 0`).size).toBe(12);
  },
);

test('a sweep resumes, shards, merges and compares', () => {
  const line = 'sweep -d 2..3 -n 5,7..8 --seed 1 --generations 1';
  const whole = cli.json(`${line} --out whole`);
  const written = statSync(at('whole/3x5.json')).mtimeMs;
  expect(cli.json(`${line} --out whole`)).toEqual(whole);
  expect(statSync(at('whole/3x5.json')).mtimeMs).toBe(written);

  for (const shard of [1, 2]) cli.text(`${line} --out part${shard} --shard ${shard}/2 --workers 1`);
  expect(cli.json('sweep --merge part1 part2 --out merged')).toEqual(whole);

  mkdirSync(at('table'));
  cli.text('convert whole/3x7.json table/3x7_etf.txt');
  cli.text('states -d 2 -n 7 --out table/2x7_riesz.txt');
  expect(cli.text(`${line} --out whole --compare table`)).toContain(
    '1 below the reference, 1 level',
  );
  expect(readFileSync(at('whole/summary.csv'), 'utf8')).toMatch(
    /^dimension,size,.*difference\n2,5,0\.707106781/,
  );
  expect(readFileSync(at('whole/summary.svg'), 'utf8')).toContain('Coherence in dimension 3');

  writeFileSync(at('whole/3x5.json'), '{"cut');
  expect(cli.attempt(`${line} --out whole`)).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('3x5.json'),
  });
});

test('a second Ctrl-C ends the process inside an evaluation', async () => {
  writeFileSync(
    at('endless.mjs'),
    `import { writeFileSync } from 'node:fs';
    export default { evaluate() { writeFileSync('evaluating', ''); for (;;); } };`,
  );
  const { child, ended } = cli.start('solve -d 2 -n 3 --energy ./endless.mjs --workers 1');
  await until(() => existsSync(at('evaluating')));
  child.kill('SIGINT');
  await sleep(700);
  child.kill('SIGINT');
  expect((await ended).status).toBe(1);
});

test('a checkpoint of any size opens, and a damaged one is named', () => {
  cli.text('solve -d 3 -n 5 --generations 1 --checkpoint small.json');
  const text = readFileSync(at('small.json'), 'utf8');
  writeFileSync(at('large.json'), text + ' '.repeat(281e6));
  expect(cli.json('solve --checkpoint large.json --resume --generations 1').size).toBe(5);
  for (const [command, damaged] of [
    ['solve', text.slice(0, 99)],
    ['solve', text.replace('"population"', '"gone"')],
    ['pack', text],
  ]) {
    writeFileSync(at('damaged.json'), damaged);
    expect(cli.attempt(`${command} --checkpoint damaged.json --resume`)).toMatchObject({
      status: 1,
      stderr: expect.stringContaining('damaged.json'),
    });
  }
});
