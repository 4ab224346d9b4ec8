import * as o from 'orthoframe';
import { describe, expect, test, vi } from 'vitest';
import { resolveDomain } from '../../src/constraints/domain.js';
import { builtOrbits, frameOfOrbits, planeCount } from '../../src/core/cyclic.js';
import { orbitsOf } from '../../src/core/recognize-orbits.js';
import { BIND_TO } from '../../src/core/hidden.js';
import { createRandom } from '../../src/core/random.js';
import { done, runSteps } from '../../src/core/steps.js';
import { CyclicBlockedPairs } from '../../src/kernel/cyclic-blocked-pairs.js';
import { CyclicNeighbours } from '../../src/kernel/cyclic-neighbours.js';
import { CyclicPairs } from '../../src/kernel/cyclic-pairs.js';
import { DensePairs } from '../../src/kernel/dense-pairs.js';
import { createPlainMachine } from '../../src/kernel/machine.js';
import { withWorkspace, Workspace } from '../../src/kernel/workspace.js';
import { CyclicSource } from '../../src/local/cyclic-source.js';
import { OrbitOptimizer } from '../../src/local/orbit-optimizer.js';
import { expectNear, largestMeasure, random } from '../support/frames.js';

function orbitsFor(dimension, size, order, kind) {
  const field = kind === 'complex' ? 'complex' : 'real';
  const draw = createRandom(order);
  const frequencies = Array.from({ length: planeCount(dimension, field) }, (_, plane) => {
    if (field === 'real' && 2 * plane + 1 === dimension) return order % 2 ? 0 : order / 2;
    return plane < 2 ? (1 + plane) % order : draw.integer(order);
  });
  const representatives = random(dimension, Math.ceil(size / order), 3, field);
  return { group: { order, field, frequencies }, representatives, size };
}

const CASES = [
  [3, 2, 2, 'complex'],
  [5, 36, 12, 'complex'],
  [6, 150, 30, 'complex'],
  [4, 209, 7, 'complex'],
  [9, 77, 77, 'complex'],
  [3, 2200, 16, 'complex'],
  [7, 100, 20, 'real'],
  [8, 101, 25, 'real'],
  [11, 130, 39, 'real'],
  [6, 1300, 600, 'real'],
  [6, 90, 9, 'points'],
  [5, 331, 8, 'points'],
  [12, 40, 46, 'points'],
];
const ENERGIES = [new o.PFrameEnergy({ p: 3 }), new o.RieszEnergy({ s: 1 })];
const optionsOf = (kind) => ({ offset: kind === 'points' ? 0.5 : undefined });

function evaluated(pairs, frame, energy) {
  const x = pairs.place(frame.toInterleaved());
  const gradient = pairs.workspace.allocate(pairs.length);
  const value = runSteps(runSteps(energy[BIND_TO](pairs)).evaluate(x, gradient));
  return { value, gradient: pairs.read(gradient), largest: runSteps(pairs.largest(x)) };
}

test.each(CASES)('orbits at %i×%i of order %i, %s, agree with all pairs', (d, n, order, kind) => {
  const orbits = orbitsFor(d, n, order, kind);
  const { group, representatives } = orbits;
  const space = { dimension: d, size: n, field: group.field };
  const whole = (vectors, energy) =>
    withWorkspace((workspace) =>
      evaluated(
        new DensePairs(workspace, space, optionsOf(kind)),
        frameOfOrbits({ ...orbits, representatives: vectors }),
        energy,
      ),
    );
  const direction = random(d, representatives.size, 4, group.field).toInterleaved();
  const moved = (step) =>
    o.Frame.fromInterleaved(
      d,
      representatives.toInterleaved().map((entry, k) => entry + step * direction[k]),
    );
  for (const energy of ENERGIES) {
    const truth = whole(representatives, energy);
    const slope = (whole(moved(1e-7), energy).value - whole(moved(-1e-7), energy).value) / 2e-7;
    const check = (workspace) => {
      const pairs = new CyclicPairs(workspace, space, optionsOf(kind), group);
      const { value, gradient, largest } = evaluated(pairs, representatives, energy);
      expectNear(largest, truth.largest, 1e-14);
      expectNear(value, truth.value, 1e-10);
      const claimed = gradient.reduce((sum, entry, k) => sum + entry * direction[k], 0);
      expectNear(claimed, slope, 1e-5 * (1 + Math.abs(slope)));
    };
    withWorkspace(check);
    check(new Workspace(createPlainMachine()));
  }
});

test.each(CASES)('single precision agrees at %i×%i of order %i, %s', (d, n, order, kind) => {
  const size = order * Math.ceil(n / order);
  const { group, representatives } = orbitsFor(d, size, order, kind);
  const space = { dimension: d, size, field: group.field };
  for (const energy of [...ENERGIES, new o.PFrameEnergy({ p: 65 })]) {
    const [exact, fast] = [CyclicPairs, CyclicBlockedPairs].map((Kind) =>
      withWorkspace((workspace) =>
        evaluated(new Kind(workspace, space, optionsOf(kind), group), representatives, energy),
      ),
    );
    expectNear(fast.value, exact.value, 1e-4);
    expectNear(
      fast.gradient,
      exact.gradient,
      1e-3 * Math.max(...exact.gradient.map(Math.abs)) + 1e-6,
    );
  }
});

