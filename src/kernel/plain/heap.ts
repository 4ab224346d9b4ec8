/** The memory that the parts of the plain kernel share. `values` is replaced when it grows. */
export interface Heap {
  values: Float64Array;
}

/** Where row 0 of a vector lies; its rows follow at steps of 2. */
export function vectorStart(base: number, rows: number, index: number): number {
  return base + 2 * rows * (index >> 1) + (index & 1);
}

/** Σ aᵣ·bᵣ over the rows of two vectors: the real part of their inner product. */
export function realProduct(values: Float64Array, a: number, b: number, rows: number): number {
  let sum = 0;
  for (let r = 0; r < 2 * rows; r += 2) sum += values[a + r] * values[b + r];
  return sum;
}

/** The imaginary part of ⟨x, a⟩ for complex vectors. */
export function imaginaryProduct(values: Float64Array, x: number, a: number, rows: number): number {
  let sum = 0;
  for (let r = 0; r < 2 * rows; r += 4) {
    sum += values[x + r] * values[a + r + 2] - values[x + r + 2] * values[a + r];
  }
  return sum;
}
