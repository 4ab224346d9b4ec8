import * as o from 'orthoframe';
import { expect, test } from 'vitest';
import { pickLead, recordLeads } from '../../src/evolution/leads.js';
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
