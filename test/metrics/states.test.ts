import { Matrix } from 'ml-matrix';
import * as o from 'orthoframe';
import QuantumCircuit from 'quantum-circuit';
import { expect, test } from 'vitest';
import {
  bits,
  conjugate,
  dot,
  expectNear,
  failure,
  random,
  times,
  total,
} from '../support/frames.js';

const flat = (matrix) => matrix.flat().flatMap(({ re, im }) => [re, im]);
const identity = (d) => Array.from({ length: d * d }, (_, k) => [k % (d + 1) ? 0 : 1, 0]).flat();

test('Bloch coordinates of the Pauli eigenstates', () => {
  const states = o.Frame.fromVectors([
    [1, 1],
    [1, [0, 1]],
    [1, 0],
    [0, 1],
  ]);
  expectNear(o.blochCoordinates(states).flat(), [1, 0, 0, 0, 1, 0, 0, 0, 1, 0, 0, -1], 1e-15);
  expect(() => o.blochCoordinates(random(3, 3))).toThrow(
    failure('INVALID_ARGUMENT', /dimension 2/),
  );
});

test('a density matrix is |φ⟩⟨φ|', () => {
  expectNear(
    flat(o.densityMatrices(o.Frame.fromVectors([[1, [0, 1]]]))[0]),
    [0.5, 0, 0, -0.5, 0, 0.5, 0.5, 0],
    1e-15,
  );
});

test('POVM elements and the canonical tight frame resolve the identity', () => {
  const frame = random(3, 7);
  const entries = (entry) => [0, 1, 2].map((j) => [0, 1, 2].map((k) => entry(j, k)));
  expectNear(
    flat(entries((j, k) => total(o.povmElements(frame).map((m) => m[j][k])))),
    identity(3),
    1e-13,
  );
  expectNear(
    flat(
      entries((j, k) =>
        total(o.canonicalTightFrame(frame).map((v) => times(v[j], conjugate(v[k])))),
      ),
    ),
    identity(3),
    1e-13,
  );
  expectNear(
    flat(o.canonicalTightFrame(o.sicPovm(4))),
    bits(o.sicPovm(4)).map((x) => x / 2),
    1e-13,
  );
  expect(() => o.povmElements(random(3, 2))).toThrow(failure('INVALID_ARGUMENT', /span/));
});

test('a preparation unitary is unitary and has the state as its first column', () => {
  const frame = o.Frame.fromVectors([
    ...random(4, 3).toVectors(),
    [1, 0, 0, 0],
    [-1, 0, 0, 0],
    [0, 0, [0, 1], 0],
  ]);
  for (let i = 0; i < frame.size; i++) {
    const unitary = o.preparationUnitary(frame, i);
    expectNear(flat(unitary.map(([first]) => first)), flat(frame.vector(i)), 1e-15);
    expectNear(flat(unitary.map((a) => unitary.map((b) => dot(a, b)))), identity(4), 1e-14);
  }
});

test('the fidelity loss has the right gradient, for a state of any norm', () => {
  const references = random(3, 5);
  const state = [
    [0.3, -1],
    [2, 0.5],
    [0, 0.7],
  ];
  const lossAt = (k, step) =>
    o.fidelityLoss(
      references,
      state.map((z, j) => z.map((x, part) => (2 * j + part === k ? x + step : x))),
      2,
    ).loss;
  const { loss, gradient } = o.fidelityLoss(references, state, 2);
  expect(loss).toBeCloseTo(1 - o.fidelities(references, state)[2], 14);
  expectNear(
    flat(gradient),
    [0, 1, 2, 3, 4, 5].map((k) => (lossAt(k, 1e-6) - lossAt(k, -1e-6)) / 2e-6),
    1e-9,
  );
  expect(references.toVectors().map((vector) => o.nearestClass(references, vector))).toEqual([
    0, 1, 2, 3, 4,
  ]);
  expect(() => o.fidelities(references, [1, 0])).toThrow(
    failure('INVALID_VECTOR', /dimension is 3/),
  );
  expect(() => o.fidelities(references, [0, 0, 0])).toThrow(
    failure('INVALID_VECTOR', /state is zero/),
  );
});

test.each([1, 2])(
  'the quantum-circuit simulator gets the same fidelities on %i qubits',
  (qubits) => {
    const references = o.referenceStates({ dimension: 2 ** qubits, classes: 7 });
    const probe = random(2 ** qubits, 1);
    const wires = [0, 1].slice(0, qubits);
    const simulated = references.toVectors().map((_, i) => {
      // Prepare the probe, undo the reference, and read the probability of all zeros.
      const circuit = new QuantumCircuit(qubits);
      const apply = (matrix) =>
        circuit.applyTransform(
          circuit.getRawGate({
            params: [],
            matrix: matrix.map((row) => row.map(({ re, im }) => `complex(${re}, ${im})`)),
          }),
          wires,
        );
      circuit.initState();
      apply(o.preparationUnitary(probe, 0));
      apply(
        o.preparationUnitary(references, i).map((_, j, u) => u.map((row) => conjugate(row[j]))),
      );
      return circuit.state[0].re ** 2 + circuit.state[0].im ** 2;
    });
    expectNear(simulated, o.fidelities(references, probe.vector(0)), 1e-12);
  },
);

test('frames go to ml-matrix and plain arrays, and come back', () => {
  const frame = random(3, 5);
  expect(o.toMatrices(frame).im.get(4, 2)).toBe(frame.vector(4)[2].im);
  expect(bits(o.fromMatrices(o.toMatrices(frame)))).toEqual(bits(frame));
  expect(bits(o.Frame.fromVectors(frame.toArrays()))).toEqual(bits(frame));
  expect(o.fromMatrices({ re: Matrix.eye(3) }).field).toBe('real');
  expect(() => o.fromMatrices({ re: Matrix.eye(3), im: Matrix.eye(2) })).toThrow(
    failure('INVALID_ARGUMENT', /3×3/),
  );
});
