// What a descent must carry along when it works on fewer than all pairs.
import * as o from 'orthoframe';
import { expect, test } from 'vitest';
import { resolveDomain } from '../../src/constraints/domain.js';
import { dataOf } from '../../src/core/frame.js';
import { done, runSteps } from '../../src/core/steps.js';
import { largestDifference } from '../../src/core/vectors.js';
import { DensePairs, forEachOverlap } from '../../src/kernel/dense-pairs.js';
import { NeighbourPairs } from '../../src/kernel/neighbour-pairs.js';
import { withWorkspace } from '../../src/kernel/workspace.js';
import { Hinge } from '../../src/local/minimax/hinge.js';
import { lbfgs } from '../../src/local/smooth/gradient-descent.js';
import { planDescent } from '../../src/plan/descents.js';
import { random } from '../support/frames.js';

/** A list that is begun at a frame, and all pairs of that frame to compare it with. */
function listBesideAll(workspace, frame) {
  const list = new NeighbourPairs(workspace, frame, {});
  const all = new DensePairs(workspace, frame, { singleTile: true });
  const x = all.place(dataOf(frame));
  const largest = runSteps(all.largest(x));
  runSteps(list.begin(x));
  return { list, all, x, largest };
}

test('the best frame among orbits of unequal sizes is stationary among all frames', () => {
  // That is the principle of symmetric criticality, and it fails if the orbits count alike.
  const energy = new o.RieszEnergy({ s: 1 });
  const slopes = [11, 13, 17, 19, 23].map((size) => {
    let best;
    function* watch(current) {
      best = yield* current();
    }
    const context = {
      field: 'complex',
      energy,
      domain: resolveDomain({ dimension: 2, size }),
      watch,
    };
    new o.SymmetricMutation({ trials: 2 }).mutate(random(2, size), o.createRandom(size), context);
    return Math.hypot(...energy.gradient(best)) / energy.evaluate(best);
  });
  expect(Math.max(...slopes)).toBeLessThan(1e-3);
});

test('multipliers follow their pairs into a list that is made anew', () => {
  const frame = random(3, 300);
  withWorkspace((workspace) => {
    const { list, all, x, largest } = listBesideAll(workspace, frame);
    runSteps(list.focus(largest, 0.9));
    const hinges = [list, all].map((pairs) => new Hinge(pairs));
    for (const hinge of hinges) {
      hinge.softness = 0.1;
      runSteps(hinge.evaluate(x));
      hinge.updateMultipliers(0.1);
    }
    // A longer list gives each pair another slot.
    expect(runSteps(list.focus(largest, 0.75))).toBe(true);
    const [listed, dense] = hinges.map((hinge) => runSteps(hinge.evaluate(x)));
    expect(listed).toBeCloseTo(dense, 12);
  });
});

test('a list that is made in many steps holds the pairs of a plain search', () => {
  const frame = random(3, 1500);
  withWorkspace((workspace) => {
    const list = new NeighbourPairs(workspace, frame, {});
    runSteps(list.begin(list.place(dataOf(frame))));
    runSteps(list.focus(0.99, 0.95));
    const listed = new Set();
    list.forEachPair(0, (_, i, j) => listed.add(`${i} ${j}`));
    const close = [];
    forEachOverlap(frame, (overlap, i, j) => overlap ** 2 > 0.99 * 0.95 && close.push(`${i} ${j}`));
    expect(close.length).toBeGreaterThan(1000);
    expect(close.filter((pair) => !listed.has(pair))).toEqual([]);
  });
});

test('a long list is evaluated in parts, to the value and gradient of all pairs', () => {
  const frame = random(12, 1200);
  withWorkspace((workspace) => {
    const { list, all, x, largest } = listBesideAll(workspace, frame);
    expect(runSteps(list.focus(largest, 0.35))).toBe(true);
    for (const steps of [list.measure(0), list.accumulate(0, workspace.allocate(list.length))]) {
      let pauses = 0;
      while (!steps.next().done) pauses++;
      expect(pauses).toBeGreaterThan(3);
    }
    const [listed, dense] = [list, all].map((pairs) => {
      const [hinge, gradient] = [new Hinge(pairs), workspace.allocate(pairs.length)];
      hinge.softness = 1;
      return [runSteps(hinge.evaluate(x, gradient)), ...workspace.view(gradient, pairs.length)];
    });
    expect(largestDifference(listed, dense)).toBeLessThan(1e-12);
  });
});

test('a single tile that is measured in parts gives the closest pair', () => {
  const frame = random(40, 500);
  const largest = withWorkspace((workspace) => {
    const pairs = new DensePairs(workspace, frame, { singleTile: true });
    return runSteps(pairs.largest(pairs.place(dataOf(frame))));
  });
  expect(Math.sqrt(largest)).toBeCloseTo(o.coherence(frame), 14);
});

test('a descent that cannot reach its cutoff gives up early', () => {
  const descend = (options) =>
    new o.MinimaxOptimizer().minimize(random(3, 14), new o.CoherenceEnergy(), options);
  const [whole, hopeless] = [descend({}), descend({ cutoff: 0.55 })];
  expect([whole.stopReason, hopeless.stopReason]).toEqual(['converged', 'cutoff']);
  expect(hopeless.iterations).toBeLessThan(whole.iterations);
});

test('a dense descent keeps a part for the hinge only if that can converge', () => {
  const leftForHinge = (tolerance, maxIterations) => {
    const request = { firstP: 2, tolerance, maxIterations, weighted: false };
    const domain = resolveDomain({ dimension: 24, size: 300 });
    const { stages } = planDescent(domain, request, o.createRandom(1));
    const last = stages.findIndex(({ method, yieldsToP }) => method === 'hinge' && !yieldsToP);
    const powers = stages.slice(0, last).filter(({ method }) => method === 'power');
    return powers.reduce((left, { share }) => left * (1 - share), 1);
  };
  expect([leftForHinge(1e-6, 50_000), leftForHinge(1e-12, 1000)]).toEqual([0, 0]);
  expect(leftForHinge(1e-12, 50_000)).toBeCloseTo(0.5);
});

test('a dense descent does not linger at an exact frame, and finds it to full precision', () => {
  const exact = o.sicPovm(13).toInterleaved();
  const noise = random(13, 160).toInterleaved();
  const moved = noise.map((entry, k) => exact[k] + 0.02 * entry);
  const start = o.Frame.fromInterleaved(13, moved);
  const result = new o.MinimaxOptimizer().minimize(start, new o.CoherenceEnergy());
  expect([result.stopReason, result.iterations < 300]).toEqual(['converged', true]);
  expect(result.energy).toBeCloseTo(1 / Math.sqrt(14), 11);
});

test('a memory in single precision takes the steps of one in double', () => {
  const ends = [false, true].map((single) =>
    withWorkspace((workspace) => {
      const variables = { parameters: workspace.allocate(40), length: 40 };
      workspace.view(variables.parameters, 40).fill(1);
      function evaluate(x, gradient) {
        workspace
          .view(x, 40)
          .forEach((entry, k) => (workspace.heap[gradient + k] = (1 + k) * entry));
        return done(workspace.kernel.dot(x, gradient, 40) / 2);
      }
      const solver = lbfgs(workspace, variables, 3, single);
      runSteps(
        solver.run({ logarithmic: false, cost: 1, evaluate }, { maxIterations: 12, tolerance: 0 }),
      );
      return [...workspace.view(variables.parameters, 40)];
    }),
  );
  expect(largestDifference(...ends)).toBeGreaterThan(0);
  expect(largestDifference(...ends)).toBeLessThan(1e-5);
});
