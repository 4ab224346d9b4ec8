// What 0.1.0 saved opens whole, and goes on.
import { cpSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import * as o from 'orthoframe';
import { expect, test } from 'vitest';
import { commandLine, fixture, scratch } from '../support/cli.js';
import { bits, overlapsOf, viaJson } from '../support/frames.js';

const read = (path) => JSON.parse(readFileSync(path, 'utf8'));
const folder = scratch();
const cli = commandLine(folder);

test('a frame opens bit for bit', () => {
  const saved = read(fixture('frame-v1.json'));
  expect(o.Frame.fromJSON(saved).toArrays()).toEqual(saved.vectors);
});

test('a checkpoint keeps every frame, and goes on', () => {
  const saved = read(fixture('checkpoint-v1.json'));
  const maxGenerations = saved.generation + 2;
  const search = o.GeneticAlgorithm.resume(saved, { maxGenerations });
  const again = o.GeneticAlgorithm.resume(viaJson(search.checkpoint()));
  const frames = saved.state.population.map(({ frame }) => bits(o.Frame.fromJSON(frame)));
  expect(again.population.map(({ frame }) => bits(frame)).sort()).toEqual(frames.sort());
  const { energy, generations, history } = again.run();
  expect([generations, history.length]).toEqual([maxGenerations, maxGenerations]);
  expect(energy).toBeLessThanOrEqual(saved.leader.energy * (1 + 1e-12));
});

test.each([
  ['search-checkpoint-v1.json', 'pack', 'coherence', (Math.sqrt(13) - 1) / 6],
  ['removal-checkpoint-v1.json', 'pack', 'coherence', 0.5],
  ['thomson-checkpoint-v1.json', 'thomson', 'energy', 14.452977414],
])('%s goes on, twice', (name, command, figure, optimum) => {
  cpSync(fixture(name), join(folder, name));
  for (const generations of [2, 3]) {
    const line = `${command} --checkpoint ${name} --resume --generations ${generations}`;
    expect(cli.json(line)).toMatchObject({ generations, [figure]: expect.closeTo(optimum, 8) });
  }
});

test('a search checkpoint keeps the origin of its best frame', async () => {
  const resume = read(fixture('removal-checkpoint-v1.json'));
  expect(await o.findPacking({ dimension: 3, size: 8, resume, maxGenerations: 0 })).toMatchObject({
    origin: 'removal',
    construction: 'steiner 3x9',
  });
});

test('a sweep entry is kept, and searched further', async () => {
  const saved = read(fixture('sweep-entry-v1.json'));
  const { entries } = await o.sweep({
    dimensions: [saved.dimension],
    sizes: [saved.size],
    known: [saved],
    seed: 77,
    maxGenerations: 1,
  });
  expect(entries[0].searches).toEqual(expect.arrayContaining(saved.searches));
  expect(Math.max(...overlapsOf(entries[0].frame))).toBeLessThanOrEqual(saved.coherence + 1e-14);
});
