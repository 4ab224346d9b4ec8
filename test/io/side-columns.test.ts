import { Frame } from 'orthoframe';
import { describe, expect, test } from 'vitest';
import { random } from '../support/frames.js';
import { attempt, expectLines, npy, realRows, table, turned } from '../support/reading.js';

const points = random(3, 12, 1, 'real');
const rows = realRows(points);
const withColumn = (cells, at, cell) =>
  cells.map((row, i) => [...row.slice(0, at), cell(i), ...row.slice(at)]);
const ASIDE = { warning: /set aside/ };
const everywhere = (kinds) =>
  Object.entries(kinds).flatMap(([kind, cell]) => [0, 1, 3].map((at) => [kind, at, cell]));

describe('numbers that are no coordinates', () => {
  test.each(
    everywhere({
      weights: (i) => 0.03 + 0.001 * i,
      'equal weights': () => 1 / 12,
      'tiny weights': (i) => 1e-4 * (1 + i),
      shells: (i) => 1 + (i % 3),
      'two classes': (i) => i % 2,
      signs: (i) => (-1) ** i,
      'b-values': () => 1000,
    }),
  )('%s at %i, either way round', (_, at, cell) => {
    const cells = withColumn(rows, at, cell);
    expectLines(table(cells), points, { warning: new RegExp(`Column ${at + 1} .*set aside`) });
    expectLines(table(turned(cells)), points, { warning: new RegExp(`Row ${at + 1} `) });
    expectLines(npy('<f8', [12, 4], Float64Array.from(cells.flat())), points, ASIDE);
    expectLines(JSON.stringify({ cells }), points, ASIDE);
    expectLines(table(cells), points, { dimension: 3, ...ASIDE });
    expect(attempt(table(cells), { dimension: 4 }).frame.dimension).toBe(4);
  });

  test('several at once', () => {
    const cells = rows.map((row, i) => [i % 2, 1000 + i * i, ...row, 0.1 + i / 50, 0.5]);
    expectLines(table(cells), points, { warning: /Columns 1, 2, 6, 7 / });
  });

  test('beside rounded numbers, and weights below their rounding', () => {
    const rounded = (cells, digits) => cells.map((row) => row.map((x) => x.toFixed(digits)));
    const options = { ...ASIDE, tolerance: 1e-4 };
    expectLines(table(withColumn(rounded(rows, 2), 3, (i) => i % 3)), points, options);
    const many = random(3, 1000, 1, 'real');
    expectLines(table(withColumn(rounded(realRows(many), 4), 3, () => 0.001)), many, options);
  });

  test('beside few vectors of a high dimension, and beside the axes', () => {
    const few = random(16, 4, 1, 'real');
    expectLines(table(withColumn(realRows(few), 16, (i) => i % 2)), few, ASIDE);
    const axes = [1, -1].flatMap((x) => [
      [x, 0, 0],
      [0, x, 0],
      [0, 0, x],
    ]);
    expectLines(table(withColumn(axes, 3, () => 1 / 6)), Frame.fromVectors(axes), ASIDE);
  });

  test('beside complex numbers, however they are written', () => {
    const lines = random(2, 6);
    const parts = lines.toArrays().map((vector, i) => [...vector.flat(), i % 3]);
    const whole = parts.map(([a, b, c, d, label]) => [`${a}+${b}i`, `${c}+${d}i`, label]);
    expectLines(table(whole, ','), lines, ASIDE);
    expectLines(table(parts), lines, { parts: 'adjacent', dimension: 2, ...ASIDE });
    expectLines(`re0 im0 re1 im1 kind\n${table(parts)}`, lines, { warning: /"kind".*set aside/ });
  });

  test.each([
    ['0,1,2,label', (row, i) => [...row, i % 2]],
    ['0,1,2,label', (row) => [...row, 'cat']],
    [',0,1,2,kind,w', (row, i) => [i, ...row, 'cat', 0.1]],
  ])("under pandas' header %s", (header, line) =>
    expectLines(`${header}\n${table(rows.map(line), ',')}`, points, { warning: /^$|set aside/ }),
  );

  test('without unit norms, a name or a count tells them', () => {
    const long = rows.map((row, i) => row.map((x) => x * (2 + i)));
    expectLines(`x y z class\n${table(withColumn(long, 3, (i) => i % 3))}`, points, ASIDE);
    expectLines(table(withColumn(long, 3, (i) => i)), points, ASIDE);
  });

  const circle = [0, 1, 2, 3, 4].map((k) => [Math.cos(1.25 * k), Math.sin(1.25 * k)]);
  test.each([
    [
      'a pyramid',
      [
        [1, 0, 1],
        [0, 1, 1],
        [-1, 0, 1],
        [0, -1, 1],
      ],
    ],
    ['a cone', withColumn(circle, 2, () => 0.5)],
    ['a cylinder', withColumn(circle, 2, (i) => i / 3 - 0.5)],
    [
      'a basis and one more',
      [
        [1, 0, 0],
        [0, 1, 0],
        [0, 0, 1],
        [1, 2, 3],
      ],
    ],
    ['halves', [0, 1, 2, 3, 4, 5].map((i) => [0, 1, 2, 3, 4].map((k) => (i === k ? -0.5 : 0.5)))],
    ['a column of zeros', withColumn(rows, 3, () => 0)],
    ['a small coordinate', realRows(Frame.fromVectors(withColumn(rows, 3, () => 0.01)))],
  ])('%s keeps every coordinate', (_, cells) => {
    expectLines(table(cells), Frame.fromVectors(cells), { warning: /^(?!.*set aside)/ });
  });
});

