import type { Chart } from '../../constraints/chart.js';
import type { Budget } from '../../core/budget.js';
import { square } from '../../core/elementary.js';
import { type Steps, unlessOver } from '../../core/steps.js';
import { logPowerSum } from '../../energy/power-law.js';
import type { Address } from '../../kernel/kernel.js';
import type { Objective } from '../../kernel/objective.js';
import type { Pairs } from '../../kernel/pairs.js';
import type { DescentPlan, HingeStage, PowerStage } from '../../plan/stages.js';
import type { Ending, EndReason } from '../ending.js';
import { type GradientDescent, type GradientLimits, lbfgs } from '../smooth/gradient-descent.js';
import type { Source } from '../source.js';
import { Contacts } from './contacts.js';
import { Hinge } from './hinge.js';
import { MOST_NEWTON_PARAMETERS, Newton } from './newton.js';

/** Stiffness is measured as the power p that would spread the touching pairs as far. */
const STIFF_P = 4000;
const STIFFEST_P = 1e6;
/** The share of a stage's gap by which its estimate may still fall. */
const ESTIMATE_SLACK = 0.02;
/** A stage is solved to this share of the gap that it is expected to leave. */
const STAGE_ACCURACY = 0.01;
/** Below this tolerance the stiff stages are worth a Hessian. */
const NEWTON_TOLERANCE = 1e-10;
/** Iterations for each parameter that the multipliers get first, and what a Newton step counts as. */
const NEWTON_DELAY = 20;
const NEWTON_STEP = 100;
/** A stage that its share of the iterations, or of the time, cuts shorter does not pay for its start. */
const FEWEST_ITERATIONS = 20;
const FEWEST_TIMED_ITERATIONS = 8;

/** Values are roots of closenesses: overlaps, for lines. */
export interface MinimaxControls {
  /** Give up once the estimate shows that the largest value will stay above this. */
  cutoff: number;
  /** A value at which to stop, although lower ones can be had. */
  enough?: number;
  /** The time that stages with a share divide among them. */
  pace?: Budget;
  watch?: () => Steps<void>;
  /** Measures the point at which a descent was interrupted, where the caller needs that value too. */
  measureLast?: () => Steps<number>;
}

/** Minimises the largest closeness, by the stages of a plan. */
export class Minimax {
  /** The parameters of the lowest point seen, the start included. */
  readonly best: Address;
  /** The root of the largest closeness there. */
  lowest = Infinity;
  /** Where this basin is heading. */
  estimate = Infinity;
  private current = Infinity;
  /** What other work than the solver's steps has been counted as. */
  private charged = 0;
  private measuredAt = 0;
  private pairs: Pairs;
  private readonly solver: GradientDescent;

  constructor(
    private readonly source: Source,
    private readonly chart: Chart,
    private readonly plan: DescentPlan,
    private readonly controls: MinimaxControls,
  ) {
    this.pairs = source.coarse();
    this.best = source.workspace.allocate(chart.length);
    source.workspace.copy(this.best, chart.parameters, chart.length);
    this.solver = lbfgs(source.workspace, chart, plan.memory, plan.singleMemory);
  }

  private get iterations(): number {
    return this.solver.iterations + this.charged;
  }

  *run(): Steps<Ending> {
    const stopReason = (yield* unlessOver(this.runStages())) ?? 'interrupted';
    if (stopReason === 'interrupted' && this.iterations > this.measuredAt) {
      // The pairs in use may be a list that was dropped half made.
      this.pairs = this.source.coarse();
      const { measureLast } = this.controls;
      if (measureLast) this.keepIfLowest(yield* measureLast());
      else yield* this.measure();
    }
    return { iterations: this.iterations, stopReason };
  }

  private *runStages(): Steps<EndReason> {
    // With no budget left, the pairs may not be ready.
    yield;
    yield* this.measure();
    if (this.lowest <= this.plan.bound + 1e-14) return 'converged';
    for (const stage of this.plan.stages) {
      const x = this.chart.expand(this.chart.parameters);
      const reason = yield* stage.method === 'power' ? this.power(stage, x) : this.hinge(stage, x);
      if (reason) return reason;
    }
    return 'maxIterations';
  }

  private *power(stage: PowerStage, x: Address): Steps<EndReason | undefined> {
    const { p, exponent, thorough } = stage;
    this.pairs = yield* this.source.forPower(x, square(this.current), exponent - 1);
    // The logarithm of a norm changes little from one power to the next, so its curvature carries over.
    const objective = logPowerSum(this.pairs, exponent, thorough ? 1 / exponent : 1);
    return yield* this.solve(objective, stage, {
      tolerance: STAGE_ACCURACY / p,
      warm: thorough,
      thorough,
    });
  }

  private *hinge(stage: HingeStage, x: Address): Steps<EndReason | undefined> {
    const squared = square(this.current);
    if (stage.yieldsToP !== undefined) {
      const { noise } = yield* this.source.forPower(x, squared, stage.yieldsToP);
      // Pairs with noise are in single precision, where that power is faster than a hinge.
      if (noise > 0) return undefined;
    }
    const p = stage.softened ? stage.p * (1 - squared) : stage.p;
    const pairs = yield* this.source.forMultipliers(x, squared, p / Math.max(1 - squared, 1e-9));
    return (
      pairs && (yield* this.updateMultipliers(new Hinge((this.pairs = pairs)), p, stage.share))
    );
  }

