// Large frames of flat vectors, from codes and character sums. Each builds only the vectors asked for.

import { rootOfUnity, rootsOfUnity } from '../core/complex.js';
import { square } from '../core/elementary.js';
import type { Frame } from '../core/frame.js';
import { range } from '../core/lists.js';
import { tabulated } from '../core/make-frame.js';
import type { Steps } from '../core/steps.js';
import { parity } from './equiangular.js';
import { GaloisField } from './galois-field.js';

/** Kerdock's d/2 + 1 real unbiased bases, for d a power of 4. The standard basis comes last. */
export function kerdockVectors(dimension: number, count: number): Steps<Frame> {
  const field = new GaloisField(dimension / 2);
  // Q(y) = Σⱼ tr(y^(1 + 2ʲ)), for j from 1 to (m − 1)/2
  const quadratic = range(field.order).map((y) => {
    let total = 0;
    for (let j = 1, power = y; 2 * j < field.degree; j++) {
      total += field.trace(field.multiply(y, (power = field.multiply(power, power))));
    }
    return total;
  });
  return tabulated(dimension, count, (i, k) => {
    const [a, b] = [Math.floor(i / dimension), i % dimension];
    if (a === field.order) return Number(b === k);
    const y = field.multiply(a, k >> 1);
    return 1 - 2 * ((quadratic[y] + (k & 1) * field.trace(y) + parity(b & k)) % 2);
  });
}

/** The d² sign patterns of tr(a·x³ + b·x) over GF(d), d a power of 2: the dual of a BCH code. */
export function bchVectors(dimension: number, count: number): Steps<Frame> {
  const field = new GaloisField(dimension);
  const cubes = range(dimension).map((x) => field.multiply(x, field.multiply(x, x)));
  return tabulated(dimension, count, (i, x) => {
    const sum =
      field.multiply(Math.floor(i / dimension), cubes[x]) ^ field.multiply(i % dimension, x);
    return 1 - 2 * field.trace(sum);
  });
}

/**
 * 256 lines of ℝ¹⁶ at 1/3. Each has equal entries on a translate of a difference set of 6 in (ℤ₂)⁴, with
 * the signs of a character. Two translates share 2 points, and a character sums to ±2 on each.
 */
export function biplaneVectors(count: number): Steps<Frame> {
  return tabulated(16, count, (i, k) => {
    const x = k ^ (i >> 4);
    return parity(x & (x >> 2)) * (1 - 2 * parity(i & k));
  });
}

/** The p³ vectors exp(2πi(a·x³ + b·x² + c·x)/p), for a prime p > 3. */
export function cubicVectors(p: number, count: number): Steps<Frame> {
  return tabulated(p, count, (i, x) => {
    const [a, b, c] = [Math.floor(i / square(p)), Math.floor(i / p) % p, i % p];
    return rootOfUnity(((((a * x + b) * x + c) * x) % p) / p);
  });
}

/**
 * That of the first `count` of them, which must be more than p². Completing the cube turns the
 * product of two with different a into Σₓ exp(2πi(a·x³ + c·x)/p)/p, which is real.
 */
export function cubicCoherence(p: number, count: number): number {
  const roots = rootsOfUnity(p);
  let largest = 0;
  for (let a = 1; a < Math.min(p, count / square(p)); a++) {
    for (let c = 0; c < p; c++) {
      let sum = 0;
      for (let x = 0; x < p; x++) sum += roots[((a * x * x + c) * x) % p].re;
      largest = Math.max(largest, Math.abs(sum) / p);
    }
  }
  return largest;
}
