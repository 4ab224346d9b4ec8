// Lists, labels and fractions as R, SymPy and JSON exports give them.
import * as o from 'orthoframe';
import { expect, test } from 'vitest';
import { readWeights } from '../../src/io/weights.js';
import { attempt, expectLines } from '../support/reading.js';

const frameOf = (vectors) => o.Frame.fromVectors(vectors);
const trio = frameOf([
  [0.6, 0.8, 0],
  [0, -0.6, 0.8],
  [1, 0, 0],
]);
const pair = frameOf([
  [0.6, 0.8],
  [1, 0],
]);

test.each([
  ['[[1]]\n[1] 0.6 0.8 0.0\n\n[[2]]\n[1]  0.0 -0.6  0.8\n\n[[3]]\n[1] 1 0 0\n\n', trio],
  ['> v\n$cat\n[1] 0.6 0.8 0.0\n\n$`3D printer`\n[1] 0.0 -0.6\n[3] 0.8\n\n$b2\n[1] 1 0 0\n', trio],
  [
    '$a\n[1] 0.6+0.0i 0.0+0.8i\n\n$b\n[1] 0+0i 1+0i\n',
    frameOf([
      [0.6, [0, 0.8]],
      [0, 1],
    ]),
  ],
  ['[[1]]\n     [,1]\n[1,]  0.6\n[2,]  0.8\n\n[[2]]\n     [,1]\n[1,]    1\n[2,]    0\n', pair],
  [
    '[[1]]\n     [,1] [,2]\n[1,] 0.36 0.48\n[2,] 0.48 0.64\n\n[[2]]\n     [,1] [,2]\n[1,]    1    0\n[2,]    0    0\n',
    pair,
  ],
  [
    '$value\n[1] 0.6\n\n$par\n     [,1] [,2]\n[1,]  0.6  0.8\n[2,]  1.0  0.0\n\n$message\n[1] "ok 1"\n\n$hessian\nNULL\n',
    pair,
  ],
  ['$a\n  x   y \n0.6 0.8 \n\n$b\nx y \n1 0 \n', pair],
  ['$values\n[1] 2 1\n\n$vectors\n     [,1] [,2]\n[1,]  0.6  0.8\n[2,]  1.0  0.0\n', pair],
  ['> dim(F)\n[1] 2 2\n> F\n     [,1] [,2]\n[1,]  0.6  0.8\n[2,]  1.0  0.0\n', pair],
  ['> for (v in vs) print(v)\n[1] 0.6 0.8\n[1] 1 0\n', pair],
  ['> dim(df)\n[1] 2 2\n> df\n    x   y\n1 0.6 0.8\n2 1.0 0.0\n> range(df)\n[1] 0 1\n', pair],
  ['       x   y\n[1,] 0.6 0.8\n[2,] 1.0 0.0\n', pair],
  [
    '       x    y\n[1,] 0.6  0.8\n[2,] 0.0 -0.6\n[3,] 1.0  0.0\n       z\n[1,] 0.0\n[2,] 0.8\n[3,] 0.0\n',
    trio,
  ],
  ['         [,1] [,2]\nsea lion  0.6  0.8\ncat       1.0  0.0\n', pair],
  [
    ', , 1\n\n     [,1] [,2]\n[1,] 0.36 0.48\n[2,] 0.48 0.64\n\n, , 2\n\n     [,1] [,2]\n[1,]    1    0\n[2,]    0    0\n',
    pair,
  ],
  ['$re\n[1] 0.6 0.0\n\n$im\n[1] 0.0 0.8\n', frameOf([[0.6, [0, 0.8]]])],
  [
    '$par\n     [,1] [,2]\n[1,]  0.6  0.8\n[2,]  1.0  0.0\n\n$counts\nfunction gradient\n      20       NA\n',
    pair,
  ],
  ['$run\n$run$states\n$run$states[[1]]\n[1] 0.6 0.8\n\n$run$states[[2]]\n[1] 1 0\n', pair],
])('the R list %j', (content, frame) => expectLines(content, frame));

test.each([
  ['[[1]]\n[1] 0.6 0.8\n\n[[2]]\n[1] 1 0 0\n', /Line 5 has 3 cells/],
  ['[[1]]\n[1] 0.6 0.8\n\n[[2]]\n[1] NA NA\n\n[[3]]\n[1] 1 0\n', /Line 5/],
  ['[[1]]\n[1] 0.6 0.8\n\n[[2]]\n[1] 1 0\n\n[[3]]\n[1] 0.', /Line 8/],
  ['[[1]]\n[1] 0.6 0.8\n\n[[2]]\nNULL\n\n[[3]]\n[1] 1 0\n', /Line 5/],
  ['$a\n[1] 0.6 0.8\n\n$b\n[1] NA NA\n\n$c\n[1] 1 0\n', /Line 5/],
  ['$psi\n[1] 0.6 0.8\n\n$energies\n[1] 0.5 1.5\n', /energies.*--variable/],
  ['0.6 0.8\n1 0\n$a\n[1] 0 1\n\n$b\n[1] 1 0\n', /Line 1/],
  ['> dim(df)\n[1] 1 3\n> df\n    x y   z\n1 0.6 0 0.8\n', /Line 2.*line 5/],
  [
    '     [,1] [,2]\n[1,] 1 0\n[2,] 0 1\n     [,1] [,2]\n[1,] 0.6 0.8\n[2,] 0.8 0.6',
    /second matrix.*line 4/,
  ],
])('the R list %j is refused', (content, message) => {
  expect(attempt(content)).toEqual({ messages: [expect.stringMatching(message)] });
});

