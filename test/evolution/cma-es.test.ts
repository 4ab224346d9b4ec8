import * as o from 'orthoframe';
import { expect, test } from 'vitest';
import { bits, expectNear, failure } from '../support/frames.js';

test('minimises the coherence itself, without a gradient', () => {
  const energy = { evaluate: o.coherence, gradient: () => expect.unreachable() };
  const result = new o.CmaEs({
    dimension: 2,
    size: 4,
    energy,
    seed: 1,
    targetEnergy: 1 / Math.sqrt(3) + 1e-7,
  }).run();
  expect(result.stopReason).toBe('target');
  expect(result.history).toHaveLength(result.generations);
});

test('finds the six diagonals of the icosahedron in real space', () => {
  const { frame } = new o.CmaEs({
    dimension: 3,
    size: 6,
    field: 'real',
    seed: 1,
    maxGenerations: 500,
  }).run();
  expect(frame.field).toBe('real');
  expectNear(o.coherence(frame), 1 / Math.sqrt(5), 1e-5);
});

test('is repeatable, and stops when told', async () => {
  const search = (options = {}) =>
    new o.CmaEs({ dimension: 2, size: 5, seed: 3, maxGenerations: 20, ...options });
  expect(bits((await search().runAsync()).frame)).toEqual(bits(search().run().frame));
  expect(search().run()).toMatchObject({ generations: 20, stopReason: 'maxGenerations' });
  expect(search({ onGeneration: () => true }).run()).toMatchObject({
    generations: 1,
    stopReason: 'callback',
  });
  expect((await search().runAsync({ signal: AbortSignal.abort() })).stopReason).toBe('aborted');
  expect(search({ size: 2 }).run().stopReason).toBe('trivial');
  expect(() => search({ size: 300 })).toThrow(failure('LIMIT_EXCEEDED', /512/));
});
