import { checkChoice, checkOptions } from '../core/checks.js';

/** Options of {@link preparationCircuit} and {@link measurementCircuit}. */
export interface PreparationOptions {
  /** Whether qubit 0 is the least significant bit of an amplitude's index, as in Qiskit (the default), or the most. */
  qubitOrder?: 'little-endian' | 'big-endian';
}

/** The qubit that stands for a bit of an amplitude's index, among so many. */
export type Wiring = (bit: number, qubits: number) => number;

export function wiringOf(owner: string, options: PreparationOptions): Wiring {
  checkOptions(owner, options, ['qubitOrder']);
  const order = checkChoice('qubitOrder', options.qubitOrder ?? 'little-endian', [
    'little-endian',
    'big-endian',
  ]);
  return (bit, qubits) => (order === 'little-endian' ? bit : qubits - 1 - bit);
}

/** The fewest qubits, and at least one, with so many basis states. */
export function qubitsFor(levels: number): number {
  return Math.max(1, 32 - Math.clz32(levels - 1));
}
