import { degreesOfFreedom } from '../core/shape.js';
import type { Steps } from '../core/steps.js';
import type { Objective } from '../energy/objective.js';
import { logPowerSum } from '../energy/power-law.js';
import type { Pairs } from '../kernel/pairs.js';
import type { Chart } from './chart.js';
import { Hinge } from './hinge.js';
import { Lbfgs, type LbfgsLimits } from './lbfgs.js';
import { isInterrupt, type LocalStopReason, type Outcome } from './local-optimizer.js';

/** Stiffness is measured as the power p that would spread the touching pairs as far. */
const STIFF_P = 4000;
const STIFFEST_P = 1e6;
/** The share of a stage's gap by which its estimate may still fall. */
const ESTIMATE_SLACK = 0.02;
/** A stage is solved to this share of the gap that it is expected to leave. */
const STAGE_ACCURACY = 0.01;
/**
 * L-BFGS converges on the stiff stages many times sooner once it remembers about as many steps as
 * there are parameters. That is affordable only for small frames, and pays only at high precision.
 */
const [SHORT_MEMORY, LONG_MEMORY, LONG_MEMORY_FREEDOM, LONG_MEMORY_TOLERANCE] = [4, 100, 160, 1e-7];

export interface MinimaxPlan {
  firstP: number;
  /** Powers serve up to this p. They grow ill-conditioned, and then the hinge takes over. */
  hingeP: number;
  /** The gap between the largest overlap and the dual estimate at which to stop. */
  tolerance: number;
  maxIterations: number;
  /** Give up once the estimate shows that the overlap will stay above this. */
  cutoff: number;
  /** Free parameters, and so roughly the number of pairs that will touch. */
  freedom: number;
  /** A value that cannot be beaten. A descent that nears it goes on to full precision. */
  floor?: number;
}

/** A stiff stage needs more iterations. */
function stageIterations(p: number): number {
  return p < 10_000 ? 200 : 1000;
}

/** Minimises the largest overlap: continuation in p, then an augmented Lagrangian. */
export class Minimax {
  /** The lowest point seen, the start included. */
  readonly best: number;
  /** The largest overlap there. */
  coherence = Infinity;
  /** Where the coherence of this basin is heading. */
  estimate = Infinity;
  private iterations = 0;
  private readonly solver: Lbfgs;

  /** Moves the vectors at `start`, or the parameters of a chart. */
  constructor(
    private readonly pairs: Pairs,
    private readonly start: number | Chart,
  ) {
    const { workspace, length } = pairs;
    this.best = workspace.allocate(length);
    const memory =
      typeof start === 'number' && degreesOfFreedom(pairs) <= LONG_MEMORY_FREEDOM
        ? LONG_MEMORY
        : SHORT_MEMORY;
    this.solver =
      typeof start === 'number'
        ? new Lbfgs(workspace, start, length, memory)
        : new Lbfgs(workspace, start.parameters, start.length, memory);
  }

  *run(plan: MinimaxPlan): Steps<Outcome> {
    const stopReason = yield* this.continuation(plan);
    return { iterations: this.iterations, stopReason };
  }

  private *continuation(plan: MinimaxPlan): Steps<LocalStopReason> {
    this.record();
    if (this.coherence <= (plan.floor ?? 0) + 1e-14) return 'converged';
    // The hinge needs every pair in memory at once; a frame too large for that keeps to powers.
    const lastP = this.pairs.tiles === 1 ? plan.hingeP : 1 / plan.tolerance;
    let p = plan.firstP;
    for (; p < lastP; p = Math.min(4 * p, lastP)) {
      const stop = yield* this.stage(
        logPowerSum(this.pairs, Math.round(p)),
        { maxIterations: stageIterations(p), tolerance: STAGE_ACCURACY / p, memory: SHORT_MEMORY },
        plan,
      );
      if (stop) return stop;
    }
    return this.pairs.tiles === 1 ? yield* this.hingeStages(p, plan) : 'maxIterations';
  }

  private *hingeStages(firstP: number, plan: MinimaxPlan): Steps<LocalStopReason> {
    const hinge = new Hinge(this.pairs);
    const square = this.coherence ** 2;
    const spread = plan.freedom * Math.max(square * (1 - square), 1e-4);
    let p = firstP;
    let gap = 0.3 / p;
    hinge.softness = spread / p;
    for (let stage = 0; ; stage++) {
      const before = this.iterations;
      const limits = {
        maxIterations: stageIterations(p),
        tolerance: STAGE_ACCURACY * gap,
        warm: stage > 0,
        memory:
          p >= STIFF_P / 2 && plan.tolerance < LONG_MEMORY_TOLERANCE ? LONG_MEMORY : SHORT_MEMORY,
      };
      const stop = yield* this.stage(hinge, limits, plan);
      if (stop) return stop;
      hinge.evaluate(this.point());
      const previousGap = gap;
      this.estimate = Math.sqrt(hinge.weightedMean());
      gap = Math.max(0, Math.sqrt(hinge.largest) - this.estimate);

      if (this.estimate - ESTIMATE_SLACK * gap > plan.cutoff) return 'cutoff';
      const nearFloor = this.estimate - (plan.floor ?? 0) < 1e-7;
      const tolerance = nearFloor ? 1e-13 : plan.tolerance;
      if (gap <= tolerance && previousGap <= 1000 * tolerance) return 'converged';
      // Too soft a penalty makes the multipliers cycle, and too stiff a one slows the descent.
      const solved = this.iterations - before < limits.maxIterations;
      if (p < STIFF_P || (solved && gap > previousGap / 4)) {
        p = Math.min(2 * p, Math.max(STIFFEST_P, p));
      }
      gap = Math.max(gap, tolerance);
      hinge.updateMultipliers(spread / p);
      // Each stage is charged, so that stages with nothing to do cannot go on for ever.
      this.iterations++;
    }
  }

  private *stage(
    objective: Objective,
    limits: LbfgsLimits,
    plan: MinimaxPlan,
  ): Steps<LocalStopReason | undefined> {
    const { start } = this;
    const maxIterations = Math.min(limits.maxIterations, plan.maxIterations - this.iterations);
    const { iterations, stopReason } = yield* this.solver.run(
      typeof start === 'number' ? objective : start.pullBack(objective),
      { ...limits, maxIterations },
    );
    this.iterations += iterations;
    this.record();
    if (isInterrupt(stopReason)) return stopReason;
    return this.iterations >= plan.maxIterations ? 'maxIterations' : undefined;
  }

  private point(): number {
    return typeof this.start === 'number' ? this.start : this.start.expand(this.start.parameters);
  }

  private record(): void {
    const { pairs } = this;
    const coherence = Math.sqrt(pairs.largestSquare(this.point()));
    if (coherence < this.coherence) {
      this.coherence = coherence;
      pairs.workspace.copy(this.best, pairs.unit, pairs.length);
    }
  }
}
