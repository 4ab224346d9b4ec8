// How far searches overrun a time limit or an abort, how long they hold the event loop, and their memory.
import { chooseRows, figure, measureAlone, printHeader, printRow } from './support.js';

const shape = (d, n, field = 'complex') => `dimension: ${d}, size: ${n}, field: '${field}'`;
const packing = (...options) => `o.findPacking({ ${options.join(', ')}, ...limits })`;
const searched = (...options) => packing(...options, 'constructions: false');
const code = (options) => `o.findSphericalCode({ ${options}, ...limits })`;
const subspaces = (d, rank, n, more = '') =>
  `o.findSubspacePacking({ dimension: ${d}, rank: ${rank}, size: ${n}, ${more} ...limits })`;
const states = (d, n) => `o.findReferenceStates({ dimension: ${d}, classes: ${n}, ...limits })`;
const evolved = (name, ...options) =>
  `new o.${name}({ ${options.join(', ')}, seed: limits.seed, timeLimitMs: limits.timeLimitMs, maxGenerations: Infinity, stallGenerations: Infinity }).runAsync({ signal: limits.signal })`;
const genetic = (...options) => evolved('GeneticAlgorithm', ...options);
const ONE_PARENT = 'populationSize: 1, parentCount: 1';
const NO_DESCENT =
  'populationSize: 2, parentCount: 2, localOptimizer: new o.LbfgsOptimizer({ maxIterations: 0 })';
const WEIGHTS = 'pairWeights: (i, j) => 1 + ((i + j) % 2)';
const SPARSE =
  'new o.SparsePattern({ mask: Array.from({ length: 5000 }, (_, i) => Array.from({ length: 200 }, (_, k) => (i + k) % 3 > 0)) })';
const random = (...space) => `o.Frame.random({ ${shape(...space)}, seed: 2 })`;
const saved = (...options) =>
  `await (async (last) => (await o.findPacking({ seed: 1, timeLimitMs: 0, ${options.join(', ')}, onCheckpoint: (c) => (last = c) }), last))()`;

