// The constraints that are plain data. What is listed here is exported, and known to workers.
export { ConstantModulus } from './constant-modulus.js';
export { NonNegative } from './non-negative.js';
export { ProductStates } from './product-states.js';
export { SparsePattern } from './sparse-pattern.js';
export { Tight } from './tight.js';
