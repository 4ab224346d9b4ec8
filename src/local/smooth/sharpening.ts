// A descent on an energy with corners: smooth stages whose corners grow sharper.

import type { Chart } from '../../constraints/chart.js';
import type { Budget } from '../../core/budget.js';
import { type Steps, unlessOver } from '../../core/steps.js';
import type { Address } from '../../kernel/kernel.js';
import type { Corners, Objective } from '../../kernel/objective.js';
import type { Workspace } from '../../kernel/workspace.js';
import type { SharpeningStage } from '../../plan/sharpening.js';
import type { EndReason } from '../ending.js';
import type { GradientDescent } from './gradient-descent.js';
import { scaledAt } from './scaled.js';

/** All further stages are taken to gain at most this many times what the last did. A half is usual. */
const MOST_FURTHER_GAIN = 0.6;

/** A stage that is late, or has a small share, still takes these, since setting it up has cost half as much. */
const LEAST_ITERATIONS = 16;

interface SharpeningControls {
  maxIterations: number;
  /** A descent that will not get below this may give up. */
  cutoff: number;
  pace?: Budget;
  watch?: () => Steps<void>;
}

export class Sharpening {
  /** The least exact value so far. A run leaves the chart's parameters where it was found. */
  lowest = Infinity;
  /** Of the stage that is running. */
  private width = 0;
  private readonly corners: Corners;
  private readonly best: Address;
  private readonly scratch: Address;

  constructor(
    private readonly workspace: Workspace,
    private readonly chart: Chart,
    private readonly solver: GradientDescent,
    private readonly objective: Objective,
  ) {
    this.corners = objective.corners!;
    this.best = workspace.allocate(chart.length);
    this.scratch = workspace.allocate(chart.length);
    workspace.copy(this.best, chart.parameters, chart.length);
  }

  *run(stages: SharpeningStage[], controls: SharpeningControls): Steps<EndReason> {
    const { workspace, chart, best } = this;
    const reason = yield* unlessOver(this.runStages(stages, controls));
    if (!reason) yield* this.consider();
    workspace.copy(chart.parameters, best, chart.length);
    return reason ?? 'interrupted';
  }

  /** The exact value where the parameters are, which are kept if that is the lowest. */
  *consider(): Steps<number> {
    const { workspace, chart } = this;
    const value = yield* this.exactValue();
    if (value < this.lowest) {
      this.lowest = value;
      workspace.copy(this.best, chart.parameters, chart.length);
    }
    return value;
  }

  /** Where the parameters are. The corners are left as round as they were. */
  *exactValue(): Steps<number> {
    const { chart, corners, objective } = this;
    corners.round(0);
    const value = yield* objective.evaluate(yield* chart.settle(chart.parameters));
    corners.round(this.width);
    return value;
  }

  private *runStages(stages: SharpeningStage[], controls: SharpeningControls): Steps<EndReason> {
    const { workspace, chart, solver, corners, scratch } = this;
    const end = solver.iterations + controls.maxIterations;
    let reason: EndReason = 'converged';
    let before = NaN;
    for (const [k, { width, tolerance, measures, learns, share }] of stages.entries()) {
      const left = end - solver.iterations;
      if (left <= 0) return 'maxIterations';
      if (learns) yield* corners.learn(chart.expand(chart.parameters));
      else corners.forget();
      corners.round((this.width = width));
      if (measures) yield* corners.measure(chart.expand(chart.parameters));
      const smooth = yield* chart.pullBack(this.objective);
      const time = controls.pace?.slice(share);
      const least = solver.iterations + LEAST_ITERATIONS;
      reason = yield* solver.run(yield* scaledAt(smooth, workspace, chart, scratch), {
        maxIterations: Math.min(left, Math.max(LEAST_ITERATIONS, Math.ceil(share * left))),
        tolerance,
        isEnough: time && (() => time.remainingMs === 0 && solver.iterations >= least),
        watch: controls.watch,
      });
      const value = yield* this.consider();
      const hope = Math.min(this.lowest, value - MOST_FURTHER_GAIN * Math.abs(before - value));
      if (k > 1 && hope > controls.cutoff) return 'cutoff';
      before = value;
    }
    return reason;
  }
}
