// A Delsarte polynomial is f = Σ fₖPₖ with f₀ = 1, given by its coefficients.

import { acos, cos, square } from '../core/elementary.js';
import { leastSquares } from '../core/least-squares.js';
import { range, sum } from '../core/lists.js';
import { dot } from '../core/vectors.js';
import type { Jacobi } from './jacobi.js';

/** The most intervals that a proof may look at. */
const MOST_INTERVALS = 200_000;

/**
 * Whether f proves that among `size` vectors some argument exceeds s. Summing f over all pairs gives
 * size² ≤ size·f(1) + size·(size − 1)·max f, so it is enough that f stays under a ceiling on [−1, s].
 *
 * That is checked on the whole interval. In the angle θ of t = cos θ, f is a trigonometric polynomial
 * of modulus at most f(1), so Bernstein's inequality bounds its curvature between any two samples.
 */
export function proves(polynomials: Jacobi, f: number[], s: number, size: number): boolean {
  if (!f.every((coefficient) => coefficient >= 0)) return false;
  const rounding = Number.EPSILON * sum(f.map((coefficient, k) => coefficient * (k * k + 8)));
  const ceiling = (size - sum(f)) / (size - 1) - rounding;
  const curvature = sum(f.map((coefficient, k) => coefficient * k * k));
  // A new array for each sample would take most of the bound's time.
  const values = new Float64Array(f.length);
  const valueAt = (angle: number): number => dot(f, polynomials.at(cos(angle), 0, values));
  let intervals = 0;
  const staysUnder = (from: number, to: number, first: number, last: number): boolean => {
    const higher = Math.max(first, last);
    if (!(higher < ceiling) || ++intervals > MOST_INTERVALS) return false;
    if (higher + (curvature * square(to - from)) / 8 < ceiling) return true;
    const middle = (from + to) / 2;
    const value = valueAt(middle);
    return staysUnder(from, middle, first, value) && staysUnder(middle, to, value, last);
  };
  const start = acos(s) * (1 - 4 * Number.EPSILON);
  return staysUnder(start, Math.PI, valueAt(start), valueAt(Math.PI));
}

/** The places of the local maxima of f inside (−1, s). */
export function peaksOf(polynomials: Jacobi, f: number[], s: number): number[] {
  const grid = chebyshevGrid(s, 6 * polynomials.degree);
  const slopeAt = (t: number): number => dot(f, polynomials.at(t, 1));
  const slopes = grid.map(slopeAt);
  return grid.slice(1).flatMap((high, k) => {
    if (!(slopes[k] > 0 && slopes[k + 1] <= 0)) return [];
    let t = grid[k] + ((high - grid[k]) * slopes[k]) / (slopes[k] - slopes[k + 1]);
    for (let step = 0; step < 3; step++) {
      t = Math.min(high, Math.max(grid[k], t - slopeAt(t) / dot(f, polynomials.at(t, 2))));
    }
    return t;
  });
}

/** Points from −1 up to s, closer together at the ends. */
export function chebyshevGrid(s: number, intervals: number): number[] {
  return range(intervals + 1).map((k) => -1 + ((s + 1) * (1 - cos((Math.PI * k) / intervals))) / 2);
}

/**
 * The last digits, which a grid cannot give. At the optimum, the places where f touches 0 carry a
 * quadrature rule that is exact for the degrees that f uses. Newton's method finds that rule, and f is
 * bent to touch at its nodes. Returns the best s that the result proves.
 */
export function sharpen(polynomials: Jacobi, f: number[], s: number, size: number): number {
  const degrees = range(f.length).filter((k) => f[k] > 1e-9);
  const row = (t: number, order = 0): number[] => {
    const values = polynomials.at(t, order);
    return degrees.map((k) => values[k]);
  };
  const touching = (t: number): boolean => dot(f, polynomials.at(t)) > -1e-4;
  const pinned = [-1].filter(touching);
  let free = [...peaksOf(polynomials, f, s).filter(touching), s];
  let weights = [...pinned, ...free].map(() => 0);
  for (let step = 0; step < 12; step++) {
    const columns = [...pinned, ...free].map((t) => row(t));
    const miss = degrees.map(
      (k, j) =>
        Number(k === 0) -
        1 / size -
        dot(
          weights,
          columns.map((column) => column[j]),
        ),
    );
    const slopes = free.map((t, i) => row(t, 1).map((slope) => slope * weights[pinned.length + i]));
    const change = leastSquares([...columns, ...slopes], miss, 1e-14);
    weights = weights.map((weight, i) => weight + change[i]);
    free = free.map((t, i) => t + change[weights.length + i]);
  }
  const [inner, exact] = [free.slice(0, -1), free[free.length - 1]];
  for (const margin of [4e-12, 1e-10, 1e-8]) {
    const end = exact - margin;
    if (!(end > s && end < 1)) break;
    const conditions = [
      ...[...pinned, ...inner, end].map((t) => row(t)),
      ...inner.map((t) => row(t, 1)),
    ];
    const columns = degrees
      .slice(1)
      .map((k, j) => conditions.map((condition) => f[k] * condition[j + 1]));
    const bent = f.map((coefficient, k) => (degrees.includes(k) ? coefficient : 0));
    for (let step = 0; step < 12; step++) {
      const miss = conditions.map((condition) =>
        dot(
          condition,
          degrees.map((k) => bent[k]),
        ),
      );
      leastSquares(columns, miss, 1e-13).forEach(
        (change, j) => (bent[degrees[j + 1]] -= f[degrees[j + 1]] * change),
      );
    }
    if (proves(polynomials, bent, end, size)) return end;
  }
  return s;
}
