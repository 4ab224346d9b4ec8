// The search distribution of CMA-ES, with the default constants of Hansen's tutorial
// (arXiv:1604.00772). The root of the covariance is its Cholesky factor, as in Krause, Arbonès and
// Igel (NeurIPS 2016): unlike an eigendecomposition, that can pause.
import { exp, log, pow, square } from '../core/elementary.js';
import { range, sum } from '../core/lists.js';
import type { Random } from '../core/random.js';
import { forEachIndex, type Steps } from '../core/steps.js';
import { squaredNorm } from '../core/vectors.js';

/** One candidate: mean + stepSize · step, where step = L · noise and C = L·Lᵀ. */
export interface Sample {
  noise: Float64Array;
  step: Float64Array;
}

export class CmaDistribution {
  private readonly weights: number[];
  private readonly mass: number;
  private readonly rates: Record<'path' | 'sigmaPath' | 'rankOne' | 'rankMu' | 'damping', number>;
  /** The lower triangles of C and L, by rows. */
  private readonly covariance: Float64Array[];
  private readonly root: Float64Array[];
  private readonly path: Float64Array;
  private readonly sigmaPath: Float64Array;
  private updates = 0;
  private widest = 1;

  constructor(
    readonly mean: Float64Array,
    private stepSize: number,
    readonly populationSize: number,
  ) {
    const n = mean.length;
    const raw = range(populationSize >> 1).map((k) => log((populationSize + 1) / 2 / (k + 1)));
    this.weights = raw.map((weight) => weight / sum(raw));
    const mass = (this.mass = 1 / squaredNorm(this.weights));
    const sigmaPath = (mass + 2) / (n + mass + 5);
    const rankOne = 2 / (square(n + 1.3) + mass);
    this.rates = {
      sigmaPath,
      rankOne,
      path: (4 + mass / n) / (n + 4 + (2 * mass) / n),
      rankMu: Math.min(1 - rankOne, (2 * (mass - 2 + 1 / mass)) / (square(n + 2) + mass)),
      damping: 1 + sigmaPath + 2 * Math.max(0, Math.sqrt((mass - 1) / (n + 1)) - 1),
    };
    const identity = (): Float64Array[] => range(n).map((i) => new Float64Array(i + 1).fill(1, i));
    this.covariance = identity();
    this.root = identity();
    this.path = new Float64Array(n);
    this.sigmaPath = new Float64Array(n);
  }

  /** The standard deviation of the widest coordinate. */
  get spread(): number {
    return this.stepSize * this.widest;
  }

  sample(random: Random): Sample {
    const noise = this.mean.map(() => random.normal());
    const step = this.mean.map((_, i) => {
      const row = this.root[i];
      let total = 0;
      for (let j = 0; j < row.length; j++) total += row[j] * noise[j];
      return total;
    });
    return { noise, step };
  }

  pointOf({ step }: Sample): Float64Array {
    return this.mean.map((centre, i) => centre + this.stepSize * step[i]);
  }

  /** Learns from one generation's samples, best first. */
  *update(ranked: Sample[]): Steps<void> {
    const { mean, weights, mass, rates, path, sigmaPath } = this;
    const n = mean.length;
    const blend = (part: keyof Sample): Float64Array =>
      mean.map((_, i) =>
        weights.reduce((total, weight, k) => total + weight * ranked[k][part][i], 0),
      );
    const advance = (trail: Float64Array, rate: number, move: Float64Array, gain = 1): void =>
      trail.forEach(
        (old, i) =>
          (trail[i] = (1 - rate) * old + gain * Math.sqrt(rate * (2 - rate) * mass) * move[i]),
      );

    const step = blend('step');
    mean.forEach((centre, i) => (mean[i] = centre + this.stepSize * step[i]));
    advance(sigmaPath, rates.sigmaPath, blend('noise'));
    const expectedNorm = Math.sqrt(n) * (1 - 1 / (4 * n) + 1 / (21 * n * n));
    const stride = Math.sqrt(squaredNorm(sigmaPath)) / expectedNorm;
    // While the step size is catching up, the path would stretch the covariance too fast.
    const steady =
      stride / Math.sqrt(1 - pow(1 - rates.sigmaPath, 2 * ++this.updates)) < 1.4 + 2 / (n + 1);
    advance(path, rates.path, step, steady ? 1 : 0);
    this.stepSize *= exp(Math.min(1, (rates.sigmaPath / rates.damping) * (stride - 1)));

    const kept =
      1 - rates.rankMu - rates.rankOne * (steady ? 1 : 1 - rates.path * (2 - rates.path));
    yield* forEachIndex(n, n * weights.length, (i) => {
      const row = this.covariance[i];
      for (let j = 0; j <= i; j++) row[j] = kept * row[j] + rates.rankOne * (path[i] * path[j]);
      weights.forEach((weight, k) => {
        const y = ranked[k].step;
        for (let j = 0; j <= i; j++) row[j] += rates.rankMu * weight * (y[i] * y[j]);
      });
    });
    // The decomposition is O(n³) and the covariance changes slowly, so it is done now and then.
    if (this.updates % Math.ceil(1 / (n * (rates.rankOne + rates.rankMu))) === 0) {
      yield* this.decompose();
    }
  }

  private decompose(): Steps<void> {
    const { covariance, root } = this;
    this.widest = Math.sqrt(Math.max(...covariance.map((row, i) => row[i])));
    return forEachIndex(root.length, square(root.length) / 2, (i) => {
      const row = root[i];
      for (let j = 0; j <= i; j++) {
        const above = root[j];
        let rest = covariance[i][j];
        for (let k = 0; k < j; k++) rest -= row[k] * above[k];
        // Rounding can leave a direction with no variance, which then stays out of the others.
        row[j] = j === i ? Math.sqrt(Math.max(0, rest)) : above[j] && rest / above[j];
      }
    });
  }
}
