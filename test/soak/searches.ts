// One trial of each public search. `note` says what it is on, for the report of a failure.
import assert from 'node:assert/strict';
import * as o from 'orthoframe';
import { FormulaEnergy } from 'orthoframe/formula';
import { createWorkerPool } from 'orthoframe/parallel';
import { bits, overlapsOf, random, squaredChordals, viaJson } from '../support/frames.js';
import {
  atMost,
  checkFrame,
  checkHistory,
  checkPacking,
  largestOf,
  near,
  objectiveOf,
  pairsIn,
} from './checks.js';
import { drawProblem, list, pick } from './problems.js';

export const executor = createWorkerPool({ workers: 2 });

const sum = (values) => values.reduce((a, b) => a + b, 0);

/** A restricted generation costs many plain ones. */
function budgetFor(draw, { constraint = undefined, pairWeights = undefined } = {}) {
  const generations = constraint || pairWeights ? [0, 1, 3, 10, 30] : [1, 30, 100, 300];
  return { seed: draw.nextSeed(), maxGenerations: pick(draw, generations) };
}

function domainOf({ field, geometry, fixed, constraint }) {
  return { field, geometry, fixed, constraint };
}

const packing = (search, geometry) => async (draw, note) => {
  const problem = note(drawProblem(draw, geometry));
  const { dimension, size, field, fixed, constraint, pairWeights } = problem;
  const shape = { dimension, size, ...(geometry === 'lines' && { field }), constraint };
  const options = { ...shape, fixed, pairWeights, constructions: draw.uniform() < 0.5 };
  const budget = budgetFor(draw, problem);
  let resume;
  const result = await search({ ...options, ...budget, onCheckpoint: (saved) => (resume = saved) });
  checkPacking(result, problem);
  const { slack } = objectiveOf(result.frame, problem);
  checkHistory(result, slack);
  const limit = result.objective + slack + 1e-9 * Math.abs(result.objective);

  const initialFrame = o.Frame.fromVectors(result.frame.toVectors());
  const restarted = await search({ ...options, seed: 1, initialFrame, maxGenerations: 0 });
  atMost('the objective of a search from this result', restarted.objective, limit + 1e-11);
  // A proof must hold against any other search.
  const other = await search({ ...options, seed: 2, maxGenerations: 1 });
  if (result.provedOptimal) {
    atMost('a proved optimum', result.objective, other.objective + 2e3 * slack);
  }
  if (constraint?.name !== 'ParametrizedVectors' && budget.maxGenerations <= 3) {
    const pooled = await search({ ...options, ...budget, executor });
    assert.deepEqual(bits(pooled.frame), bits(result.frame), 'a search on workers ends elsewhere');
  }
  if (!resume) return;
  const resumed = await search({ ...shape, ...budget, resume: viaJson(resume) });
  checkPacking(resumed, problem);
  assert.deepEqual(bits(resumed.frame), bits(result.frame), 'a resumed search ends elsewhere');
};

function statesOptions(draw, problem) {
  const { dimension, size: classes, pairWeights } = problem;
  const criterion = pick(draw, ['shares', 'coherence', 'meshNorm']);
  return { dimension, classes, ...domainOf(problem), pairWeights, criterion };
}

/** Each gives an energy, and the sum of its terms over some pairs. */
const ENERGIES = [
  ({ pairWeights }) => [
    new o.PFrameEnergy({ p: 3, pairWeights }),
    (pairs) => sum(pairs.map(({ root, weight }) => weight * root ** 6)),
  ],
  ({ pairWeights }) => [new o.RieszEnergy({ pairWeights })],
  ({ pairWeights }) => [new o.SmoothCoherenceEnergy({ p: 8, pairWeights })],
  ({ pairWeights }) => [new o.CoherenceEnergy({ pairWeights })],
  () => [
    new o.PairEnergy({ weight: (x) => (x - 0.3) ** 2 }),
    (pairs) => sum(pairs.map(({ value }) => (value - 0.3) ** 2)),
  ],
  () => [new FormulaEnergy((F) => F.gram().abs2().eigenvalues().min().neg())],
  () => [new FormulaEnergy((F) => F.gram().offDiagonal().abs().max().add(F.abs().sum().div(50)))],
];

