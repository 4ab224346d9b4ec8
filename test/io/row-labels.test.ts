// Row numbers and labels are no coordinates, and no coordinate is lost as a label.
import * as o from 'orthoframe';
import { expect, test } from 'vitest';
import { readWeights } from '../../src/io/weights.js';
import { attempt, expectLines, table } from '../support/reading.js';

const frameOf = (vectors) => o.Frame.fromVectors(vectors);
const TRIO = [
  [0.6, 0.8, 0],
  [0, -0.6, 0.8],
  [1, 0, 0],
];
const AXES = [
  [1, 0, 0],
  [0, 1, 0],
  [0.6, 0.8, 0],
  [0.8, -0.6, 0],
];

test.each([
  '"","x","y","z","name"\n"1",1,1,0,"a"\n"2",1,-1,0,"b"\n"3",1,0,1,"c"\n"4",0,1,1,"d"\n',
  ',x,y,z,name\n3,1,1,0,a\n7,1,-1,0,b\n9,1,0,1,c\n12,0,1,1,d\n',
  '  x  y z name\n1 1  1 0    a\n2 1 -1 0    b\n3 1  0 1    c\n4 0  1 1    d\n',
  '   0  1  2\n0  1  1  0\n1  1 -1  0\n2  1  0  1\n3  0  1  1\n',
  '|    | 0 |  1 | 2 |\n|---:|--:|---:|--:|\n| 13 | 1 |  1 | 0 |\n|  2 | 1 | -1 | 0 |\n| 30 | 1 |  0 | 1 |\n|  8 | 0 |  1 | 1 |\n',
])('row numbers beside norms that are not 1: %j', (content) => {
  const vectors = [
    [1, 1, 0],
    [1, -1, 0],
    [1, 0, 1],
    [0, 1, 1],
  ];
  expectLines(content, frameOf(vectors), { warning: /unit norms/ });
});

test.each([
  '      X1   X2   X3\n63 0.36 0.48 0.80\n',
  '"","X1","X2","X3","Species"\n"1",0.36,0.48,0.8,"cat"\n',
  ',f0,f1,f2,name\n0,0.36,0.48,0.8,cat\n',
])('the number of a lone row: %j', (content) => expectLines(content, frameOf([[0.36, 0.48, 0.8]])));

test('a first entry that could be the number of a lone row is named', () => {
  expectLines('"1" 0.36 0.48 0.8', frameOf([[1, 0.36, 0.48, 0.8]]), { warning: /row number/ });
});

test.each([
  '0,1.0,-0.6,-0.6\n1,0.0,0.8,-0.8\n',
  '   cat  dog  sea lion\n0  1.0 -0.6      -0.6\n1  0.0  0.8      -0.8\n',
])("pandas' index of two rows: %j", (content) => {
  const vectors = [
    [1, 0],
    [-0.6, 0.8],
    [-0.6, -0.8],
  ];
  expectLines(content, frameOf(vectors));
});

test('a first vector of 0 and 1 is no index among numbers that are written alike', () => {
  const { frame, messages } = attempt('0,0.6,0.8\n1,0.8,-0.6\n');
  expect([frame.size, messages]).toEqual([3, [expect.stringMatching(/row numbers/)]]);
});

test.each([
  (name, row) => `["${name}",${row}]`,
  (name, row) => `['${name}', ${row.join(', ')}]`,
  (name, row) => `('${name}', ${row.join(', ')})`,
  (name, row) => `[${row},"${name}"]`,
  (name, row) => `["${name}",[${row}]]`,
  (name, row, i) => `${i},${name},"[${row.join(', ')}]"`,
  (name, row) => `${name} [${row.join(' ')}]`,
  (_, row) => `(${row.join(', ')})`,
])('rows in brackets, written by %s', (line) => {
  const names = ['cat', 'dog', '3D printer', 'eel'];
  expectLines(AXES.map((row, i) => line(names[i], row, i)).join('\n'), frameOf(AXES));
});

test.each([
  '[[0.6,0.8,0,"cat"],[0,-0.6,0.8,"3D printer"],[1,0,0,"eel"]]',
  '[["0",0.6,0.8,0],["1",0,-0.6,0.8],["+",1,0,0]]',
  "[['cat', 0.6, 0.8, 0], ['dog', 0, -0.6, 0.8], ['eel', 1, 0, 0]]",
  '[{"X1":0.6,"X2":0.8,"X3":0,"_row":"a"},{"X1":0,"X2":-0.6,"X3":0.8},{"X1":1,"X2":0,"X3":0}]',
  TRIO.map((row) => JSON.stringify({ ...row })).join('\n'),
  TRIO.map((embedding) => JSON.stringify({ embedding, tags: ['a', 'b'] })).join('\n'),
  TRIO.map((re) => JSON.stringify({ re, im: [0, 0, 0] })).join('\n'),
  "{'a': Quantum object: dims=[[3], [1]], shape=(3, 1), type='ket'\nQobj data =\n[[0.6]\n [0.8]\n [0. ]], 'b': Quantum object: dims=[[3], [1]], shape=(3, 1), type='ket'\nQobj data =\n[[ 0. ]\n [-0.6]\n [ 0.8]], 'c': Quantum object: dims=[[3], [1]], shape=(3, 1), type='ket'\nQobj data =\n[[1.]\n [0.]\n [0.]]}",
])('records: %j', (content) => expectLines(content, frameOf(TRIO)));

