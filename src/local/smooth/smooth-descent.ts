import type { Chart } from '../../constraints/chart.js';
import { chartOf } from '../../constraints/domain.js';
import type { Frame } from '../../core/frame.js';
import { type Steps, unlessOver } from '../../core/steps.js';
import { sumsPowers } from '../../energy/built-in.js';
import type { EnergyFunction } from '../../energy/energy-function.js';
import { hasCorners, objectiveOf } from '../../energy/kernel-energy.js';
import type { Pairs } from '../../kernel/pairs.js';
import type { Workspace } from '../../kernel/workspace.js';
import { planSharpening, WHOLE_WIDTH } from '../../plan/sharpening.js';
import type { DescentContext } from '../context.js';
import type { Descent, EndReason } from '../ending.js';
import type { IterationOptions } from '../iteration-options.js';
import { withPairSource } from '../pair-source.js';
import type { Source } from '../source.js';
import type { GradientDescent } from './gradient-descent.js';
import { scaledAt } from './scaled.js';
import { Sharpening } from './sharpening.js';

/** As near to a minimum as single precision can tell. */
const SINGLE_TOLERANCE = 1e-4;

interface SmoothLimits extends Required<IterationOptions> {
  /** The first width of any corners, as a share of the usual one. */
  widthFactor?: number;
}

/** Descends on any energy with a gradient method, in single precision as far as that serves. */
export function descendSmoothly(
  frame: Frame,
  energy: EnergyFunction,
  context: DescentContext,
  limits: SmoothLimits,
  methodOn: (workspace: Workspace, chart: Chart) => GradientDescent,
): Steps<Descent> {
  return withPairSource(context.domain, context.crew, function* (source) {
    const chart = yield* chartOf(source.dense, context.domain, frame);
    const solver = methodOn(source.workspace, chart);
    const descend = hasCorners(energy, context.domain) ? descendOnCorners : descendOnChart;
    return yield* descend(source, chart, solver, energy, context, limits);
  });
}

function* descendOnCorners(
  { workspace, dense }: Source,
  chart: Chart,
  solver: GradientDescent,
  energy: EnergyFunction,
  { domain, cutoff, pace, watch }: DescentContext,
  { maxIterations, tolerance, widthFactor }: SmoothLimits,
): Steps<Descent> {
  const objective = yield* objectiveOf(energy, dense, domain.geometry);
  const sharpening = new Sharpening(workspace, chart, solver, objective);
  const current = (): Steps<Frame> => chart.frame(chart.parameters);
  const exact = (): Steps<number> => sharpening.exactValue();
  const run = (first: number, giveUpAt: number): Steps<EndReason> =>
    sharpening.run(planSharpening(domain, { widthFactor: first, tolerance }), {
      maxIterations: maxIterations - solver.iterations,
      cutoff: giveUpAt,
      pace,
      watch: watch && (() => watch(current, exact)),
    });
  yield* sharpening.consider();
  const start = sharpening.lowest;
  let stopReason = yield* run(widthFactor ?? 1, Math.min(cutoff, start));
  // Wide corners have led away from a good start, so it is only polished.
  if (sharpening.lowest === start && stopReason !== 'interrupted' && start <= cutoff) {
    stopReason = yield* run(Math.min(widthFactor ?? 1, WHOLE_WIDTH), cutoff);
  }
  return { frame: yield* current(), iterations: solver.iterations, stopReason };
}

export function* descendOnChart(
  source: Source,
  chart: Chart,
  solver: GradientDescent,
  energy: EnergyFunction,
  { domain, watch }: Pick<DescentContext, 'domain' | 'watch'>,
  { maxIterations, tolerance }: Required<IterationOptions>,
): Steps<Descent> {
  const { workspace } = source;
  const scratch = workspace.allocate(chart.length);
  const current = (): Steps<Frame> => chart.frame(chart.parameters);

  function* descendOn(pairs: Pairs): Steps<EndReason> {
    const before = solver.iterations;
    const objective = yield* chart.pullBack(yield* objectiveOf(energy, pairs, domain.geometry));
    const coarse = !!objective.noise;
    const reason = yield* solver.run(yield* scaledAt(objective, workspace, chart, scratch), {
      maxIterations: maxIterations - before,
      tolerance: Math.max(tolerance, coarse ? SINGLE_TOLERANCE : 0),
      warm: before > 0 && objective.logarithmic,
      watch: watch && (() => watch(current)),
    });
    // A plain energy can fall so far that its squared gradient underflows: scale it afresh.
    const exhausted =
      !objective.logarithmic && Math.abs(solver.value) < 1e-100 && solver.iterations > before;
    return reason !== 'maxIterations' && (coarse || exhausted)
      ? yield* descendOn(source.dense)
      : reason;
  }

  const powers = sumsPowers(energy);
  const stopReason =
    (yield* unlessOver(descendOn(powers ? source.coarse() : source.dense))) ?? 'interrupted';
  return { frame: yield* current(), iterations: solver.iterations, stopReason };
}
