import type { Complex } from '../core/complex.js';
import { atan2, hypot, sin } from '../core/elementary.js';
import type { Gate } from './circuit.js';

// Unitaries on one qubit.

/** By rows. */
export type Unitary = readonly [Complex, Complex, Complex, Complex];

export const real = (re: number): Complex => ({ re, im: 0 });
export const conjugate = ({ re, im }: Complex): Complex => ({ re, im: -im });
export const modulus = ({ re, im }: Complex): number => hypot(re, im);
export const times = (a: Complex, b: Complex): Complex => ({
  re: a.re * b.re - a.im * b.im,
  im: a.re * b.im + a.im * b.re,
});
export const negated = (a: Complex): Complex => times(real(-1), a);

/** a·b + c·d */
export function productSum(a: Complex, b: Complex, c: Complex, d: Complex): Complex {
  const [x, y] = [times(a, b), times(c, d)];
  return { re: x.re + y.re, im: x.im + y.im };
}

/** That of 0 is 1. */
export function phaseOf(z: Complex): Complex {
  return modulus(z) > 1e-150 ? times(real(1 / modulus(z)), z) : real(1);
}

export const diagonal = (a: Complex, d: Complex): Unitary => [a, real(0), real(0), d];
export const IDENTITY: Unitary = /* @__PURE__ */ diagonal(real(1), real(1));
export const HADAMARD: Unitary = [
  real(Math.SQRT1_2),
  real(Math.SQRT1_2),
  real(Math.SQRT1_2),
  real(-Math.SQRT1_2),
];

export function compose([a, b, c, d]: Unitary, [e, f, g, h]: Unitary): Unitary {
  return [
    productSum(a, e, b, g),
    productSum(a, f, b, h),
    productSum(c, e, d, g),
    productSum(c, f, d, h),
  ];
}

export function adjoint([a, b, c, d]: Unitary): Unitary {
  return [conjugate(a), conjugate(c), conjugate(b), conjugate(d)];
}

export function determinant([a, b, c, d]: Unitary): Complex {
  return productSum(a, d, negated(b), c);
}

/** The rotation that takes |0⟩ to the direction of (a, b). */
export function rotationTo(a: Complex, b: Complex): Unitary {
  const norm = hypot(modulus(a), modulus(b));
  if (norm < 1e-150) return IDENTITY;
  const [x, y] = [times(real(1 / norm), a), times(real(1 / norm), b)];
  return [x, negated(conjugate(y)), y, conjugate(x)];
}

/** The gate, up to a phase; nothing for the identity. */
export function toGate(unitary: Unitary, qubit: number): Gate | undefined {
  const angleOf = ({ re, im }: Complex): number => atan2(im, re);
  const [a, , c] = unitary;
  const half = angleOf(determinant(unitary)) / 2;
  const [first, second] = [angleOf(a) - half, angleOf(c) - half];
  const theta = 2 * atan2(modulus(c), modulus(a));
  if (theta < 1e-15 && Math.abs(sin(first)) < 1e-15) return undefined;
  return { name: 'u3', qubit, theta, phi: second - first + 0, lambda: 0 - second - first };
}
