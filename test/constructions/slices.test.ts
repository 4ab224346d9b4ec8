import * as o from 'orthoframe';
import { expect, test } from 'vitest';
import { pointConstructions } from '../../src/constructions/derived.js';
import { runSteps } from '../../src/core/steps.js';
import { expectNear, largestMeasure } from '../support/frames.js';

test('the points of a slice are as many as is claimed, and no closer', () => {
  const all = [5, 6, 7, 13, 14, 15, 20, 21, 22, 27, 28, 29, 30, 31, 59].flatMap((d) =>
    pointConstructions(d, 100).filter(
      ({ name, dimension }) => /neighbours|shortened/.test(name) && dimension === d,
    ),
  );
  expect(all.length).toBeGreaterThanOrEqual(20);
  for (const { build, dimension, size, coherence } of all) {
    const frame = runSteps(build(size));
    expect([frame.dimension, frame.size]).toEqual([dimension, size]);
    expect(largestMeasure(frame, true)).toBeLessThan(coherence + 1e-12);
  }
});

// Henry Cohn's tables of spherical codes and of harmonic optima
test.each([
  [6, 27, 1 / 4, 'neighbours'],
  [14, 64, 1 / 7, 'kerdock-shortened'],
  [15, 128, 1 / 5, 'kerdock'],
  [16, 512, 1 / 3, 'biplane'],
  [21, 162, 1 / 7, 'witt-neighbours'],
  [22, 275, 1 / 6, 'witt-neighbours'],
  [23, 552, 1 / 5, 'witt-antipodal'],
])('a search for %i×%i starts from the known code', async (dimension, size, cosine, name) => {
  const found = await o.findSphericalCode({ dimension, size, seed: 1, timeLimitMs: 0 });
  expectNear(largestMeasure(found.frame, true), cosine, 1e-12);
  expect(found.construction).toMatch(name);
});

test('the 276 lines of ℝ²³ are equiangular, and proved optimal', async () => {
  const found = await o.findPacking({ dimension: 23, size: 276, field: 'real' });
  expect([found.construction, found.provedOptimal]).toEqual(['witt 23x276', true]);
  expectNear(largestMeasure(found.frame), 1 / 5, 1e-13);
});

test('points settle in layers around a smaller code of fewer dimensions', async () => {
  const options = { dimension: 16, size: 102, seed: 1, maxGenerations: 1 };
  const found = await o.findSphericalCode(options);
  // Henry Cohn's table has 0.17075, and a search from random points ends above 0.2.
  expect(found.maxCosine).toBeLessThan(0.1708);
  expect([found.origin, found.construction]).toEqual(['search', 'kerdock-neighbours 14x70']);
});

test('so are the 176 lines of ℝ²²', async () => {
  const options = { dimension: 22, size: 176, field: 'real', timeLimitMs: 0 };
  const found = await o.findPacking(options);
  expect([found.construction, found.provedOptimal]).toEqual(['witt 22x176', true]);
  expectNear(largestMeasure(found.frame), 1 / 5, 1e-13);
});

test.each([
  [8, 240],
  [22, 275],
])('%i×%i meets the linear program, and ends its search at once', async (dimension, size) => {
  const found = await o.findSphericalCode({ dimension, size, seed: 1, maxGenerations: 1 });
  expect([found.generations, found.stopReason, found.provedOptimal]).toEqual([0, 'target', true]);
});
