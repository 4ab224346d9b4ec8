// A search on two cores.

import * as o from '../../dist/index.js';
import { createWorkerPool } from '../../dist/parallel/index.js';
import { printHeader, printRow, timed } from './support.js';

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
