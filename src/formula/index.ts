/**
 * Energies as formulas on matrices, with their gradients.
 * @module orthoframe/formula
 */
export { type Formula, FormulaEnergy } from './formula-energy.js';
export type { FormulaMatrix, Operand } from './formula-matrix.js';
