import { zipSync } from 'fflate';
import { Frame } from 'orthoframe';
import { readFrame, writeFrame } from 'orthoframe/io';
import { describe, expect, test } from 'vitest';
import { bits, failure, random } from '../support/frames.js';
import { attempt, expectLines, npy, realRows, turned } from '../support/reading.js';

const points = random(3, 7, 1, 'real');
const rows = realRows(points);
const doubles = (values) => Float64Array.from(values.flat(3));

function safetensors(tensors) {
  let end = 0;
  const header = Object.entries(tensors).map(([name, [dtype, shape, body]]) => [
    name,
    { dtype, shape, data_offsets: [end, (end += body.byteLength)] },
  ]);
  const text = Buffer.from(JSON.stringify(Object.fromEntries(header)));
  return Buffer.concat([
    Buffer.from(BigUint64Array.of(BigInt(text.length)).buffer),
    text,
    ...Object.values(tensors).map(([, , body]) => Buffer.from(body.buffer)),
  ]);
}

describe('short floats', () => {
  // 1, −2, 1.5 and the smallest subnormal number.
  test.each([
    ['F16', Uint16Array.of(0x3c00, 0xc000, 0x3e00, 1), 2 ** -24],
    ['BF16', Uint16Array.of(0x3f80, 0xc000, 0x3fc0, 1), 2 ** -133],
    ['F8_E5M2', Uint8Array.of(0x3c, 0xc0, 0x3e, 1), 2 ** -16],
    ['F8_E4M3', Uint8Array.of(0x38, 0xc0, 0x3c, 1), 2 ** -9],
  ])('%s', (dtype, body, smallest) => {
    expect(bits(readFrame(safetensors({ v: [dtype, [4], body] })))).toEqual(
      bits(Frame.fromVectors([[1, -2, 1.5, smallest]])),
    );
  });

  test.each([
    ['F16', Uint16Array.of(0x3c00, 0x7c00)],
    ['BF16', Uint16Array.of(0x3f80, 0x7fc0)],
    ['F8_E4M3', Uint8Array.of(0x38, 0x7f)],
  ])('%s that is not finite is refused', (dtype, body) =>
    expect(attempt(safetensors({ v: [dtype, [2], body] })).messages[0]).toContain('not finite'),
  );

  test('half floats in either byte order', () => {
    const expected = Frame.fromVectors([[1, -2, 1.5]]);
    expectLines(npy('<f2', [3], Uint16Array.of(0x3c00, 0xc000, 0x3e00)), expected);
    expectLines(npy('>f2', [3], Uint16Array.of(0x3c, 0xc0, 0x3e)), expected);
  });
});

describe('safetensors', () => {
  test("a layer's weights are found beside its bias, with a class a row", () => {
    const weights = turned(rows).map((row) => row.map((x) => 3 * x).slice(0, 5));
    const file = safetensors({
      'fc.bias': ['F32', [3], new Float32Array(3)],
      'fc.weight': ['F64', [3, 5], doubles(weights)],
    });
    expectLines(file, Frame.fromVectors(weights), { warning: /3 rows/ });
  });

  test('several matrices need a choice', () => {
    const tensor = ['F64', [7, 3], doubles(rows)];
    const file = safetensors({ 'ä.weight': tensor, other: tensor });
    expect(() => readFrame(file)).toThrow(failure('AMBIGUOUS_INPUT', /ä.weight \(7×3\)/));
    expectLines(file, points, { variable: 'ä' });
  });

  test('complex64', () => {
    const frame = random(3, 5);
    expectLines(safetensors({ v: ['C64', [5, 3], Float32Array.from(bits(frame))] }), frame);
  });

  test.each([
    ['real', [7, 3], (frame) => realRows(frame).flat()],
    ['complex', [7, 3, 2], bits],
  ])('a %s frame is written as one aligned tensor', (field, shape, numbersOf) => {
    const frame = random(3, 7, 1, field);
    const bytes = Buffer.from(writeFrame(frame, 'safetensors'));
    const start = 8 + Number(bytes.readBigUInt64LE());
    const { __metadata__, ...tensors } = JSON.parse(bytes.toString('utf8', 8, start));
    expect([start % 8, tensors]).toEqual([
      0,
      { vectors: { dtype: 'F64', shape, data_offsets: [0, bytes.length - start] } },
    ]);
    expect(Object.values(__metadata__).every((value) => typeof value === 'string')).toBe(true);
    expect(bytes.subarray(start)).toEqual(Buffer.from(doubles(numbersOf(frame)).buffer));
  });

  test('faults are named', () => {
    const said = (tensor) => attempt(safetensors({ v: tensor })).messages[0];
    expect(said(['F64', [7, 2], doubles(rows)])).toMatch(/v .*7×2/);
    expect(said(['F4', [7, 3], doubles(rows)])).toMatch(/F4/);
    expect(said(['F64', [7.5, 3], doubles(rows)])).toMatch(/header/);
    const text = Buffer.from(writeFrame(points, 'safetensors')).toString();
    expect(attempt(text).messages[0]).toContain('as bytes');
  });
});

