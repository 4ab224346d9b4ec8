// Files that could mean two things: the likelier is taken, and the other is named.
import * as o from 'orthoframe';
import { writeFrame } from 'orthoframe/io';
import { expect, test } from 'vitest';
import { readMask } from '../../src/io/mask.js';
import { readWeights } from '../../src/io/weights.js';
import { failure } from '../support/frames.js';
import { attempt, expectLines, npy, realRows, table } from '../support/reading.js';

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
  [{ amplitudes: [0.6, 0.8], dims: [2, 1] }, [[0.6, 0.8]], /one real vector/],
  [
    {
      dims: [
        [2, 2],
        [1, 1],
      ],
      data: [0.6, 0, 0, 0.8],
    },
    [[0.6, 0, 0, 0.8]],
    /one real vector/,
  ],
  [
    { colour: [0.6, 0.8], shape: [1, 0], size: [0, 1] },
    [
      [0.6, 0.8],
      [1, 0],
      [0, 1],
    ],
    undefined,
  ],
  [
    { cat: [0.6, 0.8], dog: [1, 0], labels: [0, 1] },
    [
      [0.6, 0.8],
      [1, 0],
    ],
    /labels/,
  ],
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

const cube = [1, -1].flatMap((x) => [1, -1].flatMap((y) => [1, -1].map((z) => [x, y, z])));

test.each(['', 'x y z weight\n'])(
  'a cube of signs loses its weights, under the header %j',
  (header) => {
    const content = header + table(cube.map((corner) => [...corner, 0.125]));
    expectLines(content, frameOf(cube), { warning: /Column (4|"weight") was set aside/ });
  },
);

test.each([
  [3, 770, 3],
  [4, 200, 4],
])('small weights beside %i coordinates are set aside', (dimension, size, digits) => {
  const frame = o.Frame.random({ dimension, size, seed: 1, field: 'real' });
  const cells = realRows(frame).map((vector) =>
    [...vector, 1 / size].map((x) => x.toFixed(digits)),
  );
  expectLines(table(cells), frame, { warning: /set aside/, tolerance: 1e-5 });
});

test.each([
  [
    '[(1.0, 0.0), (-0.6, 0.8), (-0.6, -0.8)]',
    [
      [1, 0],
      [-0.6, 0.8],
      [-0.6, -0.8],
    ],
  ],
  [
    '[(1, 0, 0), (0, 0.6, 0.8),\n (0, 1, 0), (0, 0, 1)]',
    [
      [1, 0, 0],
      [0, 0.6, 0.8],
      [0, 1, 0],
      [0, 0, 1],
    ],
  ],
  ['[(0.6, 0.0), (0.0, 0.8)]', [[0.6, [0, 0.8]]]],
])('the tuples of %j', (content, vectors) => expectLines(content, frameOf(vectors)));

test.each(
  [
    [0, 1, 0, 0],
    [0.6, 0.8],
    [0.5, 0.5, 0.5, 0.5],
  ].map((state) => [state]),
)('the column %j of norm 1 is one vector', (state) => {
  expectLines(state.join('\n'), frameOf([state]), {
    name: 'state.csv',
    warning: /one real vector/,
  });
  // In a .txt, the second half may be imaginary parts.
  expect(attempt(state.join('\n'), { name: 'state.txt' })).toEqual({
    messages: [expect.stringMatching(/--vectors/)],
  });
});

test('a column of whole numbers that is taken as a frame names the other reading', () => {
  expect(attempt('1\n0\n0\n0\n0\n0\n0\n1\n').messages.join()).toMatch(/single vector/);
});

test('one density matrix with a third axis is one vector', () => {
  const content = npy('<f8', [2, 2, 1], Float64Array.of(0.36, 0.48, 0.48, 0.64));
  expect(attempt(content).frame.size).toBe(1);
});

test('safetensors that are cut in another tensor are refused', () => {
  const tensor = (shape, data_offsets) => ({ dtype: 'F64', shape, data_offsets });
  const header = JSON.stringify({ vectors: tensor([3, 2], [0, 48]), bias: tensor([3], [48, 72]) });
  const body = Buffer.from(Float64Array.of(1, 0, 0, 1, 0.6, 0.8, 0).buffer);
  const content = Buffer.concat([
    Buffer.of(header.length, 0, 0, 0, 0, 0, 0, 0),
    Buffer.from(header),
    body,
  ]);
  expect(attempt(content)).toEqual({ messages: [expect.stringMatching(/bias/)] });
});

test.each([0.3, 0.5])('a pyramid keeps its height of %f', (height) => {
  const base = [
    [1, 0],
    [0, 1],
    [-1, 0],
    [0, -1],
  ];
  expect(attempt(table(base.map((corner) => [...corner, height]))).frame.dimension).toBe(3);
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

test('an antiprism keeps its heights of ±1, and two classes in the plane lose theirs', () => {
  const antiprism = octagon.map((vector, i) => [...vector, (-1) ** i]);
  expectLines(table(antiprism), frameOf(antiprism), { warning: /unit norms/ });
  const classes = octagon.map((vector, i) => [...vector, i < 4 ? 1 : -1]);
  expectLines(table(classes), frameOf(octagon), { warning: /set aside/ });
});

test('a state is not taken together with a list of another kind', () => {
  const lists = { psi: [0.6, 0, 0.8], energies: [0.5, 1.5, 2.5] };
  const content = JSON.stringify(lists);
  expect(attempt(content)).toEqual({
    messages: [expect.stringMatching(/psi has norm 1.*energies.*--variable/)],
  });
  expectLines(content, frameOf([lists.psi]), { variable: 'psi' });
  expectLines(content, frameOf(Object.values(lists)), { vectors: 'rows', warning: /norms/ });

  const typed = { zero: [1, 0], plus: [1, 1], minus: [1, -1] };
  expectLines(JSON.stringify(typed), frameOf(Object.values(typed)), { warning: /norms/ });
});

test.each([{}, { dimension: 3 }, { vectors: 'rows' }])(
  'a first row of 0,1,2 over whole numbers is named, with the options %j',
  (options) => {
    const content = table([[0, 1, 2], ...cube], ',');
    expectLines(content, frameOf([[0, 1, 2], ...cube]), { ...options, warning: /--header/ });
    expect(attempt(content, { ...options, header: false }).messages.join()).not.toMatch(/header/);
    expect(attempt(content, { ...options, header: true }).frame.size).toBe(8);
  },
);

test.each([1, 2, 5])('%i directions beside b-values and a b = 0, given the dimension', (count) => {
  const frame = o.Frame.random({ dimension: 3, size: count, seed: 1, field: 'real' });
  const content = table([[0, 0, 0, 0], ...realRows(frame).map((vector) => [...vector, 1000])]);
  expectLines(content, frame, { dimension: 3, warning: /Column 4.*b = 0/ });
});

test('four directions beside b-values and a b = 0 need no option', () => {
  const frame = o.Frame.random({ dimension: 3, size: 4, seed: 1, field: 'real' });
  const content = table([[0, 0, 0, 0], ...realRows(frame).map((vector) => [...vector, 1000])]);
  expectLines(content, frame, { warning: /Column 4.*b = 0/ });
});

test('a prism keeps its heights of 0 and 1', () => {
  const prism = [0, 1].flatMap((height) => octagon.map((vector) => [...vector, height]));
  expectLines(table(prism), frameOf(prism), { warning: /unit norms/ });
});
