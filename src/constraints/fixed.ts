import { dataOf, type Frame, joinVectors, vectorsOf, withParameters } from '../core/frame.js';
import { parametersOf } from '../core/parameters.js';
import { range } from '../core/lists.js';
import type { Address } from '../kernel/kernel.js';
import type { Layout } from '../kernel/layout.js';
import type { Objective } from '../kernel/objective.js';
import type { Chart } from './chart.js';

/** The fixed vectors, bit for bit, and then the others. */
export function afterFixed(fixed: Frame, others: Frame): Frame {
  const frame = joinVectors([...vectorsOf(fixed), ...vectorsOf(others)]);
  const parameters = parametersOf(others);
  return parameters
    ? withParameters(frame, [...range(fixed.size).map(() => []), ...parameters])
    : frame;
}

export function withoutFixed(frame: Frame, count: number): Frame {
  const others = frame.select(range(frame.size).slice(count));
  const parameters = parametersOf(frame);
  return parameters ? withParameters(others, parameters.slice(count)) : others;
}

/** The chart of the moving vectors, with the fixed ones added. In a layout the moving ones lead. */
export class FixedChart implements Chart {
  readonly parameters: Address;
  readonly length: number;
  private readonly held: Address;
  private readonly point: Address;
  private readonly gradient: Address;
  /** 1 at the coordinates of moving vectors. */
  private readonly moves: Address;

  constructor(
    private readonly layout: Layout,
    private readonly fixed: Frame,
    private readonly moving: Layout,
    private readonly inner: Chart,
  ) {
    ({ parameters: this.parameters, length: this.length } = inner);
    this.held = layout.place(dataOf(fixed));
    this.point = layout.place(dataOf(fixed));
    this.gradient = layout.workspace.allocate(layout.length);
    this.moves = moving.place(new Float64Array(2 * moving.dimension * moving.size).fill(1));
  }

  expand(parameters: Address): Address {
    return this.join(this.inner.expand(parameters));
  }

  settle(parameters: Address): Address {
    return this.join(this.inner.settle(parameters));
  }

  pullBack(objective: Objective): Objective {
    const { kernel } = this.layout.workspace;
    return this.inner.pullBack({
      ...objective,
      evaluate: (x, gradient) => {
        if (gradient === undefined) return objective.evaluate(this.join(x));
        const value = objective.evaluate(this.join(x), this.gradient);
        kernel.multiply(gradient, this.gradient, this.moves, this.moving.length);
        return value;
      },
    });
  }

  frame(parameters: Address): Frame {
    return afterFixed(this.fixed, this.inner.frame(parameters));
  }

  private join(x: Address): Address {
    this.layout.workspace.kernel.combine(this.point, 1, this.held, 1, x, this.moving.length);
    return this.point;
  }
}
