// Large frames, beside what a capable NumPy user would write.
import { execFileSync } from 'node:child_process';
import { chartOf, resolveDomain } from '../../dist/constraints/domain.js';
import { runSteps } from '../../dist/core/steps.js';
import { logPowerSum } from '../../dist/energy/power-law.js';
import * as o from '../../dist/index.js';
import { withWorkspace } from '../../dist/kernel/workspace.js';
import { PairSource } from '../../dist/local/pair-source.js';
import { createWorkerPool } from '../../dist/parallel/index.js';
import {
  BASELINE_ENVIRONMENT,
  figure,
  here,
  measureAlone,
  median,
  microseconds,
  printHeader,
  printRow,
  range,
  timed,
} from './support.js';

/** The baseline is a script, so its functions are taken without the search at its end. */
function baselineTime(frame, doublings) {
  const { dimension, size, field } = frame;
  const script = `
import sys, timeit
sys.argv = ["", "${dimension}", "${size}", "0", "0", "${field}"]
exec(open(${JSON.stringify(here('numpy_baseline.py'))}).read())
x = np.array(sys.stdin.read().split(), float).view(complex).reshape(n, d)
x = (x if kind == "complex" else x.real).astype(narrow)
print(min(timeit.repeat(lambda: objective(x, ${doublings}), number=5, repeat=12)) / 5 * 1e6)`;
  return Number(
    execFileSync('python3', ['-c', script], {
      env: BASELINE_ENVIRONMENT,
      input: frame.toInterleaved().join(' '),
    }),
  );
}

/** One evaluation with the pairs that a descent would choose for that power. */
function evaluationTime(frame, p, { held = 0, pairWeights = undefined } = {}) {
  const { dimension, size, field } = frame;
  const fixed = held ? frame.select(range(0, held - 1)) : undefined;
  const domain = resolveDomain({ dimension, size, field, fixed });
  return withWorkspace((workspace) => {
    const source = new PairSource(workspace, domain);
    if (pairWeights) runSteps(source.weigh((i, j) => pairWeights(i, j) ** 2));
    const chart = runSteps(chartOf(source.dense, domain, frame));
    const [x, gradient] = [chart.expand(chart.parameters), workspace.allocate(chart.length)];
    const pairs = runSteps(source.forPower(x, runSteps(source.dense.largest(x)), p - 1));
    const objective = runSteps(chart.pullBack(logPowerSum(pairs, p)));
    return microseconds(() => runSteps(objective.evaluate(chart.parameters, gradient)));
  });
}

/** A frame that has been spread for that power. */
function spreadFrame(space, p, pairWeights = undefined) {
  const spread = (start, power) =>
    new o.LbfgsOptimizer({ maxIterations: 20 }).minimize(
      start,
      new o.SmoothCoherenceEnergy({ p: power, pairWeights }),
      { field: space.field },
    ).frame;
  return [5, Math.min(p, 65), p].reduce(spread, o.Frame.random({ ...space, seed: 1 }));
}

export function evaluation() {
  printHeader('Shape', 'p', 'ours, µs', 'baseline, µs', 'ratio');
  for (const [dimension, size, field, doublings] of [
    [16, 256, 'complex', 4],
    [32, 1024, 'complex', 4],
    [32, 1024, 'complex', 8],
    [4, 1024, 'complex', 9],
    [256, 2048, 'real', 4],
  ]) {
    const p = 2 ** doublings + 1;
    const frame = spreadFrame({ dimension, size, field }, p);
    const [ours, theirs] = [evaluationTime(frame, p), baselineTime(frame, doublings)];
    printRow(`${field} ${dimension}×${size}`, p, ours, theirs, theirs / ours);
  }
  const space = { dimension: 32, size: 1024, field: 'complex' };
  const frame = spreadFrame(space, 17);
  const pairWeights = (i, j) => 1 + ((i + j) % 3) / 2;
  printHeader('At 32×1024', 'µs', 'free, µs', 'ratio');
  for (const [name, start, options] of [
    ['8 fixed', frame, { held: 8 }],
    ['512 fixed', frame, { held: 512 }],
    ['1,000 fixed', frame, { held: 1000 }],
    ['pairWeights', spreadFrame(space, 17, pairWeights), { pairWeights }],
  ]) {
    const [restricted, free] = [evaluationTime(start, 17, options), evaluationTime(frame, 17)];
    printRow(name, restricted, free, restricted / free);
  }
}

/** Late iterations: those of a second descent, which starts at a high power. Lists are rebuilt as they come. */
export function scaling() {
  for (const size of [2000, 20_000]) {
    console.log(
      measureAlone(`const [energy, size] = [new o.CoherenceEnergy(), ${size}];
        const descend = (frame, firstP) => new o.MinimaxOptimizer({ firstP, maxIterations: 600 }).minimize(frame, energy);
        const { frame } = descend(o.Frame.random({ dimension: 2, size, seed: 1 }), size / 4);
        // A descent with no iterations takes the two exact passes over all pairs, which are no part of an iteration.
        const started = performance.now();
        new o.MinimaxOptimizer({ firstP: 8 * size, maxIterations: 0 }).minimize(frame, energy);
        const began = 2 * performance.now() - started;
        const { iterations } = descend(frame, 8 * size);
        console.log('2×' + size + ':', ((performance.now() - began) / iterations).toFixed(2), 'ms an iteration, peak', Math.round(process.resourceUsage().maxRSS / 1024), 'MB');`),
    );
  }
}

export async function threads({ seed }) {
  const one = {
    dimension: 32,
    size: 1024,
    seed,
    populationSize: 1,
    parentCount: 1,
    mutationCount: 0,
    maxGenerations: 1,
  };
  const descend = (executor?) =>
    timed(() =>
      new o.GeneticAlgorithm({
        ...one,
        energy: new o.CoherenceEnergy(),
        localOptimizer: new o.MinimaxOptimizer({ firstP: 2, maxIterations: 1000 }),
      }).runAsync({ executor }),
    );
  const pool = createWorkerPool({ workers: 2 });
  const turns = [];
  // They take turns, so that a slow spell of the machine falls on both.
  while (turns.length < 9) {
    const [alone, shared] = [await descend(), await descend(pool)];
    if (alone.value.energy !== shared.value.energy) {
      throw new Error('The threads changed the result.');
    }
    turns.push(alone.ms / shared.ms);
    console.log(`${figure(alone.ms / 1000)} s on one core, ${figure(shared.ms / 1000)} s on two`);
  }
  console.log(`One descent at 32×1024, in the median: ${figure(median(turns))}×`);
}