function drawEnergy(draw, problem) {
  const [energy, sumOf] = pick(draw, ENERGIES)(problem);
  const check = (result) => {
    checkFrame(result.frame, problem, result.parameters);
    assert(Number.isFinite(result.energy) && Number.isFinite(result.objective));
    if (!sumOf) return;
    const pairs = pairsIn(result.frame, problem);
    const slack = 1e-10 * Math.max(1, ...pairs.map(({ weight }) => weight));
    near('the energy', result.energy, sumOf(pairs), slack);
    near(
      'the objective',
      result.objective,
      sumOf(pairs.filter(({ j }) => j >= (problem.fixed?.size ?? 0))),
      slack,
    );
  };
  return { energy, check };
}

function drawOptimizer(draw, { geometry, fixed, constraint, pairWeights }) {
  const free = geometry === 'lines' && !(fixed ?? constraint ?? pairWeights);
  const kinds = [
    o.LbfgsOptimizer,
    o.ConjugateGradientOptimizer,
    o.NelderMeadOptimizer,
    o.MinimaxOptimizer,
  ];
  return new (pick(draw, free ? [...kinds, o.AlternatingProjectionOptimizer] : kinds))({
    maxIterations: 200,
  });
}

const MUTATIONS = [
  o.PhaseMutation,
  o.JitterMutation,
  o.HoleMutation,
  o.SwapMutation,
  o.RestartMutation,
  o.SymmetricMutation,
  o.RemovalMutation,
];
const SELECTIONS = [
  o.DiversitySelection,
  o.TournamentSelection,
  o.RankSelection,
  o.FitnessProportionalSelection,
];

