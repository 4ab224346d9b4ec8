// Random finite groups of unitary and antiunitary maps, given by their generators.
import { rootOfUnity } from '../../core/complex.js';
import { range } from '../../core/lists.js';
import { logUniform, pick, type Random } from '../../core/random.js';
import type { Space } from '../../core/shape.js';

/** A real-linear map on interleaved coordinates: each term adds `factor · x[from]` to `y[to]`. */
export type Symmetry = { to: number; from: number; factor: number }[];

/** Sends eₖ to exp(2πi·turns[k]) · e_{targets[k]}, after conjugating if it is antiunitary. */
interface Monomial {
  targets: number[];
  turns: number[];
  antiunitary: boolean;
}

/** A copy keeps the array's elements as doubles, where `map(() => 0)` would start with integers. */
export function zeros(like: readonly number[]): number[] {
  const vector = like.slice();
  for (let k = 0; k < vector.length; k++) vector[k] = 0;
  return vector;
}

export function applySymmetry(symmetry: Symmetry, vector: readonly number[]): number[] {
  const image = zeros(vector);
  for (const { to, from, factor } of symmetry) image[to] += factor * vector[from];
  return image;
}

export function randomGenerators({ dimension, size, field }: Space, random: Random): Symmetry[] {
  if (field === 'complex') {
    return randomMonomials(dimension, size, random).map((g) => toTerms(g, 1));
  }
  if (random.uniform() < 0.25) return signedPermutations(dimension, random);
  // A complex group on ℂᵏ is a real one on ℝ²ᵏ; the coordinates left over can only change sign.
  const planes = Math.max(1, (dimension >> 1) - (random.uniform() < 0.3 ? 1 : 0));
  return randomMonomials(planes, 2 * size, random).map((monomial) => [
    ...toTerms(monomial, 2),
    ...range(dimension - 2 * planes).map((k) => {
      const index = 2 * (2 * planes + k);
      return { to: index, from: index, factor: pick([1, -1], random) };
    }),
  ]);
}

function toTerms({ targets, turns, antiunitary }: Monomial, stride: number): Symmetry {
  const sign = antiunitary ? -1 : 1;
  return targets
    .flatMap((target, k) => {
      const { re, im } = rootOfUnity(turns[k]);
      const [to, from] = [2 * target * stride, 2 * k * stride];
      return [
        { to, from, factor: re },
        { to, from: from + stride, factor: -im * sign },
        { to: to + stride, from, factor: im },
        { to: to + stride, from: from + stride, factor: re * sign },
      ];
    })
    .filter(({ factor }) => factor !== 0);
}

function signedPermutations(dimension: number, random: Random): Symmetry[] {
  const cycle = 2 + random.integer(dimension - 1);
  const sign = (): number => pick([1, -1], random);
  const targets = cycles(dimension, cycle, 1 + random.integer(Math.floor(dimension / cycle)));
  return [
    targets.map((target, k) => ({ to: 2 * target, from: 2 * k, factor: k % cycle ? 1 : sign() })),
    range(dimension).map((k) => ({ to: 2 * k, from: 2 * k, factor: sign() })),
  ];
}

/** The permutation with `count` cycles of the given length, which fixes the other coordinates. */
function cycles(dimension: number, length: number, count: number): number[] {
  return range(dimension).map((k) =>
    k < length * count ? k - (k % length) + ((k + 1) % length) : k,
  );
}

function randomMonomials(dimension: number, size: number, random: Random): Monomial[] {
  const order = (most: number): number => Math.floor(logUniform(2, Math.max(2, most) + 1, random));
  const kind = random.uniform();
  if (kind < 0.45) return [diagonal(dimension, order(1.3 * size), random)];
  if (kind < 0.55) {
    const first = order(Math.sqrt(size));
    return [diagonal(dimension, first, random), diagonal(dimension, order(size / first), random)];
  }
  if (kind < 0.58) return [normalizer(dimension, 2, true, random)];
  return semidirect(dimension, order(size / 2), random);
}

/** Spreads the exponents evenly more often than chance would: good frames are nearly tight. */
function diagonal(dimension: number, order: number, random: Random): Monomial {
  const balanced = random.uniform() < 0.75;
  let unused: number[] = [];
  const turns = range(dimension).map(() => {
    if (!balanced || unused.length === 0) unused = range(order);
    return unused.splice(random.integer(unused.length), 1)[0] / order;
  });
  return { targets: range(dimension), turns, antiunitary: false };
}

function normalizer(
  dimension: number,
  length: number,
  antiunitary: boolean,
  random: Random,
): Monomial {
  const most = Math.floor(dimension / length);
  const count = random.uniform() < 0.7 ? most : random.integer(most + 1);
  const twist = random.uniform() < 0.3 ? 0.5 : 0;
  const turns = range(dimension).map((k) => {
    if (k >= length * count) return random.integer(length) / length;
    return k % length === 0 ? twist : 0;
  });
  return { targets: cycles(dimension, length, count), turns, antiunitary };
}

/**
 * A diagonal map, and a permutation along whose cycles its exponents follow e → r·e + c. That
 * covers the dihedral (r = −1), Frobenius (c = 0) and Heisenberg (r = 1) groups.
 */
function semidirect(dimension: number, order: number, random: Random): Monomial[] {
  const length = random.uniform() < 0.5 ? 2 : 2 + random.integer(Math.max(1, dimension - 1));
  const shift = normalizer(dimension, length, length % 2 === 0 && random.uniform() < 0.35, random);
  const iterate = (r: number, c: number, start: number): number =>
    range(length).reduce((e) => (r * e + c) % order, start);
  const r = pick(
    range(order).filter((root) => iterate(root, 0, 1) === 1),
    random,
  );
  const c = pick(
    range(order).filter((step) => iterate(r, step, 0) === 0),
    random,
  );
  const fixed = range(order).filter((e) => (r * e + c) % order === e);

  const exponents: number[] = [];
  shift.targets.forEach((target, k) => {
    if (target === k) exponents.push(fixed.length > 0 ? pick(fixed, random) : 0);
    else {
      exponents.push(k % length === 0 ? random.integer(order) : (r * exponents[k - 1] + c) % order);
    }
  });
  return [
    { targets: range(dimension), turns: exponents.map((e) => e / order), antiunitary: false },
    shift,
  ];
}
