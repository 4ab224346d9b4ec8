import * as o from 'orthoframe';
import { inverseCircuit, preparationCircuit, toQasm } from 'orthoframe/quantum';
import { parseString } from 'qasm-ts';
import { expect, test } from 'vitest';
import { conjugate, dot, expectNear, failure, modulus, random, times } from '../support/frames.js';
import { cnotsOf, reversed, simulate } from '../support/simulator.js';

function expectPrepared(states, qubitOrder = 'little-endian') {
  const circuit = preparationCircuit(states, 0, { qubitOrder });
  const found = simulate(circuit);
  const wanted = found.map(
    (_, k) =>
      states.vector(0)[qubitOrder === 'big-endian' ? reversed(k, circuit.qubits) : k] ?? {
        re: 0,
        im: 0,
      },
  );
  const phase = conjugate(dot(wanted, found));
  expectNear(
    found.flatMap((entry) => Object.values(times(phase, entry))),
    wanted.flatMap(({ re, im }) => [re, im]),
    1e-10,
  );
  const cnots = cnotsOf(circuit);
  expect(cnots).toBeLessThanOrEqual(2 ** circuit.qubits - circuit.qubits - 1);
  return cnots;
}

test.each([1, 2, 3, 4, 5, 8, 11, 16, 32, 64])(
  'a state of dimension %i is prepared in either order',
  (dimension) => {
    for (const order of ['little-endian', 'big-endian']) {
      for (const field of ['complex', 'real']) {
        expectPrepared(random(dimension, 1, dimension, field), order);
      }
    }
  },
);

test('zero and tiny amplitudes are no special case', () => {
  const draw = o.createRandom(1);
  for (let k = 0; k < 40; k++) {
    const amplitudes = Array.from(
      { length: 16 },
      () => [0, 0, 0, 1, -1, [0, 1], 1e-9, 1e-200][draw.integer(8)],
    );
    expectPrepared(o.Frame.fromVectors([amplitudes.with(k % 16, 1)]));
  }
});

test('a product state takes no CNOT', () => {
  const states = o.referenceStates({
    dimension: 16,
    classes: 20,
    constraint: new o.ProductStates({ dimensions: [2, 2, 2, 2] }),
  });
  expect(
    [
      states,
      o.Frame.fromVectors([[0, 0, 1, [0, 1], 0, 0, 0, 0]]),
      o.Frame.fromVectors([[0, 0, 0, 0, 0, 1]]),
    ].map((one) => expectPrepared(one)),
  ).toEqual([0, 0, 0]);
});

test('after the inverse, all zeros has the probability of the fidelity', () => {
  const states = random(8, 2);
  const gates = [
    ...preparationCircuit(states, 0).gates,
    ...inverseCircuit(preparationCircuit(states, 1)).gates,
  ];
  expectNear(modulus(simulate({ qubits: 3, gates })[0]), states.overlap(0, 1), 1e-10);
});

test.each([2, 3])('a public parser accepts version %i', (version) => {
  const circuit = preparationCircuit(random(8, 1), 0);
  const text = toQasm(circuit, { version, measure: true, comment: '*/ "class"\r1' });
  expect(parseString(text, version).length).toBeGreaterThan(circuit.gates.length + 3);
  expect(text).not.toMatch(/\de-|\r|\*/);
});

test('what is too large, or no circuit, is refused', () => {
  expect(() => preparationCircuit(random(65_537, 1), 0)).toThrow(
    failure('LIMIT_EXCEEDED', /qubits is 17/),
  );
  expect(() => toQasm({ qubits: 1, gates: [{ name: 'cx', control: 0, target: 1 }] })).toThrow(
    failure('INVALID_ARGUMENT', /gate 0/),
  );
});
