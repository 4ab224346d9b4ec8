import fc from 'fast-check';
import {
  createRandom,
  kernelBackend,
  PairEnergy,
  PFrameEnergy,
  ProductStates,
  RieszEnergy,
  Tight,
  SmoothCoherenceEnergy,
} from 'orthoframe';
import { FormulaEnergy } from 'orthoframe/formula';
import { expect, test } from 'vitest';
import { admit, chartOf, freeDomain, pairsOf } from '../../src/constraints/domain.js';
import { BIND_TO } from '../../src/core/hidden.js';
import { runSteps } from '../../src/core/steps.js';
import { Subspaces } from '../../src/geometry/subspaces.js';
import { MATRICES } from '../../src/kernel/matrices.js';
import { MAPS } from '../../src/kernel/maps.js';
import { DensePairs } from '../../src/kernel/dense-pairs.js';
import { createPlainMachine, createSimdMachine } from '../../src/kernel/machine.js';
import { SAMPLING } from '../../src/kernel/sampling.js';
import { Workspace } from '../../src/kernel/workspace.js';
import { Hinge } from '../../src/local/minimax/hinge.js';
import { FORMULAS } from '../support/formulas.js';
import { expectNear, frames, random } from '../support/frames.js';

function expectTwinsAgree(compute, tolerance) {
  const [simd, plain] = [createSimdMachine(), createPlainMachine()].map((machine) =>
    compute(new Workspace(machine)),
  );
  simd.forEach((part, k) =>
    expectNear(
      part,
      plain[k],
      tolerance * plain[k].reduce((most, x) => Math.max(most, Math.abs(x)), 1),
    ),
  );
}

function valueAndGradient(pairs, frame, objective) {
  const x = pairs.place(frame.toInterleaved().map((entry) => 1.7 * entry));
  const gradient = pairs.workspace.allocate(pairs.length);
  return [[runSteps(objective.evaluate(x, gradient))], pairs.read(gradient)];
}

test('WebAssembly is the default', () => expect(kernelBackend()).toBe('simd'));

const exponents = fc.oneof(
  fc.integer({ min: 1, max: 400 }).map((k) => k / 2),
  fc.double({ min: 0.1, max: 300, noNaN: true }),
);
const energies = fc.oneof(
  exponents.map((s) => new RieszEnergy({ s })),
  exponents.map((p) => new PFrameEnergy({ p })),
  exponents.map((p) => new SmoothCoherenceEnergy({ p })),
  fc.constant(new PairEnergy({ weight: Math.sinh, derivative: Math.cosh })),
);

test('energies and gradients agree, over one tile or many', () => {
  fc.assert(
    fc.property(fc.oneof(frames(9, 15), frames(5, 150)), energies, (frame, energy) =>
      expectTwinsAgree(
        (workspace) => {
          const pairs = new DensePairs(workspace, frame);
          return valueAndGradient(pairs, frame, runSteps(energy[BIND_TO](pairs)));
        },
        frame.dimension === 2 ? 1e-5 : 1e-10,
      ),
    ),
    { numRuns: 200 },
  );
});

test('the hinge agrees, with any number of leading rows', () => {
  fc.assert(
    fc.property(frames(7, 25), fc.nat(), (frame, leading) =>
      expectTwinsAgree((workspace) => {
        const pairs = new DensePairs(workspace, frame, {
          leading: 1 + (leading % frame.size),
          singleTile: true,
        });
        const hinge = new Hinge(pairs);
        hinge.softness = 0.2;
        const first = valueAndGradient(pairs, frame, hinge);
        hinge.updateMultipliers(0.05);
        return [...first, ...valueAndGradient(pairs, frame, hinge)];
      }, 1e-12),
    ),
  );
});

test('vector operations agree', () => {
  fc.assert(
    fc.property(fc.integer({ min: 1, max: 30 }), (eights) =>
      expectTwinsAgree((workspace) => {
        const [length, draw, { kernel }] = [8 * eights, createRandom(eights), workspace];
        const [a, b, c] = [0, 1, 2].map(() => workspace.allocate(length));
        for (let k = 0; k < 3 * length; k++) workspace.heap[k] = draw.normal();
        kernel.combine(a, 2, a, -3, b, length);
        const numbers = [
          kernel.dot(a, b, length),
          kernel.addThenDot(b, 0.5, c, 1.5, a, length),
          kernel.maximum(c, length),
        ];
        const before = workspace.heap.slice(0, 3 * length);
        kernel.copy(c, a, length);
        kernel.clear(a, length);
        return [numbers, before, workspace.heap.slice(0, 3 * length)];
      }, 1e-13),
    ),
  );
});

