import { Frame } from 'orthoframe';
import { readFrame } from 'orthoframe/io';
import { describe, expect, test } from 'vitest';
import { bits, expectNear, failure } from '../support/frames.js';

const COMPLEX = Frame.fromVectors([
  [1, 0],
  [0.6, [0, -0.8]],
  [
    [0.5, 0.5],
    [-0.5, 0.5],
  ],
]);
const REAL = Frame.fromVectors([
  [1, 0],
  [0.6, -0.8],
  [-0.28, 0.96],
]);
const expectFrame = (content, frame, options = {}) =>
  expectNear(bits(readFrame(content, options)), bits(frame), 1e-15);

test.each([
  [
    'NumPy savetxt',
    ' (1.0e+00+0.0e+00j)  (0.0e+00+0.0e+00j)\n (6.0e-01+0.0e+00j)  (0.0e+00-8.0e-01j)\n (5.0e-01+5.0e-01j)  (-5.0e-01+5.0e-01j)\n',
  ],
  ['NumPy print', '[[ 1. +0.j   0. +0.j ]\n [ 0.6+0.j   0. -0.8j]\n [ 0.5+0.5j\n  -0.5+0.5j]]'],
  [
    'NumPy repr',
    'array([[ 1. +0.j ,  0. +0.j ],\n       [ 0.6+0.j ,  0. -0.8j],\n       [ 0.5+0.5j, -0.5+0.5j]], dtype=complex64)',
  ],
  ['pandas', ',0,1\n0,(1+0j),0j\n1,(0.6+0j),-0.8j\n2,(0.5+0.5j),(-0.5+0.5j)\n'],
  ['pandas, no index', '0,1\n(1+0j),0j\n(0.6+0j),-0.8j\n(0.5+0.5j),(-0.5+0.5j)\n'],
  ['pandas, no header', '0,(1+0j),0j\n1,(0.6+0j),-0.8j\n2,(0.5+0.5j),(-0.5+0.5j)\n'],
  ['MATLAB, in columns', '1+0i,0.6+0i,0.5+0.5i\r\n0+0i,0+-0.8i,-0.5+0.5i\r\n'],
  [
    'MATLAB display',
    'F =\n\n   1.0000 + 0.0000i   0.0000 + 0.0000i\n   0.6000 + 0.0000i   0.0000 - 0.8000i\n   0.5000 + 0.5000i  -0.5000 + 0.5000i\n',
  ],
  ['MATLAB literal', 'F = [1 0;0.6 -0.8i;0.5+0.5i -0.5+0.5i];'],
  ['Julia', '1.0 + 0.0im\t0.0 + 0.0im\n0.6 + 0.0im\t0.0 - 0.8im\n0.5 + 0.5im\t-0.5 + 0.5im\n'],
  [
    'Julia display',
    '3×2 Matrix{ComplexF64}:\n 1.0+0.0im   0.0+0.0im\n 0.6+0.0im   0.0-0.8im\n 0.5+0.5im  -0.5+0.5im',
  ],
  ['Mathematica CSV', '1,0\n6.*^-1,"0. - 0.8*I"\n"1/2 + I/2","-0.5 + 0.5*I"'],
  ['Mathematica list', '{{1, 0}, {0.6`, -0.8 I},\n {0.5 + 0.5 I, -0.5 + 0.5*I}}'],
  ['Fortran', ' (1.0D+00,0.0D+00) (0.0,0.0)\n ( 0.6 , 0.0 )  (0.0,-8.0D-01)\n (.5,.5) (-.5,.5)\n'],
  [
    'a German spreadsheet',
    'sep=;\r\nMeine Vektoren;;\r\n;;\r\nName;x;y\r\na;1;0\r\nb;0,6;-0,8i\r\nc;0,5+0,5i;−0,5+0,5i\r\n;;\r\nQuelle: wir;;\r\n',
  ],
  ['parts under a header', 're0,im0,re1,im1\n1,0,0,0\n0.6,0,0,-0.8\n0.5,0.5,-0.5,0.5'],
  ['Game of Sloanes with no name', '1\n0\n0.6\n0\n0.5\n-0.5\n0\n0\n0\n-0.8\n0.5\n0.5\n'],
  ['JSON pairs', '[[[1,0],[0,0]],[[0.6,0],[0,-0.8]],[[1,1],[-1,1]]]'],
])('reads %s', (_, text) => expectFrame(text, COMPLEX));

test.each([
  '1 0\r0.6 -0.8\r-0.28 0.96',
  '# three vectors\n1,0,\n\n0.6, -0.8, # the second\n-0.28,0.96,\n',
  '1 0\n0,6 -0,8\n-0,28 0,96',
  '1,0 0,0\n0,6 -0,8\n-0,28 0,96',
  '"1","0"\n"0,6","-0,8"\n"-0,28","0,96"',
  '"x" "y"\n"1" 1 0\n"2" 0.6 -0.8\n"3" -0.28 0.96',
  'size,3\nx,y\n1,0\n0.6,-0.8\n-0.28,0.96',
  '0,1\n1.0,0.0\n0.6,-0.8\n-0.28,0.96',
  ',,\n,1,0\n,0.6,-0.8\n,-0.28,0.96',
  '| x | y |\n|---|---|\n| 1 | 0 |\n| 0.6 | -0.8 |\n| -0.28 | 0.96 |',
  'x,y,remark\n1,0,checked\n0.6,-0.8,\n-0.28,0.96,see above',
  '[[5, 0], [3, -4], [-7, 24]]',
  '5 3 -7\n0 -4 24',
])('reads real text %j', (text) => expectFrame(text, REAL));