describe('archives', () => {
  const vectors = npy('<f8', [7, 3], doubles(rows));

  test.each([0, 6])('no flipped bit gives another frame, at level %i', (level) => {
    const bytes = zipSync(
      { 'w.npy': npy('<f8', [3], doubles([1, 2, 3])), 'F.npy': vectors },
      { level },
    );
    const read = new Set();
    for (let bit = 0; bit < 8 * bytes.length; bit++) {
      bytes[bit >> 3] ^= 1 << (bit & 7);
      const { frame } = attempt(bytes);
      if (frame) read.add(bits(frame).join());
      bytes[bit >> 3] ^= 1 << (bit & 7);
    }
    expect([...read]).toEqual([bits(points).join()]);
  });

  test.each([
    ['|b1', new Uint8Array(21)],
    ['<f2', new Uint16Array(21)],
  ])('an array of %s gives way to the doubles beside it', (descr, body) => {
    const file = zipSync({ 'other.npy': npy(descr, [7, 3], body), 'F.npy': vectors });
    expectLines(file, points, { warning: /F was taken/ });
  });

  test('a second array in one .npy is not passed over in silence', () =>
    expectLines(Buffer.concat([vectors, vectors]), points, { warning: /bytes follow/ }));
});

describe('a vector under each name', () => {
  const named = (values, suffix = '') =>
    Object.fromEntries(values.map((value, i) => [`class ${9 - i}${suffix}`, value]));
  const lines = random(3, 5);
  const pairs = lines.toArrays();
  const records = rows.map(([x, y, z]) => ({ x, y, z }));
  const [x, y, z] = turned(rows);

  test.each([
    ['lists', named(rows), points],
    ['lists under a key', { n: 7, classes: named(rows) }, points],
    ['records', named(rows.map((vector) => ({ count: 4, vector }))), points],
    ['x, y and z', named(records), points],
    ['columns', { x, y, z }, points],
    ["pandas' columns", { x: { ...x }, y: { ...y }, z: { ...z } }, points],
    ["pandas' columns with labels", { x: named(x), y: named(y), z: named(z) }, points],
    ['lists beside a shape', { shape: [7, 3], classes: named(rows) }, points],
    ['pairs', named(pairs), lines],
    ['complex entries', named(pairs.map((v) => v.map(([re, im]) => ({ re, im })))), lines],
    ['parts', named(pairs.map(turned).map(([re, im]) => ({ re, im }))), lines],
  ])('JSON with %s', (_, value, frame) => expectLines(JSON.stringify(value), frame));

  test('archives and tensors', () => {
    const arrays = rows.map((row) => npy('<f8', [3], doubles(row)));
    expectLines(zipSync(named(arrays, '.npy')), points);
    expectLines(safetensors(named(rows.map((row) => ['F64', [1, 3], doubles(row)]))), points);
  });

  test('real and imaginary parts under their names are one array', () => {
    const [re, im] = [0, 1].map((part) => doubles(pairs.map((v) => v.map((entry) => entry[part]))));
    expectLines(
      safetensors({ 'w.imag': ['F64', [5, 3], im], 'w.real': ['F64', [5, 3], re] }),
      lines,
    );
    expectLines(
      zipSync({ 're.npy': npy('<f8', [5, 3], re), 'im.npy': npy('<f8', [5, 3], im) }),
      lines,
    );
  });

  test('names that are numbers go first, which is said', () =>
    expect(attempt('{"cat": [1, 0], "747": [0, 1]}').messages[0]).toContain('order'));

  test('a vector that starts with null is reported, not left out', () =>
    expect(attempt('{"a": [1, 0], "b": [null, 1], "c": [0, 1]}').messages[0]).toMatch(
      /vector b has null/,
    ));

  test('one can be chosen, and unequal lengths are not stacked', () => {
    expectLines(JSON.stringify(named(rows)), points.select([1]), { variable: 'class 8' });
    expect(attempt('{"a": [1, 0], "b": [0, 1], "c": [1, 0, 0]}').messages[0]).toMatch(/c \(1×3\)/);
    expect(attempt('{"a": [[1, 0], [0, 1]], "b": [[0, 1], [1, 0]]}').messages[0]).toMatch(/Choose/);
  });
});
