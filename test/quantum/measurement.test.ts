import * as o from 'orthoframe';
import { measurementCircuit, preparationCircuit } from 'orthoframe/quantum';
import { describe, expect, test } from 'vitest';
import { dot, expectNear, failure, modulus, random } from '../support/frames.js';
import { cnotsOf, reversed, simulate } from '../support/simulator.js';

const ZERO = { re: 0, im: 0 };
const padded = (vector, length) => Array.from({ length }, (_, k) => vector[k] ?? ZERO);
const inputQubits = ({ dimension }) => Math.max(1, Math.ceil(Math.log2(dimension)));

/** The probability of each outcome, from the simulator, for an input that is prepared by gates. */
function outcomesOf(circuit, input, qubitOrder = 'little-endian') {
  const { qubits } = circuit;
  const whole = o.Frame.fromVectors([padded(input, 2 ** qubits)]);
  const gates = [...preparationCircuit(whole, 0, { qubitOrder }).gates, ...circuit.gates];
  const amplitudes = simulate({ qubits, gates });
  return amplitudes.map(
    (_, k) => modulus(amplitudes[qubitOrder === 'big-endian' ? reversed(k, qubits) : k]) ** 2,
  );
}

function expectMeasured(states, qubitOrder = 'little-endian') {
  const { size, dimension } = states;
  const circuit = measurementCircuit(states, { qubitOrder });
  const elements = o.povmElements(states, { complete: true }).slice(0, size);
  const inputs = [...random(2 ** inputQubits(states), 2, size).toVectors(), states.vector(0)];
  for (const input of inputs) {
    const inside = input.slice(0, dimension);
    // ⟨ψ|E|ψ⟩, where a row of a Hermitian E is the conjugate of its column.
    const wanted = elements.map((element) => {
      const image = inside.map((_, j) =>
        dot(
          element.map((row) => row[j]),
          inside,
        ),
      );
      return dot(inside, image).re;
    });
    expectNear(outcomesOf(circuit, input, qubitOrder).slice(0, size), wanted, 1e-10);
  }
  expect(cnotsOf(circuit)).toBeLessThan(2 ** (inputQubits(states) + circuit.qubits));
  return circuit;
}

describe.each(['little-endian', 'big-endian'])('%s', (order) => {
  test.each([
    [1, 1, 1],
    [1, 3, 2],
    [2, 1, 1],
    [2, 2, 1],
    [2, 3, 2],
    [2, 33, 6],
    [3, 4, 3],
    [4, 3, 2],
    [4, 10, 4],
    [4, 16, 4],
    [5, 2, 3],
    [8, 10, 4],
    [11, 30, 6],
    [16, 5, 4],
  ])('%i×%i states are measured on %i qubits', (dimension, size, qubits) => {
    for (const field of ['complex', 'real']) {
      expect(expectMeasured(random(dimension, size, 3, field), order).qubits).toBe(qubits);
    }
  });
});

test('a SIC gives its own state 1/d, and each other 1/(d(d+1))', () => {
  const sic = o.sicPovm(4);
  expectNear(
    outcomesOf(measurementCircuit(sic), sic.vector(5)),
    Array.from({ length: 16 }, (_, k) => (k === 5 ? 1 / 4 : 1 / 20)),
    1e-10,
  );
});

test('two states are told apart as well as Helstrom allows', () => {
  const states = random(8, 2);
  const best = (1 + Math.sqrt(1 - states.overlap(0, 1) ** 2)) / 2;
  const [first, second, ...none] = outcomesOf(measurementCircuit(states), states.vector(0));
  expectNear([first, second, ...none], [best, 1 - best, ...none.map(() => 0)], 1e-10);
});

test('regular states, whose angles coincide, are no special case', () => {
  expectMeasured(o.mutuallyUnbiasedBases(4));
  expectMeasured(o.singerFrame(3));
  expectMeasured(o.referenceStates({ qubits: 3, classes: 10 }));
});

test('nor are zeros, tiny amplitudes, repeats and states that span little', () => {
  const draw = o.createRandom(2);
  for (let trial = 0; trial < 60; trial++) {
    const dimension = 2 + draw.integer(7);
    const entry = () => [0, 0, 0, 0, 1, -1, [0, 1], 1e-9, 1e-13, 1e-200][draw.integer(10)];
    const kinds = Array.from({ length: 1 + draw.integer(6) }, () =>
      Array.from({ length: dimension }, entry).with(draw.integer(dimension), 1),
    );
    const rows = Array.from(
      { length: 1 + draw.integer(9) },
      () => kinds[draw.integer(kinds.length)],
    );
    expectMeasured(o.Frame.fromVectors(rows));
  }
});

test.each([1e-3, 1e-5, 3e-6])('states that lie only %d apart still make a measurement', (gap) => {
  const [base, ...others] = random(4, 5).toArrays();
  const near = others.map((other) =>
    base.map(([re, im], k) => [re + gap * other[k][0], im + gap * other[k][1]]),
  );
  expectMeasured(o.Frame.fromVectors([base, ...near]));
});

test('basis vectors need no gate', () => {
  expect(measurementCircuit(o.referenceStates({ qubits: 4, classes: 10 }))).toEqual({
    qubits: 4,
    gates: [],
  });
});

test('what is too large is refused before any work, and so is a wrong option', () => {
  expect(() => measurementCircuit(random(1024, 2000))).toThrow(
    failure('LIMIT_EXCEEDED', /10 \+ 11, is above the limit of 16/),
  );
  // Their number alone would fit.
  const alike = random(128, 1).select(Array(512).fill(0));
  expect(() => measurementCircuit(alike)).toThrow(failure('LIMIT_EXCEEDED', /7 \+ 10/));
  expect(() => measurementCircuit(random(2, 3), { qubitOrder: 'middle' })).toThrow(
    failure('INVALID_ARGUMENT', /qubitOrder/),
  );
});
