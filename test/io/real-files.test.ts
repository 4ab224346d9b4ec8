import * as o from 'orthoframe';
import { readFileSync } from 'node:fs';
import { readFrame, readSubspaces, writeFrame, writeSubspaces } from 'orthoframe/io';
import { describe, expect, test } from 'vitest';
import { fixture } from '../support/cli.js';
import { bits, expectNear, failure, random, squaredChordals } from '../support/frames.js';
import { attempt, realRows, table, turned } from '../support/reading.js';

const [, ...cases] = readFileSync(fixture('cases/cases.csv'), 'utf8')
  .trim()
  .split('\n')
  .map((line) => line.split(','));
const FLAGS = { '': {}, '-d 3': { dimension: 3 }, '--vectors columns': { vectors: 'columns' } };

test.each(cases)('%s %s', (name, flags, d, n, coherence, word) => {
  const { frame, messages } = attempt(readFileSync(fixture(`cases/${name}`)), {
    name,
    ...FLAGS[flags],
  });
  const right =
    frame?.dimension === +d && frame.size === +n && Math.abs(o.coherence(frame) - coherence) < 1e-7;
  if (word && !right) {
    expect(messages.map((message) => message.slice(name.length)).join()).toContain(word);
  } else expect(right, messages.join()).toBe(true);
});

const points = random(3, 7, 1, 'real');
const rows = realRows(points);
const columns = turned(rows);
const lines = random(2, 5);
const pairs = lines.toArrays();

test.each([
  ['a shape first', `7 3\n${table(rows)}`],
  ['xyz with an energy', `7\n-12.5\n${table(rows.map((row) => ['Au', ...row, 0.5]))}`],
  ['a count above one column', `21\n${rows.flat().join('\n')}`],
  ['one column with no name', rows.flat().join('\n')],
  [
    "R's wrapped print",
    `> m\n [,1] [,2]\n${table(rows.map((row, i) => [`[${i + 1},]`, row[0], row[1]]))}\n [,3]\n${table(rows.map((row, i) => [`[${i + 1},]`, row[2]]))}`,
  ],
  [
    "Octave's print",
    `F =\n\n Columns 1 through 5:\n\n${table(columns.map((row) => row.slice(0, 5)))}\n\n Columns 6 and 7:\n\n${table(columns.map((row) => row.slice(5)))}\n>> `,
  ],
  [
    "NumPy's scalars",
    `[${rows.map((row) => `[${row.map((x) => `np.float64(${x})`).join(', ')}]`).join(', ')}]`,
  ],
  ["PyTorch's print", `tensor(${JSON.stringify(rows)}, device='cuda:0', dtype=torch.float64)`],
  [
    'a list of arrays',
    `[${rows.map((row) => `array([${row.join(', ')}], dtype=float32)`).join(',\n ')}]`,
  ],
  ['JSON under two keys', JSON.stringify({ n: 7, history: [1, 2], best: { points: columns } })],
  ['JSON records', JSON.stringify(rows.map(([x, y, z], id) => ({ id, x, y, z })))],
])('%s reads without a word', (_, text) => {
  const { frame, messages } = attempt(text);
  expect([frame && bits(frame), messages]).toEqual([bits(points), []]);
});

test.each([
  [
    'names of parts',
    `xRe;yRe;xIm;yIm\n${table(
      pairs.map(([a, b]) => [a[0], b[0], a[1], b[1]]),
      ';',
    )}`,
  ],
  [
    'shuffled parts',
    `im1,re1,re0,im0\n${table(
      pairs.map(([a, b]) => [b[1], b[0], ...a]),
      ',',
    )}`,
  ],
  [
    'parts in rows',
    table(
      ['re0', 'im0', 're1', 'im1'].map((name, k) => [
        name,
        ...pairs.map((vector) => vector.flat()[k]),
      ]),
      ',',
    ),
  ],
  [
    'JSON parts',
    JSON.stringify({
      real: pairs.map((v) => v.map(([re]) => re)),
      imag: pairs.map((v) => v.map(([, im]) => im)),
    }),
  ],
])('%s give a complex frame', (_, text) => expect(bits(readFrame(text))).toEqual(bits(lines)));

