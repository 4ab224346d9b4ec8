import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import * as o from 'orthoframe';
import { writeFrame } from 'orthoframe/io';
import { expect, test } from 'vitest';
import { commandLine, scratch } from '../support/cli.js';
import { failure, random } from '../support/frames.js';

const points = { geometry: 'points' };
const withOpposites = (lines) =>
  o.Frame.fromVectors(
    lines.toVectors().flatMap((v) => [v.map(({ re }) => re), v.map(({ re }) => -re)]),
  );
const polygon = (size) =>
  o.Frame.fromVectors(
    Array.from({ length: size }, (_, k) =>
      [Math.cos, Math.sin].map((f) => f((2 * Math.PI * k) / size)),
    ),
  );
const e8 = withOpposites(o.rootSystemFrame(8));

// Delsarte, Goethals and Seidel, Spherical codes and designs (1977).
test.each([
  ['the roots of E8', 7, e8],
  [
    'the octahedron',
    3,
    withOpposites(
      o.Frame.fromVectors([
        [1, 0, 0],
        [0, 1, 0],
        [0, 0, 1],
      ]),
    ),
  ],
  [
    'the tetrahedron',
    2,
    o.Frame.fromVectors([
      [1, 1, 1],
      [1, -1, -1],
      [-1, 1, -1],
      [-1, -1, 1],
    ]),
  ],
  ['a heptagon', 6, polygon(7)],
  ['a 40-gon', 39, polygon(40)],
  ['random points and their opposites', 1, withOpposites(random(3, 9, 1, 'real'))],
  ['random points', 0, random(3, 9, 1, 'real')],
  ['two equal points on a line', 0, o.Frame.fromVectors([[1], [1]])],
])('%s: spherical strength %i', (_, strength, frame) => {
  expect([
    o.designStrength(frame, points),
    o.analyzeSphericalCode(frame).designStrength,
    o.analyze(frame, { samples: 100 }).sphericalDesignStrength,
  ]).toEqual([strength, strength, strength]);
  expect(o.recognizeDesign(frame, strength + 1, points).matches).toBe(false);
  if (strength > 0) expect(o.recognizeDesign(frame, strength, points).matches).toBe(true);
});

test('both points of a line average every polynomial', () => {
  expect(o.recognizeDesign(o.Frame.fromVectors([[1], [-1]]), 9, points).matches).toBe(true);
});

test('complex vectors are no points', () => {
  expect(() => o.designStrength(random(3, 9), points)).toThrow(
    failure('INVALID_ARGUMENT', /imaginary/),
  );
  expect(o.analyze(random(3, 9), { samples: 100 })).not.toHaveProperty('sphericalDesignStrength');
});

test('the command line says which kind of design it means', () => {
  const folder = scratch();
  writeFileSync(join(folder, 'e8.json'), writeFrame(e8, 'json'));
  const cli = commandLine(folder);
  expect(cli.text('analyze e8.json --geometry points')).toMatch(/design strength +7 \(spherical/);
  const asLines = cli.text('analyze e8.json --field real --samples 100');
  expect(asLines).toMatch(/design strength +3 \(real projective/);
  expect(asLines).toMatch(/projective 3-design[^]*spherical 7-design/);
});
