import { rootOfUnity } from '../core/complex.js';
import { hypot } from '../core/elementary.js';
import { range, sum } from '../core/lists.js';
import { createRandom, gaussianEntries } from '../core/random.js';
import { done, type Steps } from '../core/steps.js';
import { multiply } from '../core/vectors.js';
import { type Address, shifted } from '../kernel/kernel.js';
import type { Objective } from '../kernel/objective.js';
import { padded, type Workspace } from '../kernel/workspace.js';

/**
 * Σ (|⟨ψ, XᵃZᵇψ⟩|² − 1/(d+1))², for ψ in the span of a basis. A sum of residuals can be driven to
 * 1e-30, where the frame potential would lose them in rounding. Overlaps that a symmetry of the span
 * makes equal are computed once.
 */
export class FiducialResidual implements Objective {
  readonly logarithmic = false;
  readonly cost: number;
  private readonly dimension: number;
  private readonly width: number;
  /** For each b, the rows whose dot products with a vector are the re and im of its Fourier coefficient. */
  private readonly waves: Address;
  /** Each vector of the basis, and i times it. */
  private readonly axes: Address;
  /** ψ and its gradient, each twice over so that a shift needs no wrapping. */
  private readonly psi: Address;
  private readonly pull: Address;
  private readonly products: Address;
  private readonly slopes: Address;
  /** For each shift, the modulations that stand for a class, with its size. */
  private readonly classes: { b: number; count: number }[][];
  private norm = 1;

  constructor(
    private readonly workspace: Workspace,
    private readonly basis: Float64Array[],
  ) {
    const d = (this.dimension = basis[0].length / 2);
    const width = (this.width = padded(2 * d));
    const table = (rows: Float64Array[]): Address => {
      const start = workspace.allocate(2 * width * rows.length);
      rows.forEach((row, k) => {
        const turned = row.slice();
        multiply(turned, 0, 1);
        workspace.heap.set(row, start + 2 * k * width);
        workspace.heap.set(turned, start + (2 * k + 1) * width);
      });
      return start;
    };
    this.waves = table(
      range(d).map((b) =>
        Float64Array.from(range(d).flatMap((j) => Object.values(rootOfUnity(((j * b) % d) / d)))),
      ),
    );
    this.axes = table(basis);
    [this.psi, this.pull, this.products, this.slopes] = range(4).map(() =>
      workspace.allocate(2 * width),
    );
    this.classes = this.findClasses();
    this.cost = 20 * d * sum(this.classes.map(({ length }) => length));
  }

  /** The unit vector with the coefficients at `x`. The next call overwrites it. */
  fiducial(x: Address): Float64Array {
    const { workspace, psi, axes, width, dimension } = this;
    workspace.clear(psi, width);
    for (let k = 0; k < 2 * this.basis.length; k++) {
      workspace.kernel.combine(psi, 1, psi, workspace.heap[x + k], shifted(axes, k * width), width);
    }
    this.norm = workspace.norm(psi, width);
    workspace.scale(psi, 1 / this.norm, width);
    workspace.copy(shifted(psi, 2 * dimension), psi, 2 * dimension);
    return workspace.view(psi, 2 * dimension);
  }

  evaluate(x: Address, gradient?: Address): Steps<number> {
    const { workspace, psi, pull, axes, width, dimension, classes } = this;
    const { kernel, heap } = workspace;
    this.fiducial(x);
    workspace.clear(pull, 2 * width);
    let value = 0;
    for (let shift = 0; shift < classes.length; shift++) {
      if (classes[shift].length > 0) value += this.addShift(shift);
    }
    if (gradient === undefined) return done(value);
    let radial = 0;
    for (let k = 0; k < 2 * dimension; k++) {
      radial += heap[psi + k] * (heap[pull + k] += heap[pull + 2 * dimension + k]);
    }
    kernel.combine(pull, 1 / this.norm, pull, -radial / this.norm, psi, width);
    for (let k = 0; k < 2 * this.basis.length; k++) {
      heap[gradient + k] = kernel.dot(shifted(axes, k * width), pull, width);
    }
    return done(value);
  }

  /** The overlaps of one shift are the Fourier transform of conj(ψ[j+a])·ψ[j]. */
  private correlate(shift: number): void {
    const { heap } = this.workspace;
    const { psi, products } = this;
    for (let j = 0, k = psi + 2 * shift; j < 2 * this.dimension; j += 2, k += 2) {
      heap[products + j] = heap[k] * heap[psi + j] + heap[k + 1] * heap[psi + j + 1];
      heap[products + j + 1] = heap[k] * heap[psi + j + 1] - heap[k + 1] * heap[psi + j];
    }
  }

  private addShift(shift: number): number {
    const { workspace, psi, pull, products, slopes, waves, width, dimension } = this;
    const { kernel, heap } = workspace;
    this.correlate(shift);
    let value = 0;
    let keep = 0;
    for (const { b, count } of this.classes[shift]) {
      const cosine = shifted(waves, 2 * b * width);
      const sine = shifted(cosine, width);
      const re = kernel.dot(products, cosine, width);
      const im = kernel.dot(products, sine, width);
      const residual = re * re + im * im - 1 / (dimension + 1);
      value += count * residual * residual;
      kernel.combine(slopes, keep, slopes, 4 * count * residual * re, cosine, width);
      kernel.combine(slopes, (keep = 1), slopes, 4 * count * residual * im, sine, width);
    }
    for (let j = 0, k = 2 * shift; j < 2 * dimension; j += 2, k += 2) {
      const re = heap[slopes + j];
      const im = heap[slopes + j + 1];
      heap[pull + j] += re * heap[psi + k] - im * heap[psi + k + 1];
      heap[pull + j + 1] += re * heap[psi + k + 1] + im * heap[psi + k];
      heap[pull + k] += re * heap[psi + j] + im * heap[psi + j + 1];
      heap[pull + k + 1] += re * heap[psi + j + 1] - im * heap[psi + j];
    }
    return value;
  }

  /** Overlaps that are equal at a random vector of the span are equal at all of them. */
  private findClasses(): FiducialResidual['classes'] {
    const { workspace, products, waves, width, dimension: d } = this;
    const x = workspace.allocate(2 * this.basis.length);
    workspace.heap.set(gaussianEntries(this.basis.length, 'complex', createRandom(0)), x);
    this.fiducial(x);
    const seen = new Map<string, { b: number; count: number }>();
    return range(d).map((shift) => {
      this.correlate(shift);
      return range(d)
        .slice(shift === 0 ? 1 : 0)
        .flatMap((b) => {
          const parts = range(2).map((part) =>
            workspace.kernel.dot(products, shifted(waves, (2 * b + part) * width), width),
          );
          const key = hypot(parts[0], parts[1]).toFixed(11);
          const known = seen.get(key);
          if (known) known.count++;
          return known ? [] : seen.set(key, { b, count: 1 }).get(key)!;
        });
    });
  }
}
