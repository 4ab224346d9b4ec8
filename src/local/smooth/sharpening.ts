// A descent on an energy with corners: smooth stages whose corners grow sharper. Their minima lie
// on a path that is nearly straight in the width, so each two foretell the next and the last
// (Fiacco and McCormick, Nonlinear Programming, chapter 5).

import type { Chart } from '../../constraints/chart.js';
import type { Budget } from '../../core/budget.js';
import { type Steps, unlessOver } from '../../core/steps.js';
import type { Address } from '../../kernel/kernel.js';
import type { Corners, Objective } from '../../kernel/objective.js';
import type { Workspace } from '../../kernel/workspace.js';
import { NARROWING, type SharpeningStage } from '../../plan/sharpening.js';
import type { EndReason } from '../ending.js';
import type { GradientDescent } from './gradient-descent.js';
import { scaledAt } from './scaled.js';

/** All further stages are taken to gain at most this many times what the last did. A third is usual. */
const MOST_FURTHER_GAIN = 0.6;

export interface SharpeningControls {
  maxIterations: number;
  /** A descent that will not get below this may give up. */
  cutoff: number;
  pace?: Budget;
  watch?: () => Steps<void>;
}

export class Sharpening {
  /** The least exact value so far. A run leaves the chart's parameters where it was found. */
  lowest = Infinity;
  private readonly corners: Corners;
  private readonly best: Address;
  /** Where the last stage but one ended. */
  private readonly previous: Address;
  private readonly guess: Address;

  constructor(
    private readonly workspace: Workspace,
    private readonly chart: Chart,
    private readonly solver: GradientDescent,
    private readonly objective: Objective,
  ) {
    this.corners = objective.corners!;
    this.best = workspace.allocate(chart.length);
    this.previous = workspace.allocate(chart.length);
    this.guess = workspace.allocate(chart.length);
    workspace.copy(this.best, chart.parameters, chart.length);
  }

  *run(stages: SharpeningStage[], controls: SharpeningControls): Steps<EndReason> {
    const { workspace, chart, best } = this;
    const reason = yield* unlessOver(this.runStages(stages, controls));
    if (!reason) yield* this.consider(chart.parameters);
    workspace.copy(chart.parameters, best, chart.length);
    return reason ?? 'interrupted';
  }

  /** The exact value at a point, which is kept if that is the lowest. */
  *consider(point: Address): Steps<number> {
    const { workspace, chart } = this;
    this.corners.round(0);
    const value = yield* this.objective.evaluate(yield* chart.settle(point));
    if (value < this.lowest) {
      this.lowest = value;
      workspace.copy(this.best, point, chart.length);
    }
    return value;
  }

  private *runStages(stages: SharpeningStage[], controls: SharpeningControls): Steps<EndReason> {
    const { workspace, chart, solver, corners, previous, guess } = this;
    const { parameters: x, length } = chart;
    const end = solver.iterations + controls.maxIterations;
    let reason: EndReason = 'converged';
    let before = NaN;
    for (const [k, { width, tolerance, measures, share }] of stages.entries()) {
      corners.round(width);
      if (measures) yield* corners.measure(chart.expand(x));
      const smooth = yield* chart.pullBack(this.objective);
      if (k > 1) this.extrapolate(1 / NARROWING);
      workspace.copy(previous, x, length);
      if (k > 1 && (yield* smooth.evaluate(guess)) < (yield* smooth.evaluate(x))) {
        workspace.copy(x, guess, length);
      }
      const time = controls.pace?.slice(share);
      reason = yield* solver.run(yield* scaledAt(smooth, workspace, chart, guess), {
        maxIterations: Math.ceil(share * (end - solver.iterations)),
        tolerance,
        isEnough: time && (() => time.remainingMs === 0),
        watch: controls.watch,
      });
      const value = yield* this.consider(x);
      if (k > 0) yield* this.consider(this.extrapolate(1 / (NARROWING - 1)));
      const gain = Math.abs(before - value);
      if (gain <= 1e-14 * Math.abs(value) && reason === 'converged') break;
      const hope = Math.min(this.lowest, value - MOST_FURTHER_GAIN * gain);
      if (k > 1 && hope > controls.cutoff) return 'cutoff';
      before = value;
    }
    return reason;
  }

  /** Goes on from the last stage's end, by this share of its way. */
  private extrapolate(share: number): Address {
    const { workspace, chart, previous, guess } = this;
    workspace.kernel.combine(guess, 1 + share, chart.parameters, -share, previous, chart.length);
    return guess;
  }
}
