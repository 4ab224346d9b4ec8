import type { Address } from './kernel.js';

/** Loops from the closenesses of a tile to the weights of its pairs. */
export interface WeightKernel {
  /** With b = u·scale: writes b^(exponent-1) and returns Σ b^exponent. Skips b ≤ `cut`. */
  powerWeights(
    closeness: Address,
    weights: Address,
    length: number,
    scale: number,
    exponent: number,
    cut: number,
  ): number;
  /**
   * With b = gap / max(1-u, gap): writes b^(exponent+1) and returns Σ b^exponent, continued
   * linearly in u where 1-u < gap. Skips b ≤ `cut`. Any `factors` multiply both.
   */
  rieszWeights(
    closeness: Address,
    weights: Address,
    length: number,
    gap: number,
    exponent: number,
    cut: number,
    factors: Address,
  ): number;
  /**
   * Writes h = max(0, u + shift - level) and returns Σ h. `out` gets the count of h > 0 and Σ h².
   */
  hingeWeights(
    closeness: Address,
    shifts: Address,
    weights: Address,
    length: number,
    level: number,
    out: Address,
  ): number;
  /** Replaces each closeness by its root, at most 1, and leaves the -1 of an empty slot. */
  takeRoots(closeness: Address, length: number): void;
  /** Turns dW/dx into dW/d(x²), which is 0 for an empty slot or an orthogonal pair. */
  divideByRoots(weights: Address, roots: Address, length: number): void;
}
