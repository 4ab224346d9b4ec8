// Square matrices of roots of unity with orthogonal rows (Horadam, Hadamard Matrices and Their
// Applications, chapters 2 and 4).

import { factorize, isPrimePower } from './galois-field.js';
import { hasSkewConference, paleyConference, skewConference } from './skew-conference.js';

/** The angle of an entry, in turns. */
type Phases = (i: number, k: number) => number;

/**
 * What builds one of this order from `rootCount`-th roots, if Fourier's, Paley's and their products have
 * one. Its first column is all 1.
 */
export function hadamardOf(order: number, rootCount: number): (() => Phases) | undefined {
  const build = anyOf(order, rootCount);
  return (
    build &&
    (() => {
      const phases = build();
      return (i, k) => phases(i, k) - phases(i, 0);
    })
  );
}

function anyOf(order: number, rootCount: number): (() => Phases) | undefined {
  if (order === 1) return () => () => 0;
  for (const { prime } of factorize(order)) {
    const rest = rootCount % prime === 0 && anyOf(order / prime, rootCount);
    if (rest) return () => timesFourier(rest(), prime);
  }
  const hasConference = (size: number): boolean => size % 4 === 2 && isPrimePower(size - 1);
  if (rootCount % 2 === 1) return undefined;
  if (hasSkewConference(order)) return () => plusIdentity(skewConference(order), 0);
  if (rootCount % 4 === 0 && hasConference(order)) {
    return () => plusIdentity(paleyConference(order), 1 / 4);
  }
  return hasConference(order / 2) ? () => paleysSecond(paleyConference(order / 2)) : undefined;
}

function timesFourier(phases: Phases, prime: number): Phases {
  return (i, k) => phases(Math.floor(i / prime), Math.floor(k / prime)) + ((i * k) % prime) / prime;
}

type Signs = (i: number, k: number) => number;

function plusIdentity(signs: Signs, diagonal: number): Phases {
  return (i, k) => (i === k ? diagonal : (1 - signs(i, k)) / 4);
}

/** Each sign becomes that times [[1, 1], [1, −1]], and each zero [[1, −1], [−1, −1]]. */
function paleysSecond(signs: Signs): Phases {
  return (i, k) =>
    i >> 1 === k >> 1 ? ((i | k) & 1) / 2 : (1 - signs(i >> 1, k >> 1)) / 4 + (i & k & 1) / 2;
}
