import * as o from 'orthoframe';
import { describe, expect, test } from 'vitest';
import {
  dot,
  expectNear,
  failure,
  modulus,
  random,
  signedProducts,
  squaredChordals,
} from '../support/frames.js';

const GOLDEN_COSINE = (1 + Math.sqrt(5)) / 4;
const budget = { seed: 1, maxGenerations: 6 };

describe('spherical codes', () => {
  // The Tammes problem is solved for these sizes (Schütte and van der Waerden, Robinson, Musin and Tarasov).
  test.each([
    [7, 77.869542],
    [9, 70.528779],
    [13, 57.136703],
    [24, 43.690767],
  ])('%i points lie %f° apart', async (size, degrees) => {
    const { frame, maxCosine, minAngle, provedOptimal } = await o.findSphericalCode({
      dimension: 3,
      size,
      ...budget,
    });
    expectNear(
      [(180 / Math.PI) * minAngle, maxCosine],
      [degrees, Math.max(...signedProducts(frame))],
      1e-6,
    );
    expect(provedOptimal).toBe(false);
  });

  test.each([
    [5, 4, -1 / 3],
    [5, 9, 0],
    [2, 7, Math.cos((2 * Math.PI) / 7)],
    [3, 12, 1 / Math.sqrt(5)],
    [4, 120, GOLDEN_COSINE],
    [8, 240, 0.5],
  ])('%i×%i is proved optimal', async (dimension, size, cosine) => {
    const result = await o.findSphericalCode({ dimension, size, ...budget });
    expect(result).toMatchObject({ provedOptimal: true, maxCosine: expect.closeTo(cosine, 12) });
  });

  test('the icosahedron has 30 edges', async () => {
    const { frame } = await o.findSphericalCode({ dimension: 3, size: 12, ...budget });
    expect(o.analyzeSphericalCode(frame)).toMatchObject({
      contacts: 30,
      loose: 0,
      boundName: 'delsarte',
      gap: expect.closeTo(0, 10),
    });
  });
});

describe('subspaces', () => {
  // Conway, Hardin and Sloane, and the simplex bound.
  test.each([
    [4, 2, 6, 'real', 1.2],
    [4, 2, 18, 'real', 1],
    [4, 2, 8, 'complex', 8 / 7],
    [6, 3, 2, 'real', 3],
    [5, 3, 10, 'real', 4 / 3],
  ])('%i×%i×%i %s meets its bound', async (dimension, rank, size, field, known) => {
    const { subspaces, squaredChordal, upperBound, provedOptimal } = await o.findSubspacePacking({
      dimension,
      rank,
      size,
      field,
      ...budget,
    });
    expectNear(
      [
        squaredChordal,
        upperBound,
        Math.min(...squaredChordals(subspaces)),
        o.analyzeSubspaces(subspaces).squaredChordal,
      ],
      Array(4).fill(known),
      1e-9,
    );
    // One pass of Gram–Schmidt leaves some dozens of roundings.
    for (const basis of subspaces) {
      expectNear(modulus(dot(basis.vector(0), basis.vector(1))), 0, 1e-13);
    }
    expect([provedOptimal, subspaces.length, subspaces[0].dimension, subspaces[0].size]).toEqual([
      true,
      size,
      dimension,
      rank,
    ]);
  });

  test.each([0, 4, 5])('rank %i is refused in dimension 4', (rank) =>
    expect(o.findSubspacePacking({ dimension: 4, rank, size: 5 })).rejects.toThrow(
      failure('INVALID_ARGUMENT', /rank/),
    ),
  );
});

describe('delsarteBound', () => {
  test.each([
    [4, 60, { field: 'real' }, GOLDEN_COSINE],
    [2, 11, { field: 'real' }, Math.cos(Math.PI / 11)],
    [8, 120, { field: 'real' }, 0.5],
    [4, 40, {}, 1 / Math.sqrt(3)],
    [6, 126, {}, 0.5],
  ])('is met at %i×%i %j, and never passed', (d, n, options, known) => {
    expect(known - o.delsarteBound(d, n, options)).toBeGreaterThanOrEqual(-2e-16);
    expectNear(o.delsarteBound(d, n, options), known, 1e-10);
  });

  test("comes near the Leech lattice's 1/2, from below", () => {
    expect(0.5 - o.delsarteBound(24, 196_560, { geometry: 'points' })).toSatisfy(
      (gap) => gap >= 0 && gap < 1e-4,
    );
  });

  test.each([
    [2, 9],
    [4, 60],
  ])('proves real %i×%i', async (dimension, size) =>
    expect((await o.findPacking({ dimension, size, field: 'real', ...budget })).provedOptimal).toBe(
      true,
    ),
  );
});

test.each([
  [4, 29, 3],
  [7, 27, 2],
  [5, 38, 1],
])("Newton's method finishes %i×%i", (dimension, size, seed) => {
  const energy = new o.CoherenceEnergy();
  const rough = new o.MinimaxOptimizer({ tolerance: 1e-6, maxIterations: 2500 }).minimize(
    random(dimension, size, seed),
    energy,
  );
  const finished = new o.MinimaxOptimizer({ firstP: 20_000 }).minimize(rough.frame, energy);
  expect([finished.converged, finished.energy <= rough.energy]).toEqual([true, true]);
  expectNear(
    new o.MinimaxOptimizer({ firstP: 1e7, maxIterations: 3000 }).minimize(finished.frame, energy)
      .energy,
    finished.energy,
    3e-12,
  );
});

describe('large shapes', () => {
  test.each([
    [64, 1000, 'complex', 1 / 8],
    [100, 1000, 'real', 1 / 8],
    [27, 729, 'complex', 1 / Math.sqrt(27)],
    [32, 1000, 'real', 1 / 4],
  ])('%i×%i %s takes a part of an exact frame', async (dimension, size, field, known) => {
    const result = await o.findPacking({ dimension, size, field, timeLimitMs: 0 });
    expect([
      result.coherence < known + 1e-12,
      typeof result.construction,
      result.frame.size,
    ]).toEqual([true, 'string', size]);
  });

  test('a SIC in dimension 28 is found, and its fiducial is known without its orbit', () => {
    const sic = o.sicPovm(28);
    expect([o.recognizeSicPovm(sic).matches, o.recognizeFiducial(sic.select([0])).matches]).toEqual(
      [true, true],
    );
    expectNear(
      o.recognizeFiducial(random(6, 1)).deviation,
      o.recognizeSicPovm(o.weylHeisenbergOrbit(random(6, 1))).deviation,
      1e-14,
    );
    expect(o.recognizeFiducial(random(170, 1)).matches).toBe(false);
  });

  test('212 charges lie on an icosahedral lattice', async () => {
    const { energy, construction } = await o.solveThomson({
      size: 212,
      seed: 1,
      maxGenerations: 1,
    });
    expect([energy, construction]).toEqual([expect.closeTo(20_768.053086, 5), 'icosahedral 3x212']);
  });
});

test('a search that starts from exact frames still shows a descent', async () => {
  const { descent } = await o.findSphericalCode({
    dimension: 3,
    size: 24,
    seed: 1,
    maxGenerations: 1,
  });
  expect(descent[0] - descent.at(-1)).toBeGreaterThan(1e-3);
});
