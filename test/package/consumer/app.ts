// A strict consumer. It is checked as an ES module and as CommonJS.
import {
  coherence,
  EnergyFunction,
  findMinimum,
  findPacking,
  Frame,
  GeneticAlgorithm,
  type MutationStrategy,
  OrthoframeError,
  PairEnergy,
} from 'orthoframe';
import { createQueueExecutor } from 'orthoframe/bullmq';
import { FormulaEnergy } from 'orthoframe/formula';
import { readFrame, writeFrame } from 'orthoframe/io';
import { createWorkerPool } from 'orthoframe/parallel';
import { plotOverlaps } from 'orthoframe/plot';
import { preparationCircuit, toQasm } from 'orthoframe/quantum';

class Worst extends EnergyFunction {
  evaluate(frame: Frame): number {
    return coherence(frame);
  }
}

const mutation: MutationStrategy = {
  mutate: (parent, random) => parent.select([random.integer(parent.size)]),
};
const search = new GeneticAlgorithm({ dimension: 2, size: 4, energy: new Worst(), mutation });
const bytes: Uint8Array = writeFrame(search.run().frame, 'npy');
export const svg: string = plotOverlaps(readFrame(bytes));
export const resumed = GeneticAlgorithm.resume(search.checkpoint(), {
  energy: new PairEnergy({ weight: (x) => x ** 4 }),
});
export const proved: Promise<boolean> = findPacking({
  dimension: 3,
  size: 7,
  executor: createWorkerPool(),
}).then((r) => r.provedOptimal);
export const lowest: Promise<number> = findMinimum({
  dimension: 2,
  size: 3,
  energy: new FormulaEnergy((F, { constant }) =>
    constant([[1, [0, 1], { re: 2, im: 0 }]])
      .mmul(F)
      .abs()
      .max(),
  ),
}).then((r) => r.energy);
export const qasm: string = toQasm(preparationCircuit(readFrame(bytes), 0));
export const queue = createQueueExecutor;
export const isLimit = (error: unknown): boolean =>
  error instanceof OrthoframeError && error.code === 'LIMIT_EXCEEDED';

// @ts-expect-error A misspelt option is a type error too.
void findPacking({ dimension: 3, size: 7, timeLimit: 1 });
// @ts-expect-error A frame is immutable.
Frame.random({ dimension: 2, size: 2 }).size = 3;
