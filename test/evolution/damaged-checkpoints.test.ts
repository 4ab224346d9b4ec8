// Whatever a checkpoint's parts are replaced by, it opens or is refused by name.
import * as o from 'orthoframe';
import { expect, test } from 'vitest';
import { random, viaJson } from '../support/frames.js';

const JUNK = [undefined, null, 1, 'x', [], {}];

/** The path of each value, but of only the first in a list. */
function* pathsIn(value, path = []) {
  if (path.length > 0) yield path;
  if (typeof value !== 'object' || value === null) return;
  for (const key of Array.isArray(value) ? Object.keys(value).slice(0, 1) : Object.keys(value)) {
    yield* pathsIn(value[key], [...path, key]);
  }
}

test.each([
  [
    o.findPacking,
    { dimension: 2, size: 5 },
    { constraint: new o.ConstantModulus(), fixed: random(2, 1), pairWeights: () => 2 },
  ],
  [o.findReferenceStates, { dimension: 2, classes: 5 }, {}],
])('no damage to checkpoint %# gives a raw error', async (search, shape, options) => {
  let saved;
  const onCheckpoint = (checkpoint) => (saved = checkpoint);
  await search({ ...shape, ...options, seed: 1, maxGenerations: 1, onCheckpoint });
  const raw = [];
  for (const path of pathsIn(viaJson(saved))) {
    for (const junk of JUNK) {
      const resume = viaJson(saved);
      path.slice(0, -1).reduce((part, key) => part[key], resume)[path.at(-1)] = junk;
      await search({ ...shape, resume, timeLimitMs: 0 }).catch((error) => {
        if (error.name !== 'OrthoframeError') {
          raw.push(`${path.join('.')} = ${JSON.stringify(junk)}: ${error}`);
        }
      });
    }
  }
  expect(raw).toEqual([]);
});

test('a sound checkpoint is not blamed for a constraint that is passed again', () => {
  const family = (vector) => new o.ParametrizedVectors({ parameters: 1, vector });
  const constraint = family(([t]) => [Math.cos(t), Math.sin(t)]);
  const search = new o.GeneticAlgorithm({ dimension: 2, size: 4, constraint, maxGenerations: 1 });
  search.run();
  const resume = () =>
    o.GeneticAlgorithm.resume(search.checkpoint(), { constraint: family(([t]) => [1, t, t]) });
  expect(resume).toThrow(expect.objectContaining({ code: 'INVALID_VECTOR' }));
});

test('a saved constraint that is none is damage', () => {
  const search = new o.GeneticAlgorithm({ dimension: 2, size: 4 });
  const saved = search.checkpoint();
  saved.components.constraint = saved.components.energy;
  expect(() => o.GeneticAlgorithm.resume(saved)).toThrow(/checkpoint is damaged: constraint/);
});

test.each([
  ['', /number of values must be a positive multiple of 4; got 0/],
  ['AAAAAAAAAAA=', /number of values must be a positive multiple of 4; got 1/],
  ['AAAA*AAAAAA=', /packed numbers are not base64/],
])('the saved frame "%s" is refused for what it is', (data, message) => {
  const search = new o.GeneticAlgorithm({ dimension: 2, size: 4, maxGenerations: 0 });
  search.run();
  const saved = viaJson(search.checkpoint());
  saved.frames[0].data = data;
  expect(() => o.GeneticAlgorithm.resume(saved)).toThrow(message);
});

test('a caller who edits every checkpoint does not reach the search', async () => {
  const search = (onCheckpoint) =>
    o.findPacking({ dimension: 3, size: 11, seed: 1, maxGenerations: 2, onCheckpoint });
  const [clean, edited] = [[], []];
  const expected = await search((saved) => clean.push(viaJson(saved)));
  const result = await search((saved) => {
    edited.push(viaJson(saved));
    for (const path of [...pathsIn(saved)].reverse()) {
      path.slice(0, -1).reduce((part, key) => part[key], saved)[path.at(-1)] = 'x';
    }
  });
  expect(result).toEqual(expected);
  expect(edited).toEqual(clean);
});
