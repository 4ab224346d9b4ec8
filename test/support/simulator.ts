import { toQasm } from 'orthoframe/quantum';
import QuantumCircuit from 'quantum-circuit';
import { expect } from 'vitest';

/** The amplitudes that someone else's simulator gets from the text. Its qubit 0 is the least significant. */
export function simulate(circuit) {
  const simulator = new QuantumCircuit();
  simulator.importQASM(toQasm(circuit, { comment: 'a; h q[0];\nh q[0];' }), (errors) =>
    expect(errors).toEqual([]),
  );
  simulator.run();
  return Array.from(
    { length: 2 ** circuit.qubits },
    (_, k) => simulator.state[k] ?? { re: 0, im: 0 },
  );
}

/** An index with its bits in the other order. */
export const reversed = (index, qubits) =>
  parseInt([...index.toString(2).padStart(qubits, '0')].reverse().join(''), 2);

export const cnotsOf = ({ gates }) => gates.filter(({ name }) => name === 'cx').length;
