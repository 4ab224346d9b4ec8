// Families of equiangular tight frames (ETFs).
import { checkArray, checkInteger } from '../core/checks.js';
import { type Complex, rootOfUnity } from '../core/complex.js';
import { coordinateRows } from '../core/coordinates.js';
import { hypot, pow } from '../core/elementary.js';
import { invalid, OrthoframeError, refusal } from '../core/errors.js';
import { checkFrame, type Frame } from '../core/frame.js';
import { range } from '../core/lists.js';
import { tabulate, tabulated } from '../core/make-frame.js';
import { checkLimit, checkMatrixSize, checkShape, MAX_ENTRIES } from '../core/shape.js';
import { runSteps, type Steps } from '../core/steps.js';
import { inner } from '../core/vectors.js';
import { simplexEntry } from '../geometry/points.js';
import { GaloisField, isPrimePower } from './galois-field.js';
import { orthogonalComplement } from './section.js';

/** The regular simplex: a real ETF of d + 1 vectors. */
export function simplexFrame(dimension: number): Frame {
  checkInteger('dimension', dimension, 1);
  return tabulate(dimension, dimension + 1, simplexEntry);
}

/**
 * The given rows of the Fourier matrix of order `size`. It is always tight, and an ETF when the
 * rows are a difference set.
 */
export function harmonicFrame(size: number, rows: readonly number[]): Frame {
  checkInteger('size', size, 1);
  checkArray('rows', rows, 1).forEach((row) => checkInteger('Each row', row, 0, size - 1));
  if (new Set(rows).size < rows.length) throw invalid('rows', 'all different', rows);
  return runSteps(harmonicVectors(size, rows, size));
}

export function harmonicVectors(
  order: number,
  rows: readonly number[],
  count: number,
): Steps<Frame> {
  return tabulated(rows.length, count, (i, k) => rootOfUnity(((i * rows[k]) % order) / order));
}

/** The points of a projective space of the given rank over GF(q). */
export function projectivePoints(q: number, rank: number): number {
  return (pow(q, rank) - 1) / (q - 1);
}

export function singerDifferenceSet(q: number, rank: number): number[] {
  const field = new GaloisField(pow(q, rank));
  return range(projectivePoints(q, rank)).filter((k) => field.traceTo(q, field.powers[k]) === 0);
}

/**
 * The harmonic ETF of a Singer difference set, for a prime power q. With the default `rank` 3 it
 * has q² + q + 1 vectors in dimension q + 1; in general (qʳ − 1)/(q − 1) in (qʳ⁻¹ − 1)/(q − 1).
 */
export function singerFrame(q: number, rank: number = 3): Frame {
  checkInteger('q', q, 2, MAX_ENTRIES);
  checkInteger('rank', rank, 3, 22);
  const size = projectivePoints(q, rank);
  checkLimit('dimension × size', size * projectivePoints(q, rank - 1), MAX_ENTRIES);
  if (!isPrimePower(q)) throw invalid('q', 'a prime power', q);
  return harmonicFrame(size, singerDifferenceSet(q, rank));
}

/** The Paley ETF: q vectors in dimension (q − 1)/2, for a prime power q ≡ 3 (mod 4). */
export function paleyFrame(q: number): Frame {
  if (checkInteger('q', q, 3) % 4 !== 3) throw invalid('q', 'a prime power that is 3 modulo 4', q);
  checkShape((q - 1) / 2, q);
  return runSteps(paleyVectors(q, q));
}

export function paleyVectors(q: number, count: number): Steps<Frame> {
  const field = new GaloisField(q);
  const squares = field.nonZeroSquares();
  return tabulated(squares.length, count, (i, k) => field.character(field.multiply(i, squares[k])));
}

/**
 * The ETF of Paley's conference matrix: q + 1 vectors in dimension (q + 1)/2, for an odd prime
 * power q. It is real when q ≡ 1 (mod 4).
 */
export function conferenceFrame(q: number): Frame {
  if (checkInteger('q', q, 3) % 2 === 0) throw invalid('q', 'an odd prime power', q);
  checkShape((q + 1) / 2, q + 1);
  return runSteps(conferenceVectors(q, q + 1));
}

