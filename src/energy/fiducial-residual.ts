import { rootOfUnity } from '../core/complex.js';
import { range } from '../core/lists.js';
import { addScaled, inner, multiply, squaredNorm } from '../core/vectors.js';
import type { Workspace } from '../kernel/workspace.js';
import type { Objective } from './objective.js';

/**
 * Σ (|⟨ψ, XᵃZᵇψ⟩|² − 1/(d+1))², for ψ in the span of a basis. A sum of residuals can be driven to
 * 1e-30, where the frame potential would lose them in rounding.
 */
export class FiducialResidual implements Objective {
  readonly logarithmic = false;
  readonly cost: number;
  private readonly cos: Float64Array;
  private readonly sin: Float64Array;
  private readonly psi: Float64Array;
  private readonly pull: Float64Array;
  private readonly products: Float64Array;
  private readonly slopes: Float64Array;
  private norm = 1;

  constructor(
    private readonly workspace: Workspace,
    private readonly basis: Float64Array[],
  ) {
    const d = basis[0].length / 2;
    const roots = range(d).map((k) => rootOfUnity(k / d));
    this.cost = 8 * d ** 3;
    this.cos = Float64Array.from(roots, ({ re }) => re);
    this.sin = Float64Array.from(roots, ({ im }) => im);
    [this.psi, this.pull, this.products, this.slopes] = range(4).map(() => new Float64Array(2 * d));
  }

  /** The unit vector with the coefficients at `x`. The next call overwrites it. */
  fiducial(x: number): Float64Array {
    const { psi, workspace } = this;
    psi.fill(0);
    this.basis.forEach((axis, k) =>
      addScaled(psi, workspace.heap[x + 2 * k], workspace.heap[x + 2 * k + 1], axis),
    );
    this.norm = Math.sqrt(squaredNorm(psi));
    multiply(psi, 1 / this.norm, 0);
    return psi;
  }

  evaluate(x: number, gradient?: number): number {
    const { pull, workspace } = this;
    const psi = this.fiducial(x);
    pull.fill(0);
    let value = 0;
    // The shifts a and −a give the same overlaps.
    for (let shift = 0; shift <= psi.length / 4; shift++) value += this.addShift(shift);
    if (gradient === undefined) return value;
    addScaled(pull, -inner(psi, pull).re, 0, psi);
    this.basis.forEach((axis, k) => {
      const { re, im } = inner(axis, pull);
      workspace.heap[gradient + 2 * k] = re / this.norm;
      workspace.heap[gradient + 2 * k + 1] = im / this.norm;
    });
    return value;
  }

  /** The overlaps of one shift are the Fourier transform of conj(ψ[j+a])·ψ[j]. */
  private addShift(shift: number): number {
    const { psi, pull, products, slopes, cos, sin } = this;
    const d = cos.length;
    for (let j = 0; j < d; j++) {
      const k = 2 * ((j + shift) % d);
      products[2 * j] = psi[k] * psi[2 * j] + psi[k + 1] * psi[2 * j + 1];
      products[2 * j + 1] = psi[k] * psi[2 * j + 1] - psi[k + 1] * psi[2 * j];
    }
    slopes.fill(0);
    let value = 0;
    for (let b = shift === 0 ? 1 : 0; b < d; b++) {
      let re = 0;
      let im = 0;
      for (let j = 0, t = 0; j < d; j++, t += t + b < d ? b : b - d) {
        re += products[2 * j] * cos[t] - products[2 * j + 1] * sin[t];
        im += products[2 * j] * sin[t] + products[2 * j + 1] * cos[t];
      }
      const residual = re * re + im * im - 1 / (d + 1);
      value += residual * residual;
      for (let j = 0, t = 0; j < d; j++, t += t + b < d ? b : b - d) {
        slopes[2 * j] += 4 * residual * (re * cos[t] + im * sin[t]);
        slopes[2 * j + 1] += 4 * residual * (im * cos[t] - re * sin[t]);
      }
    }
    for (let j = 0; j < 2 * d; j += 2) {
      const k = (j + 2 * shift) % (2 * d);
      pull[j] += slopes[j] * psi[k] - slopes[j + 1] * psi[k + 1];
      pull[j + 1] += slopes[j] * psi[k + 1] + slopes[j + 1] * psi[k];
      pull[k] += slopes[j] * psi[j] + slopes[j + 1] * psi[j + 1];
      pull[k + 1] += slopes[j] * psi[j + 1] - slopes[j + 1] * psi[j];
    }
    return value;
  }
}
