// Each runs under a small heap, which reading the whole input would overflow.
import { spawnSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { readFrame, writeFrame } from 'orthoframe/io';
import { expect, test } from 'vitest';
import { ROOT, run, scratch } from '../support/cli.js';
import { random } from '../support/frames.js';

const folder = scratch();

test.each([
  ['wide.csv', () => `${'1,0,'.repeat(999)}1,0\n`.repeat(3000)],
  ['tall.csv', () => '1,0\n'.repeat(3e6)],
  ['lists.json', () => `[${'[[1,0],[0,1]],'.repeat(12e6)}[[1,0],[0,1]]]`],
  ['order.npy', () => writeFrame(random(1025, 1030, 1, 'real'), 'npy')],
])('%s is refused before the work starts', (name, content) => {
  writeFileSync(join(folder, name), content());
  const args = [
    '--max-old-space-size=256',
    join(ROOT, 'dist/cli/main.js'),
    'analyze',
    join(folder, name),
  ];
  expect(spawnSync(process.execPath, args, { encoding: 'utf8' })).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('above the limit'),
  });
});

test('one very long line among many short ones is refused at once', () => {
  const text = `${'0.6,0.8\n'.repeat(50_000)}${'1,'.repeat(50_000)}1`;
  expect(() => readFrame(text)).toThrow('Line 50001');
}, 20_000);

test('damaged files give a frame or our own error', () => {
  expect(
    Number(
      run(process.execPath, ['--max-old-space-size=256', join(ROOT, 'test/io/fuzz.mjs'), '150']),
    ),
  ).toBeGreaterThan(5000);
});
