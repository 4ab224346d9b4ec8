import type { Objective } from '../energy/objective.js';
import type { Layout } from '../kernel/layout.js';
import { padded } from '../kernel/workspace.js';

/** One term of a chart: a coordinate gains `factor` times a parameter. */
export interface ChartTerm {
  /** As given by `Layout.offset`. */
  offset: number;
  parameter: number;
  factor: number;
}

/**
 * Frames as a sparse affine function of fewer parameters: those with a symmetry, or with all but
 * one vector held. A descent over the parameters cannot leave that family.
 */
export class Chart {
  readonly parameters: number;
  readonly length: number;
  private readonly fixed: number;
  private readonly point: number;
  private readonly gradient: number;
  private readonly offsets: Int32Array;
  private readonly sources: Int32Array;
  private readonly factors: Float64Array;

  /** @param fixed - Interleaved coordinates that the terms add to. */
  constructor(
    private readonly layout: Layout,
    start: ArrayLike<number>,
    terms: readonly ChartTerm[],
    fixed: Float64Array = new Float64Array(0),
  ) {
    const { workspace } = layout;
    this.length = padded(start.length);
    this.parameters = workspace.allocate(this.length);
    this.fixed = layout.place(fixed);
    this.point = workspace.allocate(layout.length);
    this.gradient = workspace.allocate(layout.length);
    workspace.heap.set(start, this.parameters);
    this.offsets = new Int32Array(terms.length);
    this.sources = new Int32Array(terms.length);
    this.factors = new Float64Array(terms.length);
    terms.forEach(({ offset, parameter, factor }, k) => {
      this.offsets[k] = offset;
      this.sources[k] = parameter;
      this.factors[k] = factor;
    });
  }

  /** Writes the frame at these parameters and returns its index. */
  expand(parameters: number): number {
    const { offsets, sources, factors, point } = this;
    const { workspace, length } = this.layout;
    const { heap } = workspace;
    workspace.copy(point, this.fixed, length);
    for (let k = 0; k < offsets.length; k++) {
      heap[point + offsets[k]] += factors[k] * heap[parameters + sources[k]];
    }
    return point;
  }

  /** The objective as a function of the parameters. */
  pullBack(objective: Objective): Objective {
    const { offsets, sources, factors, gradient: full } = this;
    return {
      logarithmic: objective.logarithmic,
      cost: objective.cost,
      evaluate: (parameters, gradient) => {
        if (gradient === undefined) return objective.evaluate(this.expand(parameters));
        const value = objective.evaluate(this.expand(parameters), full);
        const { heap } = this.layout.workspace;
        heap.fill(0, gradient, gradient + this.length);
        for (let k = 0; k < offsets.length; k++) {
          heap[gradient + sources[k]] += factors[k] * heap[full + offsets[k]];
        }
        return value;
      },
    };
  }
}
