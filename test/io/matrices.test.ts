import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { readMask } from '../../src/io/mask.js';
import { readWeights } from '../../src/io/weights.js';
import { fixture } from '../support/cli.js';
import { failure } from '../support/frames.js';
import { npy } from '../support/reading.js';

const saved = (name) => readFileSync(fixture(`cases/${name}`));
const weightsIn = (content, size = 3) => {
  const weight = readWeights(content, size, {});
  return [weight(0, 1), weight(0, 2), weight(1, 2)];
};

test.each(['weights-blank-diagonal.csv', 'weights-blank-triangle.csv'])('%s', (name) =>
  expect(weightsIn(saved(name))).toEqual([2, 1, 1]),
);

test.each([
  '0 2 3\n2 0 4\n3 4 0',
  '0 0 0\n2 0 0\n3 4 0',
  '0,1,2\n0,2,3\n2,0,4\n3,4,0',
  ',0,1,2\n0,0,2,3\n1,2,0,4\n2,3,4,0',
  ',2,3\n2,,4\n3,4,',
  ',0,1,2\n0,,2,3\n1,2,,4\n2,3,4,',
  ',0,1,2\n0,,,\n1,2,,\n2,3,4,',
  ',2,3\n,,4\n,,',
  ',,\n2,,\n3,4,',
  '\t2\t3\n\t\t4\n',
  '0\n2 0\n3 4 0',
  '0 2 3\n  0 4\n    0',
  '2 3\n4',
  '  2 3\n2   4\n3 4',
  'Costs;;;\n;3D;b;c\n3D;-;2,0;3,0\nb;;-;4,0\nc;;;-',
  ',a,b,c\na,,,\nb,2,,\nc,3,4,',
  '    a b\nb 2\nc 3 4',
  '#DIV/0!,2,3\n,0,4\n,,0',
  'x 2 3\n2 x 4\n3 4 x',
  '  1 2\n2 2\n3 3 4',
  'inf 2 3\n2 inf 4\n3 4 inf',
  'NA NA NA\n2 NA NA\n3 4 NA',
  '[[null, 2, 3], [null, null, 4], [null, null, null]]',
  '{"weights": [[null, 2, 3], [2, null, 4], [3, 4, null]]}',
  npy('<f8', [3, 3], Float64Array.of(NaN, NaN, NaN, 2, NaN, NaN, 3, 4, NaN)),
])('weights %#: %j', (content) => expect(weightsIn(content)).toEqual([2, 3, 4]));

test.each([
  ['0,2,\n2,0,4\n,4,0', 3, /pair 0, 2 no weight/],
  [',2,3\n5,,4\n3,4,', 3, /pair 0, 1 two weights/],
  [',2,3\n2,,oops\n3,4,', 3, /Line 2.*"oops"/],
  ['0,2,3\n,0,4\n,,0', 4, /4×4/],
  ['0 2 3\n2 0 4\n3 4 0', 4, /3×3.*4×4/],
  ['0 2 3\n2 0 4\n3 4 0', 2, /3×3.*2×2/],
])('weights %j for %i are refused', (text, size, message) =>
  expect(() => weightsIn(text, size)).toThrow(failure('MALFORMED_INPUT', message)),
);

test.each([
  saved('mask-true-false.csv'),
  '1 1 0\n0 1 1\n1 0 1\n1 1 1',
  '0,1,2\n1,1,0\n0,1,1\n1,0,1\n1,1,1',
  'No.,D,E,F\n1,1,1,0\n2,0,1,1\n3,1,0,1\n4,1,1,1',
  ',0,1,2\n0,True,True,False\n1,False,True,True\n2,True,False,True\n3,True,True,True',
  'WAHR;WAHR;FALSCH\nFALSCH;WAHR;WAHR\nWAHR;FALSCH;WAHR\nWAHR;WAHR;WAHR',
  'T T F\nF T T\nT F T\nT T T',
  '[[ True  True False]\n [False  True  True]\n [ True False  True]\n [ True  True  True]]',
  '{"mask": [[true, true, false], [false, true, true], [true, false, true], [true, true, true]]}',
  '  [,1] [,2] [,3]\n[1,] TRUE TRUE FALSE\n[2,] FALSE TRUE TRUE\n[3,] TRUE FALSE TRUE\n[4,] TRUE TRUE TRUE',
  npy('|b1', [4, 3], Uint8Array.of(1, 1, 0, 0, 1, 1, 1, 0, 1, 1, 1, 1)),
])('mask %#', (content) =>
  expect(readMask(content, { dimension: 3, size: 4 }, {}).map((row) => row.join(''))).toEqual([
    '110',
    '011',
    '101',
    '111',
  ]),
);
