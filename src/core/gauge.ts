import { multiply, squaredNorm } from './vectors.js';

/** Below this a coordinate is rounding noise, and its phase means nothing. */
const NEGLIGIBLE = 1e-12;

/** Turns interleaved vectors so that the first is e₁ and each leads with a positive real. */
export function fixGauge(data: Float64Array, dimension: number): void {
  const width = 2 * dimension;
  fixPhase(data, 0, width);
  turnFirstOntoAxis(data, width);
  for (let from = width; from < data.length; from += width) fixPhase(data, from, from + width);
}

/** One unitary on all vectors, which takes the first to e₁. That must lead with a real number. */
export function turnFirstOntoAxis(data: Float64Array, width: number): void {
  if (data[0] < 0) multiply(data, -1, 0);
  if (squaredNorm(data, 2, width) > 0) reflectFirstOntoAxis(data, width);
  data.fill(0, 0, width);
  data[0] = 1;
}

/** Applies minus the Householder reflection along φ₁ + e₁, which has no cancellation. */
function reflectFirstOntoAxis(data: Float64Array, width: number): void {
  const mirror = data.slice(0, width);
  mirror[0] += 1;
  const scale = 2 / squaredNorm(mirror);
  for (let from = width; from < data.length; from += width) {
    let re = 0;
    let im = 0;
    for (let k = 0; k < width; k += 2) {
      re += mirror[k] * data[from + k] + mirror[k + 1] * data[from + k + 1];
      im += mirror[k] * data[from + k + 1] - mirror[k + 1] * data[from + k];
    }
    for (let k = 0; k < width; k += 2) {
      data[from + k] = scale * (re * mirror[k] - im * mirror[k + 1]) - data[from + k];
      data[from + k + 1] = scale * (re * mirror[k + 1] + im * mirror[k]) - data[from + k + 1];
    }
  }
}

function fixPhase(data: Float64Array, from: number, to: number): void {
  for (let k = from; k < to; k += 2) {
    const modulus = Math.sqrt(data[k] * data[k] + data[k + 1] * data[k + 1]);
    if (modulus > NEGLIGIBLE) {
      multiply(data, data[k] / modulus, -data[k + 1] / modulus, from, to);
      data[k + 1] = 0;
      break;
    }
    if (modulus < 4 * Number.EPSILON) data.fill(0, k, k + 2);
  }
}
