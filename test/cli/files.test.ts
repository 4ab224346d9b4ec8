import { readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { commandLine, fixture, scratch } from '../support/cli.js';

const folder = scratch();
const cli = commandLine(folder);
const BUDGET = '--seed 1 --generations 2 --workers 1';
writeFileSync(join(folder, 'two.csv'), '1,0,0,0\n0,0.6,0.8,0\n');

test('class vectors are saved as safetensors, and read again', () => {
  cli.text(`pack -d 3 -n 4 --field real -o classes.safetensors ${BUDGET}`);
  expect(cli.json('analyze classes.safetensors').coherence).toBeCloseTo(1 / 3, 10);
});

test('a state of signs gives one circuit, and POVM elements give lines', () => {
  cli.text(`convert ${fixture('cases/signs-row.csv')} --qasm signs`);
  expect(readdirSync(join(folder, 'signs'))).toEqual(['state-0.qasm']);
  expect(cli.json(`analyze ${fixture('cases/sic-povm-elements.npy')}`)).toMatchObject({
    size: 9,
    coherence: expect.closeTo(0.5, 10),
  });
});

test('weights with blanks and a mask of words steer a search', () => {
  const weights = fixture('cases/weights-blank-diagonal.csv');
  // 2 cos 2θ = sin θ, for two lines at 90° − θ on either side of the third.
  expect(cli.json(`pack -d 2 -n 3 --pair-weights ${weights} ${BUDGET}`).objective).toBeCloseTo(
    (Math.sqrt(33) - 1) / 8,
    8,
  );
  const mask = fixture('cases/mask-true-false.csv');
  const { vectors } = cli.json(`pack -d 3 -n 4 --constraint sparse:${mask} ${BUDGET}`).frame;
  expect([vectors[0][2], vectors[1][0], vectors[2][1]].flat()).toEqual(Array(6).fill(0));
});

test('circuits of an earlier run are named, and kept', () => {
  const said = (flags) => cli.attempt(`convert two.csv --vectors rows --qasm old ${flags}`).stderr;
  expect([said('--labels a,b'), said('--labels a,b'), said('--labels a,b --inverse')]).toEqual([
    '',
    '',
    '',
  ]);
  expect(said('--labels a,c')).toMatch(/warning: .*inverse-1-b.qasm, state-1-b.qasm/);
  expect(readdirSync(join(folder, 'old'))).toHaveLength(5);
});

test('file names keep combining marks, and may be long', () => {
  cli.text(
    `convert two.csv --qasm marks --labels बिल्ली,a${'e\u0301'.repeat(30)} -o ${'क'.repeat(83)}.json`,
  );
  expect(readdirSync(join(folder, 'marks'))).toEqual([
    'state-0-बिल्ली.qasm',
    `state-1-a${'e\u0301'.repeat(19)}.qasm`,
  ]);
});

test('--qasm names circuits of the other kind that are of other states', () => {
  const { attempt } = commandLine(scratch());
  attempt('states -d 2 -n 3 --qasm kinds --out first.json');
  expect(attempt('states first.json --qasm kinds --inverse').stderr).toBe('');
  expect(attempt('states -d 4 -n 3 --qasm kinds --inverse').stderr).toMatch(/earlier run: state-0/);
});
