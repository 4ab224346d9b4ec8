import type { Chart } from '../../constraints/chart.js';
import { square } from '../../core/elementary.js';
import { type Steps, WORK_PER_PAUSE } from '../../core/steps.js';
import type { Address } from '../../kernel/kernel.js';
import type { Objective } from '../../kernel/objective.js';
import type { Workspace } from '../../kernel/workspace.js';
import type { EndReason } from '../ending.js';
import { CurvatureMemory } from './curvature-memory.js';
import type { Directions } from './directions.js';
import { LineSearch, roundingOf } from './line-search.js';

/** What a step costs beside its evaluation, in multiplications. */
const STEP_OVERHEAD = 8000;
const PROBE_LENGTH = 1e-6;
/** An objective with noise rounds the vectors, so a probe of it moves each parameter about this far. */
const NOISY_PROBE_STEP = 1e-5;
/** A descent that rounding has stopped this close to a stationary point has still converged. */
const ROUNDING_DISTANCE = 1e-6;
/** Iterations that lower neither the value nor the gradient, before rounding is blamed. */
const PATIENCE = 60;
/** A thorough run that has taken more steps than this is in a flat valley. Fewer would keep it at exact frames too. */
const QUICK_STEPS = 8;

export interface GradientLimits {
  maxIterations: number;
  /** Converged when the estimated distance to a stationary point is below this. */
  tolerance: number;
  /** Keep the curvature learnt in the last run, whose objective was nearly the same. */
  warm?: boolean;
  /** Allow for flat valleys, in which the estimate is short by as much as the square of the steps that they take. */
  thorough?: boolean;
  /** Asked before each step. `true` ends the run as its iterations would. */
  isEnough?: () => boolean;
  watch?: () => Steps<void>;
}

/** Limited-memory BFGS on the parameters. Its memory may be in `single` precision. */
export function lbfgs(
  workspace: Workspace,
  variables: Variables,
  memory = 6,
  single = false,
): GradientDescent {
  return new GradientDescent(
    workspace,
    variables,
    new CurvatureMemory(workspace, variables.length, memory, single),
  );
}

type Variables = Pick<Chart, 'parameters' | 'length'>;

/** Line searches on a vector in a workspace. At every pause the vector is the lowest point so far. */
export class GradientDescent {
  /** The objective's value at the current point. */
  value = Infinity;
  /** Over all its runs. */
  iterations = 0;
  private gradient: Address;
  private gradientNorm = 0;
  /** Along the direction, at the current point. */
  private slope = 0;
  private workSincePause = 0;
  private readonly x: Address;
  private readonly length: number;
  private readonly direction: Address;
  private readonly line: LineSearch;

  constructor(
    private readonly workspace: Workspace,
    variables: Variables,
    private readonly memory: Directions,
  ) {
    ({ parameters: this.x, length: this.length } = variables);
    this.gradient = workspace.allocate(this.length);
    this.direction = workspace.allocate(this.length);
    this.line = new LineSearch(workspace, this.x, this.direction, this.length, memory.flatness);
  }

  *run(objective: Objective, limits: GradientLimits): Steps<EndReason> {
    const { maxIterations, tolerance, isEnough, watch } = limits;
    const { line, memory } = this;
    if (this.isPauseDue(objective)) yield;
    this.value = yield* objective.evaluate(this.x, this.gradient);
    this.gradientNorm = this.norm(this.gradient);
    if (!limits.warm || memory.count === 0) yield* this.restart(objective);
    const longestStep = Math.max(1, this.norm(this.x)) / 4;

    let lowestValue = this.value;
    let lowestNorm = this.gradientNorm;
    let lastProgress = 0;
    for (let steps = 0; ; steps++) {
      const flatness = limits.thorough ? square(Math.max(1, steps / QUICK_STEPS)) : 1;
      if (flatness * this.distance() <= tolerance) {
        // A remembered scale can be stale on a steep energy, so a fresh probe confirms it.
        if (memory.count === 0 || (yield* this.probe(objective)) <= 100 * tolerance) {
          return 'converged';
        }
        yield* this.restart(objective);
      }
      if (steps >= maxIterations) return 'maxIterations';
      if (watch) yield* watch();
      if (isEnough?.()) return 'maxIterations';
      // The first step waits for a pause too, so that a spent budget allows none.
      if (this.isPauseDue(objective) || this.iterations === 0) yield;

      let stuck = steps - lastProgress > PATIENCE;
      // If the remembered steps mislead, it tries once more without them.
      while (!stuck) {
        if (this.beginLine(objective, longestStep)) {
          while (!line.judge(yield* objective.evaluate(line.point, line.gradient)));
          if (line.step > 0) break;
        }
        stuck = memory.count === 0;
        if (!stuck) yield* this.restart(objective);
      }
      if (stuck) {
        return (yield* this.probe(objective)) <= ROUNDING_DISTANCE
          ? 'converged'
          : 'lineSearchFailed';
      }
      this.takeStep();
      if (
        this.value < lowestValue - roundingOf(objective, this.value) ||
        this.gradientNorm < lowestNorm
      ) {
        lowestValue = Math.min(lowestValue, this.value);
        lowestNorm = Math.min(lowestNorm, this.gradientNorm);
        lastProgress = steps;
      }
    }
  }

  /** Counts one more step. The count goes on across runs, as a pause for each would slow small frames. */
  private isPauseDue({ cost }: Objective): boolean {
    const due = (this.workSincePause += cost + STEP_OVERHEAD) >= WORK_PER_PAUSE;
    if (due) this.workSincePause = 0;
    return due;
  }

  /** Says whether the next direction leads downhill. */
  private beginLine(objective: Objective, longestStep: number): boolean {
    this.slope = this.memory.direction(this.direction, this.gradient);
    const longest = longestStep / this.norm(this.direction);
    this.line.begin(this.value, this.slope, roundingOf(objective, this.value), longest);
    return this.slope < 0;
  }

  private takeStep(): void {
    const { line, gradient } = this;
    this.memory.push(this.direction, line.step, line.slope - this.slope, gradient, line.gradient);
    this.workspace.copy(this.x, line.point, this.length);
    this.value = line.value;
    this.gradient = line.gradient;
    line.gradient = gradient;
    this.gradientNorm = this.norm(this.gradient);
    this.iterations++;
  }

  /** Gradient over curvature: unlike the gradient, it ignores the energy's scale and offset. */
  private distance(): number {
    return this.memory.scale * this.gradientNorm;
  }

  private *restart(objective: Objective): Steps<void> {
    this.memory.count = 0;
    this.memory.scale =
      this.gradientNorm > 0 ? (yield* this.probe(objective)) / this.gradientNorm : 0;
  }

  /** Measures `distance` afresh, from the change in gradient over a short step downhill. */
  private *probe(objective: Objective): Steps<number> {
    const { line, gradient, gradientNorm } = this;
    if (gradientNorm === 0) return 0;
    const { kernel } = this.workspace;
    const step = objective.noise ? NOISY_PROBE_STEP * Math.sqrt(this.length) : PROBE_LENGTH;
    kernel.combine(line.point, 1, this.x, -step / gradientNorm, gradient, this.length);
    yield* objective.evaluate(line.point, line.gradient);
    kernel.combine(line.gradient, 1, line.gradient, -1, gradient, this.length);
    return Math.min(1, (step * gradientNorm) / this.norm(line.gradient));
  }

  private norm(vector: Address): number {
    return this.workspace.norm(vector, this.length);
  }
}
