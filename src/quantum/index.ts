/**
 * Circuits that prepare and measure reference states, and OpenQASM.
 * @module orthoframe/quantum
 */
export { type Circuit, type Gate, inverseCircuit } from './circuit.js';
export { measurementCircuit } from './measurement.js';
export { preparationCircuit } from './preparation.js';
export { type QasmOptions, toQasm } from './qasm.js';
export type { PreparationOptions } from './wires.js';