test.each([
  [table([[0, 0, 0, 0], ...rows.map((row) => [...row, 1000])]), /b-value.*b = 0/],
  [
    table([['x', 'y', 'z', 'Sum'], ...rows.map((row) => [...row, 0.25])], ','),
    /"Sum" was set aside/,
  ],
])('what is set aside is named', (text, message) => {
  const { frame, messages } = attempt(text);
  expect([bits(frame), messages.join()]).toEqual([bits(points), expect.stringMatching(message)]);
});

test.each([
  ['{{1/Sqrt[2], 1/Sqrt[2]}, {1, 0}, {0, 1}}', /exact expression/],
  ['1/sqrt(2),1/sqrt(2),0\n1,0,0\n0,1,0\n0,0,1\n0.6,0.8,0', /exact expression/],
  ['[[0.6 0.8]\n ...\n [1. 0.]]', /shortened/],
  [`8\n${table(rows)}`, /count, it is wrong/],
  [`8\n\n${table(rows.map((row) => ['X', ...row]))}`, /announces 8/],
  [
    Buffer.from([
      0,
      0,
      0,
      0,
      1,
      0,
      0,
      0,
      1,
      0,
      0,
      0,
      0,
      0,
      0,
      0,
      2,
      0,
      0,
      0,
      70,
      0,
      ...Array(8).fill(0),
    ]),
    /version 4.*-v7/,
  ],
])('what cannot be read is named', (content, message) =>
  expect(() => readFrame(content)).toThrow(failure('MALFORMED_INPUT', message)),
);

test.each([
  [3, 7],
  [3, 3],
  [3, 2],
])('every way of writing %i×%i reads back, without a word', (dimension, size) => {
  const frame = random(dimension, size, 1, 'real');
  const ways = [
    ['xyz'],
    ['sloanes', { field: 'real' }],
    ['delimited'],
    ['delimited', { vectors: 'columns' }],
    ...['npy', 'npz', 'mat', 'safetensors'].flatMap((format) => [
      [format],
      [format, { vectors: 'columns', field: 'real' }],
    ]),
  ];
  for (const way of ways) {
    expect(attempt(writeFrame(frame, ...way)), JSON.stringify(way)).toSatisfy(
      (read) => read.messages.length === 0 && bits(read.frame).join() === bits(frame).join(),
    );
  }
  expect(() => writeFrame(lines, 'npy', { field: 'real' })).toThrow(
    failure('INVALID_ARGUMENT', /imaginary/),
  );
});

describe('subspaces', () => {
  const saved = readSubspaces(readFileSync(fixture('subspaces-v1.json')));

  test('version 1 opens', () => expectNear(squaredChordals(saved), Array(10).fill(1.25), 1e-10));

  test("Sloane's text has the shape in its name", () => {
    const text = '1 0 0 0 1 0 0 1 0 0 0 1'.replaceAll(' ', '\n') + '\n';
    const planes = readSubspaces(text, { name: 'grassc.3.2.2.txt' });
    expect([squaredChordals(planes), writeSubspaces(planes, 'sloanes')]).toEqual([[1], text]);
    expect(() => readFrame(text, { name: 'grassc.3.2.2.txt' })).toThrow(
      failure('MALFORMED_INPUT', /readSubspaces/),
    );
  });

  test.each(['json', 'npy', 'mat'])('survive %s, and readFrame names their reader', (format) => {
    expect(readSubspaces(writeSubspaces(saved, format)).map(bits)).toEqual(saved.map(bits));
    expect(() => readFrame(writeSubspaces(saved, format))).toThrow(
      failure('MALFORMED_INPUT', /readSubspaces/),
    );
  });
});
