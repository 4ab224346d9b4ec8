import * as o from 'orthoframe';
import { readFrame, writeFrame } from 'orthoframe/io';
import { describe, expect, test } from 'vitest';
import {
  bits,
  expectNear,
  overlapsOf,
  random,
  signedProducts,
  viaJson,
} from '../support/frames.js';

const { cos, sin } = Math;
const family = (parameters, vector) => new o.ParametrizedVectors({ parameters, vector });
const withoutParameters = (frame) => o.Frame.fromVectors(frame.toVectors());

const sphere = family(2, ([a, b]) => [sin(a) * cos(b), sin(a) * sin(b), cos(a)]);
const golden = (1 + Math.sqrt(5)) / 2;
const icosahedron = o.Frame.fromVectors(
  [1, -1].flatMap((a) =>
    [golden, -golden].flatMap((b) => [
      [0, a, b],
      [a, b, 0],
      [b, 0, a],
    ]),
  ),
);

describe('a start of points keeps its signs', () => {
  const shape = { dimension: 3, size: 12, constraint: sphere, seed: 1 };
  const points = {
    ...shape,
    geometry: 'points',
    energy: new o.CoherenceEnergy(),
    maxGenerations: 0,
  };
  const starts = {
    findSphericalCode: () =>
      o.findSphericalCode({
        ...shape,
        initialFrame: icosahedron,
        constructions: false,
        timeLimitMs: 0,
      }),
    GeneticAlgorithm: () =>
      new o.GeneticAlgorithm({ ...points, initialFrames: [icosahedron] }).run(),
    CmaEs: () => new o.CmaEs({ ...points, initialFrame: icosahedron }).run(),
    minimize: () =>
      new o.MinimaxOptimizer().minimize(icosahedron, points.energy, {
        geometry: 'points',
        constraint: sphere,
        timeLimitMs: 0,
      }),
  };

  test.each(Object.keys(starts))('in %s', async (name) => {
    expectNear(signedProducts((await starts[name]()).frame), signedProducts(icosahedron), 1e-12);
  });
});

/** Two layers of Ry on two qubits, with a CZ between them. */
function circuit([a, b, c, d]) {
  const [x, y] = [a, b].map((t) => [cos(t / 2), sin(t / 2)]);
  const state = [x[0] * y[0], x[0] * y[1], x[1] * y[0], -x[1] * y[1]];
  const [u, v] = [c, d].map((t) => [
    [cos(t / 2), -sin(t / 2)],
    [sin(t / 2), cos(t / 2)],
  ]);
  return state.map((_, i) =>
    state.reduce((sum, entry, k) => sum + u[i >> 1][k >> 1] * v[i & 1][k & 1] * entry, 0),
  );
}

test.each([
  ['a circuit', 4, family(4, circuit)],
  ['a winding curve', 4, family(1, ([t]) => [cos(t), sin(t), cos(7 * t), sin(7 * t)])],
  ['phases', 3, family(2, ([a, b]) => [1, [cos(a), sin(a)], [cos(3 * b + a), sin(3 * b + a)]])],
  ['a plane that never closes', 3, family(2, ([a, b]) => [1, a, b])],
])(
  'the bare vectors of a result of %s are taken up as they are',
  async (_, dimension, constraint) => {
    const shape = { dimension, size: 7, constraint, constructions: false };
    for (const seed of [1, 2, 3]) {
      const { frame } = await o.findPacking({ ...shape, seed, maxGenerations: 1 });
      const again = await o.findPacking({
        ...shape,
        seed,
        initialFrame: withoutParameters(frame),
        timeLimitMs: 0,
      });
      expectNear(overlapsOf(again.frame), overlapsOf(frame), 1e-11);
    }
  },
);

describe('a function that cannot be inverted', async () => {
  const vector = (theta) =>
    theta.map((_, k) => sin(300 * theta[k % 3] + 7 * k * theta[(k + 1) % 3]));
  const shape = { dimension: 8, size: 9, constraint: family(8, vector), constructions: false };
  const found = await o.findPacking({ ...shape, fixed: random(8, 1), seed: 1, maxGenerations: 1 });
  const again = (initialFrame) =>
    o.findPacking({ ...shape, fixed: random(8, 1), seed: 2, initialFrame, timeLimitMs: 0 });

  test.each([
    ['JSON', (frame) => o.Frame.fromJSON(JSON.stringify(frame))],
    ['a file', (frame) => readFrame(writeFrame(frame, 'json'))],
  ])('keeps its parameters through %s', async (_, reopen) => {
    const { parameters, objective, warnings } = await again(reopen(found.frame));
    expect([parameters, objective, warnings]).toEqual([found.parameters, found.objective, []]);
  });

  test('says so when the start is lost', async () => {
    const { warnings } = await again(withoutParameters(found.frame));
    expect(warnings).toEqual([expect.stringMatching(/initialFrame.*ParametrizedVectors/)]);
  });

  test('a key of that name that holds something else is passed over', () => {
    const frame = o.Frame.fromJSON({ ...viaJson(found.frame), parameters: { seed: 1 } });
    expect(frame.toJSON()).toEqual(withoutParameters(found.frame).toJSON());
  });
});

describe('the parameters of another search', async () => {
  const shape = { dimension: 2, size: 3, seed: 1, constructions: false, maxGenerations: 1 };
  const { frame } = await o.findPacking({
    ...shape,
    constraint: family(1, ([t]) => [cos(t), sin(t)]),
  });

  test('are not returned without the constraint', async () => {
    const results = [
      await o.findPacking({ ...shape, initialFrame: frame }),
      await o.findPacking({
        ...shape,
        initialFrame: frame,
        maxGenerations: 0,
        constraint: new o.Tight(),
      }),
      await o.findPacking({ ...shape, fixed: frame }),
      await o.findPacking({
        ...shape,
        initialFrame: frame,
        fixed: frame.select([0]),
        maxGenerations: 0,
      }),
      new o.CmaEs({ dimension: 2, size: 3, seed: 1, initialFrame: frame, maxGenerations: 0 }).run(),
      new o.MinimaxOptimizer().minimize(frame, new o.CoherenceEnergy(), { timeLimitMs: 0 }),
    ];
    expect(results.map(({ parameters }) => parameters)).toEqual(results.map(() => undefined));
  });

  test('are not trusted by another function', async () => {
    const vector = ([t]) => [cos(t / 3), sin(t / 3)];
    const constraint = family(1, vector);
    const result = await o.findPacking({
      ...shape,
      constraint,
      initialFrame: frame,
      timeLimitMs: 0,
    });
    expectNear(overlapsOf(result.frame), overlapsOf(frame), 1e-12);
    expectNear(bits(o.Frame.fromVectors(result.parameters.map(vector))), bits(result.frame), 1e-15);
  });
});
