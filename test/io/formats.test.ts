import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { zlibSync } from 'fflate';
import { Frame, mutuallyUnbiasedBases } from 'orthoframe';
import { readFrame, writeFrame } from 'orthoframe/io';
import { describe, expect, test } from 'vitest';
import { fixture } from '../support/cli.js';
import { bits, disguise, expectNear, failure, frames, random } from '../support/frames.js';

const WRITERS = [
  ['json'],
  ['sloanes'],
  ['npy'],
  ['mat'],
  ['safetensors'],
  ['safetensors', { vectors: 'columns' }],
  ['delimited'],
  ...[';', '\t', ' '].map((separator) => ['delimited', { separator }]),
  ['delimited', { parts: 'adjacent' }],
];
const AWKWARD = [
  disguise(mutuallyUnbiasedBases(3, 1)),
  random(1, 3),
  random(1, 1),
  random(3, 1),
  random(1, 3, 1, 'real'),
  random(4, 1, 1, 'real'),
  Frame.fromVectors([
    [0, 1],
    [1, 0],
    [1, [-0, 5e-324]],
  ]),
];

test.each(WRITERS)('%s %j keeps every bit', (format, options) => {
  const check = (frame) => {
    const name = `${frame.dimension}x${frame.size}_test`;
    expect(bits(readFrame(writeFrame(frame, format, options), { name }))).toEqual(bits(frame));
    expect(readFrame(writeFrame(frame, format, options), { name }).size).toBe(frame.size);
  };
  AWKWARD.forEach(check);
  fc.assert(fc.property(frames(), check));
});

describe('files that NumPy and SciPy wrote', () => {
  const expected = bits(
    Frame.fromVectors([
      [1, 0],
      [3, [0, -4]],
      [
        [1, 1],
        [-1, 1],
      ],
    ]),
  );
  const read = (name, options = {}) => readFrame(readFileSync(fixture(name)), options);

  test.each([
    'fortran-order.npy',
    'big-endian.npy',
    'complex64.npy',
    'compressed.mat',
    'd-1-n.mat',
  ])('%s', (name) => {
    expectNear(bits(read(name)), expected, 1e-15);
  });

  test('parts in a last axis need the option', () => {
    expect(() => read('parts.npy')).toThrow(failure('MALFORMED_INPUT', /adjacent/));
    expectNear(bits(read('parts.npy', { parts: 'adjacent' })), expected, 1e-15);
  });

  test('several arrays need a choice', () => {
    expect(() => read('several.mat')).toThrow(failure('AMBIGUOUS_INPUT', /F \(3×2\), planes/));
    expectNear(bits(read('several.mat', { variable: 'F' })), expected, 1e-15);
    expect(() => read('several.mat', { variable: 'planes' })).toThrow(
      failure('MALFORMED_INPUT', /readSubspaces/),
    );
  });
});

describe('bad binary files', () => {
  test.each(['npy', 'mat', 'safetensors'])('a %s file cut at any byte is refused', (format) => {
    const bytes = writeFrame(random(2, 3), format);
    for (let length = 0; length < bytes.length; length++) {
      expect(() => readFrame(bytes.subarray(0, length), { format })).toThrow(
        failure('MALFORMED_INPUT'),
      );
    }
  });

  test('a huge shape is refused before anything is allocated', () => {
    const header = Buffer.from(writeFrame(random(2, 3), 'npy'))
      .toString('latin1')
      .replace('(3, 2), }      ', '(99999, 9999),}');
    expect(() => readFrame(Buffer.from(header, 'latin1'))).toThrow(failure('LIMIT_EXCEEDED'));
    expect(() => readFrame(new Uint8Array(2 ** 28 + 1))).toThrow(failure('LIMIT_EXCEEDED'));
    expect(() => readFrame('1,'.repeat(13e6))).toThrow(failure('LIMIT_EXCEEDED'));
  });

  test('a flipped bit in compressed data is noticed', () => {
    const plain = writeFrame(random(2, 3), 'mat');
    const packed = zlibSync(plain.subarray(128), { level: 0 });
    const file = () =>
      Buffer.concat([
        plain.subarray(0, 128),
        Buffer.from(Uint32Array.of(15, packed.length).buffer),
        packed,
      ]);
    expect(bits(readFrame(file()))).toEqual(bits(random(2, 3)));
    packed[packed.length - 10] ^= 1;
    expect(() => readFrame(file())).toThrow(failure('MALFORMED_INPUT', /byte 128.*checksum/));
  });

  test('other formats are named', () => {
    expect(() => readFrame(Buffer.from('PK\x03\x04rest'))).toThrow(
      failure('MALFORMED_INPUT', /zip archive/),
    );
    expect(() => readFrame(Buffer.from('MATLAB 7.3 MAT-file'.padEnd(512)))).toThrow(
      failure('MALFORMED_INPUT', /-v7/),
    );
  });
});

describe('fuzzing: any input gives unit vectors or one of our errors', () => {
  function survives(content, options = {}) {
    let frame;
    try {
      frame = readFrame(content, options);
    } catch (error) {
      return void expect(error.name, error.stack).toBe('OrthoframeError');
    }
    expectNear(
      bits(frame).reduce((sum, x) => sum + x * x, 0),
      frame.size,
      1e-9,
    );
  }
  const samples = [
    ...WRITERS.map((args) => Buffer.from(writeFrame(random(2, 3), ...args))),
    ...['compressed.mat', 'several.mat'].map((name) => readFileSync(fixture(name))),
  ];
  const options = fc.record(
    { parts: fc.constant('adjacent'), header: fc.boolean(), dimension: fc.constant(2) },
    { requiredKeys: [] },
  );

  test('damaged files', () => {
    const edits = fc.array(fc.tuple(fc.nat(), fc.nat(255)), { minLength: 1, maxLength: 4 });
    fc.assert(
      fc.property(fc.constantFrom(...samples), edits, (sample, changes) => {
        const bytes = Uint8Array.from(sample);
        for (const [place, byte] of changes) bytes[place % bytes.length] = byte;
        survives(bytes);
      }),
      { numRuns: 4000 },
    );
  });

  test('text made of likely pieces', () => {
    const piece = fc.constantFrom(
      ...'0 1 2 0.5 - + i j e , , ; ( ) [ ] { } " # x / |'.split(' '),
      ' ',
      '\n',
      '\n',
      '\t',
    );
    fc.assert(
      fc.property(fc.array(piece, { maxLength: 30, size: 'max' }), options, (pieces, chosen) =>
        survives(pieces.join(''), chosen),
      ),
      { numRuns: 10_000 },
    );
  });

  test('arbitrary bytes and JSON', () => {
    fc.assert(
      fc.property(fc.oneof(fc.uint8Array(), fc.json()), (content) => survives(content)),
      { numRuns: 1000 },
    );
  });
});
