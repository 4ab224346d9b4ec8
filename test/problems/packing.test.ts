import * as o from 'orthoframe';
import { describe, expect, test } from 'vitest';
import { bits, expectNear, failure, random, viaJson } from '../support/frames.js';

const pack = (dimension, size, options = {}) =>
  o.findPacking({ dimension, size, seed: 1, maxGenerations: 3, ...options });

describe('findPacking', () => {
  // Complex values: Game of Sloanes. Real values: Conway, Hardin and Sloane.
  test.each([
    [3, 5, 'complex', (Math.sqrt(13) - 1) / 6],
    [4, 6, 'complex', 0.327326835354],
    [3, 16, 'complex', 0.647754475925],
    [2, 13, 'complex', 0.878247256433],
    [3, 8, 'real', 0.647588979],
    [5, 11, 'real', 0.386641199],
  ])('matches the best known %i×%i %s packing', async (dimension, size, field, known) => {
    const result = await pack(dimension, size, { field, maxGenerations: 32 });
    expectNear(result.coherence, known, 1e-9);
    expect(result).toMatchObject({
      coherence: o.coherence(result.frame),
      provedOptimal: false,
      frame: { field },
    });
  });

  test.each([
    [6, 31, 'construction', 'singer 6x31'],
    [7, 49, 'construction', 'sic 7x49'],
    [5, 27, 'removal', 'mub 5x30'],
    [5, 3, 'construction', 'basis vectors'],
  ])(
    '%i×%i meets its bound at once, and says how',
    async (dimension, size, origin, construction) => {
      expect(await pack(dimension, size, { maxGenerations: undefined })).toMatchObject({
        origin,
        construction,
        provedOptimal: true,
        generations: 0,
      });
    },
  );

  test('search alone meets a bound too, and stops there', async () => {
    const result = await pack(4, 16, { constructions: false, maxGenerations: 1000 });
    expect(result).toMatchObject({
      origin: 'search',
      provedOptimal: true,
      stopReason: 'target',
      generations: 1,
    });
    expect(result.construction).toBeUndefined();
  });

  test('never does worse than its starting frame, of any size', async () => {
    const options = { constructions: false, maxGenerations: 0 };
    expectNear(
      (await pack(6, 31, { ...options, initialFrame: o.singerFrame(5) })).coherence,
      Math.sqrt(5) / 6,
      1e-14,
    );
    expect(await pack(6, 29, { ...options, initialFrame: o.singerFrame(5) })).toMatchObject({
      origin: 'removal',
      coherence: expect.closeTo(Math.sqrt(5) / 6, 12),
    });
    expect((await pack(3, 14, { ...options, initialFrame: o.sicPovm(3) })).frame.size).toBe(14);
  });

  test('reports progress, and stops when asked', async () => {
    const seen = [];
    const result = await pack(3, 14, {
      onProgress: ({ coherence, generation }) => seen.push(coherence) && generation === 1,
    });
    expect(result).toMatchObject({
      stopReason: 'callback',
      generations: 1,
    });
    expect(result.coherence).toBe(seen.at(-1));
    expect(
      await pack(6, 46, { maxGenerations: 1e6, signal: AbortSignal.timeout(30) }),
    ).toMatchObject({ stopReason: 'aborted', frame: { size: 46 } });
    expect(await pack(6, 46, { timeLimitMs: 0 })).toMatchObject({
      stopReason: 'timeLimit',
      frame: { size: 46 },
    });
  });

  test('resumes with the same bits', async () => {
    let resume;
    await pack(3, 14, {
      maxGenerations: 2,
      onCheckpoint: (checkpoint) => (resume = viaJson(checkpoint)),
    });
    expect(viaJson(await pack(3, 14, { resume, seed: undefined, maxGenerations: 4 }))).toEqual(
      viaJson(await pack(3, 14, { maxGenerations: 4 })),
    );
    await expect(pack(3, 15, { resume })).rejects.toThrow(failure('CHECKPOINT_MISMATCH', /3×14/));
    await expect(pack(3, 14, { resume, seed: 2 })).rejects.toThrow(
      failure('CHECKPOINT_MISMATCH', /seed/),
    );
    await expect(o.solveThomson({ size: 14, resume })).rejects.toThrow(
      failure('CHECKPOINT_MISMATCH', /packing/),
    );
  });

  test.each([
    [{ timeLimit: 1 }, 'UNKNOWN_OPTION'],
    [{ timeLimitMs: -1 }, 'INVALID_ARGUMENT'],
    [{ timeLimitMs: '5' }, 'INVALID_ARGUMENT'],
    [{ signal: true }, 'INVALID_ARGUMENT'],
    [{ initialFrame: random(2, 5) }, 'INVALID_ARGUMENT'],
    [{ initialFrame: random(3, 5), field: 'real' }, 'INVALID_ARGUMENT'],
  ])('refuses bad options (%#)', (options, code) =>
    expect(pack(3, 5, options)).rejects.toThrow(failure(code)),
  );
});