/** The call, and what is made before the clock starts. */
const CASES = {
  'vast-2x2097152': [packing(shape(2, 2_097_152))],
  'vast-8x100000': [packing(shape(8, 100_000))],
  'vast-8x524287': [packing(shape(8, 524_287))],
  'vast-127x33013': [packing(shape(127, 33_013))],
  'vast-1024x4096-search': [searched(shape(1024, 4096))],
  'vast-2047x2049': [packing(shape(2047, 2049))],
  'vast-real-3x1398101': [packing(shape(3, 1_398_101, 'real'))],
  'vast-real-100x10000': [packing(shape(100, 10_000, 'real'))],
  'vast-real-512x8192': [packing(shape(512, 8192, 'real'))],
  'vast-points-5x838860': [code('dimension: 5, size: 838860')],
  'vast-points-300x13981': [code('dimension: 300, size: 13981')],
  'vast-checkpoints-41x100003': [packing(shape(41, 100_003), 'onCheckpoint() {}, onProgress() {}')],
  'vast-resume-41x100003': [
    packing(shape(41, 100_003), 'resume: given'),
    saved(shape(41, 100_003)),
  ],
  'vast-resume-2047x2048': [packing(shape(2047, 2048), 'resume: given'), saved(shape(2047, 2048))],
  'vast-resume-real-256x16384': [
    packing(shape(256, 16_384, 'real'), 'resume: given'),
    saved(shape(256, 16_384, 'real'), 'timeLimitMs: 2000'),
  ],
  'lines-200x5000': [packing(shape(200, 5000))],
  'lines-199x5000-search': [searched(shape(199, 5000))],
  'lines-500x2000': [packing(shape(500, 2000))],
  'lines-999x1001': [packing(shape(999, 1001))],
  'lines-1000x1000': [packing(shape(1000, 1000))],
  'lines-70x4900': [packing(shape(70, 4900))],
  'lines-98x5000': [packing(shape(98, 5000))],
  'lines-360x400': [searched(shape(360, 400))],
  'lines-240x256': [packing(shape(240, 256))],
  'lines-8x5000': [packing(shape(8, 5000))],
  'lines-2x5000': [packing(shape(2, 5000))],
  'real-200x5000': [packing(shape(200, 5000, 'real'))],
  'real-20x5000': [packing(shape(20, 5000, 'real'))],
  'real-4x3000': [packing(shape(4, 3000, 'real'))],
  'real-3x5000': [packing(shape(3, 5000, 'real'))],
  'points-200x5000': [code('dimension: 200, size: 5000')],
  'points-700x1420': [code('dimension: 700, size: 1420')],
  'points-4x5000': [code('dimension: 4, size: 5000')],
  'subspaces-512x256x16': [subspaces(512, 256, 16)],
  'subspaces-512x256x16-search': [subspaces(512, 256, 16, 'constructions: false,')],
  'subspaces-1000x334x3': [subspaces(1000, 334, 3)],
  'subspaces-28x7x5000': [subspaces(28, 7, 5000)],
  'subspaces-24x12x200': [subspaces(24, 12, 200)],
  'tight-128x160': [packing(shape(128, 160), 'constraint: new o.Tight()')],
  'tight-512x600': [packing(shape(512, 600), 'constraint: new o.Tight()')],
  'tight-500x2000': [packing(shape(500, 2000), 'constraint: new o.Tight()')],
  'tight-200x5000': [packing(shape(200, 5000), 'constraint: new o.Tight()')],
  'modulus-200x5000': [packing(shape(200, 5000), 'constraint: new o.ConstantModulus()')],
  'non-negative-200x5000': [packing(shape(200, 5000), 'constraint: new o.NonNegative()')],
  'product-256x3900': [
    packing(shape(256, 3900), 'constraint: new o.ProductStates({ dimensions: Array(8).fill(2) })'),
  ],
  'sparse-200x5000': [packing(shape(200, 5000), 'constraint: given'), SPARSE],
  'parametrized-16x5000': [
    packing(shape(16, 5000), 'constraint: given'),
    'new o.ParametrizedVectors({ parameters: 16, vector: (theta) => theta.map((t) => ({ re: Math.cos(t), im: Math.sin(t) })) })',
  ],
  'fixed-200x5000': [packing(shape(200, 5000), 'fixed: given'), random(200, 2500)],
  'fixed-1000x1000': [packing(shape(1000, 1000), 'fixed: given'), random(1000, 500)],
  'initial-200x5000': [packing(shape(200, 5000), 'initialFrame: given'), random(200, 4900)],
  'weights-244x4096': [packing(shape(244, 4096), WEIGHTS)],
  'weights-8x4096': [packing(shape(8, 4096), 'pairWeights: (i, j) => (i + j === 1 ? 1e6 : 1)')],
  'weights-points-100x4096': [code(`dimension: 100, size: 4096, ${WEIGHTS}`)],
  'checkpoints-200x5000': [packing(shape(200, 5000), 'onCheckpoint() {}, onProgress() {}')],
  'resume-200x5000': [packing(shape(200, 5000), 'resume: given'), saved(shape(200, 5000))],
  'resume-weights-8x4096': [
    packing(shape(8, 4096), WEIGHTS, 'resume: given'),
    saved(shape(8, 4096), WEIGHTS),
  ],
  'resume-unstated-weights-8x4096': [
    packing(shape(8, 4096), 'resume: given'),
    saved(shape(8, 4096), WEIGHTS),
  ],
  'resume-sparse-200x5000': [
    packing(shape(200, 5000), 'resume: given'),
    saved(shape(200, 5000), `constraint: ${SPARSE}`),
  ],
  'pool-200x5000': [packing(shape(200, 5000), 'executor: given'), 'parallel.createWorkerPool()'],
  'pool-weights-8x4096': [
    packing(shape(8, 4096), WEIGHTS, 'executor: given'),
    'parallel.createWorkerPool()',
  ],
  'sweep-200x5000': ['o.sweep({ dimensions: [200], sizes: [5000], ...limits })'],
  'states-200x5000': [states(200, 5000)],
  'states-16x130': [states(16, 130)],
  'thomson-5000': ['o.solveThomson({ size: 5000, ...limits })'],
  'design-200x5000': ['o.findDesign({ dimension: 200, size: 5000, strength: 2, ...limits })'],
  'design-3x2000': ['o.findDesign({ dimension: 3, size: 2000, strength: 12, ...limits })'],
  'riesz-200x5000': [genetic(shape(200, 5000))],
  'riesz-500x2000': [genetic(shape(500, 2000))],
  'numerical-gradient-30x50': [
    genetic(shape(30, 50), 'energy: { evaluate: (frame) => o.framePotential(frame, 2) }'),
  ],
  'conjugate-gradient-64x2000': [
    genetic(shape(64, 2000), ONE_PARENT, 'localOptimizer: new o.ConjugateGradientOptimizer()'),
  ],
  'nelder-mead-2x256': [genetic(shape(2, 256), 'localOptimizer: new o.NelderMeadOptimizer()')],
  'projection-64x2000': [
    genetic(
      shape(64, 2000),
      ONE_PARENT,
      'energy: new o.CoherenceEnergy(), localOptimizer: new o.AlternatingProjectionOptimizer()',
    ),
  ],
  'rotated-crossover-600x700': [
    genetic(shape(600, 700), NO_DESCENT, 'crossover: new o.RotatedCrossover()'),
  ],
  'symmetric-360x400': [
    genetic(shape(360, 400), NO_DESCENT, 'mutation: new o.SymmetricMutation()'),
  ],
  'symmetric-50x5000': [
    genetic(
      shape(50, 5000, 'real'),
      NO_DESCENT,
      'crossoverCount: 0, mutation: new o.SymmetricMutation()',
    ),
  ],
  'cma-es-16x32': [evolved('CmaEs', shape(16, 32))],
};

