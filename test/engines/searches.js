// Every built-in search and most measures, each with a count for its budget. It runs on any engine.
import * as o from 'orthoframe';
import { FormulaEnergy } from 'orthoframe/formula';
import { writeFrame } from 'orthoframe/io';
import { plotBloch } from 'orthoframe/plot';
import { measurementCircuit, preparationCircuit, toQasm } from 'orthoframe/quantum';

const budget = (maxGenerations) => ({ seed: 5, maxGenerations });
const random = (dimension, size, field) => o.Frame.random({ dimension, size, field, seed: 9 });
const pack = (dimension, size, more, generations = 2) =>
  o.findPacking({ dimension, size, constructions: false, ...budget(generations), ...more });
const lower = (dimension, size, energy, more) =>
  o.findMinimum({ dimension, size, energy, ...budget(1), ...more });
const formula = (build) => lower(3, 7, new FormulaEnergy(build));
const evolve = (more) =>
  new o.GeneticAlgorithm({ dimension: 3, size: 11, ...budget(4), ...more }).run();
const pairWeights = (i, j) => 1 + ((i * j) % 5) / 7;

export const SEARCHES = {
  'complex lines': () => pack(4, 19, {}, 6),
  'real lines': () => pack(6, 30, { field: 'real' }, 4),
  'lines from exact frames': () => pack(7, 45, { constructions: true }),
  'many lines in few dimensions': () => pack(2, 500, {}, 0),
  'complex orbits': () => pack(16, 400, {}, 0),
  'real orbits': () => pack(96, 1200, { field: 'real' }, 0),
  'weighted lines': () => pack(4, 12, { pairWeights }),
  'many weighted lines': () => pack(8, 140, { pairWeights }, 0),
  'fixed lines': () => pack(3, 10, { fixed: random(3, 3) }),
  'constant modulus': () => pack(4, 9, { constraint: new o.ConstantModulus() }),
  'roots of unity': () => pack(6, 20, { constraint: new o.DiscretePhases({ count: 5 }) }),
  'product states': () => pack(4, 9, { constraint: new o.ProductStates({ dimensions: [2, 2] }) }),
  'non-negative lines': () => pack(4, 8, { field: 'real', constraint: new o.NonNegative() }),
  'tight frames': () => pack(3, 8, { constraint: new o.Tight() }),
  points: () => o.findSphericalCode({ dimension: 5, size: 37, ...budget(3) }),
  'orbits of points': () => o.findSphericalCode({ dimension: 24, size: 900, ...budget(0) }),
  'complex subspaces': () =>
    o.findSubspacePacking({ dimension: 4, rank: 2, size: 11, ...budget(2) }),
  'real subspaces': () =>
    o.findSubspacePacking({ dimension: 5, rank: 2, size: 17, field: 'real', ...budget(2) }),
  charges: () => o.solveThomson({ size: 61, ...budget(3) }),
  'many charges': () => o.solveThomson({ size: 720, ...budget(0) }),
  design: () => o.findDesign({ dimension: 2, size: 14, strength: 4, ...budget(2) }),
  'SIC-POVM': () => o.sicPovm(9),
  sweep: () => o.sweep({ dimensions: [3], sizes: [10, 11], ...budget(1) }),
  'reference states': () => o.referenceStates({ dimension: 8, classes: 10 }),
  'states by mesh norm': () =>
    o.referenceStates({ dimension: 3, classes: 14, criterion: 'meshNorm' }),
  'many states': () => o.referenceStates({ dimension: 16, classes: 500 }),
  'states with a budget': () => o.findReferenceStates({ dimension: 4, classes: 21, ...budget(3) }),
  'fractional Riesz energy': () => lower(3, 9, new o.RieszEnergy({ s: 2.3 })),
  'fractional frame energy': () => lower(3, 9, new o.PFrameEnergy({ p: 3.7, pairWeights })),
  'formula with logarithms': () => formula((F) => F.gram().abs2().logDet().neg()),
  'formula with powers': () =>
    formula((F) => F.gram().pairs().abs2().add(0.1).pow(2.7).exp().add(1).log().sum()),
  'formula with complex curves': () =>
    formula((F) => F.gram().add(2).pow(1.3).log().exp().abs2().sum()),
  'formula with corners': () => formula((F) => F.gram().subsets(3).eigenvalues().max()),
  'genetic algorithm': () => evolve(),
  'fitness-proportional selection': () =>
    evolve({
      selection: new o.FitnessProportionalSelection(),
      crossover: new o.RotatedCrossover(),
    }),
  'conjugate gradients': () => evolve({ localOptimizer: new o.ConjugateGradientOptimizer() }),
  'Nelder–Mead': () => new o.NelderMeadOptimizer().minimize(random(2, 5), new o.RieszEnergy()),
  'alternating projection': () =>
    new o.AlternatingProjectionOptimizer().minimize(random(3, 8), new o.CoherenceEnergy()),
  'CMA-ES': () => new o.CmaEs({ dimension: 2, size: 7, ...budget(60) }).run(),
  analysis: () => o.analyze(random(3, 12)),
  bounds: () => [o.delsarteBound(5, 70), o.coherenceBounds(2, 11), o.coherenceBounds(3, 500)],
  'softmax loss'() {
    const loss = o.softmaxLoss(random(4, 10), [1, 2, [3, 4], 5], 3, { temperature: 0.07 });
    return [loss, loss.statesGradient];
  },
  circuits: () =>
    [preparationCircuit(random(8, 10), 3), measurementCircuit(random(5, 10))].map((circuit) =>
      toQasm(circuit),
    ),
  'files and plots': () => [writeFrame(random(3, 4), 'delimited'), plotBloch(random(2, 9))],
};

/** The text of a double gives all its bits, and the language fixes that text. */
export async function runAll(searches = SEARCHES) {
  const results = { backend: o.kernelBackend() };
  for (const [name, search] of Object.entries(searches)) {
    const text = JSON.stringify(await search());
    let hash = 0;
    for (let k = 0; k < text.length; k++) hash = (Math.imul(hash, 31) + text.charCodeAt(k)) | 0;
    results[name] = `${text.length} characters, hash ${hash}`;
  }
  return results;
}
