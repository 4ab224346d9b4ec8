import fc from 'fast-check';
import {
  createRandom,
  kernelBackend,
  PairEnergy,
  PFrameEnergy,
  RieszEnergy,
  SmoothCoherenceEnergy,
} from 'orthoframe';
import { expect, test } from 'vitest';
import { Pairs } from '../../src/kernel/pairs.js';
import { createPlainMachine } from '../../src/kernel/plain/machine.js';
import { createSimdMachine, simdModule } from '../../src/kernel/simd-machine.js';
import { Workspace } from '../../src/kernel/workspace.js';
import { Hinge } from '../../src/local/hinge.js';
import { expectNear, frames } from '../support/frames.js';

function expectTwinsAgree(compute, tolerance) {
  const [simd, plain] = [createSimdMachine(simdModule()), createPlainMachine()].map((machine) =>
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
  return [[objective.evaluate(x, gradient)], pairs.read(gradient)];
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
          const pairs = new Pairs(workspace, frame);
          return valueAndGradient(pairs, frame, energy.bindTo(pairs));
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
        const pairs = new Pairs(workspace, frame, {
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
        return [numbers, workspace.heap.slice(0, 3 * length)];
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
        workspace.kernel.gaussians(state, samples, 4, dimension, frame.field === 'complex' ? 1 : 0);
        workspace.kernel.nearest(samples, 4, vectors, size, dimension, squares, indices);
        return [
          floats.slice(2 * samples, 2 * indices),
          integers.slice(2 * indices, 2 * indices + 16),
        ];
      }, 1e-5),
    ),
  );
});
