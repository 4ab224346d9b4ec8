// The contracts are in ../matrix-kernel.ts.
export { runCalls } from './calls';
export {
  addNumber,
  addProducts,
  addScaled,
  exponentials,
  extreme,
  gather,
  logarithms,
  scatter,
  softWeights,
  total,
} from './entries';
export { addMatrixProduct, addTransposed, rotate, symmetrize } from './products';
export { addTripleProjectors, solveTriples } from './triples';