test.each([
  ['$a\n[1] 0.6 0.8\n\n$b\n[1] 1 0\n\n$weights\n[1] 0.3 0.7\n', { warning: /set aside.*weights/ }],
  ['$a\n[1] 0.6 0.8\n\n$b\n[1] 1 0\n\n$c\n[1] 0.', { warning: /cut short/ }],
  ['> v\n[1] 0.8 0.6\n> df\n    x   y\n1 0.6 0.8\n2 1.0 0.0\n', { warning: /Line 2.*set aside/ }],
  [
    '$a\n  [,1] [,2]\n[1,] 0 1\n[2,] 1 0\n$b\n  [,1] [,2]\n[1,] 0.6 0.8\n[2,] 1.0 0.0\n',
    { variable: 'b' },
  ],
])('of the R prints %j, a part is taken', (content, options) =>
  expectLines(content, pair, options),
);

test.each(['psi,0.6,0,0.8', 'name;a;b;c\npsi;0,6;0;0,8\n', 'psi,0.6,0,0.8\nfrom the second run\n'])(
  'one labelled row: %j',
  (content) => expectLines(content, frameOf([[0.6, 0, 0.8]])),
);

test('a lone line whose numbers could be part of its label is refused', () => {
  expect(attempt('class 1 0.6 0.8')).toEqual({ messages: [expect.stringMatching(/norm.*label/)] });
});

test.each([
  'Matrix([\n[3/5, 4*I/5],\n[1/2 - I/2, 1/10 + 7*I/10]])',
  '{{3/5, (4*I)/5}, {1/2 - I/2, 1/10 + (7*I)/10}}',
  '{{3/5, (4 I)/5}, {1/2 - I/2, 1/10 + (7 I)/10}}',
  '[3//5+0//1*im 0//1+4//5*im; 1//2-1//2*im 1//10+7//10*im]',
])('fractions of the imaginary unit: %j', (content) => {
  const vectors = [
    [0.6, [0, 0.8]],
    [
      [0.5, -0.5],
      [0.1, 0.7],
    ],
  ];
  expectLines(content, frameOf(vectors));
});

test.each([
  '    1   2   3\n2 2.0        \n3 3.0 5.0    \n4 4.0 1.5 2.5\n',
  '> d\n    0   1   2\n1 2.0        \n2 3.0 5.0    \n3 4.0 1.5 2.5\n',
  '     10  20  30\n20 2.0        \n30 3.0 5.0    \n45 4.0 1.5 2.5\n',
])("R's distances under numbers: %j", (content) => {
  const weights = readWeights(content, 4, {});
  const pairs = ['01', '02', '12', '03', '13', '23'];
  expect(pairs.map(([i, j]) => weights(+i, +j))).toEqual([2, 3, 5, 4, 1.5, 2.5]);
});

test.each([
  '{"label":"cat","embedding":[0.6,0.8,0]}\r\n{"label":"dog","embedding":[0,-0.6,0.8]}\r\n\r\n{"label":"eel","embedding":[1,0,0]}\r\n',
  '{"x":0.6,"y":0.8,"z":0}\n{"x":0,"y":-0.6,"z":0.8}\n{"x":1,"y":0,"z":0}',
  '[["cat",0.6,0.8,0],["747",0,-0.6,0.8],["eel",1,0,0]]',
  '[[0.6,0.8,0,"cat"],[0,-0.6,0.8,"dog"],[1,0,0,"eel"]]',
  '{"data":[["cat",0.6,0.8,0],["dog",0,-0.6,0.8],["eel",1,0,0]]}',
  '[["cat",[0.6,0.8,0]],["dog",[0,-0.6,0.8]],["eel",[1,0,0]]]',
])('labelled JSON: %j', (content) => expectLines(content, trio));

test.each([
  ['{"v":[0.6,0.8]}\n{"v":[1,0]}\n{"v":[0,', /line 3/i],
  ['[["0.6","0.8"],["oops","0"],["0","1"]]', /Vector 1/],
  ['[["cat",0.6,0.8],[1,0,0]]', /Vector 0/],
  [`${JSON.stringify(pair)}\n${JSON.stringify(pair)}`, /not valid JSON/],
])('damaged JSON: %j', (content, message) => {
  expect(attempt(content)).toEqual({ messages: [expect.stringMatching(message)] });
});
