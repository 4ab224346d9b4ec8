import * as o from 'orthoframe';
import { expect, test } from 'vitest';
import { pickLead, recordLeads } from '../../src/evolution/leads.js';
import { WalkMutation } from '../../src/evolution/strategies/walk-mutation.js';
import { bits, failure, viaJson } from '../support/frames.js';

const lead = (kind, score, idle = 0) => ({ kind, frame: `frame ${score}`, score, idle });
const child = (kind, score, followed) => ({
  trail: { kind, frame: `child ${score}` },
  score,
  followed,
});
const after = (leads, ...children) => recordLeads(leads, children, 1e-5);

test('a basin is kept once, and a group as often as it is found', () => {
  const scores = [0.5, 0.5000001, 0.4];
  const found = (kind) => after([], ...scores.map((score) => child(kind, score)));
  expect(found('basin').map(({ score }) => score)).toEqual([0.4, 0.5]);
  expect(found('group').map(({ score }) => score)).toEqual([0.4, 0.5, 0.5000001]);
});

test('a child that pays replaces its lead, and one that fails moves on a walk but not a basin', () => {
  const [basin, group] = [lead('basin', 0.5, 2), lead('group', 0.5, 2)];
  expect(after([basin], child('basin', 0.4, basin))).toMatchObject([
    { frame: 'child 0.4', score: 0.4, idle: 0 },
  ]);
  expect(
    after([basin, group], child('basin', 0.6, basin), child('group', 0.6, group)),
  ).toMatchObject([
    { frame: 'frame 0.5', score: 0.5, idle: 3 },
    { frame: 'child 0.6', score: 0.5, idle: 3 },
  ]);
});

test('a lead that has failed for long makes way for a worse one', () => {
  const full = Array.from({ length: 8 }, (_, k) => lead('walk', 0.1 + k / 100, k ? 0 : 50));
  const scores = after(full, child('walk', 0.9)).map(({ score }) => score);
  expect([scores.length, scores.includes(0.1), scores.at(-1)]).toEqual([8, false, 0.9]);
});

test('the leads that paid are drawn most often, and only of the kind that is asked for', () => {
  const leads = [
    lead('basin', 0.1),
    lead('group', 0.2, 20),
    lead('group', 0.3),
    lead('group', 0.4),
  ];
  const draw = o.createRandom(1);
  const drawn = Array.from({ length: 500 }, () => pickLead(leads, 'group', draw));
  const [basin, tired, best, next] = leads.map(
    (one) => drawn.filter((other) => other === one).length,
  );
  expect([basin, best > next, next > tired, tired > 0]).toEqual([0, true, true, true]);
  expect(pickLead(leads, 'walk', draw)).toBeUndefined();
});

test.each([
  [o.findPacking, { dimension: 3, size: 15 }],
  [o.solveThomson, { size: 40 }],
])('a search goes on from its saved leads with the same bits', async (search, shape) => {
  const options = { ...shape, seed: 3, maxGenerations: 5 };
  let saved;
  let last;
  await search({ ...options, maxGenerations: 3, onCheckpoint: (one) => (saved = viaJson(one)) });
  expect(saved.search.state.leads.some(({ group }) => group)).toBe(true);
  const states = [];
  const frames = [];
  for (const resume of [undefined, saved]) {
    const { frame } = await search({ ...options, resume, onCheckpoint: (one) => (last = one) });
    frames.push(bits(frame));
    states.push(last.search.state);
  }
  expect([frames[1], states[1]]).toEqual([frames[0], states[0]]);

  const [first] = saved.search.state.leads;
  for (const damage of [{ kind: 'other' }, { frame: 999 }, { group: { seed: 1, size: 1e9 } }]) {
    saved.search.state.leads[0] = { ...first, ...damage };
    await expect(search({ ...options, resume: saved })).rejects.toThrow(
      failure('MALFORMED_INPUT', /damaged/),
    );
  }
});

test('a sibling that fails does not undo a walk that has just paid', () => {
  const walk = lead('walk', 0.5, 2);
  expect(after([walk], child('walk', 0.4, walk), child('walk', 0.6, walk))).toMatchObject([
    { frame: 'child 0.4', score: 0.4, idle: 0 },
  ]);
});

test('a lead whose seed now draws other orbits starts afresh among them', () => {
  const mutation = new WalkMutation({ from: 0.1, to: 0.1, groups: 1 });
  const parent = o.Frame.random({ dimension: 4, size: 12, field: 'real', seed: 1 });
  const context = { field: 'real', energy: new o.CoherenceEnergy() };
  const draw = o.createRandom(1);
  for (let trial = 0; trial < 150; trial++) {
    let trail;
    mutation.mutate(parent, draw, { ...context, leave: (left) => (trail = left) });
    const stale = trail && { ...trail, group: { ...trail.group, seed: trial } };
    expect(mutation.mutate(parent, draw, { ...context, lead: stale }).size).toBe(12);
  }
});

test("a user's mutation leaves no trail, as it could not from beside a pool", () => {
  const recipe = o.packingRecipe({ dimension: 3, size: 15 });
  const mutation = recipe.mutation.map((move) => ({
    ...move,
    mutation: { mutate: (...args) => move.mutation.mutate(...args) },
  }));
  const search = new o.GeneticAlgorithm({ ...recipe, mutation, seed: 3, maxGenerations: 3 });
  search.run();
  expect([...new Set(search.checkpoint().state.leads.map(({ kind }) => kind))]).toEqual(['basin']);
});

test('a recipe has two parents, which a user may cross', () => {
  const recipe = o.packingRecipe({ dimension: 3, size: 15 });
  const changed = { ...recipe, parentCount: 2, crossoverCount: 2, seed: 1, maxGenerations: 2 };
  expect(new o.GeneticAlgorithm(changed).run().generations).toBe(2);
});
