import type { Chart } from '../../constraints/chart.js';
import { chartOf, type Domain, livePlaces, pairsOf } from '../../constraints/domain.js';
import type { Frame } from '../../core/frame.js';
import type { EnergyFunction } from '../../energy/energy-function.js';
import { objectiveOf } from '../../energy/kernel-energy.js';
import type { Address } from '../../kernel/kernel.js';
import type { Objective } from '../../kernel/objective.js';
import type { Workspace } from '../../kernel/workspace.js';
import { scaledAt } from './scaled.js';

/**
 * An energy as fmin wants it: a function of a plain array, here the offset from a movable centre.
 */
export class OffsetProblem {
  readonly objective: Objective;
  private readonly chart: Chart;
  private readonly centre: Address;
  private readonly point: Address;
  private readonly gradient: Address;
  private readonly places: number[];

  constructor(
    private readonly workspace: Workspace,
    frame: Frame,
    energy: EnergyFunction,
    domain: Domain,
  ) {
    const pairs = pairsOf(workspace, domain);
    this.chart = chartOf(pairs, domain, frame);
    this.centre = this.chart.parameters;
    this.point = workspace.allocate(this.chart.length);
    this.gradient = workspace.allocate(this.chart.length);
    this.objective = this.chart.pullBack(objectiveOf(energy, pairs, domain.geometry));
    this.places = livePlaces(pairs, domain);
  }

  origin(): number[] {
    return this.places.map(() => 0);
  }

  /** The objective, scaled to have a gradient of the order of 1 at the centre. */
  scaled(): Objective {
    return scaledAt(this.objective, this.workspace, this.chart, this.gradient);
  }

  /** The value at centre + unit·offset. fmin cannot recover from NaN, so that becomes Infinity. */
  evaluate(objective: Objective, offset: number[], unit: number, gradient?: number[]): number {
    const { heap } = this.workspace;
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
    const { workspace } = this;
    this.places.forEach((place, k) => (workspace.heap[this.centre + place] += unit * offset[k]));
  }

  frame(): Frame {
    return this.chart.frame(this.centre);
  }
}