// Energies from the Cambridge Cluster Database (Wales and Ulker).
test.each([
  [1, 0],
  [2, 0.5],
  [12, 49.165253058],
  [100, 4448.350634331],
])('solveThomson places %i charges', async (size, known) => {
  const { points, energy } = await o.solveThomson({ size, seed: 1, maxGenerations: 3 });
  const coulomb = points.flatMap((a, i) =>
    points.slice(i + 1).map((b) => 1 / Math.hypot(...a.map((x, k) => x - b[k]))),
  );
  expectNear([energy, coulomb.reduce((a, b) => a + b, 0)], [known, known], 1e-8);
  expectNear(
    points.map((point) => Math.hypot(...point)),
    Array(size).fill(1),
    1e-14,
  );
});

test.each([1, 2, 3, 4, 5, 6, 7, 8, 11, 12, 17, 19])('sicPovm(%i) is right to 1e-12', (d) => {
  expect(o.recognizeSicPovm(o.sicPovm(d), { tolerance: 1e-12 }).matches).toBe(true);
});

test('sicPovm says when it found none', () =>
  expect(() => o.sicPovm(30, { timeLimitMs: 0 })).toThrow(failure('NOT_FOUND', /timeLimitMs/)));

test('findDesign finds the icosahedron, and admits when there is none', async () => {
  const found = await o.findDesign({ dimension: 2, size: 12, strength: 5, seed: 1 });
  expect([found.found, o.designStrength(found.frame)]).toEqual([true, 5]);
  expect(
    (await o.findDesign({ dimension: 3, size: 6, strength: 2, field: 'real', seed: 1 })).found,
  ).toBe(true);
  // Five points on the sphere cannot be a 2-design (Mimura).
  const missed = await o.findDesign({
    dimension: 2,
    size: 5,
    strength: 2,
    seed: 1,
    maxGenerations: 3,
  });
  expect(missed.found).toBe(false);
  expect(missed.residual).toBe(o.recognizeDesign(missed.frame, 2).deviation);
  expect(missed.residual).toBeGreaterThan(0.01);
});

describe('referenceStates', () => {
  test.each([
    [3, [[0.5, 3]]],
    [4, [[1 / Math.sqrt(3), 6]]],
    [
      5,
      [
        [0, 1],
        [0.5, 3],
        [Math.SQRT1_2, 6],
      ],
    ],
    [
      6,
      [
        [0, 3],
        [Math.SQRT1_2, 12],
      ],
    ],
  ])('a qubit with %i classes gets the classic solid', (classes, angles) => {
    for (const seed of [undefined, 1, 2]) {
      const found = o.angleSet(o.referenceStates({ dimension: 2, classes, seed }));
      expectNear(
        found.flatMap(({ overlap, count }) => [overlap, count]),
        angles.flat(),
        1e-8,
      );
    }
  });

  test('is deterministic, for any number of classes', () => {
    for (const classes of [1, 2, 3, 11, 60]) {
      const states = o.referenceStates({ dimension: 3, classes });
      expect(states.size).toBe(classes);
      expect(bits(o.referenceStates({ dimension: 3, classes }))).toEqual(bits(states));
    }
  });

  test('prefers even shares to the lowest energy, unless told otherwise', () => {
    const [even, covering, packed] = [undefined, 'meshNorm', 'coherence'].map((criterion) =>
      o.referenceStates({ dimension: 2, classes: 16, criterion }),
    );
    const energy = new o.RieszEnergy();
    expect(energy.evaluate(even)).toBeGreaterThan(energy.evaluate(covering));
    expect(o.spaceShares(even).standardDeviation).toBeLessThan(
      o.spaceShares(covering).standardDeviation - 0.01,
    );
    expect(o.meshNorm(covering)).toBeGreaterThan(o.meshNorm(even) + 0.01);
    expectNear(o.coherence(packed), 0.897857064514, 1e-8);
    expect(() => o.referenceStates({ dimension: 2, classes: 0 })).toThrow(
      failure('INVALID_ARGUMENT', /classes/),
    );
  });
});
