// What users' own constraints, energies and classifiers cost.
import { admit, chartOf, pairsOf, resolveDomain } from '../../dist/constraints/domain.js';
import * as o from '../../dist/index.js';
import { withWorkspace } from '../../dist/kernel/workspace.js';
import { measurementCircuit, preparationCircuit } from '../../dist/quantum/index.js';
import { runSteps } from '../../dist/core/steps.js';
import { BIND_TO } from '../../src/core/hidden.js';
import {
  figure,
  measureAlone,
  microseconds,
  printHeader,
  printRow,
  range,
  readCsv,
  timed,
} from './support.js';

function evaluationTime({ pairWeights, ...options }) {
  const domain = resolveDomain({ dimension: 8, size: 64, ...options });
  const frame = runSteps(
    admit(
      domain,
      o.Frame.random({ dimension: 8, size: 64, field: domain.field, seed: 1 }),
      o.createRandom(1),
    ),
  );
  return withWorkspace((workspace) => {
    const pairs = pairsOf(workspace, domain);
    const chart = runSteps(chartOf(pairs, domain, frame));
    const energy = new o.PFrameEnergy({ p: 16, pairWeights });
    const objective = runSteps(chart.pullBack(runSteps(energy[BIND_TO](pairs))));
    const gradient = workspace.allocate(chart.length);
    return microseconds(() => runSteps(objective.evaluate(chart.parameters, gradient)), 0.5);
  });
}

export function restrictions() {
  const mask = range(0, 63).map((i) => range(0, 7).map((k) => (i + k) % 3 > 0));
  const cases = {
    pairWeights: { pairWeights: (i, j) => 1 + ((i + j) % 2) / 2 },
    fixed: { fixed: o.mutuallyUnbiasedBases(8, 1) },
    ConstantModulus: { constraint: new o.ConstantModulus() },
    NonNegative: { constraint: new o.NonNegative(), field: 'real' },
    SparsePattern: { constraint: new o.SparsePattern({ mask }) },
    ProductStates: { constraint: new o.ProductStates({ dimensions: [2, 2, 2] }) },
    Tight: { constraint: new o.Tight() },
  };
  printHeader('At 8×64', 'µs', 'over a free evaluation');
  for (const [name, options] of Object.entries(cases)) {
    const [time, free] = [evaluationTime(options), evaluationTime({ field: options.field })];
    printRow(name, time, time / free);
  }
}

/** No derivative is written. Each runs in a process of its own, as a program has one energy. */
export function energies() {
  const cases = {
    Riesz: 'new o.RieszEnergy({ s: 4 })',
    IndexedPairEnergy:
      'new o.IndexedPairEnergy({ weight: (x, i, j) => ((i + j) % 2 ? 1 : 2) / ((1 - x * x) * (1 - x * x)) })',
    SumEnergy:
      'new o.SumEnergy([{ energy: new o.RieszEnergy({ s: 4 }) }, { energy: new o.VectorEnergy({ value: (v) => v[0] * v[0] + v[1] * v[1] }), factor: 0.1 }])',
  };
  printHeader('d×n', ...Object.keys(cases).map((name) => `${name}, µs an iteration`));
  for (const [dimension, size] of [
    [4, 16],
    [8, 64],
  ]) {
    const times = Object.values(cases).map((energy) =>
      Number(
        measureAlone(`let iterations = 0;
          const key = Symbol.for('orthoframe.descend');
          const descend = o.LbfgsOptimizer.prototype[key];
          o.LbfgsOptimizer.prototype[key] = function* (...args) {
            const descent = yield* descend.apply(this, args);
            iterations += descent.iterations;
            return descent;
          };
          const energy = ${energy};
          const search = (ms) => {
            const began = performance.now();
            iterations = 0;
            for (let seed = 1; performance.now() - began < ms; seed++) new o.GeneticAlgorithm({ dimension: ${dimension}, size: ${size}, seed, energy, maxGenerations: 3 }).run();
            return (1000 * (performance.now() - began)) / iterations;
          };
          search(300);
          console.log(String(search(1500)));`),
      ),
    );
    printRow(
      `${dimension}×${size}`,
      ...times.map((time) => `${figure(time)} (${figure(time / times[0])}×)`),
    );
  }
}

export async function states() {
  const slowest = async (dimensions, counts) => {
    const runs = [];
    for (const dimension of dimensions) {
      for (const classes of counts) {
        for (const criterion of ['shares', 'coherence']) {
          runs.push({
            shape: `${dimension}×${classes} ${criterion}`,
            ...(await timed(() => o.referenceStates({ dimension, classes, criterion }))),
          });
        }
      }
    }
    const { shape, ms } = runs.reduce((a, b) => (b.ms > a.ms ? b : a));
    console.log(`referenceStates: slowest of ${runs.length} is ${shape}, ${figure(ms)} ms`);
  };
  await slowest([2, 4, 8], range(2, 20));
  await slowest([2, 4, 8, 16, 32, 64], [40, 70, 100]);
  await slowest([2, 8, 64, 256, 1024], [70, 300, 1100, 2000]);
  for (const dimension of [64, 256]) {
    const { coherence } = await o.findReferenceStates({
      dimension,
      classes: 1000,
      criterion: 'coherence',
      timeLimitMs: 3000,
    });
    console.log(
      `findReferenceStates, 1,000 classes in dimension ${dimension}, 3 s: ${coherence.toFixed(6)}`,
    );
  }
}

export async function classifier() {
  const references = o.Frame.random({ dimension: 256, size: 1000, seed: 1 });
  const outputs = o.Frame.random({ dimension: 256, size: 10_000, seed: 2 }).toVectors();
  const loop = await timed(() => outputs.map((output) => o.nearestClass(references, output)));
  const batch = await timed(() => o.nearestClasses(references, outputs));
  if (loop.value.join() !== batch.value.join()) throw new Error('The batch changed the classes.');
  console.log(
    `10,000 outputs against 256×1000: ${figure(batch.ms)} ms; a loop over nearestClass ${figure(loop.ms)} ms, ${figure(loop.ms / batch.ms)}×`,
  );
  const circuit = await timed(() =>
    preparationCircuit(o.Frame.random({ dimension: 1024, size: 1, seed: 1 }), 0),
  );
  console.log(`A circuit on 10 qubits: ${figure(circuit.ms)} ms`);
  for (const [dimension, size] of [
    [8, 10],
    [16, 100],
    [64, 1000],
    [128, 500],
  ]) {
    const states = o.Frame.random({ dimension, size, seed: 1 });
    const { value, ms } = await timed(() => measurementCircuit(states));
    const cnots = value.gates.filter(({ name }) => name === 'cx').length;
    console.log(`Measuring ${dimension}×${size}: ${cnots} CNOTs, in ${figure(ms)} ms`);
  }
}

export async function delsarte(options) {
  const runs = [];
  for (const { field, d, n, bound } of readCsv(options, 'delsarte.csv')) {
    runs.push({ bound, ...(await timed(() => o.delsarteBound(d, n, { field }))) });
  }
  console.log(
    `Furthest below the table: ${figure(Math.max(...runs.map(({ bound, value }) => bound - value)))}; slowest ${figure(Math.max(...runs.map(({ ms }) => ms)))} ms`,
  );
}
