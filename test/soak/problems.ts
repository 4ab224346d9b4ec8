// Tiny problems of every kind, drawn from one generator.
import * as o from 'orthoframe';
import { modulus, random, times } from '../support/frames.js';

export const pick = (draw, items) => items[draw.integer(items.length)];
export const list = (count, item) => Array.from({ length: count }, (_, k) => item(k));

/** Angles on a sphere, each coordinate after the first with a phase if the space is complex. */
const onSphere = (dimension, complex) => (theta) => {
  let rest = 1;
  return list(dimension, (k) => {
    const entry = k === dimension - 1 ? rest : rest * Math.cos(theta[k]);
    rest *= Math.sin(theta[k]);
    return complex ? [entry * Math.cos(k * theta[0]), entry * Math.sin(k * theta[0])] : entry;
  });
};

/** Each gives a constraint and the errors of one vector, or nothing where it cannot be met. */
const CONSTRAINTS = [
  ({ dimension, field }) =>
    field === 'complex' && {
      constraint: new o.ConstantModulus(),
      errorsOf: (vector) => vector.map((entry) => modulus(entry) - dimension ** -0.5),
    },
  ({ dimension, field }, draw) => {
    const count = field === 'real' ? 2 : pick(draw, [3, 4, 8, 30]);
    const turnsOf = ({ re, im }) => (count * Math.atan2(im, re)) / (2 * Math.PI);
    return {
      constraint: new o.DiscretePhases({ count }),
      errorsOf: (vector) =>
        vector.flatMap((entry) => [
          modulus(entry) - dimension ** -0.5,
          turnsOf(entry) - Math.round(turnsOf(entry)),
        ]),
    };
  },
  ({ field }) =>
    field === 'real' && {
      constraint: new o.NonNegative(),
      errorsOf: (vector) => vector.map(({ re }) => Math.min(0, re)),
    },
  ({ dimension, size }, draw) => {
    const mask = list(size, () => {
      const kept = draw.integer(dimension);
      return list(dimension, (k) => k === kept || draw.uniform() < 0.5);
    });
    return {
      constraint: new o.SparsePattern({ mask }),
      errorsOf: (vector, i) => vector.map((entry, k) => (mask[i][k] ? 0 : modulus(entry))),
    };
  },
  ({ dimension }) => ({
    constraint: new o.ProductStates({ dimensions: dimension === 4 ? [2, 2] : [1, dimension] }),
    errorsOf: ([a, b, c, d]) =>
      dimension === 4 ? ['re', 'im'].map((part) => times(a, d)[part] - times(b, c)[part]) : [],
  }),
  ({ dimension, size, fixed }) =>
    size >= dimension && !fixed && { constraint: new o.Tight(), errorsOf: () => [] },
  ({ dimension, field }) => {
    const vector = onSphere(dimension, field === 'complex');
    return (
      dimension > 1 && {
        constraint: new o.ParametrizedVectors({ parameters: dimension - 1, vector }),
        errorsOf: (actual, _, theta) =>
          o.Frame.fromVectors([vector(theta)])
            .vector(0)
            .flatMap(({ re, im }, k) => [re - actual[k].re, im - actual[k].im]),
      }
    );
  },
];

function drawWeights(size, draw) {
  const weight = pick(draw, [
    () => 1,
    () => 1 + draw.uniform(),
    () => draw.integer(3),
    () => 1000 ** draw.uniform(),
    () => (draw.uniform() < 0.1 ? 1e6 : 1),
  ]);
  const scale = pick(draw, [1, 1, 1e-9, 1e9]);
  const table = list(size, () => list(size, () => scale * weight()));
  return (i, j) => table[i][j];
}

/** Half are plain. The rest have any mix of fixed vectors, a constraint and weights. */
export function drawProblem(draw, geometry = pick(draw, ['lines', 'lines', 'points'])) {
  const dimension = pick(draw, [1, 2, 2, 3, 3, 3, 4, 4]);
  const size = 1 + draw.integer(dimension === 1 ? 4 : 10);
  const field = geometry === 'points' ? 'real' : pick(draw, ['real', 'complex']);
  const plain = { dimension, size, field, geometry };
  if (draw.uniform() < 0.5) return plain;
  const fixed =
    draw.uniform() < 0.35
      ? random(dimension, 1 + draw.integer(size), draw.nextSeed(), field)
      : undefined;
  return {
    ...plain,
    fixed,
    ...(draw.uniform() < 0.65 && pick(draw, CONSTRAINTS)({ ...plain, fixed }, draw)),
    pairWeights: draw.uniform() < 0.4 ? drawWeights(size, draw) : undefined,
  };
}

export function describe({ dimension, size, field, geometry, fixed, constraint, pairWeights }) {
  const parts = [fixed && `${fixed.size} fixed`, constraint?.name, pairWeights && 'weights'];
  return [`${dimension}×${size} ${field} ${geometry}`, ...parts.filter(Boolean)].join(', ');
}
