import { checkChoice, checkOptions } from '../core/checks.js';
import type { Complex } from '../core/complex.js';
import { hypot, log2, pow } from '../core/elementary.js';
import { checkFrame, type Frame } from '../core/frame.js';
import { range, sum } from '../core/lists.js';
import { checkLimit } from '../core/shape.js';
import { inverseCircuit, type Circuit, type Gate } from './circuit.js';
import { multiplex } from './multiplexer.js';
import {
  adjoint,
  compose,
  HADAMARD,
  modulus,
  negated,
  productSum,
  real,
  rotationTo,
  times,
  toGate,
} from './unitary.js';

/** A circuit then has 131,000 gates. */
const MOST_QUBITS = 16;
/** A control is left out if no amplitude is then off by more than this. */
const NEGLIGIBLE = 1e-13;

/** Options of {@link preparationCircuit}. */
export interface PreparationOptions {
  /** Whether qubit 0 is the least significant bit of an amplitude's index, as in Qiskit (the default), or the most. */
  qubitOrder?: 'little-endian' | 'big-endian';
}

type Pair = readonly [Complex, Complex];

export function qubitsFor(dimension: number): number {
  const qubits = Math.max(1, Math.ceil(log2(dimension)));
  checkLimit('For a circuit, the number of qubits', qubits, MOST_QUBITS);
  return qubits;
}

/**
 * A circuit that takes |0…0⟩ to the state at `index`, up to a global phase. On q qubits it has at most
 * 2^q − q − 1 CNOTs, and none for a product state. A dimension that is no power of two is padded with
 * zeros. More than 16 qubits are refused.
 */
export function preparationCircuit(
  states: Frame,
  index: number,
  options: PreparationOptions = {},
): Circuit {
  checkOptions('preparationCircuit', options, ['qubitOrder']);
  const order = checkChoice('qubitOrder', options.qubitOrder ?? 'little-endian', [
    'little-endian',
    'big-endian',
  ]);
  const qubits = qubitsFor(checkFrame(states, 'states').dimension);
  const wire = (bit: number): number => (order === 'little-endian' ? bit : qubits - 1 - bit);
  const state = states.vector(index);
  let amplitudes = range(pow(2, qubits)).map((k) => state[k] ?? real(0));
  const gates: Gate[] = [];

  // The circuit that takes the state to zero, a qubit at a time, is then inverted.
  for (let bit = 0; bit < qubits; bit++) {
    const pairs = range(amplitudes.length / 2).map((k): Pair => [
      amplitudes[2 * k],
      amplitudes[2 * k + 1],
    ]);
    const { kinds, bits } = distinctDirections(pairs);
    const rotations = kinds.map((pair) => adjoint(rotationTo(...pair)));
    const { unitaries, controls, leftover } = multiplex(
      rotations,
      bits.map((k) => wire(bit + 1 + k)),
    );
    unitaries.forEach((unitary, k) => {
      // Hadamards around a CNOT make the CZ.
      const closed = k > 0 ? compose(unitary, HADAMARD) : unitary;
      const gate = toGate(k < controls.length ? compose(HADAMARD, closed) : closed, wire(bit));
      if (gate) gates.push(gate);
      if (k < controls.length) gates.push({ name: 'cx', control: controls[k], target: wire(bit) });
    });
    amplitudes = pairs.map(([a, b], k) => {
      const kind = sum(bits.map((place, j) => ((k >> place) & 1) << j));
      return times(leftover[kind][0], productSum(rotations[kind][0], a, rotations[kind][1], b));
    });
  }
  return inverseCircuit({ qubits, gates });
}

/** The bits of the index on which the direction of a pair depends, and a pair for each of their values. */
function distinctDirections(pairs: Pair[]): { kinds: Pair[]; bits: number[] } {
  const lengthOf = ([a, b]: Pair): number => hypot(modulus(a), modulus(b));
  const bits: number[] = [];
  let kinds = pairs;
  for (let bit = log2(pairs.length) - 1; bit >= 0; bit--) {
    const step = pow(2, bit);
    const twins = range(kinds.length)
      .filter((k) => !(k & step))
      .map((k) => [kinds[k], kinds[k + step]].sort((x, y) => lengthOf(y) - lengthOf(x)));
    const parallel = twins.every(
      ([long, short]) =>
        modulus(productSum(long[0], short[1], negated(long[1]), short[0])) <=
        NEGLIGIBLE * lengthOf(long),
    );
    if (parallel) kinds = twins.map(([long]) => long);
    else bits.unshift(bit);
  }
  return { kinds, bits };
}