test.each(CASES.slice(1))(
  'a copy of orbits at %i×%i of order %i, %s, is recognised',
  (...shape) => {
    const orbits = orbitsFor(...shape);
    const data = frameOfOrbits(orbits).toInterleaved();
    const copy = () => o.Frame.fromInterleaved(shape[0], data);
    expect(runSteps(orbitsOf(copy())).group).toEqual(orbits.group);
    data[data.length - 2 * shape[0] - 2] += 1e-13;
    expect(runSteps(orbitsOf(copy()))).toBeUndefined();
  },
);

test.each([
  [3, 2100, 35, 'complex'],
  [2, 2940, 49, 'complex'],
  [5, 1215, 45, 'real'],
  [4, 1650, 33, 'points'],
])('a list follows the orbits at %i×%i of order %i, %s', (d, size, order, kind) => {
  const { group } = orbitsFor(d, size, order, kind);
  const space = { dimension: d, size, field: group.field };
  const energy = new o.PFrameEnergy({ p: 513 });
  withWorkspace((workspace) => {
    const [all, list] = [CyclicPairs, CyclicNeighbours].map(
      (Kind) => new Kind(workspace, space, optionsOf(kind), group),
    );
    for (const seed of [1, 2, 3]) {
      const frame = random(d, size / order, seed, group.field);
      const exact = evaluated(all, frame, energy);
      if (seed === 1) {
        runSteps(list.begin(list.place(frame.toInterleaved())));
        expect(runSteps(list.focus(exact.largest, Math.exp(-20 / 512)))).toBe(true);
      }
      const listed = evaluated(list, frame, energy);
      expectNear(listed.largest, exact.largest, 1e-14);
      // A slot of the list stands for a whole orbit of pairs, and counts once. An odd order has no half orbits.
      expectNear(listed.value + Math.log(order), exact.value, 1e-6);
      expectNear(listed.gradient, exact.gradient, 1e-6 * Math.max(...exact.gradient));
    }
    expect(list.revision).toBeGreaterThan(1);
  });
});

describe('a list that outgrows its room', () => {
  const orbits = orbitsFor(6, 900, 9, 'complex');
  const { group, representatives: drawn } = orbits;
  const largestOf = (representatives) =>
    largestMeasure(frameOfOrbits({ ...orbits, representatives })) ** 2;
  const withList = (use) =>
    withWorkspace((workspace) => {
      const space = { dimension: 6, size: 900, field: 'complex' };
      const list = new CyclicNeighbours(workspace, space, {}, group);
      list.mostSlots = 3000;
      runSteps(list.begin(list.place(drawn.toInterleaved())));
      expect(runSteps(list.focus(largestOf(drawn), 0.7))).toBe(true);
      use(list, (frame) => {
        expectNear(
          runSteps(list.largest(list.place(frame.toInterleaved()))),
          largestOf(frame),
          1e-14,
        );
        return list.count;
      });
    });

  test('gets shallower for that frame alone, and still holds the closest pair', () => {
    const optimizer = new OrbitOptimizer({ work: 1e8, powerFactor: 1 });
    const spread = optimizer.minimize(frameOfOrbits(orbits), new o.CoherenceEnergy()).frame;
    withList((list, listedAt) => {
      const first = listedAt(drawn);
      listedAt(builtOrbits(spread).representatives);
      expect(list.capacity).toBeLessThan(3100);
      expect(listedAt(drawn)).toBeGreaterThanOrEqual(first);
    });
  });

  test('grows where its pairs tie, and is then made in one go', () => {
    const copiesOf = (index) => drawn.select(Array(drawn.size).fill(index));
    withList((list, listedAt) => {
      expect(listedAt(copiesOf(0))).toBeGreaterThanOrEqual(4950);
      const before = list.revision;
      listedAt(copiesOf(1));
      expect(list.revision).toBe(before + 1);
    });
  });
});

test('more orbits than a list can name get no list', () => {
  const domain = resolveDomain({ dimension: 3, size: 200_001, field: 'real' });
  const { group, representatives } = orbitsFor(3, domain.size, 3, 'real');
  withWorkspace((workspace) => {
    const source = new CyclicSource(workspace, domain, group);
    const focus = vi.spyOn(CyclicNeighbours.prototype, 'focus').mockReturnValue(done(true));
    const x = source.dense.place(representatives.toInterleaved());
    expect(runSteps(source.forPower(x, 1 - 1e-5, 1e6))).not.toBeInstanceOf(CyclicNeighbours);
    focus.mockRestore();
  });
});

test('millions of tiles take no memory, and the last has the last pair', () => {
  const space = { dimension: 3, size: 200_000, field: 'complex' };
  const { group, representatives } = orbitsFor(3, space.size, 2, 'complex');
  withWorkspace((workspace) => {
    const before = process.memoryUsage().heapUsed;
    const pairs = new CyclicBlockedPairs(workspace, space, {}, group);
    expect(process.memoryUsage().heapUsed - before).toBeLessThan(2e7);
    const data = representatives.toInterleaved();
    runSteps(pairs.begin(pairs.place(data.copyWithin(-6, -12, -6))));
    const largestIn = (tile) =>
      workspace.kernel.maximum(pairs.closeness, runSteps(pairs.measure(tile)));
    expect([pairs.tiles > 1e6, largestIn(0) < 0.9999]).toEqual([true, true]);
    expectNear(largestIn(pairs.tiles - 1), 1, 1e-14);
  });
});
