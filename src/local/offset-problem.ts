import { dataOf, type Frame } from '../core/frame.js';
import type { Space } from '../core/shape.js';
import type { EnergyFunction } from '../energy/energy-function.js';
import { objectiveOf } from '../energy/kernel-energy.js';
import type { Objective } from '../energy/objective.js';
import { Pairs } from '../kernel/pairs.js';
import type { Workspace } from '../kernel/workspace.js';
import { scaledAt } from './scaled.js';

/**
 * An energy as fmin wants it: a function of a plain array, here the offset from a movable centre.
 */
export class OffsetProblem {
  readonly objective: Objective;
  private readonly pairs: Pairs;
  private readonly centre: number;
  private readonly point: number;
  private readonly gradient: number;
  /** The coordinates that belong to vectors, without the padding. */
  private readonly places: number[] = [];

  constructor(workspace: Workspace, frame: Frame, energy: EnergyFunction, space: Space) {
    const pairs = (this.pairs = new Pairs(workspace, space));
    this.centre = pairs.place(dataOf(frame));
    this.point = workspace.allocate(pairs.length);
    this.gradient = workspace.allocate(pairs.length);
    this.objective = objectiveOf(energy, pairs);
    for (let i = 0; i < space.size; i++) {
      for (let row = 0; row < pairs.rows; row++) this.places.push(pairs.offset(i, row));
    }
  }

  origin(): number[] {
    return this.places.map(() => 0);
  }

  /** The objective, scaled to have a gradient of the order of 1 at the centre. */
  scaled(): Objective {
    return scaledAt(this.objective, this.pairs, this.centre, this.gradient);
  }

  /** The value at centre + unit·offset. fmin cannot recover from NaN, so that becomes Infinity. */
  evaluate(objective: Objective, offset: number[], unit: number, gradient?: number[]): number {
    const { heap } = this.pairs.workspace;
    if (!offset.every(Number.isFinite)) return Infinity;
    this.places.forEach(
      (place, k) => (heap[this.point + place] = heap[this.centre + place] + unit * offset[k]),
    );
    const value = objective.evaluate(this.point, gradient && this.gradient);
    if (gradient) {
      this.places.forEach((place, k) => (gradient[k] = unit * heap[this.gradient + place]));
    }
    return Number.isNaN(value) ? Infinity : value;
  }

  move(offset: number[], unit: number): void {
    const { workspace, length, unit: normalized } = this.pairs;
    this.places.forEach((place, k) => (workspace.heap[this.centre + place] += unit * offset[k]));
    this.pairs.begin(this.centre);
    workspace.copy(this.centre, normalized, length);
  }

  frame(): Frame {
    return this.pairs.readFrame(this.centre);
  }
}
