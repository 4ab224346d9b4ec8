import { coherence, findPacking, GeneticAlgorithm, kernelBackend, spaceShares } from 'orthoframe';
import { createWorkerPool } from 'orthoframe/parallel';

const options = { dimension: 3, size: 5, seed: 1, maxGenerations: 2 };
const { frame } = new GeneticAlgorithm({
  dimension: 4,
  size: 16,
  seed: 1,
  maxGenerations: 5,
}).run();

globalThis.outcome = Promise.all([
  findPacking(options),
  findPacking({ ...options, executor: createWorkerPool({ workers: 2 }) }),
]).then(([alone, shared]) => ({
  backend: kernelBackend(),
  sic: coherence(frame),
  spread: spaceShares(frame, { samples: 50_000 }).standardDeviation,
  packing: shared.coherence,
  sameBits: JSON.stringify(alone) === JSON.stringify(shared),
}));
