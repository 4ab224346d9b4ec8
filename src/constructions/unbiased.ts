import { standardBasis } from '../core/basis.js';
import { checkInteger } from '../core/checks.js';
import { type Complex, rootsOfUnity } from '../core/complex.js';
import { pow } from '../core/elementary.js';
import { type Frame, joinVectors, vectorsOf } from '../core/frame.js';
import { range } from '../core/lists.js';
import { tabulated } from '../core/make-frame.js';
import { checkShape, MAX_ENTRIES } from '../core/shape.js';
import { mapResult, runSteps, type Steps } from '../core/steps.js';
import {
  harmonicVectors,
  projectivePoints,
  singerDifferenceSet,
  singerFrame,
} from './equiangular.js';
import { factorize, GaloisField } from './galois-field.js';

/**
 * One more than the smallest prime power in the dimension: d + 1 for a prime power, 3 for d = 6.
 */
export function constructibleBases(dimension: number): number {
  return 1 + Math.min(...factorize(dimension).map(({ prime, exponent }) => pow(prime, exponent)));
}

/** The order of the roots of unity that all but the standard basis are made of. */
export function unbiasedRoots(dimension: number): number {
  return factorize(dimension).reduce((order, { prime }) => order * (prime > 2 ? prime : 4), 1);
}

/** The phase of coordinate x of vector b in basis a is form(a)[x] + tr(b·x)/p turns. The form counts in 1/`units`. */
function quadraticForms(field: GaloisField): { units: number; form: (a: number) => number[] } {
  const trace = (x: number, y: number): number => field.trace(field.multiply(x, y));
  const all = range(field.order);
  // Wootters and Fields: tr(a·x² + b·x).
  if (field.prime > 2) {
    return { units: field.prime, form: (a) => all.map((x) => trace(a, field.multiply(x, x))) };
  }
  // In characteristic 2 that is linear in x, so the form tr(a·x·y) is lifted to the integers mod 4.
  const monomials = range(field.degree).map((k) => 1 << k);
  const form = (a: number): number[] => {
    const matrix = monomials.map((s) => monomials.map((t) => trace(a, field.multiply(s, t))));
    return all.map((x) => {
      const bits = range(field.degree).filter((k) => (x >> k) & 1);
      return bits.reduce((total, s) => bits.reduce((row, t) => row + matrix[s][t], total), 0);
    });
  };
  return { units: 4, form };
}

/**
 * Mutually unbiased bases, one after another, the standard basis first. A prime power d has the
 * full set of d + 1. Other dimensions get tensor products: one more than their smallest prime
 * power factor, which is 3 for d = 6. `count` asks for fewer.
 */
export function mutuallyUnbiasedBases(dimension: number, count?: number): Frame {
  checkInteger('dimension', dimension, 2, Math.sqrt(MAX_ENTRIES));
  const most = constructibleBases(dimension);
  const bases = checkInteger(
    `The number of bases that can be built in dimension ${dimension}`,
    count ?? most,
    1,
    most,
  );
  return runSteps(unbiasedVectors(dimension, dimension * bases, 0));
}

/** The first vectors of the unbiased bases, with the standard one at the given place among them. */
export function unbiasedVectors(
  dimension: number,
  count: number,
  standardAt: number,
): Steps<Frame> {
  checkShape(dimension, count);
  const factors = factorize(dimension).map(({ prime, exponent }) => {
    const field = new GaloisField(pow(prime, exponent));
    return { field, ...quadraticForms(field), forms: [] as number[][] };
  });
  const order = unbiasedRoots(dimension);
  const roots = rootsOfUnity(order);
  const phases = new Int32Array(dimension);
  const fillPhases = (a: number, b: number): void => {
    phases.fill(0);
    // The residues of an index are its indices in the factors, by the Chinese remainder theorem.
    for (const { field, units, form, forms } of factors) {
      const { order: q, prime } = field;
      const quadratic = (forms[a] ??= form(a));
      for (let x = 0; x < q; x++) {
        const linear = field.trace(field.multiply(b % q, x));
        const phase = ((order / units) * quadratic[x] + (order / prime) * linear) | 0;
        for (let k = x; k < dimension; k += q) phases[k] += phase;
      }
    }
  };
  return tabulated(dimension, count, (i, x): Complex | number => {
    const b = i % dimension;
    const basis = (i - b) / dimension;
    if (basis === standardAt) return b === x ? 1 : 0;
    if (x === 0) fillPhases(basis > standardAt ? basis - 1 : basis, b);
    return roots[phases[x] % order];
  });
}

/**
 * A Singer ETF and the standard basis: d² + 1 vectors in dimension d = q + 1, for a prime power q.
 * They meet the orthoplex bound, also where no full set of unbiased bases is known (6×37).
 */
export function singerOrthoplexFrame(q: number): Frame {
  return withStandardBasis(singerFrame(q));
}

export function singerOrthoplexVectors(q: number): Steps<Frame> {
  const size = projectivePoints(q, 3);
  return mapResult(harmonicVectors(size, singerDifferenceSet(q, 3), size), withStandardBasis);
}

function withStandardBasis(frame: Frame): Frame {
  checkShape(frame.dimension, frame.size + frame.dimension);
  return joinVectors([...vectorsOf(frame), ...standardBasis(frame.dimension)]);
}
