// Files that could mean two things: the likelier is taken, and the other is named.
import * as o from 'orthoframe';
import { writeFrame } from 'orthoframe/io';
import { expect, test } from 'vitest';
import { readMask } from '../../src/io/mask.js';
import { readWeights } from '../../src/io/weights.js';
import { failure } from '../support/frames.js';
import { attempt, expectLines, table } from '../support/reading.js';

const frameOf = (vectors) => o.Frame.fromVectors(vectors);

test('signs that we wrote as a Game of Sloanes file stay vectors of dimension 1', () => {
  const signs = frameOf([[1], [-1], [1], [1]]);
  const warning = /dimension 1/;
  expectLines(writeFrame(signs, 'sloanes'), signs, { name: 'one.txt', warning });
  expectLines(writeFrame(signs, 'sloanes', { field: 'real' }), signs, {
    format: 'sloanes',
    warning,
  });
  expectLines('1\n1\n0\n0\n', frameOf([[1, 1, 0, 0]]), { name: 'state.csv', warning });
  expectLines('[[1],[-1],[1]]', frameOf([[1, -1, 1]]), { warning });
});

test.each([
  [{ amplitudes: [0.6, 0.8], dims: [2, 1] }, [[0.6, 0.8]], /dims.*--variable/],
  [{ vector: [0.6, 0.8, 0], labels: [0, 1, 2] }, [[0.6, 0.8, 0]], /labels.*--variable/],
  [
    { cat: [0.6, 0.8], target: [1, 0], dog: [0, 1] },
    [
      [0.6, 0.8],
      [1, 0],
      [0, 1],
    ],
    undefined,
  ],
  [
    { theta: [1, 2, 3], phi: [0, 1, 5] },
    [
      [1, 2, 3],
      [0, 1, 5],
    ],
    /theta, phi.*--variable/,
  ],
  [
    { y: [1, 0, 0, 2], x: [0, 2, 0, 1], z: [0, 0, 3, 1] },
    [
      [0, 1, 0],
      [2, 0, 0],
      [0, 0, 3],
      [1, 2, 1],
    ],
    /norms/,
  ],
])('lists under names: %j', (content, vectors, warning) => {
  expectLines(JSON.stringify(content), frameOf(vectors), { warning });
});

const octahedron = [1, -1].flatMap((s) => [
  [s, 0, 0],
  [0, s, 0],
  [0, 0, s],
]);
const octagon = Array.from({ length: 8 }, (_, k) =>
  [Math.cos, Math.sin].map((f) => f(0.3 + (k * Math.PI) / 4)),
);

test.each([
  ['shells beside the axes', octahedron, (i) => 1 + (i % 3), {}],
  ['equal weights in the plane', octagon, () => 1 / 8, {}],
  ['any column, given the dimension', octagon, () => 2, { dimension: 2 }],
])('%s are set aside', (_, vectors, side, options) => {
  const content = table(vectors.map((vector, i) => [...vector, side(i)]));
  expectLines(content, frameOf(vectors), { ...options, warning: /set aside/ });
});

test('a cone keeps its height', () => {
  expect(attempt(table(octagon.map((vector) => [...vector, 2]))).frame.dimension).toBe(3);
});

test('a mask says so when a row that could be one of its own is taken as a header', () => {
  const warnings = [];
  readMask(
    '0,1\n1,1\n1,0\n1,1\n',
    { dimension: 2, size: 3 },
    { onWarning: (one) => warnings.push(one) },
  );
  expect(warnings).toEqual([expect.stringMatching(/first row/)]);
});

test('an infinite weight is no blank, but on the diagonal', () => {
  expect(readWeights('inf,2,1\n2,inf,1\n1,1,inf\n', 3, {})(0, 1)).toBe(2);
  expect(() => readWeights('0,inf,inf\n1,0,inf\n1,1,0\n', 3, {})).toThrow(
    failure('MALFORMED_INPUT', /inf/),
  );
});