test('a remark without a name does not make an index of x', () => {
  const vectors = [
    [0, 1],
    [1, 0],
  ];
  expectLines('x,y\n0,1,best\n1,0,next\n', frameOf(vectors));
});

test('of two lists in each record, one is chosen by name', () => {
  const content = TRIO.map((state) => JSON.stringify({ state, scores: [3, 4] })).join('\n');
  expect(attempt(content).messages.join()).toMatch(/state.*scores.*--variable/);
  expectLines(content, frameOf(TRIO), { variable: 'state' });
});

test('labelled lists beside a matrix do not hide it', () => {
  const files = ['a', 'b'].map((name) => [name, [1, 2]]);
  expectLines(JSON.stringify({ vectors: TRIO, files }), frameOf(TRIO), { warning: /was taken/ });
});

test('named vectors may be real or in pairs, in JSON and in JSON Lines', () => {
  const R = [
    [0.6, 0],
    [0, 0.8],
  ];
  const named = { H: [1, 0], V: [0, 1], R };
  expectLines(JSON.stringify(named), frameOf(Object.values(named)));
  const lines = [R, [...R].reverse()];
  expectLines(lines.map((one) => JSON.stringify(one)).join('\n'), frameOf(lines), {
    name: 'states.jsonl',
  });
});

test.each([
  ['cat,0.6,0\ndog,0.6,0,0.8', /No row of numbers/],
  [' num [1, 1:3] 0.36 0.48 0.8', /Line 1/],
  ['0,1\n0.6,0.8,0\n0,0,1\n1,0,0', /Line 2 has 3/],
  ['cat,0.6\ndog,0.6,0,0.8', /No row of numbers/],
  ['{"v":[[0.6,0,"0.8x"],[1,0,"0"],[0,1,"0"],[0,0.6,"0.8"]]}', /0\.8x/],
  ['{"v":[[0.6,0,"I*sqrt(0.64)"],[1,0,"0"],[0,1,"0"]]}', /sqrt/],
  ['a,0.5,[1,0,0,0]\nb,0.5,[0,1,0,0]\nc,0.5,[0,0,1,0]', /Line 1/],
])('no cell of %j is lost', (content, message) => {
  expect(attempt(content)).toEqual({ messages: [expect.stringMatching(message)] });
});

test.each(['psi,0.O1,0.6,0.8', 'x,y,z\npsi,oops,0,1', 'Converged: yes\nbounds 0 1\nNo vectors'])(
  'a doubtful label of a lone row is named: %j',
  (content) => expect(attempt(content).messages.join()).toMatch(/label "(psi|bounds)/),
);

test('a comment that could be a labelled row is named', () => {
  const content = 'cat,0.6,0.8,0\n#ai,0.0,1.0,0\n# off,0.0,1.0,0\ndog,0,-0.6,0.8\neel,1,0,0\n';
  expectLines(content, frameOf(TRIO), { warning: /^Line 2 [^,]*comment/ });
});

test.each([
  [
    'i/2,i/2,i/2,i/2',
    [
      [0, 1],
      [0, 1],
      [0, 1],
      [0, 1],
    ],
  ],
  ['1/2+i/2,1/2-j/2,0,0', [[1, 1], [1, -1], 0, 0]],
  ['½,-½,½,½', [1, -1, 1, 1]],
])('the first row %j is no header', (row, vector) => {
  const rest = [0, 1, 2, 3].map((k) => [0, 1, 2, 3].map((i) => Number(i === k)));
  expectLines(`${row}\n${table(rest, ',')}`, frameOf([vector, ...rest]));
});

const PAIRS = ['01', '02', '12', '03', '13', '23'];

test.each([
  ['"","V1","V2","V3","V4"\n"1",,,,\n"2",a,,,\n"3",b,c,,\n"4",d,e,f,\n'],
  ['"V1"\t"V2"\t"V3"\t"V4"\n"1"\t\t\t\t\n"2"\ta\t\t\t\n"3"\tb\tc\t\t\n"4"\td\te\tf\t\n'],
  ['0,,,,\n1,a,,,\n2,b,c,,\n3,d,e,f,\n'],
  ['10,,,,\n30,a,,,\n20,b,c,,\n45,d,e,f,\n'],
  ['0\n1 a\n2 b c\n3 d e f\n'],
  ['0,1,2,3\n,a,b,d\n,,c,e\n,,,f\n,,,\n'],
  ['0\na,0\nb,c,0\nd,e,f,0\n'],
])('the numbers beside a triangle are no weights: %j', (pattern) => {
  for (const values of [
    [3.1, 4, 5.6, 8.3, 2.6, 8.2],
    [1, 2, 1, 3, 2, 1],
  ]) {
    const content = pattern.replace(/[a-f]/g, (letter) => values['abcdef'.indexOf(letter)]);
    const weights = readWeights(content, 4, { onWarning: (one) => expect.fail(one) });
    expect(PAIRS.map(([i, j]) => weights(+i, +j))).toEqual(values);
  }
});

test('the edge of a triangle that could be either is named', () => {
  const warnings = [];
  const weights = readWeights('1\n2 1\n3 2 1\n4 3 2 1\n', 4, {
    onWarning: (one) => warnings.push(one),
  });
  expect([weights(0, 3), warnings]).toEqual([4, [expect.stringMatching(/first column/)]]);
});
