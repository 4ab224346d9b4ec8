/**
 * Circuits that prepare reference states, and OpenQASM.
 * @module orthoframe/quantum
 */
export { type Circuit, type Gate, inverseCircuit } from './circuit.js';
export { preparationCircuit, type PreparationOptions } from './preparation.js';
export { type QasmOptions, toQasm } from './qasm.js';
