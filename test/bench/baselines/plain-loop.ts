/** Riesz s = 2d and its gradient, as a careful programmer would write it without SIMD. */
export function plainRiesz(x, d, n, gradient) {
  const width = 2 * d;
  let energy = 0;
  gradient.fill(0);
  for (let a = 0; a < n * width; a += width) {
    for (let b = a + width; b < n * width; b += width) {
      let re = 0;
      let im = 0;
      for (let k = 0; k < width; k += 2) {
        re += x[b + k] * x[a + k] + x[b + k + 1] * x[a + k + 1];
        im += x[b + k] * x[a + k + 1] - x[b + k + 1] * x[a + k];
      }
      const base = 0.25 / (1 - re * re - im * im);
      let term = base;
      for (let k = 1; k < d; k++) term *= base;
      energy += term;
      re *= 8 * d * term * base;
      im *= 8 * d * term * base;
      for (let k = 0; k < width; k += 2) {
        gradient[a + k] += re * x[b + k] - im * x[b + k + 1];
        gradient[a + k + 1] += re * x[b + k + 1] + im * x[b + k];
        gradient[b + k] += re * x[a + k] + im * x[a + k + 1];
        gradient[b + k + 1] += re * x[a + k + 1] - im * x[a + k];
      }
    }
    let radial = 0;
    for (let k = a; k < a + width; k++) radial += gradient[k] * x[k];
    for (let k = a; k < a + width; k++) gradient[k] -= radial * x[k];
  }
  return energy;
}
