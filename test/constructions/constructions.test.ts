import * as o from 'orthoframe';
import { expect, test } from 'vitest';
import { runSteps } from '../../src/core/steps.js';
import { constructionsWithin } from '../../src/constructions/catalog.js';
import { MAX_ENTRIES } from '../../src/core/shape.js';
import { expectNear, failure, random } from '../support/frames.js';

const exactly = { tolerance: 1e-12 };
const FANO = [0, 1, 2, 3, 4, 5, 6].map((k) => [k, (k + 1) % 7, (k + 3) % 7]);

test.each([
  ...[1, 2, 3, 10, 31].map((d) => [`simplex ${d}`, () => o.simplexFrame(d), d, d + 1]),
  ...[2, 3, 4, 5, 7, 8, 9].map((q) => [
    `Singer ${q}`,
    () => o.singerFrame(q),
    q + 1,
    q * q + q + 1,
  ]),
  ['Singer 2, rank 4', () => o.singerFrame(2, 4), 7, 15],
  ['Singer 3, rank 4', () => o.singerFrame(3, 4), 13, 40],
  ...[7, 11, 19, 27, 43].map((q) => [`Paley ${q}`, () => o.paleyFrame(q), (q - 1) / 2, q]),
  ...[3, 5, 7, 9, 11, 13, 25, 27].map((q) => [
    `conference ${q}`,
    () => o.conferenceFrame(q),
    (q + 1) / 2,
    q + 1,
  ]),
  ['harmonic', () => o.harmonicFrame(13, [0, 1, 3, 9]), 4, 13],
  ['Steiner', () => o.steinerFrame(FANO), 7, 28],
])('%s and its complement are ETFs', (_, build, dimension, size) => {
  const frame = build();
  const complement = o.naimarkComplement(frame);
  expect([frame.dimension, frame.size, complement.dimension]).toEqual([
    dimension,
    size,
    size - dimension,
  ]);
  expect([frame, complement].map((f) => o.recognizeEtf(f, exactly).matches)).toEqual([true, true]);
});

test.each([2, 3, 4, 5, 7, 8, 9, 11, 16, 25, 27, 32])(
  'dimension %i has a full set of unbiased bases',
  (d) => {
    expect(o.recognizeMubs(o.mutuallyUnbiasedBases(d), exactly).complete).toBe(true);
  },
);

test.each([
  [6, 3],
  [10, 3],
  [12, 4],
  [20, 5],
  [30, 3],
])('dimension %i gets %i bases and no more', (d, count) => {
  expect(o.recognizeMubs(o.mutuallyUnbiasedBases(d), exactly).bases).toHaveLength(count);
  expect(() => o.mutuallyUnbiasedBases(d, count + 1)).toThrow(
    failure('INVALID_ARGUMENT', new RegExp(`1 to ${count}`)),
  );
});

test.each([2, 3, 4, 5, 7, 9])(
  'a Singer ETF and a basis meet the orthoplex bound for q = %i',
  (q) => {
    const frame = o.singerOrthoplexFrame(q);
    expectNear(o.coherence(frame), o.orthoplexBound(frame.dimension, frame.size), 1e-13);
  },
);

test.each([
  [() => o.wittingFrame(), 40, 3],
  [() => o.coxeterToddFrame(5), 45, 2],
  [() => o.coxeterToddFrame(6), 126, 3],
  [() => o.rootSystemFrame(4), 12, 2],
  [() => o.rootSystemFrame(6), 36, 2],
  [() => o.rootSystemFrame(7), 63, 2],
  [() => o.rootSystemFrame(8), 120, 3],
])('mirror lines meet the Levenshtein bound (%#)', (build, size, strength) => {
  const frame = build();
  const { dimension, field } = frame;
  expect([frame.size, o.designStrength(frame, { field }), o.angleSet(frame).length]).toEqual([
    size,
    strength,
    2,
  ]);
  expectNear(o.coherence(frame), o.levenshteinBound(dimension, size, { field }), 1e-13);
});

test('the catalogue is right about every frame that it lists', () => {
  for (let d = 2; d <= 40; d++) {
    for (const { name, dimension, size, real, coherence, build } of constructionsWithin({
      dimension: d,
      size: d + 1,
      field: 'complex',
    })) {
      if (dimension < d) continue;
      const count = Math.min(size, d <= 16 ? 700 : 150);
      const frame = runSteps(build(count));
      expect([frame.dimension, frame.size >= count, real ? frame.field : 'real'], name).toEqual([
        d,
        true,
        'real',
      ]);
      expect(o.coherence(frame), `${name} ${d}×${size}`).toBeLessThan(coherence + 1e-12);
    }
  }
});

test('a Weyl–Heisenberg orbit is tight, and that of the Hesse fiducial a SIC', () => {
  expect(o.recognizeTightFrame(o.weylHeisenbergOrbit(random(5, 1)), exactly).matches).toBe(true);
  expect(o.recognizeSicPovm(o.weylHeisenbergOrbit([0, 1, -1]), exactly).matches).toBe(true);
});

test.each([
  [() => o.singerFrame(6), /prime power/],
  [() => o.paleyFrame(13), /3 modulo 4/],
  [() => o.paleyFrame(15), /prime power/],
  [() => o.conferenceFrame(8), /odd/],
  [() => o.harmonicFrame(7, [1, 1]), /different/],
  [() => o.steinerFrame(FANO.slice(1)), /Steiner system/],
  [() => o.naimarkComplement(random(2, 5)), /tight/],
  [() => o.weylHeisenbergOrbit(random(2, 2)), /one vector/],
])('an impossible request is refused (%#)', (build, message) => {
  expect(build).toThrow(failure('INVALID_ARGUMENT', message));
});

test('oversized constructions are refused before they are built', () => {
  for (const build of [
    () => o.singerFrame(1009),
    () => o.mutuallyUnbiasedBases(1009),
    () => o.simplexFrame(1e6),
    () => o.sicPovm(500),
  ]) {
    expect(build).toThrow(failure('LIMIT_EXCEEDED'));
  }
});

test('a family too large to hold gives its first vectors, and the same ones as when whole', () => {
  const largest = new Map();
  for (const one of constructionsWithin({ dimension: 2047, size: 2048, field: 'complex' })) {
    if (one.dimension * one.size > MAX_ENTRIES) largest.set(one.name, largest.get(one.name) ?? one);
  }
  expect([...largest.keys()]).toEqual(
    expect.arrayContaining(['conference', 'paley', 'tremain', 'twin-prime']),
  );
  for (const { name, build } of largest.values()) expect(runSteps(build(3)).size, name).toBe(3);

  for (const { name, size, build } of constructionsWithin({
    dimension: 17,
    size: 18,
    field: 'complex',
  })) {
    const first = (count) => runSteps(build(count)).select([0, 1, 2]).toArrays();
    expect(first(3), name).toEqual(first(size));
  }
});
