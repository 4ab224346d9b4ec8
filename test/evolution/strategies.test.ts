import fc from 'fast-check';
import * as o from 'orthoframe';
import { describe, expect, test } from 'vitest';
import { moveWeights } from '../../src/evolution/move-mix.js';
import { bits, expectNear, frames, modulus, overlapsOf, random } from '../support/frames.js';

const context = { field: 'complex', energy: new o.CoherenceEnergy() };
const populationOf = (energies) =>
  energies.map((energy, k) => ({ energy, frame: random(2, 3, k) }));
const fromPole = (frame) => frame.toVectors().sort((a, b) => modulus(b[0]) - modulus(a[0]));
const sorted = (values) => [...values].sort((a, b) => a - b);

describe('selection', () => {
  test("the paper's keeps a gap, and fills up with the best of the rest", () => {
    const select = (energies) =>
      new o.DiversitySelection({ diversityRatio: 0.1 })
        .select(populationOf(energies), 4)
        .map(({ energy }) => energy);
    expect(select([10, 10.5, 11, 11.9, 12.5, 20, 30])).toEqual([10, 11, 12.5, 20]);
    expect(select([10, 10.1, 10.2, 10.3, 15])).toEqual([10, 15, 10.1, 10.2]);
    expect(select([-10, -9.5, -9, -8, -7])).toEqual([-10, -9, -8, -7]);
  });

  const meanSecond = (selection, stalledGenerations = 0) => {
    const [population, draw] = [populationOf([0, 1, 2, 3, 4, 5, 6, 7, 8, 9]), o.createRandom(1)];
    const picks = Array.from({ length: 1000 }, () =>
      selection.select(population, 4, draw, { generation: 0, stalledGenerations }),
    );
    expect(
      picks.every((parents) => parents[0] === population[0] && new Set(parents).size === 4),
    ).toBe(true);
    return picks.reduce((sum, parents) => sum + parents[1].energy, 0) / picks.length;
  };

  test('the random ones favour the fit as theory says', () => {
    expectNear(meanSecond(new o.TournamentSelection({ tournamentSize: 2 })), 285 / 81, 0.25);
    expectNear(meanSecond(new o.RankSelection({ pressure: 2 })), 10 / 3, 0.25);
    expectNear(meanSecond(new o.RankSelection({ pressure: 1 })), 5, 0.25);
    expectNear(meanSecond(new o.FitnessProportionalSelection()), 2.78, 0.25);
  });

  test('the adaptive rate relents when the search stalls', () =>
    expectNear(meanSecond(new o.FitnessProportionalSelection(), 1000), 5, 0.25));
});

test("the paper's crossover joins a cap of one parent to the rest of the other", () => {
  const [a, b] = [random(3, 8, 1), random(3, 8, 2)];
  const cuts = new Set();
  for (let seed = 0; seed < 60; seed++) {
    const child = new o.CapCrossover().cross(a, b, o.createRandom(seed)).toVectors();
    const cut = child.findIndex((vector, k) => vector[0].re !== fromPole(a)[k][0].re);
    expect(child).toEqual([...fromPole(a).slice(0, cut), ...fromPole(b).slice(cut)]);
    cuts.add(cut);
  }
  expect(sorted(cuts)).toEqual([1, 2, 3, 4, 5, 6, 7]);
});

test("the paper's mutation turns the far vectors rigidly about e₁", () => {
  const before = o.Frame.fromVectors(fromPole(random(3, 8)));
  const child = new o.PhaseMutation().mutate(before, o.createRandom(3), context);
  const cut = child.toVectors().findIndex((vector, k) => vector[1].re !== before.vector(k)[1].re);
  const far = [0, 1, 2, 3, 4, 5, 6, 7].slice(cut);
  expect(cut).toBeGreaterThan(0);
  expect(child.toVectors().map(([first]) => first)).toEqual(
    before.toVectors().map(([first]) => first),
  );
  expectNear(overlapsOf(child.select(far)), overlapsOf(before.select(far)), 1e-14);
});

test('a hole mutation finds the missing vertex', () => {
  const pyramid = o.mutuallyUnbiasedBases(2).select([0, 0, 2, 3, 4, 5]);
  const child = new o.HoleMutation({ count: 1, samples: 5000 }).mutate(
    pyramid,
    o.createRandom(1),
    context,
  );
  expect(Math.max(...o.fidelities(child, [0, 1]))).toBeGreaterThan(0.99);
});

test('a symmetric start finds the 5×21 ETF, whose basin is tiny', () => {
  const draw = o.createRandom(1);
  const child = () => new o.SymmetricMutation().mutate(random(5, 21), draw, context);
  // About one in 60 does.
  expect(Array.from({ length: 300 }).some(() => o.coherence(child()) < 0.405)).toBe(true);
});

test.each([
  new o.CapCrossover(),
  new o.RotatedCrossover(),
  new o.PhaseMutation(),
  new o.JitterMutation(),
  new o.HoleMutation(),
  new o.RestartMutation(),
  new o.RemovalMutation(),
  new o.SymmetricMutation({ trials: 2 }),
  new o.SymmetricMutation({ trials: 2, surplus: 1 }),
])('a strategy keeps shape and field, and is repeatable (%#)', (strategy) => {
  fc.assert(
    fc.property(frames(), fc.nat(), (parent, seed) => {
      const { dimension, size, field } = parent;
      const parents = strategy.cross ? [parent, parent] : [parent];
      const breed = () =>
        (strategy.cross ?? strategy.mutate).call(strategy, ...parents, o.createRandom(seed), {
          ...context,
          field,
        });
      const child = breed();
      expect([child.dimension, child.size, field === 'real' ? child.field : field]).toEqual([
        dimension,
        size,
        field,
      ]);
      expect(bits(breed())).toEqual(bits(child));
    }),
  );
});

test('resizing takes a subset, or adds to the frame', () => {
  const resize = (size) =>
    new o.ResizeMutation({ frame: o.sicPovm(3) }).mutate(
      random(3, size),
      o.createRandom(1),
      context,
    );
  expectNear(overlapsOf(resize(5)), Array(10).fill(0.5), 1e-12);
  expect(bits(resize(11)).slice(0, 54)).toEqual(bits(o.sicPovm(3)));
});

test('the mix favours moves that succeed, and starves none', () => {
  const [good, bad] = moveWeights([{ weight: 1 }, { weight: 1 }], {
    tries: [100, 100],
    successes: [50, 0],
    stalled: 0,
  });
  expect(good).toBeGreaterThan(2 * bad);
  expect(bad).toBeGreaterThan(0.2);
});
