import * as o from 'orthoframe';
import { expect, test } from 'vitest';
import { pointConstructions } from '../../src/constructions/derived.js';
import { runSteps } from '../../src/core/steps.js';
import { expectNear, largestMeasure } from '../support/frames.js';

test('the neighbours of a point are as many as is claimed, and no closer', () => {
  const all = [5, 6, 7, 14, 15, 31].flatMap((d) =>
    pointConstructions(d, 100).filter(
      ({ name, dimension }) => /neighbours/.test(name) && dimension === d,
    ),
  );
  expect(all.length).toBeGreaterThanOrEqual(7);
  for (const { build, dimension, size, coherence } of all) {
    const frame = runSteps(build(size));
    expect([frame.dimension, frame.size]).toEqual([dimension, size]);
    expect(largestMeasure(frame, true)).toBeLessThan(coherence + 1e-12);
  }
});

test.each([
  // The Schläfli polytope, and the shortened Nordstrom–Robinson code
  [6, 27, 1 / 4],
  [15, 128, 1 / 5],
])('a search for %i×%i starts from them', async (dimension, size, cosine) => {
  const found = await o.findSphericalCode({ dimension, size, seed: 1, timeLimitMs: 0 });
  expectNear(found.maxCosine, cosine, 1e-12);
  expect(found.construction).toMatch(/neighbours/);
});
