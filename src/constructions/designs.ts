// Block designs and difference sets, and the ETFs of them that need more than a table of characters.

import { type Complex, rootOfUnity } from '../core/complex.js';
import { square } from '../core/elementary.js';
import type { Frame } from '../core/frame.js';
import { pairsBelow, range } from '../core/lists.js';
import { tabulated } from '../core/make-frame.js';
import type { Steps } from '../core/steps.js';
import {
  blocksThroughPoints,
  hadamardEntry,
  projectivePoints,
  singerDifferenceSet,
} from './equiangular.js';
import { GaloisField } from './galois-field.js';

export function projectivePlane(q: number): number[][] {
  const points = projectivePoints(q, 3);
  const line = singerDifferenceSet(q, 3);
  return range(points).map((shift) => line.map((point) => (point + shift) % points));
}

/** A projective plane less a line and its points. */
export function affinePlane(q: number): number[][] {
  const [removed, ...lines] = projectivePlane(q);
  const kept = range(lines.length + 1).filter((point) => !removed.includes(point));
  return lines.map((line) =>
    line.map((point) => kept.indexOf(point)).filter((point) => point >= 0),
  );
}

/** A Steiner triple system on v ≡ 3 (Bose) or v ≡ 1 (Skolem) points, modulo 6. */
export function tripleSystem(v: number): number[][] {
  const m = Math.floor(v / 3);
  const point = (x: number, level: number): number => x + m * (level % 3);
  // A commutative quasigroup: halving the sum, as nearly as the order allows.
  const half = (total: number): number =>
    total % 2 ? (total + m - (m % 2 ? 0 : 1)) / 2 : total / 2;
  const across = pairsBelow(m).flatMap(([x, y]) =>
    range(3).map((level) => [
      point(x, level),
      point(y, level),
      point(half((x + y) % m), level + 1),
    ]),
  );
  const upright = range(m % 2 ? m : m / 2).map((x) => range(3).map((level) => point(x, level)));
  const throughLast =
    m % 2
      ? []
      : range(m / 2).flatMap((x) =>
          range(3).map((level) => [v - 1, point(x + m / 2, level), point(x, level + 1)]),
        );
  return [...across, ...upright, ...throughLast];
}

/** Tremain's ETF of a triple system on v points: (v+1)(v+2)/2 vectors in dimension (v+2)(v+3)/6. */
export function tremainVectors(v: number, count: number): Steps<Frame> {
  const blocks = tripleSystem(v);
  const through = blocksThroughPoints(blocks);
  const order = (v + 1) / 2;
  const scaled = (factor: number, { re, im }: Complex): Complex => ({
    re: factor * re,
    im: factor * im,
  });
  return tabulated(blocks.length + v + 1, count, (i, k) => {
    const [point, extra] = [Math.floor(i / order), k - blocks.length];
    if (point >= v) {
      if (extra < 0) return 0;
      return extra === v
        ? Math.sqrt(1.5)
        : scaled(Math.SQRT1_2, hadamardEntry(v + 1, extra + 1, i - v * order));
    }
    if (extra >= 0) return extra === point ? Math.SQRT2 : 0;
    const row = through[point].indexOf(k) + 1;
    return row === 0 ? 0 : hadamardEntry(order, row, i % order);
  });
}

/** The fourth powers modulo a prime p = 4t² + 1 or, with 0, p = 4t² + 9, for an odd t. */
export function quarticResidues(p: number, withZero: boolean): number[] {
  return [
    ...new Set(
      range(p)
        .slice(withZero ? 0 : 1)
        .map((x) => square((x * x) % p) % p),
    ),
  ];
}

/** The ETF of the difference set in GF(q) × GF(q + 2), for twin prime powers. */
export function twinPrimeVectors(q: number, count: number): Steps<Frame> {
  const [a, b] = [new GaloisField(q), new GaloisField(q + 2)];
  const powersOfB = [...b.powers];
  const alike = [...a.powers].flatMap((x, j) =>
    powersOfB.filter((_, k) => (j + k) % 2 === 0).map((y) => [x, y]),
  );
  const set = [...alike, ...range(q).map((x) => [x, 0])];
  return tabulated(set.length, count, (i, k) =>
    rootOfUnity(
      a.trace(a.multiply(i % q, set[k][0])) / a.prime +
        b.trace(b.multiply(Math.floor(i / q), set[k][1])) / b.prime,
    ),
  );
}
