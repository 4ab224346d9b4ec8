// The cosine–sine decomposition, by one-sided Jacobi rotations. They keep even a tiny column
// orthogonal to the others, which an eigendecomposition of the squares would not.

import { orthonormalBasis, standardBasis } from '../core/basis.js';
import { hypot } from '../core/elementary.js';
import { ascendingOrder, range } from '../core/lists.js';
import { addScaled, inner, multiply, squaredNorm } from '../core/vectors.js';

/** A matrix by its columns, each interleaved. */
export type Columns = Float64Array[];

/** Two columns count as orthogonal if the shorter reaches no further than this along the longer. */
const ORTHOGONAL = 1e-14;
/** A column as short as this has no direction that matters. */
const NEGLIGIBLE = 1e-12;
/** Ten are usual. Equal angles can keep rounding errors moving for ever. */
const MOST_SWEEPS = 30;

/** The upper half of the rows is after[0]·diag(cosines)·before, and the lower after[1]·diag(sines)·before. */
export interface Split {
  before: Columns;
  cosines: number[];
  sines: number[];
  after: [Columns, Columns];
}

export function adjointOf(columns: Columns): Columns {
  return range(columns[0].length / 2).map((row) =>
    Float64Array.from(columns.flatMap((column) => [column[2 * row], -column[2 * row + 1]])),
  );
}

/** Of orthonormal columns, with at least twice as many rows. */
export function splitIsometry(columns: Columns): Split {
  const [count, half] = [columns.length, columns[0].length / 2];
  const upper = columns.map((column) => column.slice(0, half));
  const lower = columns.map((column) => column.slice(half));
  const turns = [...standardBasis(count)];
  for (let sweep = 0, moved = true; moved && sweep < MOST_SWEEPS; sweep++) {
    moved = false;
    for (let q = 1; q < count; q++) {
      for (let p = 0; p < q; p++) moved = orthogonalize(p, q, upper, lower, turns) || moved;
    }
  }
  const [cosines, sines] = [upper, lower].map((part) => part.map((x) => Math.sqrt(squaredNorm(x))));
  return {
    before: adjointOf(turns),
    cosines,
    sines,
    after: [directionsOf(upper, cosines), directionsOf(lower, sines)],
  };
}

/** A unitary is diag(after)·[[C, −S], [S, C]]·diag(before, beforeLower). */
export function splitUnitary(columns: Columns): Split & { beforeLower: Columns } {
  const count = columns.length / 2;
  const split = splitIsometry(columns.slice(0, count));
  const { cosines, sines, after } = split;
  const beforeLower = columns.slice(count).map((column) => {
    const [upper, lower] = [column.subarray(0, 2 * count), column.subarray(2 * count)];
    const entries = range(count).flatMap((k) => {
      const [a, b] = [inner(after[0][k], upper), inner(after[1][k], lower)];
      return [cosines[k] * b.re - sines[k] * a.re, cosines[k] * b.im - sines[k] * a.im];
    });
    return Float64Array.from(entries);
  });
  return { ...split, beforeLower };
}

/** Turns two columns until they are orthogonal in both halves, and says whether that was needed. */
function orthogonalize(p: number, q: number, ...parts: [Columns, Columns, Columns]): boolean {
  // What makes them so in one half does in the other. The half where they are shorter shows it more finely.
  const [upper, lower] = parts;
  const seen = squaredNorm(upper[p]) + squaredNorm(upper[q]) <= 1 ? upper : lower;
  const [first, second] = [squaredNorm(seen[p]), squaredNorm(seen[q])];
  const { re, im } = inner(seen[p], seen[q]);
  const product = hypot(re, im);
  if (product <= ORTHOGONAL * Math.sqrt(Math.max(first, second))) return false;
  const cotangent = (second - first) / (2 * product);
  const tangent = (cotangent < 0 ? -1 : 1) / (Math.abs(cotangent) + hypot(1, cotangent));
  const cosine = 1 / hypot(1, tangent);
  const factor = (cosine * tangent) / product;
  for (const part of parts) {
    const [x, y, held] = [part[p], part[q], part[p].slice()];
    multiply(x, cosine, 0);
    addScaled(x, -factor * re, factor * im, y);
    multiply(y, cosine, 0);
    addScaled(y, factor * re, factor * im, held);
  }
  return true;
}

/** Orthonormal vectors along orthogonal columns. The longest go first, so that none is bent by much. */
function directionsOf(columns: Columns, lengths: number[]): Columns {
  const order = ascendingOrder(lengths.map((length) => (length > NEGLIGIBLE ? -length : 0)));
  function* candidates(): Generator<Float64Array> {
    for (const k of order) if (lengths[k] > NEGLIGIBLE) yield columns[k].map((x) => x / lengths[k]);
    yield* standardBasis(columns[0].length / 2);
  }
  const basis = orthonormalBasis(candidates(), columns.length);
  return ascendingOrder(order).map((place) => basis[place]);
}
