import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import * as o from 'orthoframe';
import { readFrame, readSubspaces } from 'orthoframe/io';
import { expect, test } from 'vitest';
import { ROOT } from '../support/cli.js';
import { expectNear, failure } from '../support/frames.js';

const folder = process.env.ORTHOFRAME_REFERENCE ?? join(ROOT, '..', 'shared', 'reference');
const read = (path, options = {}) =>
  readFrame(readFileSync(join(folder, path)), { name: path, ...options });
const rowsOf = (name) =>
  readFileSync(join(folder, name), 'utf8')
    .trim()
    .split('\n')
    .slice(1)
    .map((line) => line.split(','));

const rows = rowsOf('packings.csv');

test('the table has 261 rows', () => expect(rows).toHaveLength(261));

test.each(rows)(
  '%s×%s has its listed coherence and bound',
  (d, n, coherence, bound, _creator, _proved, file) => {
    const frame = read(`packings/${file}`);
    const listed = o.coherenceBounds(+d, +n).filter(({ name }) => name !== 'fejes-toth');
    expect([frame.dimension, frame.size]).toEqual([+d, +n]);
    expectNear(o.coherence(frame), +coherence, 1e-12);
    expectNear(Math.max(...listed.map(({ value }) => value)), +bound, 1e-8);
    expect(o.coherenceBound(+d, +n).value).toBeLessThan(+coherence + 1e-11);
  },
);

test.each([
  ['Cbest4x1x30.mat', 30, 0.57738982351],
  ['numpy_4x16.npy', 16, 0.4472135955],
  ['numpy_savetxt_4x16.txt', 16, 0.4472135955],
])('%s', (name, size, coherence) => {
  const frame = read(`files/${name}`);
  expect([frame.dimension, frame.size]).toEqual([4, size]);
  expectNear(o.coherence(frame), coherence, 1e-12);
});

test('a file of planes is for readSubspaces', () => {
  expect(() => read('files/Cbest4x2x8.mat')).toThrow(failure('MALFORMED_INPUT', /readSubspaces/));
  const planes = readSubspaces(readFileSync(join(folder, 'files/Cbest4x2x8.mat')));
  expectNear(o.analyzeSubspaces(planes).squaredChordal, 1.142850200199, 1e-12);
});

test("Delsarte's bound is as strong as on a grid", () => {
  for (const [field, d, n, bound] of rowsOf('delsarte.csv')) {
    expect(o.delsarteBound(+d, +n, { field }), `${d}×${n}`).toBeGreaterThan(bound - 1e-3);
  }
});

test.each([
  ['packings.csv', {}],
  ['real-lines-all.csv', { field: 'real' }],
  ['spherical-codes.csv', { geometry: 'points' }],
])("Delsarte's bound is above no sampled row of %s", (name, options) => {
  const step = process.env.ORTHOFRAME_EVERY_ROW ? 1 : 12;
  for (const [d, n, value] of rowsOf(name).filter((_, k) => k % step === 0)) {
    expect(o.delsarteBound(+d, +n, options), `${d}×${n}`).toBeLessThan(+value + 1e-12);
  }
});

test('the fiducial gives a SIC only to 2e-7', () => {
  const orbit = o.weylHeisenbergOrbit(read('files/qbism_d4.txt', { parts: 'adjacent' }));
  expectNear(o.coherence(orbit), 0.44721369065, 1e-12);
  expect([2e-7, 1e-8].map((tolerance) => o.recognizeSicPovm(orbit, { tolerance }).matches)).toEqual(
    [true, false],
  );
});
