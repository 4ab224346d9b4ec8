import {
  coherence,
  findMinimum,
  findPacking,
  GeneticAlgorithm,
  kernelBackend,
  LbfgsOptimizer,
  spaceShares,
} from 'orthoframe';
import { FormulaEnergy } from 'orthoframe/formula';
import { createWorkerPool } from 'orthoframe/parallel';

const options = { dimension: 3, size: 5, seed: 1, maxGenerations: 2 };
const { frame } = new GeneticAlgorithm({
  dimension: 4,
  size: 16,
  seed: 1,
  maxGenerations: 5,
}).run();

const energy = new FormulaEnergy((F) => F.gram().pairs().abs().max());
const pool = createWorkerPool({ workers: 2 });
const helped = [];
const run = (task, ...rest) => {
  const done = pool.run(task, ...rest);
  if (task.kind === 'help') helped.push(done);
  return done;
};
const large = {
  dimension: 16,
  size: 600,
  seed: 1,
  localOptimizer: new LbfgsOptimizer({ maxIterations: 5 }),
  populationSize: 1,
  parentCount: 1,
  mutationCount: 0,
  maxGenerations: 1,
};

globalThis.outcome = Promise.all([
  findPacking(options),
  findPacking({ ...options, executor: pool }),
  new GeneticAlgorithm(large).runAsync({ executor: { workers: 2, run } }),
  findMinimum({ ...options, energy, constructions: false, maxGenerations: 1, executor: pool }),
]).then(async ([alone, shared, together, minimum]) => ({
  backend: kernelBackend(),
  sic: coherence(frame),
  spread: spaceShares(frame, { samples: 50_000 }).standardDeviation,
  packing: shared.coherence,
  formulaAgrees: Math.abs(minimum.energy - alone.coherence) < 1e-6,
  sameBits:
    JSON.stringify(alone) === JSON.stringify(shared) &&
    together.energy === new GeneticAlgorithm(large).run().energy,
  crew: (await Promise.all(helped)).length > 0,
}));
