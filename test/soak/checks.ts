// What must hold of any result, computed from its vectors alone.
import assert from 'node:assert/strict';
import { bits, conjugate, dot, modulus, times, total } from '../support/frames.js';
import { list } from './problems.js';

export function near(what, actual, expected, tolerance = 1e-12) {
  assert(Math.abs(actual - expected) <= tolerance, `${what} is ${actual}, not ${expected}`);
}

export function atMost(what, value, limit) {
  assert(value <= limit, `${what} is ${value}, above ${limit}`);
}

export function checkFrame(
  frame,
  { dimension, size, field, fixed, constraint, errorsOf },
  parameters?,
) {
  assert.deepEqual([frame.dimension, frame.size], [dimension, size]);
  if (field === 'real') assert.equal(frame.field, 'real');
  const vectors = frame.toVectors();
  const held = fixed?.size ?? 0;
  if (fixed) assert.deepEqual(bits(frame.select(list(held, (i) => i))), bits(fixed));
  vectors.forEach((vector, i) => {
    near(`the norm of vector ${i}`, dot(vector, vector).re, 1);
    const errors = i < held ? [] : (errorsOf?.(vector, i, parameters?.[i]) ?? []);
    for (const error of errors) near(`the constraint's error on vector ${i}`, error, 0);
  });
  if (constraint?.name !== 'ParametrizedVectors') assert.equal(parameters, undefined);
  if (constraint?.name !== 'Tight') return;
  for (const [j, k] of list(dimension ** 2, (m) => [m % dimension, Math.floor(m / dimension)])) {
    const { re, im } = total(vectors.map((vector) => times(vector[j], conjugate(vector[k]))));
    near('the frame operator', Math.hypot(re - (j === k ? size / dimension : 0), im), 0, 1e-6);
  }
}

/** Each pair's overlap or cosine, and the root of its closeness. */
export function pairsIn(frame, { geometry, pairWeights = () => 1 }) {
  const vectors = frame.toVectors();
  return vectors.flatMap((b, j) =>
    vectors.slice(0, j).map((a, i) => {
      const value = geometry === 'points' ? dot(a, b).re : modulus(dot(a, b));
      const root = geometry === 'points' ? Math.sqrt(Math.max(0, 1 + value) / 2) : value;
      return { j, value, root, weight: pairWeights(i, j) };
    }),
  );
}

/** The largest overlap or cosine. Of no pair it is the least that one could have. */
export function largestOf(frame, { geometry }) {
  return Math.max(
    geometry === 'points' ? -1 : 0,
    ...pairsIn(frame, { geometry }).map(({ value }) => value),
  );
}

/** A packing's objective, and how far rounding may move it. */
export function objectiveOf(frame, problem) {
  const all = pairsIn(frame, problem);
  const counted = all.filter(({ j }) => j >= (problem.fixed?.size ?? 0));
  const level = Math.max(0, ...counted.map(({ root, weight }) => weight * root));
  const weights = all.flatMap(({ weight }) => weight || []).sort((a, b) => a - b);
  const [median, most] = [weights[(weights.length - 1) >> 1] ?? 1, weights.at(-1) ?? 1];
  return problem.geometry === 'points'
    ? { value: median * (2 * (level / median) ** 2 - 1), slack: (1e-14 * most * most) / median }
    : { value: level, slack: 1e-14 * most };
}

export function checkHistory({ history, generations, objective }, slack) {
  assert.equal(history.length, generations);
  [...history, objective].forEach((value, k) => {
    const before = history[k - 1] ?? Infinity;
    atMost(
      `the objective after generation ${k + 1}`,
      value,
      before + slack + 1e-9 * Math.abs(before),
    );
  });
}

export function checkPacking(result, problem) {
  const { frame, lowerBound, provedOptimal } = result;
  checkFrame(frame, problem, result.parameters);
  const largest = largestOf(frame, problem);
  const { value, slack } = objectiveOf(frame, problem);
  near('the largest overlap or cosine', result.coherence ?? result.maxCosine, largest);
  near('the objective', result.objective, value, slack);
  atMost('the lower bound', lowerBound, largest + 1e-10);
  if (provedOptimal && !problem.pairWeights && !problem.fixed) {
    atMost('a proved optimum', largest, lowerBound + 2e-11);
  }
}
