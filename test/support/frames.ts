// Plain, slow definitions that share no code with the library's kernel.
import fc from 'fast-check';
import { createRandom, Frame } from 'orthoframe';
import { expect } from 'vitest';

export const random = (dimension, size, seed = 1, field = 'complex') =>
  Frame.random({ dimension, size, seed, field });

export const frames = (mostDimension = 6, mostSize = 14) =>
  fc
    .tuple(
      fc.integer({ min: 2, max: mostDimension }),
      fc.integer({ min: 2, max: mostSize }),
      fc.nat(),
      fc.constantFrom('complex', 'real'),
    )
    .map((args) => random(...args));

export const times = (a, b) => ({ re: a.re * b.re - a.im * b.im, im: a.re * b.im + a.im * b.re });
export const conjugate = ({ re, im }) => ({ re, im: -im });
export const total = (terms) =>
  terms.reduce((a, b) => ({ re: a.re + b.re, im: a.im + b.im }), { re: 0, im: 0 });
export const dot = (a, b) => total(a.map((entry, k) => times(conjugate(entry), b[k])));
export const modulus = ({ re, im }) => Math.hypot(re, im);

export function overlapsOf(frame) {
  const vectors = frame.toVectors();
  return vectors.flatMap((a, i) => vectors.slice(i + 1).map((b) => modulus(dot(a, b))));
}

export const pairSum = (frame, weight) => overlapsOf(frame).reduce((sum, x) => sum + weight(x), 0);

/** The same lines after a Fourier transform, a phase on each vector and a shuffle. */
export function disguise(frame, seed = 1) {
  const draw = createRandom(seed);
  const phase = (turns) => ({
    re: Math.cos(2 * Math.PI * turns),
    im: Math.sin(2 * Math.PI * turns),
  });
  const vectors = frame.toVectors().map((vector) => {
    const own = draw.uniform();
    const image = vector.map((_, j) =>
      total(vector.map((entry, k) => times(entry, phase(own + (j * k) / vector.length)))),
    );
    return { image, key: draw.uniform() };
  });
  return Frame.fromVectors(vectors.sort((a, b) => a.key - b.key).map(({ image }) => image));
}

export function expectNear(actual, expected, tolerance) {
  const [a, b] = [actual, expected].map((value) =>
    typeof value === 'number' ? [value] : [...value],
  );
  expect(a.length).toBe(b.length);
  expect(
    a.reduce((worst, value, k) => Math.max(worst, Math.abs(value - b[k])), 0),
  ).toBeLessThanOrEqual(tolerance);
}

export const failure = (code, message = /./) =>
  expect.objectContaining({
    name: 'OrthoframeError',
    code,
    message: expect.stringMatching(message),
  });

export const bits = (frame) => [...frame.toInterleaved()];
export const viaJson = (value) => JSON.parse(JSON.stringify(value));

export function signedProducts(frame) {
  const vectors = frame.toVectors();
  return vectors.flatMap((a, i) => vectors.slice(i + 1).map((b) => dot(a, b).re));
}

export function squaredChordals(subspaces) {
  const bases = subspaces.map((basis) => basis.toVectors());
  return bases.flatMap((a, i) =>
    bases
      .slice(i + 1)
      .map((b) =>
        a.reduce(
          (left, x) => b.reduce((rest, y) => rest - modulus(dot(x, y)) ** 2, left),
          a.length,
        ),
      ),
  );
}

/** Visits the overlap, or of points the cosine, of every pair. It is quick enough for thousands of vectors. */
export function forEachMeasure(frame, signed, visit) {
  const [data, width] = [frame.toInterleaved(), 2 * frame.dimension];
  for (let a = 0; a < data.length; a += width) {
    for (let b = a + width; b < data.length; b += width) {
      let [re, im] = [0, 0];
      for (let k = 0; k < width; k += 2) {
        re += data[a + k] * data[b + k] + data[a + k + 1] * data[b + k + 1];
        im += data[a + k] * data[b + k + 1] - data[a + k + 1] * data[b + k];
      }
      visit(signed ? re : Math.sqrt(re * re + im * im));
    }
  }
}

export function largestMeasure(frame, signed = false) {
  let largest = -1;
  forEachMeasure(frame, signed, (value) => void (value > largest && (largest = value)));
  return largest;
}
