import type { Complex } from '../core/complex.js';
import { hypot } from '../core/elementary.js';
import { checkFrame, type Frame } from '../core/frame.js';
import { range } from '../core/lists.js';
import { checkLimit } from '../core/shape.js';
import { inverseCircuit, type Circuit, type Gate } from './circuit.js';
import { distinctKinds, gatesOf, multiplex } from './multiplexer.js';
import { adjoint, modulus, negated, productSum, real, rotationTo, times } from './unitary.js';
import { type PreparationOptions, qubitsFor, wiringOf } from './wires.js';

/** A circuit then has 131,000 gates. */
const MOST_QUBITS = 16;
/** A control is left out if no amplitude is then off by more than this. */
const NEGLIGIBLE = 1e-13;

type Pair = readonly [Complex, Complex];

export function preparationQubits(dimension: number): number {
  const qubits = qubitsFor(dimension);
  checkLimit('For a circuit, the number of qubits', qubits, MOST_QUBITS);
  return qubits;
}

/**
 * A circuit that takes |0…0⟩ to the state at `index`, up to a global phase. On q qubits it has at most
 * 2^q − q − 1 CNOTs, and none for a product state. A dimension that is no power of two is padded with
 * zeros. More than 16 qubits are refused.
 *
 * @example
 * ```ts
 * import { referenceStates } from 'orthoframe';
 * import { preparationCircuit } from 'orthoframe/quantum';
 *
 * const circuit = preparationCircuit(referenceStates({ qubits: 3, classes: 10 }), 7);
 * console.log(circuit.qubits); // 3
 * ```
 */
export function preparationCircuit(
  states: Frame,
  index: number,
  options: PreparationOptions = {},
): Circuit {
  const wire = wiringOf('preparationCircuit', options);
  const qubits = preparationQubits(checkFrame(states, 'states').dimension);
  const state = states.vector(index);
  let amplitudes = range(1 << qubits).map((k) => state[k] ?? real(0));

  // The circuit that takes the state to zero, a qubit at a time, is then inverted.
  const gates = range(qubits).flatMap((bit): Gate[] => {
    const pairs = range(amplitudes.length / 2).map((k): Pair => [
      amplitudes[2 * k],
      amplitudes[2 * k + 1],
    ]);
    const { kinds, bits, kindOf } = distinctKinds(pairs, longerIfParallel);
    const rotations = kinds.map((pair) => adjoint(rotationTo(...pair)));
    const multiplexer = multiplex(
      rotations,
      bits.map((k) => wire(bit + 1 + k, qubits)),
    );
    amplitudes = pairs.map(([a, b], k) => {
      const [rotation, leftover] = [rotations[kindOf(k)], multiplexer.leftover[kindOf(k)]];
      return times(leftover[0], productSum(rotation[0], a, rotation[1], b));
    });
    return gatesOf(multiplexer, wire(bit, qubits));
  });
  return inverseCircuit({ qubits, gates });
}

function longerIfParallel(first: Pair, second: Pair): Pair | undefined {
  const lengthOf = ([a, b]: Pair): number => hypot(modulus(a), modulus(b));
  const [long, short] = lengthOf(second) > lengthOf(first) ? [second, first] : [first, second];
  const area = modulus(productSum(long[0], short[1], negated(long[1]), short[0]));
  return area <= NEGLIGIBLE * lengthOf(long) ? long : undefined;
}