test('samples and their nearest vectors agree, to single precision', () => {
  fc.assert(
    fc.property(frames(7, 21), (frame) =>
      expectTwinsAgree((workspace) => {
        const { dimension, size } = frame;
        const [state, vectors, samples, squares, indices] = [
          8,
          dimension * size,
          16 * dimension,
          8,
          8,
        ].map((n) => workspace.allocate(n));
        const [floats, integers] = [
          new Float32Array(workspace.heap.buffer),
          new Int32Array(workspace.heap.buffer),
        ];
        const draw = createRandom(size);
        for (let k = 0; k < 16; k++) integers[2 * state + k] = draw.integer(2 ** 32);
        floats.set(frame.toInterleaved(), 2 * vectors);
        workspace
          .load(SAMPLING)
          .gaussians(state, samples, 4, dimension, frame.field === 'complex' ? 1 : 0);
        workspace.load(SAMPLING).nearest(samples, 4, vectors, size, dimension, squares, indices);
        return [
          floats.slice(2 * samples, 2 * indices),
          integers.slice(2 * indices, 2 * indices + 16),
        ];
      }, 1e-5),
    ),
  );
});

test.each(['complex', 'real'])('charts and subspaces agree, %s', (field) => {
  const frame = random(6, 7, 1, field);
  const domains = [
    freeDomain(frame, new Subspaces(2)),
    ...[new ProductStates({ dimensions: [2, 3] }), new Tight()].map((constraint) => ({
      ...freeDomain(frame),
      constraint,
    })),
  ];
  for (const domain of domains) {
    const start = runSteps(admit(domain, frame, createRandom(1)));
    expectTwinsAgree((workspace) => {
      const pairs = pairsOf(workspace, domain);
      const chart = runSteps(chartOf(pairs, domain, start));
      const gradient = workspace.allocate(chart.length);
      const objective = runSteps(chart.pullBack(runSteps(new RieszEnergy()[BIND_TO](pairs))));
      return [
        [runSteps(objective.evaluate(chart.parameters, gradient))],
        workspace.view(gradient, chart.length),
      ];
    }, 1e-8);
  }
});

test('sparse maps and products of two lists agree', () =>
  expectTwinsAgree((workspace) => {
    const [draw, maps] = [createRandom(1), workspace.load(MAPS)];
    const [a, b, out, terms] = [64, 64, 64, 8].map((length) => workspace.allocate(length));
    for (let k = 0; k < 128; k++) workspace.heap[k] = draw.normal();
    maps.crossProducts(out, 8, a, 2, b, 4, 5);
    new Int32Array(workspace.heap.buffer).set([3, 5], 2 * terms);
    workspace.heap[terms + 1] = 0.5;
    for (const transposed of [0, 1]) maps.applyTerms(out, a, terms, 1, transposed);
    return [workspace.view(out, 64)];
  }, 1e-14));

test.each([
  ...Object.entries(FORMULAS),
  ['an inverse', (F) => F.gram().abs2().inverse().mul(F.gram().imag().exp()).sum()],
  ['a spectrum', (F) => F.gram().subsets(5).eigenvalues().exp().min()],
])('%s agrees as a formula, exact and rounded', (_, formula) => {
  for (const field of ['real', 'complex']) {
    const frame = random(4, 7, 1, field);
    expectTwinsAgree((workspace) => {
      const pairs = new DensePairs(workspace, frame);
      const objective = runSteps(new FormulaEnergy(formula)[BIND_TO](pairs));
      const exact = valueAndGradient(pairs, frame, objective);
      objective.corners?.round(0.1);
      for (const method of objective.corners ? ['measure', 'learn'] : []) {
        runSteps(objective.corners[method](pairs.place(frame.toInterleaved())));
      }
      return [...exact, ...valueAndGradient(pairs, frame, objective)];
    }, 1e-9);
  }
});

test.each([createSimdMachine, createPlainMachine])(
  'exponentials and logarithms are right over all doubles, and leave the padding alone',
  (createMachine) => {
    const workspace = new Workspace(createMachine());
    const loops = workspace.load(MATRICES);
    const [input, out] = [workspace.allocate(1), workspace.allocate(2)];
    const edges = fc.constantFrom(0, -0, 1, 5e-324, 709.7, 709.9, -745, -746, Infinity, -Infinity);
    const numbers = fc.oneof(
      edges,
      fc.double(),
      fc.nat().map((k) => k / 2 ** 27 - 8),
    );
    const expectClose = (wanted, units) => {
      const [found, padding] = workspace.view(out, 2);
      if (!Number.isFinite(wanted)) expect(found).toBe(wanted);
      else expectNear(found, wanted, units * Number.EPSILON * Math.abs(wanted) + 1e-323);
      expect(padding).toBe(0);
    };
    fc.assert(
      fc.property(numbers, (x) => {
        workspace.heap[input] = x;
        loops.logarithms(out, input, 0, 1);
        expectClose(Math.log(x), 3);
        loops.exponentials(out, input, 1, 1);
        expectClose(Math.exp(x), 5 + Math.min(750, Math.abs(x)));
      }),
      { numRuns: 3000 },
    );
  },
);
