import { checkFunction, checkInteger, checkOptions } from '../core/checks.js';
import { readVector, type VectorLike } from '../core/complex.js';
import { refusal } from '../core/errors.js';
import {
  checkFrame,
  dataOf,
  joinVectors,
  parametersOf,
  vectorOf,
  vectorsOf,
  withParameters,
  type Frame,
} from '../core/frame.js';
import { NOT_INVARIANT } from '../core/invariance.js';
import { leastSquares } from '../core/least-squares.js';
import { minBy, range } from '../core/lists.js';
import { createRandom, type Random } from '../core/random.js';
import type { Field, Space } from '../core/shape.js';
import {
  DIFFERENCE_STEP,
  dot,
  normalizeEach,
  reject,
  squaredNorm,
  squaredOverlap,
} from '../core/vectors.js';
import { shifted, type Address } from '../kernel/kernel.js';
import type { Layout } from '../kernel/layout.js';
import { MappedChart, type Chart } from './chart.js';
import { Constraint, unmet, type Setting } from './constraint.js';

const FIT_STEPS = 12;

/** Options of {@link ParametrizedVectors}. */
export interface ParametrizedVectorsOptions {
  /** How many numbers describe one vector. They start between −π and π. */
  parameters: number;
  /** The vector for some parameters, of any length. It must be smooth, and take any real numbers. */
  vector: (theta: number[]) => VectorLike;
}

/** Every vector is a value of your own function, such as a state that your circuit can reach. */
export class ParametrizedVectors extends Constraint {
  readonly name = 'ParametrizedVectors';
  /** @internal */
  readonly invariance = { ...NOT_INVARIANT, reordering: true };
  private readonly options: ParametrizedVectorsOptions;

  constructor(options: ParametrizedVectorsOptions) {
    super();
    checkOptions('ParametrizedVectors', options, ['parameters', 'vector']);
    checkInteger('parameters', options.parameters, 1, 4096);
    checkFunction('vector', options.vector);
    this.options = { ...options };
  }

  /** The parameters of each vector of a frame that a search returned. A fixed vector has none. */
  parametersOf(frame: Frame): number[][] {
    const rows = parametersOf(checkFrame(frame));
    if (rows) return rows.map((row) => [...row]);
    throw refusal(
      'This frame has no parameters. Pass the frame that a search with this constraint returned.',
    );
  }

  /** @internal */
  override fit(space: Space): Field {
    this.vectorAt(this.draw(createRandom(0)), space);
    return space.field;
  }

  /** @internal */
  nearest(frame: Frame, { field, random, relatives }: Setting): Frame {
    const space = { dimension: frame.dimension, field };
    const known = [frame, ...relatives].flatMap((other) =>
      (parametersOf(other) ?? []).flatMap((theta, i) =>
        theta.length === this.options.parameters ? [{ theta, vector: vectorOf(other, i) }] : [],
      ),
    );
    const rows = vectorsOf(frame).map((target, i) => {
      const own = parametersOf(frame)?.[i];
      if (own?.length === this.options.parameters) return own;
      const closest = minBy(known, ({ vector }) => -squaredOverlap(vector, target));
      const near = closest && squaredOverlap(closest.vector, target) > 0.8;
      return this.approach(target, near ? closest.theta : this.draw(random), space);
    });
    return withParameters(joinVectors(rows.map((theta) => this.vectorAt(theta, space))), rows);
  }

  /** @internal */
  chart(layout: Layout, frame: Frame): Chart {
    return new ParameterChart(layout, parametersOf(frame)!, (theta) =>
      this.vectorAt(theta, layout),
    );
  }

  private draw(random: Random): number[] {
    return range(this.options.parameters).map(() => Math.PI * (2 * random.uniform() - 1));
  }

  private vectorAt(
    theta: readonly number[],
    { dimension, field }: Omit<Space, 'size'>,
  ): Float64Array {
    const label = 'The vector of ParametrizedVectors';
    const vector = new Float64Array(2 * dimension);
    readVector(label, this.options.vector([...theta]), vector);
    normalizeEach(vector, vector.length, () => `${label} at [${theta.join(', ')}]`);
    if (field === 'real' && vector.some((entry, k) => k % 2 === 1 && entry !== 0)) {
      throw unmet(
        this,
        'gives complex vectors, and cannot be combined with field "real" or geometry "points"',
      );
    }
    return vector;
  }

  /** Parameters whose vector lies near the target's line, by damped Gauss–Newton steps. */
  private approach(
    target: Float64Array,
    start: readonly number[],
    space: Omit<Space, 'size'>,
  ): readonly number[] {
    const miss = (theta: readonly number[]): Float64Array => {
      const vector = this.vectorAt(theta, space);
      reject(vector, target);
      return vector;
    };
    let [theta, residual, damping] = [start, miss(start), 0.1];
    for (let step = 0; step < FIT_STEPS && squaredNorm(residual) > 1e-26; step++) {
      const change = leastSquares(
        theta.map((_, k) => slopeAlong(miss, theta, k)),
        residual,
        damping,
      );
      const trial = theta.map((value, k) => value - change[k]);
      const next = miss(trial);
      const better = squaredNorm(next) < squaredNorm(residual);
      if (better) [theta, residual] = [trial, next];
      damping *= better ? 0.2 : 8;
    }
    return theta;
  }
}

type VectorAt = (theta: readonly number[]) => Float64Array;

function slopeAlong(vectorAt: VectorAt, theta: readonly number[], k: number): Float64Array {
  const [above, below] = [DIFFERENCE_STEP, -DIFFERENCE_STEP].map((step) =>
    vectorAt(theta.map((value, j) => (j === k ? value + step : value))),
  );
  return above.map((entry, j) => (entry - below[j]) / (2 * DIFFERENCE_STEP));
}

class ParameterChart extends MappedChart {
  private readonly count: number;

  constructor(
    layout: Layout,
    start: readonly (readonly number[])[],
    private readonly vectorAt: VectorAt,
  ) {
    super(layout, start.length * start[0].length);
    this.count = start[0].length;
    this.workspace.heap.set(start.flat(), this.parameters);
  }

  expand(parameters: Address): Address {
    this.layout.write(dataOf(this.frame(parameters)), this.point);
    return this.point;
  }

  protected pull(pointGradient: Address, gradient: Address, parameters: Address): void {
    const pulls = this.layout.read(pointGradient);
    const width = 2 * this.layout.dimension;
    const slopes = this.rowsAt(parameters).flatMap((theta, i) =>
      theta.map((_, k) => dot(slopeAlong(this.vectorAt, theta, k), pulls.subarray(i * width))),
    );
    this.workspace.heap.set(slopes, gradient);
  }

  override frame(parameters: Address): Frame {
    const rows = this.rowsAt(parameters);
    return withParameters(joinVectors(rows.map(this.vectorAt)), rows);
  }

  private rowsAt(parameters: Address): number[][] {
    const { workspace, count } = this;
    return range(this.layout.size).map((i) => [
      ...workspace.view(shifted(parameters, i * count), count),
    ]);
  }
}
