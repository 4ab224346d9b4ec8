import { existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { commandLine, scratch } from '../support/cli.js';

const folder = scratch();
const cli = commandLine(folder);

test('solve prints the SIC beside its bound, and no progress into a pipe', () => {
  expect(cli.attempt('solve -d 4 -n 16 --seed 1')).toMatchObject({
    status: 0,
    stderr: '',
    stdout: expect.stringMatching(/SIC-POVM\ncoherence +0\.44721360\nlower bound +0\.44721360/),
  });
});

test('--json gives the field names of the API', () => {
  expect(cli.json('bounds -d 4 -n 40')).toMatchObject({
    name: 'levenshtein',
    value: expect.closeTo(0.57735027, 7),
  });
  expect(cli.json('pack -d 3 -n 6 --field real')).toMatchObject({
    provedOptimal: true,
    origin: 'construction',
    lowerBound: expect.closeTo(0.4472136, 7),
  });
  expect(cli.json('thomson -n 12 --generations 1 --workers 1')).toMatchObject({
    energy: expect.closeTo(49.165253058, 8),
    points: { length: 12 },
  });
  expect(
    cli.json('solve -d 2 -n 6 --energy p-frame --exponent 3 --generations 2 --workers 1'),
  ).toMatchObject({ energy: expect.closeTo(1.5, 9), generations: 2 });
});

test('a frame goes through every format, to analysis and plots', () => {
  const { frame } = cli.json('states -d 2 --classes 6 --out a.npy');
  for (const step of ['a.npy b.mat', 'b.mat c.tsv', 'c.tsv --out d.txt', 'd.txt e.json']) {
    cli.text(`convert ${step}`);
  }
  expect(JSON.parse(readFileSync(join(folder, 'e.json'), 'utf8'))).toEqual(frame);
  expect(cli.json('analyze d.txt')).toMatchObject({
    kind: '3 MUBs',
    meshNorm: expect.closeTo(0.888074, 6),
  });
  expect(cli.text('plot e.json --view overlaps,shares,gram,bloch').match(/<svg/g)).toHaveLength(5);
  expect(readdirSync(folder).filter((name) => name.endsWith('.tmp'))).toEqual([]);
});

test('results can be piped on', () => {
  const result = cli.text('solve -d 2 -n 4 --workers 1 --json');
  expect(cli.attempt('analyze -', result).stdout).toContain('SIC-POVM');
  expect(cli.attempt('plot - --view convergence', result).stdout).toContain('generation');
  const orbit = cli.attempt('convert - --parts adjacent --orbit', '0 0\n1 0\n-1 0\n').stdout;
  expect(cli.attempt('analyze -', orbit).stdout).toContain('9 vectors in C^3: SIC-POVM');
});

test.each([
  ['solve -d 4', 2, /--size/],
  ['solve -d 4 -n 1.5', 2, /whole number/],
  ['solve -d 4 -n 9 --sede 1', 2, /--seed/],
  ['pack -d 4 -n 9 --time 0', 2, /above 0/],
  ['pack -d 4 -n 9 --resume', 2, /--checkpoint/],
  ['pack -d 4 -n 9 --time 999 --out frame.xlsx', 2, /--format/],
  ['pack -d 4 -n 9 --time 999 --out missing/frame.json', 1, /Cannot write missing\/frame.json/],
  ['pack -d 4000 -n 9000', 1, /limit/],
  ['analyze missing.csv', 1, /no such file/],
  ['analyze bad.csv', 1, /bad.csv: Line 2, cell 2/],
  ['sweep -d 7..3 -n 9 --out x', 2, /rising/],
  ['sweep -d 3 -n 9 --out x --shard 0/2', 2, /from 1 to k/],
  ['worker --redis redis://localhost --rediss=redis://:hunter2@localhost', 2, /\*\*\*@/],
  ['frobnicate', 2, /unknown command/],
])('%s exits with %i', (line, status, message) => {
  writeFileSync(join(folder, 'bad.csv'), '1,0\n0,?\n1,1\n');
  expect(cli.attempt(line)).toMatchObject({
    status,
    stdout: '',
    stderr: expect.stringMatching(message),
  });
  expect(existsSync(join(folder, 'x'))).toBe(false);
});
