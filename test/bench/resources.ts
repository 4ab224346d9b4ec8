// Memory, responsiveness and the use of two cores.

import * as o from '../../dist/index.js';
import { createWorkerPool } from '../../dist/parallel/index.js';
import { figure, measureAlone, median, printHeader, printRow, range, timed } from './support.js';

export function memory() {
  console.log(
    measureAlone(`const start = performance.now();
      const localOptimizer = new o.LbfgsOptimizer({ maxIterations: 50 });
      new o.GeneticAlgorithm({ dimension: 16, size: 2560, seed: 1, localOptimizer }).step();
      console.log('One generation at 16×2,560: peak', Math.round(process.resourceUsage().maxRSS / 1024), 'MB, in', Math.round((performance.now() - start) / 1000), 's');`),
  );
  console.log(
    measureAlone(`for (let seed = 1; seed <= 10000; seed++) {
        new o.GeneticAlgorithm({ dimension: 3, size: 7, seed, maxGenerations: 2 }).run();
        if (seed !== 1000 && seed !== 10000) continue;
        // Buffers that one collection finds dead are counted until the next.
        gc();
        gc();
        const { heapUsed, external, rss } = process.memoryUsage();
        console.log('After', seed, 'small runs: live', ((heapUsed + external) / 2 ** 20).toFixed(1), 'MB, resident', Math.round(rss / 2 ** 20), 'MB');
      }`),
  );
}

export async function abort() {
  const searches = {
    'findPacking 7×48': (controls) =>
      o.findPacking({ dimension: 7, size: 48, constructions: false, ...controls }),
    'findPacking 6×46': (controls) => o.findPacking({ dimension: 6, size: 46, ...controls }),
    'solveThomson 200': (controls) => o.solveThomson({ size: 200, ...controls }),
    'runAsync 7×49': (controls) =>
      new o.GeneticAlgorithm({
        dimension: 7,
        size: 49,
        stallGenerations: Infinity,
        maxGenerations: Infinity,
      }).runAsync(controls),
  };
  for (const executor of [undefined, createWorkerPool()]) {
    for (const [name, search] of Object.entries(searches)) {
      const delays = [];
      // Counted from when the abort was due, so that a blocked event loop counts too.
      for (const due of range(1, 15).map((k) => 37 * k)) {
        delays.push(
          (await timed(() => search({ executor, signal: AbortSignal.timeout(due) }))).ms - due,
        );
      }
      console.log(
        `${name}${executor ? ' on workers' : ''}: median ${figure(median(delays))} ms, worst ${figure(Math.max(...delays))} ms`,
      );
    }
  }
}

/** Each worker compiles its own code, which a short run feels and a long one does not. */
export async function parallel() {
  printHeader('Generations', 'seed', 'one thread, s', '2 workers, s', 'ratio');
  for (const [maxGenerations, seed] of [
    [30, 1],
    [30, 2],
    [30, 3],
    [150, 1],
  ]) {
    const pack = (executor?) =>
      timed(() => o.findPacking({ dimension: 6, size: 46, seed, maxGenerations, executor }));
    const alone = await pack();
    const shared = await pack(createWorkerPool({ workers: 2 }));
    if (alone.value.coherence !== shared.value.coherence) {
      throw new Error('The workers changed the result.');
    }
    printRow(maxGenerations, seed, alone.ms / 1000, shared.ms / 1000, alone.ms / shared.ms);
  }
}
