import { solve } from 'yalps';
import { checkChoice, checkInteger, checkOptions } from '../core/checks.js';
import { cos, pow, square } from '../core/elementary.js';
import { range, sum } from '../core/lists.js';
import { fieldOf, type FieldOptions, type Space } from '../core/shape.js';
import { runSteps, type Steps } from '../core/steps.js';
import { dot } from '../core/vectors.js';
import { chebyshevGrid, peaksOf, proves, sharpen } from './certificate.js';
import { coherenceBound, crowdingSize } from './coherence-bounds.js';
import { Jacobi } from './jacobi.js';
import { cosineBound } from './rankin.js';

const BISECTIONS = 22;
/** Times that the grid is refined at one s. */
const REFINEMENTS = 5;

/** Options of {@link delsarteBound}. */
export interface DelsarteOptions extends FieldOptions {
  /** `'points'` bounds the largest cosine of real points. Default `'lines'`. */
  geometry?: 'lines' | 'points';
}

/**
 * Delsarte's linear-programming bound on the coherence of n lines in dimension d, or on the largest
 * cosine of n points. It is a proof: its polynomial is checked on the whole interval, and rounding
 * only lowers it. It is never below the closed-form bounds.
 */
export function delsarteBound(d: number, n: number, options: DelsarteOptions = {}): number {
  checkInteger('dimension', d, 1);
  checkInteger('size', n, 1);
  checkOptions('delsarteBound', options, ['field', 'geometry']);
  const signed =
    checkChoice('geometry', options.geometry ?? 'lines', ['lines', 'points']) === 'points';
  return runSteps(
    solveDelsarte({ dimension: d, size: n, field: fieldOf(options, signed) }, signed),
  );
}

/** On a circle the best polynomial is known: it has degree n − 1, and gives the regular polygon. */
export function isCircle({ dimension, field }: Space): boolean {
  return dimension === 2 && field === 'real';
}

export function* solveDelsarte(space: Space, signed: boolean): Steps<number> {
  const { dimension: d, size: n, field } = space;
  const closed = (signed ? cosineBound(d, n) : coherenceBound(d, n, { field })).value;
  // Up to here a polynomial of the first or second degree is already the best.
  if (d === 1 || n <= (signed ? 2 * d : crowdingSize(d, field === 'real'))) return closed;
  if (isCircle(space)) return cos(((signed ? 2 : 1) * Math.PI) / n) - 2 * Number.EPSILON;
  // The degree that pays grows with the number of vectors across the space.
  const across = pow(n, 1 / ((field === 'real' ? 1 : 2) * (d - 1)));
  const polynomials = new Jacobi(
    d,
    field,
    signed,
    Math.min(24, Math.max(17, Math.ceil(3.3 * across))),
  );
  const start = signed ? closed : 2 * square(closed) - 1;
  const s = yield* largestProved(polynomials, start, n);
  return s > start
    ? Math.max(closed, (signed ? s : Math.sqrt((1 + s) / 2)) - 2 * Number.EPSILON)
    : closed;
}

/** The largest s, from `start` on, that some argument among `size` vectors is proved to exceed. */
function* largestProved(polynomials: Jacobi, start: number, size: number): Steps<number> {
  let cuts: number[] = [];
  const certificateAt = (s: number): number[] | undefined => {
    for (let round = 0; round < REFINEMENTS; round++) {
      const f = leastPolynomial(polynomials, [
        ...chebyshevGrid(s, 2 * polynomials.degree),
        ...cuts.filter((t) => t < s),
      ]);
      if (!f || sum(f) >= size) return undefined;
      if (proves(polynomials, f, s, size)) return f;
      const broken = peaksOf(polynomials, f, s).filter((t) => dot(f, polynomials.at(t)) > 0);
      cuts = [...broken, ...cuts].slice(0, 3 * polynomials.degree);
    }
    return undefined;
  };
  let [low, high] = [start + 1e-7, 1];
  let best = low < 1 ? certificateAt(low) : undefined;
  if (!best) return start;
  for (let step = 0; step < BISECTIONS; step++) {
    yield;
    const middle = (low + high) / 2;
    const f = certificateAt(middle);
    if (f) [low, best] = [middle, f];
    else high = middle;
  }
  yield;
  return sharpen(polynomials, best, low, size);
}

/** The f with the least f(1) that is at most 0 at the given points. */
function leastPolynomial(polynomials: Jacobi, points: number[]): number[] | undefined {
  const values = points.map((t) => polynomials.at(t));
  const degrees = range(polynomials.degree + 1).slice(1);
  // In many dimensions the polynomials are tiny away from 1.
  const scales = degrees.map((k) => 1 / Math.max(1e-9, ...values.map((row) => Math.abs(row[k]))));
  const { status, variables } = solve<number, number>(
    {
      direction: 'minimize',
      objective: -1,
      constraints: points.map((_, i) => [i, { max: -1 }] as const),
      variables: degrees.map(
        (k, j) =>
          [
            k,
            [[-1, scales[j]], ...values.map((row, i) => [i, scales[j] * row[k]] as const)] as const,
          ] as const,
      ),
    },
    { precision: 1e-11, maxPivots: 1000 },
  );
  if (status !== 'optimal') return undefined;
  const f = [1, ...degrees.map(() => 0)];
  for (const [k, value] of variables) f[k] = Math.max(0, value * scales[k - 1]);
  return f;
}
