// The energies that are plain data. What is listed here is exported, and known to workers.
export { PFrameEnergy, RieszEnergy, SmoothCoherenceEnergy } from './built-in.js';
export { CoherenceEnergy } from './coherence-energy.js';
export { SumEnergy } from './sum-energy.js';
