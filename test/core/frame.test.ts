import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { coherence, createRandom, Frame } from 'orthoframe';
import { describe, expect, test } from 'vitest';
import { fixture } from '../support/cli.js';
import { bits, dot, expectNear, failure, frames, overlapsOf, random } from '../support/frames.js';

describe('Frame', () => {
  test('takes every form of entry and normalises', () => {
    const frame = Frame.fromVectors([
      [3, [0, 4]],
      [{ re: 0, im: 2 }, 0],
      Float64Array.of(1e200, 1e200),
      [1e-200, 0],
    ]);
    expectNear(
      frame.toInterleaved(),
      [0.6, 0, 0, 0.8, 0, 1, 0, 0, Math.SQRT1_2, 0, Math.SQRT1_2, 0, 1, 0, 0, 0],
      2e-16,
    );
    expect(frame.overlap(0, 1)).toBeCloseTo(0.6, 15);
    expect(frame.innerProduct(0, 1)).toEqual({ re: 0, im: 0.6 });
  });

  test.each([
    [
      [
        [1, 0],
        [0, 0],
      ],
      /Vector 1 is zero/,
    ],
    [[[1, NaN]], /Vector 0 .*not finite/],
    [
      [
        [1, 0],
        [Infinity, 0],
      ],
      /Vector 1 .*not finite/,
    ],
    [[[1, 0], [1]], /Vector 1 has 1 entries/],
    [[[1, '2']], /"2" as entry 1/],
    [[[[1, 2, 3]]], /entry 0/],
    [[1, 2], /Vector 0 must be an array/],
  ])('refuses %j by index', (vectors, message) => {
    expect(() => Frame.fromVectors(vectors)).toThrow(failure('INVALID_VECTOR', message));
  });

  test('cannot be changed through what it takes or gives', () => {
    const values = Float64Array.of(1, 0, 0, 0);
    const frame = Frame.fromInterleaved(2, values);
    values[0] = frame.toInterleaved()[0] = frame.toVectors()[0][0].re = 7;
    expect(() => (frame.size = 9)).toThrow(TypeError);
    expect(bits(frame)).toEqual([1, 0, 0, 0]);
  });

  test('refuses oversized requests and misspelt options', () => {
    expect(() => random(4096, 1025)).toThrow(failure('LIMIT_EXCEEDED', /4194304/));
    expect(() => random(2, 8193).gram()).toThrow(failure('LIMIT_EXCEEDED', /8192/));
    expect(() => random(2.5, 3)).toThrow(failure('INVALID_ARGUMENT', /dimension .* got 2.5/));
    expect(() => Frame.random({ dimension: 2, size: 3, sed: 1 })).toThrow(
      failure('UNKNOWN_OPTION', /"sed".*seed/),
    );
    expect(() => random(2, 3).overlap(0, 3)).toThrow(failure('INVALID_ARGUMENT', /0 to 2/));
  });

  test('random frames have the moments of the Haar measure', () => {
    const weights = random(4, 40_000)
      .toVectors()
      .map(([, { re, im }]) => re * re + im * im);
    const moment = (k) => weights.reduce((sum, w) => sum + w ** k, 0) / weights.length;
    expectNear([moment(1), moment(2)], [1 / 4, 2 / 20], 0.004);
  });

  test('the Gram matrix holds the inner products', () => {
    const frame = random(3, 5);
    const products = frame.toVectors().flatMap((a, _, all) => all.map((b) => dot(a, b)));
    expectNear(
      frame.gram().re,
      products.map(({ re }) => re),
      1e-15,
    );
    expectNear(
      frame.gram().im,
      products.map(({ im }) => im),
      1e-15,
    );
  });

  test('fixing the gauge keeps overlaps and realness', () => {
    fc.assert(
      fc.property(frames(), (frame) => {
        const fixed = frame.fixGauge();
        expectNear(overlapsOf(fixed), overlapsOf(frame), 1e-14);
        expect(fixed.vector(0)[0]).toEqual({ re: 1, im: 0 });
        expect(fixed.toVectors().every(([first]) => first.re > 0 && first.im === 0)).toBe(true);
        if (frame.field === 'real') expect(fixed.field).toBe('real');
      }),
    );
    expectNear(
      bits(
        Frame.fromVectors([
          [0, [0, -1]],
          [-1, 0],
        ]).fixGauge(),
      ),
      [1, 0, 0, 0, 0, 0, 1, 0],
      1e-15,
    );
  });

  test('JSON keeps every bit', () => {
    fc.assert(
      fc.property(
        frames(40, 5),
        (frame) => void expect(bits(Frame.fromJSON(JSON.stringify(frame)))).toEqual(bits(frame)),
      ),
    );
  });

  test('opens a saved frame of version 1, and names a later version', () => {
    const text = readFileSync(fixture('frame-v1.json'), 'utf8');
    expect(coherence(Frame.fromJSON(text))).toBeCloseTo(1 / Math.sqrt(3), 14);
    expect(() => Frame.fromJSON({ ...JSON.parse(text), version: 2 })).toThrow(
      failure('UNSUPPORTED_VERSION'),
    );
    expect(() => Frame.fromJSON({ ...JSON.parse(text), size: 5 })).toThrow(
      failure('MALFORMED_INPUT'),
    );
  });
});

test('neighbouring seeds give unrelated first draws', () => {
  const bins = Array(10).fill(0);
  for (let seed = 0; seed < 5000; seed++) bins[createRandom(seed).integer(10)]++;
  expectNear(bins, Array(10).fill(500), 80);
  expect(createRandom(2 ** 32).uniform()).not.toBe(createRandom(0).uniform());
});