export const SEARCHES = {
  findPacking: packing(o.findPacking, 'lines'),
  findSphericalCode: packing(o.findSphericalCode, 'points'),

  async findSubspacePacking(draw, note) {
    const dimension = 2 + draw.integer(3);
    const [rank, size] = [1 + draw.integer(dimension - 1), 1 + draw.integer(7)];
    const field = pick(draw, ['real', 'complex']);
    note({ dimension, size, field, geometry: `of rank ${rank}` });
    const constructions = draw.uniform() < 0.5;
    const result = await o.findSubspacePacking({
      dimension,
      rank,
      size,
      field,
      constructions,
      ...budgetFor(draw),
    });
    assert.equal(result.subspaces.length, size);
    for (const basis of result.subspaces) {
      checkFrame(basis, { dimension, size: rank, field });
      near('the overlap within a basis', Math.max(0, ...overlapsOf(basis)), 0);
    }
    const least = Math.min(rank, ...squaredChordals(result.subspaces));
    near('the squared chordal distance', result.squaredChordal, least);
    atMost('the squared chordal distance', least, result.upperBound + 1e-10);
    if (result.provedOptimal) near('a proved optimum', least, result.upperBound, 1e-9);
  },

  async findReferenceStates(draw, note) {
    const problem = note(drawProblem(draw));
    const options = { ...statesOptions(draw, problem), ...budgetFor(draw, problem) };
    checkPacking(await o.findReferenceStates(options), problem);
  },

  referenceStates(draw, note) {
    const problem = note(drawProblem(draw));
    const frame = o.referenceStates({ ...statesOptions(draw, problem), seed: draw.nextSeed() });
    const moves = problem.fixed?.size !== problem.size;
    checkFrame(frame, problem, moves ? problem.constraint?.parametersOf?.(frame) : undefined);
  },

  async findMinimum(draw, note) {
    const problem = note(drawProblem(draw));
    const { energy, check } = drawEnergy(draw, problem);
    const { dimension, size } = problem;
    const budget = { seed: draw.nextSeed(), maxGenerations: pick(draw, [0, 1, 3, 10]) };
    const result = await o.findMinimum({
      dimension,
      size,
      ...domainOf(problem),
      energy,
      ...budget,
    });
    check(result);
    checkHistory(result, 0);
  },

  GeneticAlgorithm(draw, note) {
    const problem = note(drawProblem(draw));
    const { energy, check } = drawEnergy(draw, problem);
    const localOptimizer = drawOptimizer(draw, problem);
    const result = new o.GeneticAlgorithm({
      dimension: problem.dimension,
      size: problem.size,
      ...domainOf(problem),
      ...budgetFor(draw, problem),
      energy,
      localOptimizer,
      // Its generations take up to a second.
      ...(localOptimizer instanceof o.NelderMeadOptimizer && { maxGenerations: 3 }),
      selection: new (pick(draw, SELECTIONS))(),
      crossover: new (pick(draw, [o.CapCrossover, o.RotatedCrossover]))(),
      mutation: list(3, () => ({ mutation: new (pick(draw, MUTATIONS))() })),
      parentCount: 2,
      relaxChildren: draw.uniform() < 0.5,
      stallGenerations: Infinity,
    }).run();
    check(result);
    checkHistory(result, 0);
  },

  CmaEs(draw, note) {
    const problem = note(drawProblem(draw));
    if (problem.constraint instanceof o.DiscretePhases) return;
    const { dimension, size } = problem;
    const { energy, check } = drawEnergy(draw, problem);
    const result = new o.CmaEs({
      dimension,
      size,
      ...domainOf(problem),
      energy,
      ...budgetFor(draw),
    }).run();
    check(result);
    checkHistory(result, 0);
  },

  minimize(draw, note) {
    for (let descents = 0; descents < 10; descents++) {
      const problem = note(drawProblem(draw));
      const { dimension, size, field } = problem;
      const { energy, check } = drawEnergy(draw, problem);
      // Repeated vectors and exact zeros are where a descent has no direction to go in.
      const entry = () =>
        field === 'real' ? draw.integer(3) - 1 : [draw.integer(3) - 1, draw.integer(2)];
      const coarse = list(size, (i) => list(dimension, (k) => (k === i % dimension ? 1 : entry())));
      const start = pick(draw, [
        o.Frame.fromVectors(coarse),
        random(dimension, size, draw.nextSeed(), field),
      ]);
      check(drawOptimizer(draw, problem).minimize(start, energy, domainOf(problem)));
    }
  },

  async solveThomson(draw, note) {
    const { size } = note({
      dimension: 3,
      size: 1 + draw.integer(14),
      field: 'real',
      geometry: 'points',
    });
    const result = await o.solveThomson({ size, ...budgetFor(draw) });
    const { points, energy } = result;
    for (const point of points) near('the radius', Math.hypot(...point), 1);
    const terms = points.flatMap((a, j) =>
      points.slice(0, j).map((b) => 1 / Math.hypot(...a.map((x, k) => x - b[k]))),
    );
    near('the energy', energy, sum(terms), 1e-10);
    checkHistory(result, 0);
  },

  async findDesign(draw, note) {
    const { dimension, size, field } = note({
      ...drawProblem(draw, 'lines'),
      fixed: undefined,
      constraint: undefined,
      pairWeights: undefined,
    });
    const strength = 1 + draw.integer(3);
    const { frame, found } = await o.findDesign({
      dimension,
      size,
      field,
      strength,
      ...budgetFor(draw),
    });
    checkFrame(frame, { dimension, size, field });
    // The mean of overlap^(2t) over the whole space is what a design attains.
    const step = field === 'real' ? 2 : 1;
    const mean = list(strength, (k) => (1 + step * k) / (dimension + step * k)).reduce(
      (a, b) => a * b,
    );
    const potential = size + 2 * sum(overlapsOf(frame).map((x) => x ** (2 * strength)));
    const excess = potential / size ** 2 - mean;
    assert(found ? excess < 1e-9 : excess > 1e-14, `found is ${found} at an excess of ${excess}`);
  },

  sicPovm(draw, note) {
    const dimension = 1 + draw.integer(7);
    const shape = note({ dimension, size: dimension ** 2, field: 'complex', geometry: 'lines' });
    const frame = o.sicPovm(dimension, { seed: draw.nextSeed() });
    checkFrame(frame, shape);
    for (const x of overlapsOf(frame)) near('an overlap', x * x, 1 / (dimension + 1));
  },

  async sweep(draw, note) {
    const { size, field, geometry } = drawProblem(draw);
    const dimension = 2 + draw.integer(2);
    note({ dimension, size, field, geometry });
    const { entries } = await o.sweep({
      dimensions: [dimension],
      sizes: [size, size + 1],
      field,
      geometry,
      seed: draw.nextSeed(),
      maxGenerations: pick(draw, [1, 30]),
    });
    for (const entry of entries) {
      checkFrame(entry.frame, entry);
      near('the coherence', entry.coherence, largestOf(entry.frame, { geometry }));
      atMost('the lower bound', entry.lowerBound, entry.coherence + 1e-10);
    }
  },
};
