import * as o from 'orthoframe';
import * as plot from 'orthoframe/plot';
import { expect, test } from 'vitest';
import { failure, random } from '../support/frames.js';

const HOSTILE = '</text><script>"&\u0000';
const results = [
  { size: 5, coherence: 0.25 },
  { size: 16, coherence: 0.45 },
];
const PLOTS = {
  overlaps: (title) => plot.plotOverlaps(random(3, 7), { title }),
  shares: (title) => plot.plotShares(random(3, 7), { title, samples: 100 }),
  gram: (title) => plot.plotGram(random(3, 7), { title }),
  bloch: (title) => plot.plotBloch(random(2, 7), { title }),
  convergence: (title) => plot.plotConvergence([1e9, 3, 2, 2, 2], { title }),
  coherence: (title) =>
    plot.plotCoherence({ dimension: 4, series: [{ label: title, results }], title }),
  series: (title) =>
    plot.plotSeries([{ label: title, points: [[1, 2]] }], { title, xLabel: title, yLabel: title }),
  grid: (title) =>
    plot.plotGrid([plot.plotGram(random(2, 3)), plot.plotBloch(random(2, 3))], { title }),
};

function expectWellFormed(svg) {
  const open = [];
  const rest = svg.replace(
    /<(\/?)(\w+)(?: [\w:-]+="[^"<]*")*(\/?)>/g,
    (_, closing, name, empty) => {
      if (closing) expect(open.pop()).toBe(name);
      else if (!empty) open.push(name);
      return '';
    },
  );
  expect(open).toEqual([]);
  expect(rest).not.toMatch(/[<>]|&(?!#\d+;)/);
  expect(svg).not.toMatch(/NaN|undefined|Infinity|<script/);
  expect(svg).not.toContain('\u0000');
}

test.each(Object.keys(PLOTS))("the %s plot keeps a user's text as text", (name) => {
  expectWellFormed(PLOTS[name](HOSTILE));
  expect(PLOTS[name](HOSTILE)).toContain('&#60;script&#62;');
});

test('the overlap plot names the kind, and puts the bound through the dots of an ETF', () => {
  const svg = plot.plotOverlaps(o.sicPovm(4));
  expect(svg).toContain('SIC-POVM');
  const level = [...svg.matchAll(/<line x1="72" y1="([\d.]+)" x2="464"[^>]*dasharray/g)][0][1];
  const dots = [...svg.match(/<path d="([^"]+)"/)[1].matchAll(/M[\d.]+ ([\d.]+)/g)].map(
    ([, y]) => y,
  );
  expect(dots).toEqual(Array(16).fill(level));
  expect(plot.plotOverlaps(o.mutuallyUnbiasedBases(3))).toContain('4 MUBs');
});

test('the Bloch sphere shows the 30 edges of the icosahedron', () => {
  expect(
    plot.plotBloch(o.referenceStates({ dimension: 2, classes: 12 })).match(/opacity/g),
  ).toHaveLength(30);
});

test('degenerate and large inputs stay drawable', () => {
  for (const frame of [
    random(2, 1),
    o.Frame.fromVectors([
      [1, 0],
      [1, 0],
    ]),
    random(2, 600),
  ]) {
    for (const svg of [
      plot.plotOverlaps(frame),
      plot.plotGram(frame),
      plot.plotBloch(frame),
      plot.plotShares(frame, { samples: 10 }),
    ]) {
      expect(svg).not.toMatch(/NaN|undefined|Infinity/);
      expect(svg.length).toBeLessThan(2e6);
    }
  }
  for (const history of [[0], [5, 5], [-1e300, -2e300], [1e-300, 1e-305], [1, 1 - 1e-15]]) {
    expectWellFormed(plot.plotConvergence(history));
  }
});

test('bad input is named', () => {
  expect(() => plot.plotConvergence([1, NaN])).toThrow(failure('INVALID_ARGUMENT', /NaN/));
  expect(() => plot.plotGrid(['<b>'])).toThrow(failure('INVALID_ARGUMENT', /panels\[0\]/));
  expect(() => plot.plotGram(random(2, 3), { tittle: '' })).toThrow(failure('UNKNOWN_OPTION'));
});

test('the map of pairs shows labels as text, on both axes, and grows to hold them', () => {
  const labelled = (size) =>
    plot.plotGram(random(3, size), {
      labels: Array.from({ length: size }, (_, k) => (k === 1 ? HOSTILE : `class ${k}`)),
    });
  expectWellFormed(labelled(7));
  expect(labelled(60).match(/>class \d+</g)).toHaveLength(2 * 59);
  expect(Number(/height="(\d+)"/.exec(labelled(60))[1])).toBeGreaterThan(60 * 12);
  expect(labelled(1000).match(/>class \d+</g).length).toBeLessThanOrEqual(2 * 128);
  expect(() => plot.plotGram(random(2, 3), { labels: ['a'] })).toThrow(
    failure('INVALID_ARGUMENT', /labels must be an array of 3/),
  );
});

test('a fitted scale spends its colours on the values that occur', () => {
  const states = o.Frame.fromVectors([
    [1, 0, 0],
    [0.1, 1, 0],
    [0.2, 0, 1],
  ]);
  const greensOf = (things, options) =>
    [...plot.plotGram(things, options).matchAll(/<rect x[^>]*fill="(?:rgb\(\d+,(\d+)|#)/g)]
      .slice(0, 9)
      .map(([, green]) => Number(green));
  const [, middle, closest, , , furthest] = greensOf(states, { fitScale: true });
  expect([furthest < 20, middle > 100, closest > 220]).toEqual([true, true, true]);
  expect(greensOf(states, { fitScale: true })[0]).toBeNaN();
  expect(greensOf(states, {})[2]).toBeLessThan(80);
  // Subspaces are closest where their distance is least.
  const lines = [0, 1, 2].map((k) => states.select([k]));
  expect(greensOf(lines, { fitScale: true })[2]).toBeGreaterThan(220);
  for (const flat of [random(2, 1), o.sicPovm(2), o.referenceStates({ qubits: 2, classes: 3 })]) {
    expect(plot.plotGram(flat, { fitScale: true })).not.toMatch(/NaN|undefined|Infinity/);
  }
});

test('a fitted scale shows no overlap below 0', () => {
  const basis = o.referenceStates({ qubits: 2, classes: 4 });
  expect(plot.plotGram(basis, { fitScale: true })).not.toContain('−');
});