export function conferenceVectors(q: number, count: number): Steps<Frame> {
  const field = new GaloisField(q);
  const squares = field.nonZeroSquares();
  return tabulated(squares.length + 1, count, (i, k) => {
    if (k === 0) return Math.SQRT1_2;
    if (i === q) return 0;
    const value = field.character(field.multiply(i, squares[k - 1]));
    // Then s and −s are both squares, and cosine ± sine turns their conjugate pair real.
    return q % 4 === 1 ? value.re + value.im : value;
  });
}

/**
 * The ETF of a Steiner system: each of its `blocks` lists some of the points 0 to v − 1, and every
 * two points share exactly one block. With r blocks through each point it has v(r + 1) vectors,
 * one coordinate a block. It is real when r + 1 is a power of 2.
 */
export function steinerFrame(blocks: readonly (readonly number[])[]): Frame {
  return runSteps(steinerVectors(blocks, Infinity));
}

export function steinerVectors(
  blocks: readonly (readonly number[])[],
  count: number,
): Steps<Frame> {
  const through = blocksThroughPoints(blocks);
  const order = through[0].length + 1;

  return tabulated(blocks.length, Math.min(count, through.length * order), (i, k) => {
    const row = through[Math.floor(i / order)].indexOf(k) + 1;
    return row === 0 ? 0 : hadamardEntry(order, row, i % order);
  });
}

export function isPowerOfTwo(value: number): boolean {
  return (value & (value - 1)) === 0;
}

export function parity(bits: number): number {
  return bits ? 1 - parity(bits & (bits - 1)) : 0;
}

/** Of Sylvester's matrix if the order is a power of 2, and otherwise of Fourier's. Row 0 is all 1. */
export function hadamardEntry(order: number, row: number, column: number): Complex {
  return rootOfUnity(
    isPowerOfTwo(order) ? parity(row & column) / 2 : ((row * column) % order) / order,
  );
}

export function blocksThroughPoints(blocks: readonly (readonly number[])[]): number[][] {
  const through: number[][] = [];
  const pairs = new Set<number>();
  checkArray('blocks', blocks, 1).forEach((block, index) => {
    for (const point of checkArray(`Block ${index}`, block, 2)) {
      (through[checkInteger(`Each point of block ${index}`, point, 0, 2047)] ??= []).push(index);
      for (const other of block) if (other < point) pairs.add(2048 * other + point);
    }
  });
  const { length } = blocks[0];
  const allPairs = (through.length * (through.length - 1)) / 2;
  const regular = blocks.every((block) => block.length === length);
  if (
    !regular ||
    pairs.size !== allPairs ||
    (blocks.length * length * (length - 1)) / 2 !== allPairs
  ) {
    const message =
      'blocks is not a Steiner system: make the blocks equally long, with every two points in exactly one.';
    throw new OrthoframeError('INVALID_ARGUMENT', message);
  }
  return through;
}

/**
 * The Naimark complement of a tight frame: n vectors in dimension n − d. That of an ETF is an ETF.
 */
export function naimarkComplement(frame: Frame): Frame {
  const { dimension, size } = checkFrame(frame);
  checkInteger('The size of the frame', size, dimension + 1);
  checkMatrixSize('A Naimark complement', size);
  checkShape(size - dimension, size);
  const rows = coordinateRows(frame);
  rows.forEach((a, j) =>
    rows.slice(j).forEach((b, offset) => {
      const { re, im } = inner(a, b);
      if (hypot(re - (offset === 0 ? size / dimension : 0), im) > 1e-6) {
        throw refusal(
          'Only a tight frame has a Naimark complement. Make it tight first: new LbfgsOptimizer().minimize(frame, new PFrameEnergy({ p: 1 })).frame.',
        );
      }
    }),
  );
  return runSteps(complementOf(frame));
}

/** The same, of a frame that is known to be tight. */
export function* complementOf(frame: Frame): Steps<Frame> {
  const { dimension, size } = frame;
  const rest = yield* orthogonalComplement(coordinateRows(frame));
  return yield* tabulated(size - dimension, size, (i, k) => ({
    re: rest[k][2 * i],
    im: rest[k][2 * i + 1],
  }));
}
