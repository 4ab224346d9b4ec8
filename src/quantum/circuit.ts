import { checkArray, checkChoice, checkInteger, checkNumber, isRecord } from '../core/checks.js';
import { invalid } from '../core/errors.js';

/** OpenQASM's one-qubit gate Rz(φ)·Ry(θ)·Rz(λ), or a CNOT. */
export type Gate =
  | { name: 'u3'; qubit: number; theta: number; phi: number; lambda: number }
  | { name: 'cx'; control: number; target: number };

/** Gates in the order in which they are applied. */
export interface Circuit {
  qubits: number;
  gates: Gate[];
}

export function checkCircuit(circuit: Circuit): Circuit {
  if (!isRecord(circuit)) throw invalid('circuit', 'an object with qubits and gates', circuit);
  const last = checkInteger('qubits', circuit.qubits, 1) - 1;
  checkArray('gates', circuit.gates).forEach((gate, k) => {
    checkChoice(`The name of gate ${k}`, gate?.name, ['u3', 'cx']);
    const wires = gate.name === 'u3' ? [gate.qubit] : [gate.control, gate.target];
    for (const wire of wires) checkInteger(`Each qubit of gate ${k}`, wire, 0, last);
    if (wires[0] === wires[1]) {
      throw invalid(`The target of gate ${k}`, 'other than its control', wires[1]);
    }
    if (gate.name === 'u3') {
      for (const angle of [gate.theta, gate.phi, gate.lambda]) {
        checkNumber(`Each angle of gate ${k}`, angle, -1e15, 1e15);
      }
    }
  });
  return circuit;
}

/**
 * The circuit that undoes another. After the inverse of a state's preparation, the probability of
 * reading all zeros is the fidelity with that state.
 */
export function inverseCircuit(circuit: Circuit): Circuit {
  const { qubits, gates } = checkCircuit(circuit);
  const inverse = (gate: Gate): Gate =>
    gate.name === 'cx'
      ? { ...gate }
      : { ...gate, theta: 0 - gate.theta, phi: 0 - gate.lambda, lambda: 0 - gate.phi };
  return { qubits, gates: gates.map(inverse).reverse() };
}