test('reads every usual encoding', () => {
  const text = 'Größe\n1;0\n0,6;-0,8\n-0,28;0,96\n';
  const utf16 = (content) => Buffer.from(content, 'utf16le');
  const utf32 = Uint32Array.from(`\ufeff${text}`, (character) => character.charCodeAt(0)).buffer;
  for (const bytes of [
    Buffer.from(`\ufeff${text}`),
    Buffer.from(text, 'latin1'),
    utf16(text),
    utf16(`\ufeff${text}`),
    utf16(`\ufeff${text}`).swap16(),
    utf32,
  ]) {
    expectFrame(bytes, REAL);
  }
});

describe('orientation', () => {
  test('unit norms outrank the longer side', () =>
    expect(readFrame('1 0 0\n0.6 0 0.8')).toMatchObject({ dimension: 3, size: 2 }));

  test('a square matrix needs the option', () => {
    const text = '0.6 0.8\n-0.8 0.6';
    expect(() => readFrame(text)).toThrow(
      failure('AMBIGUOUS_INPUT', /vectors: "rows" or "columns"/),
    );
    expect(readFrame(text, { vectors: 'columns' }).vector(0)[1].re).toBe(-0.8);
  });

  test('one column of adjacent parts is one vector', () => {
    expectFrame('3\t0\r\r\n0\t4\r\r\n0\t0\r\r\n', Frame.fromVectors([[3, [0, 4], 0]]), {
      parts: 'adjacent',
    });
  });

  test('a first row of 0, 1 is not dropped or kept on a guess', () => {
    const text = '0,1\n0.866,0.5\n0.866,-0.5';
    expect(() => readFrame(text)).toThrow(failure('AMBIGUOUS_INPUT', /header/));
    expect(
      [false, true].map((header) => readFrame(text, { header, vectors: 'rows' }).size),
    ).toEqual([3, 2]);
    expect(readFrame('0,1\n1,0\n0.6,0.8').size).toBe(3);
  });
});

test.each([
  ['// mine\n{"format": "orthoframe/frame"}', 'MALFORMED_INPUT', /JSON/],
  ['', 'MALFORMED_INPUT', /no numbers/],
  ['x,y\n', 'MALFORMED_INPUT', /line 1/],
  ['1,0\n0.6,oops\n0,1', 'MALFORMED_INPUT', /Line 2, cell 2 is "oops"/],
  ['0.6,oops\n1,0\n0,1\n0.8,0.6', 'MALFORMED_INPUT', /Line 1, cell 2/],
  ['oops,0.6\n1,0\n0,1\n0.8,0.6', 'MALFORMED_INPUT', /Line 1, cell 1/],
  ['1,0\n0,1\n0.8,0.6\n#N/A,#N/A', 'MALFORMED_INPUT', /Line 4/],
  ['1,0,0\n0,,1\n0,1,0\n1,1,0', 'MALFORMED_INPUT', /Line 2, cell 2 is empty/],
  ['1,1,1,(1)', 'MALFORMED_INPUT', /cell 4/],
  ['1,1,1,1-', 'MALFORMED_INPUT', /cell 4/],
  ['1,0\n0,1\n0.6', 'MALFORMED_INPUT', /Line 3 has 1 cells/],
  ['1 0\nnan nan\n0 1', 'MALFORMED_INPUT', /Line 2.*finite/],
  ['1 2\n0 0\n3 1', 'INVALID_VECTOR', /zero/],
  ['[[1 0]\n [0 1]\n [1 1', 'MALFORMED_INPUT', /cut short/],
  ['[[1 0]\n ...\n [1 1]]', 'MALFORMED_INPUT', /Line 2/],
  ['1,234;0\n0.5;1\n1;1', 'AMBIGUOUS_INPUT', /decimal mark/],
  ['3\n4\n5\n6', 'AMBIGUOUS_INPUT', /dimension/],
  ['{"format": "orthoframe/frame", "version": 1, "vec', 'MALFORMED_INPUT', /JSON/],
])('refuses %j', (text, code, message) =>
  expect(() => readFrame(text)).toThrow(failure(code, message)),
);

test('a Game of Sloanes file takes its shape from its name, and must fill it', () => {
  const numbers = [2, 0, 3, 0, 1, -1, 0, 0, 0, -4, 1, 1];
  expectFrame(numbers.join('\n'), COMPLEX, { name: '9x9/2x3_me.txt' });
  expectFrame(numbers.join('\n'), COMPLEX, { dimension: 2 });
  for (const length of [6, 8, 11]) {
    expect(() => readFrame(numbers.slice(0, length).join('\n'), { name: '2x3_me.txt' })).toThrow(
      failure('MALFORMED_INPUT', /^2x3_me.txt: .*12 numbers/),
    );
  }
});