function timedAlone([call, given], limits, due) {
  const script = `import * as parallel from '${new URL('../../dist/parallel/index.js', import.meta.url)}';
    const given = ${given};
    const limits = { seed: 1, ${limits} };
    const began = performance.now();
    let [last, held] = [began, 0];
    const tick = () => ([last, held] = [performance.now(), Math.max(held, performance.now() - last)]);
    const timer = setInterval(tick, 1);
    await ${call};
    tick();
    clearInterval(timer);
    console.log(JSON.stringify([last - began - ${due}, held, process.resourceUsage().maxRSS / 1024]));`;
  return JSON.parse(measureAlone(script)).map(Math.round);
}

/** Each case runs in a cold process, with half a second, with `--seconds`, and until an abort after as long. */
export function limits({ rows, seconds = 6 }) {
  const ms = 1000 * seconds;
  const runs = [
    ['timeLimitMs: 500', 500],
    [`timeLimitMs: ${ms}`, ms],
    [`timeLimitMs: 1e6, signal: AbortSignal.timeout(${ms})`, ms],
  ];
  const cases = Object.entries(CASES).map(([shape, call]) => ({ shape, call }));
  printHeader(
    'Case',
    'ms past 0.5 s',
    `past ${seconds} s`,
    'past an abort',
    'longest hold, ms',
    'peak, MB',
  );
  const results = chooseRows(cases, rows).map(({ shape, call }) => {
    const times = runs.map(([options, due]) => timedAlone(call, options, due));
    const held = Math.max(...times.map(([, hold]) => hold));
    const peak = Math.max(...times.map(([, , megabytes]) => megabytes));
    printRow(shape, ...times.map(([late]) => late), held, peak);
    return { late: Math.max(...times.map(([late]) => late)), held, peak };
  });
  const worst = (key) => figure(Math.max(...results.map((result) => result[key])));
  console.log(
    `\nOf ${results.length} cases, the latest is ${worst('late')} ms late, the longest hold ${worst('held')} ms, and the peak ${worst('peak')} MB`,
  );
}