  /** Solves for one set of multipliers after another, at a stiffness that rises from p. */
  private *updateMultipliers(hinge: Hinge, p: number, share?: number): Steps<EndReason> {
    const { chart, plan } = this;
    const squared = square(this.lowest);
    const spread = plan.freedom * Math.max(squared * (1 - squared), 1e-4);
    const finishes =
      plan.secondOrder &&
      chart.length <= MOST_NEWTON_PARAMETERS &&
      plan.tolerance < NEWTON_TOLERANCE;
    const handOver = Math.min(
      this.iterations + NEWTON_DELAY * chart.length,
      plan.maxIterations / 2,
    );
    let gap = 0.3 / p;
    hinge.softness = spread / p;
    for (let round = 0; ; round++) {
      const before = this.iterations;
      const limits = { tolerance: STAGE_ACCURACY * gap, warm: round > 0 };
      const reason = yield* this.solve(hinge, { p, share, measured: true }, limits);
      if (reason) return reason;
      yield* hinge.evaluate(chart.expand(chart.parameters));
      const previousGap = gap;
      this.estimate = Math.sqrt(hinge.weightedMean());
      gap = Math.max(0, Math.max(this.current, Math.sqrt(hinge.largest)) - this.estimate);
      if (this.estimate - ESTIMATE_SLACK * gap > this.controls.cutoff) return 'cutoff';
      const tolerance = this.estimate - plan.bound < 1e-7 ? 1e-13 : plan.tolerance;
      if (gap <= tolerance && previousGap <= 1000 * tolerance) return 'converged';
      if (finishes && this.iterations > handOver && p >= STIFF_P) {
        return yield* this.finishByNewton(gap, tolerance);
      }
      // Too soft a penalty makes the multipliers cycle, and too stiff a one slows the descent.
      const solved = this.iterations - before < stageIterations(p, plan);
      if (p < (plan.rounds?.stiffP ?? STIFF_P) || (solved && gap > previousGap / 4)) {
        p = Math.min(2 * p, Math.max(STIFFEST_P, p));
      }
      gap = Math.max(gap, tolerance);
      hinge.updateMultipliers(spread / p);
      // Each round is charged, so that rounds with nothing to do cannot go on for ever.
      this.charged++;
    }
  }

  private *finishByNewton(gap: number, tolerance: number): Steps<EndReason> {
    this.pairs = yield* this.source.singleTile();
    const newton = new Newton(yield* Contacts.of(this.pairs, this.chart), this.plan.freedom);
    return yield* newton.run(Math.max(gap, 1e-9), tolerance * this.lowest, () =>
      this.afterNewtonStep(),
    );
  }

  /** Says whether the iterations are spent. */
  private *afterNewtonStep(): Steps<boolean> {
    this.charged += NEWTON_STEP;
    yield* this.measure();
    if (this.controls.watch) yield* this.controls.watch();
    return this.iterations >= this.plan.maxIterations;
  }

  /** Gives a reason if the whole descent ends here. */
  private *solve(
    objective: Objective,
    { p, share, measured }: Pick<PowerStage, 'p' | 'share' | 'measured'>,
    { tolerance, warm, thorough }: Pick<GradientLimits, 'tolerance' | 'warm' | 'thorough'>,
  ): Steps<EndReason | undefined> {
    const { plan, solver, controls } = this;
    const left = plan.maxIterations - this.iterations;
    const allowed = share
      ? Math.max(FEWEST_ITERATIONS, Math.ceil(share * left))
      : stageIterations(p, plan);
    const time = share ? controls.pace?.slice(share) : undefined;
    let steps = 0;
    yield* solver.run(yield* this.chart.pullBack(objective), {
      tolerance,
      warm,
      thorough,
      maxIterations: Math.min(allowed, left),
      watch: controls.watch,
      isEnough: time && (() => ++steps >= FEWEST_TIMED_ITERATIONS && time.remainingMs === 0),
    });
    const spent =
      this.iterations >= plan.maxIterations || (time && controls.pace!.remainingMs === 0);
    if (measured || spent) yield* this.measure();
    if (this.lowest <= (controls.enough ?? -1)) return 'converged';
    return spent ? 'maxIterations' : undefined;
  }

  /** Takes the exact largest value at the current point, and keeps the point if it is the lowest. */
  private *measure(): Steps<void> {
    const x = yield* this.chart.settle(this.chart.parameters);
    this.keepIfLowest(Math.sqrt(yield* this.pairs.largest(x)));
  }

  private keepIfLowest(value: number): void {
    const { chart } = this;
    this.current = value;
    this.measuredAt = this.iterations;
    if (this.current < this.lowest) {
      this.lowest = this.current;
      this.source.workspace.copy(this.best, chart.parameters, chart.length);
    }
  }
}

/** A stiff stage needs more iterations. */
function stageIterations(p: number, { rounds }: DescentPlan): number {
  return p < 10_000 ? (rounds?.iterations ?? 200) : 1000;
}
