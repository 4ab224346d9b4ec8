// Lower bounds on the coherence of n unit vectors in dimension d. Each is 0 where it does not
// apply.
import { acuteSin, pow } from '../core/elementary.js';
import type { FieldOptions } from '../core/shape.js';
import { isRealProblem } from './welch.js';

/**
 * Names a lower bound on coherence; `'trivial'` is the 0 of `size ≤ dimension`, `'simplex'` is
 * for points and subspaces, and `'fixed'` follows from the fixed vectors.
 */
export type BoundName =
  | 'trivial'
  | 'welch-rankin'
  | 'orthoplex'
  | 'levenshtein'
  | 'bukh-cox'
  | 'xia-zhou-giannakis'
  | 'fejes-toth'
  | 'delsarte'
  | 'simplex'
  | 'fixed';

/** A lower bound on coherence, with its name. */
export interface CoherenceBound {
  value: number;
  name: BoundName;
}

/** The most equiangular lines the space can hold (Gerzon's bound). */
export function crowdingSize(d: number, real: boolean): number {
  return real ? (d * (d + 1)) / 2 : d * d;
}

/** The Welch–Rankin bound, for n > d. Equiangular tight frames meet it. */
export function welchRankinBound(d: number, n: number, options: FieldOptions = {}): number {
  isRealProblem(d, n, options);
  return n > d ? Math.sqrt((n - d) / (d * (n - 1))) : 0;
}

/** The orthoplex bound 1/√d, for n > d² (real: n > d(d+1)/2). Unbiased bases meet it. */
export function orthoplexBound(d: number, n: number, options: FieldOptions = {}): number {
  return n > crowdingSize(d, isRealProblem(d, n, options)) ? 1 / Math.sqrt(d) : 0;
}

/** Levenshtein's second bound, for the same sizes as {@link orthoplexBound}. */
export function levenshteinBound(d: number, n: number, options: FieldOptions = {}): number {
  const real = isRealProblem(d, n, options);
  if (n <= crowdingSize(d, real)) return 0;
  return real
    ? Math.sqrt((3 * n - d * d - 2 * d) / ((d + 2) * (n - d)))
    : Math.sqrt((2 * n - d * d - d) / ((d + 1) * (n - d)));
}

/** The Bukh–Cox bound, for n > d. It is the strongest when n is just above d. */
export function bukhCoxBound(d: number, n: number, options: FieldOptions = {}): number {
  const real = isRealProblem(d, n, options);
  const k = n - d;
  if (k <= 0) return 0;
  const alpha = real
    ? ((k - 1) * Math.sqrt(k + 2) + 2) / (k * (k + 1))
    : ((k - 1) * Math.sqrt(k + 1) + 1) / (k * k);
  return 1 / (n * alpha - 1);
}

/**
 * The bound of Xia, Zhou and Giannakis, for d ≥ 2. Real lines are complex lines, so it holds for
 * both.
 */
export function xiaZhouGiannakisBound(d: number, n: number, options: FieldOptions = {}): number {
  isRealProblem(d, n, options);
  return d >= 2 && n > d ? Math.max(0, 1 - 2 * pow(n, -1 / (d - 1))) : 0;
}

/** Fejes Tóth's bound on the Bloch sphere, for d = 2 and n ≥ 3. It is met at n = 3, 4, 6 and 12. */
export function fejesTothBound(d: number, n: number, options: FieldOptions = {}): number {
  isRealProblem(d, n, options);
  return d === 2 && n >= 3 ? 1 / (2 * acuteSin((n * Math.PI) / (6 * (n - 2)))) : 0;
}

const CLOSED_FORMS = {
  'welch-rankin': welchRankinBound,
  orthoplex: orthoplexBound,
  levenshtein: levenshteinBound,
  'bukh-cox': bukhCoxBound,
  'xia-zhou-giannakis': xiaZhouGiannakisBound,
  'fejes-toth': fejesTothBound,
} satisfies Partial<Record<BoundName, unknown>>;

/** Every lower bound on coherence that applies. */
export function coherenceBounds(
  d: number,
  n: number,
  options: FieldOptions = {},
): CoherenceBound[] {
  return Object.entries(CLOSED_FORMS)
    .map(([name, bound]) => ({ name: name as BoundName, value: bound(d, n, options) }))
    .filter(({ value }) => value > 0);
}

/**
 * The strongest lower bound on coherence. Of equal bounds, the better known is named.
 *
 * @example
 * ```ts
 * import { coherenceBound } from 'orthoframe';
 *
 * const { value, name } = coherenceBound(4, 40);
 * console.log(value.toFixed(6), name); // 0.577350 levenshtein
 * ```
 */
export function coherenceBound(d: number, n: number, options: FieldOptions = {}): CoherenceBound {
  return coherenceBounds(d, n, options).reduce(
    (strongest, bound) => (bound.value > strongest.value * (1 + 1e-14) ? bound : strongest),
    { value: 0, name: 'trivial' },
  );
}