describe('labels', () => {
  const cycling =
    (...labels) =>
    (i) =>
      labels[i % labels.length];

  test.each(
    everywhere({
      digits: cycling('3D printer', '7up', '4x4', 'cat'),
      units: cycling('20 km/h', '0.5 mg', '5%', '-x'),
      dates: (i) => `2024-01-${10 + i}`,
      kets: cycling('|0>', '|+>', '+i', '-', '(a)', '_b'),
      'words that are numbers': cycling('cat', 'i', 'inf', 'None', 'dog', '747', 'ant', ''),
    }),
  )('%s at %i', (_, at, cell) => {
    for (const separator of [',', '\t', ';']) {
      expectLines(table(withColumn(rows, at, cell), separator), points, {
        warning: /^$|as labels/,
      });
    }
  });

  test('a first vector 0, 1 with a label is no header', () =>
    expect(attempt('0,1,cat\n0.6,0.8,dog\n0.8,0.6,ant').frame.size).toBe(3));

  test('between spaces, with one that is a number', () =>
    expectLines(table(withColumn(rows, 0, cycling('3D printer', '747', 'cat'))), points));

  test('in several columns, and of several words between spaces', () => {
    expectLines(
      table(
        rows.map((row, i) => [i, 'big', 'red', '3D', 'toy', ...row]),
        ',',
      ),
      points,
    );
    expectLines(table(withColumn(rows, 0, cycling('3D printer', 'cat', '20 km per h'))), points);
  });

  test.each([
    [(i) => (i === 4 ? 'oops' : rows[i][0]), /Line 5, cell 1/],
    [(i) => `${rows[i][0]}?`, /Line 1, cell 1/],
    [() => '#N/A', /Line 1, cell 1/],
  ])('a damaged coordinate is no label', (cell, message) => {
    const cells = rows.map(([, ...rest], i) => [cell(i), ...rest]);
    expect(attempt(table(cells, ','))).toEqual({ messages: [expect.stringMatching(message)] });
  });

  test.each(['12', '3', '3\n12', '12\n3'])('a count %j above one column', (count) =>
    expectLines(`${count}\n${rows.flat().join('\n')}`, points, { field: 'real' }),
  );
});

describe('xyz', () => {
  const xyz = (comment, line) => `12\n${comment}\n${table(rows.map(line))}\n`;

  test.each([
    [
      'Lattice="1 0 0 0 1 0 0 0 1" Properties=species:S:1:forces:R:3:pos:R:3 pbc="F F F"',
      (row) => ['C', 0.6, 0.8, 0, ...row],
    ],
    ['properties="pos:R:3:species:S:1"', (row) => [...row, 'C']],
    ['Properties=species:S:1:a:R:6:b:L:1:pos:R:3', (row) => ['C', 1, 2, 3, 4, 5, 6, 'T', ...row]],
    ['step 5 energy -1.5', (row) => ['C', ...row]],
  ])('%s', (comment, line) => expectLines(xyz(comment, line), points));

  test.each([
    ['an id and a label', (row, i) => [i + 1, 'C', ...row]],
    ['an atomic number', (row) => ['C', 6, ...row]],
    ['an atomic number, far from the origin', (row) => ['C', 6, ...row.map((x) => 2 * x)]],
    ['a weight and no label', (row) => [...row, 0.08]],
  ])('%s, with no Properties', (_, line) =>
    expectLines(xyz('', line), points, { name: 'a.xyz', warning: /^$|were taken/ }),
  );

  test('Properties without positions are refused', () =>
    expect(
      attempt(xyz('Properties=species:S:1:vel:R:3', (row) => ['C', ...row])).messages[0],
    ).toMatch(/pos/));
});
