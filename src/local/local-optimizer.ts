import { checkNumber, checkOptions } from '../core/checks.js';
import { nameOf } from '../core/description.js';
import { OrthoframeError } from '../core/errors.js';
import { checkFits, checkFrame, type Frame, misfit } from '../core/frame.js';
import { createRandom, type Random } from '../core/random.js';
import { checkField, type FieldOptions, type Space } from '../core/shape.js';
import { Deadline, type Interrupt, runSteps, type Steps } from '../core/steps.js';
import { checkedEnergy, checkEnergy, type EnergyFunction } from '../energy/energy-function.js';
import { separateDuplicates, trivialOptimum } from './start.js';

/**
 * Why a local optimisation ended. `'lineSearchFailed'` means that no step lowered the energy
 * although the gradient promised one: suspect the gradient, or a corner. `'cutoff'` means that
 * the minimum was not going to be low enough.
 */
export type LocalStopReason =
  'converged' | 'maxIterations' | 'lineSearchFailed' | 'cutoff' | 'timeLimit' | 'aborted';

/** The outcome of {@link LocalOptimizer.minimize}. */
export interface LocalResult {
  frame: Frame;
  energy: number;
  iterations: number;
  /** Whether `frame` is a stationary point, to the optimiser's tolerance. */
  converged: boolean;
  stopReason: LocalStopReason;
}

/** Options of {@link LocalOptimizer.minimize}. */
export interface MinimizeOptions extends FieldOptions {
  /** Return the best frame so far after this long. */
  timeLimitMs?: number;
  /** The caller will discard a result above this energy, so the optimiser may give up on one. */
  cutoff?: number;
  /** Seeds any random choice. Default 0, so that the same call gives the same result. */
  seed?: number;
}

/** Descends from a frame to a nearby minimum of an energy. */
export abstract class LocalOptimizer {
  /** Returns the lowest frame that it reached, and why it stopped there. */
  abstract minimize(frame: Frame, energy: EnergyFunction, options?: MinimizeOptions): LocalResult;
}

export function isInterrupt(reason: LocalStopReason): reason is Interrupt {
  return reason === 'timeLimit' || reason === 'aborted';
}

export interface DescentContext {
  space: Space;
  cutoff: number;
  random: Random;
  /** For code that cannot pause, and so has to look at the clock itself. */
  deadline?: Deadline;
}

export interface Outcome {
  iterations: number;
  stopReason: LocalStopReason;
}

export interface Descent extends Outcome {
  frame: Frame;
}

/** An optimiser that can pause, so that asynchronous runs stay responsive inside it. */
export abstract class SteppedOptimizer extends LocalOptimizer {
  /** @internal */
  abstract descend(frame: Frame, energy: EnergyFunction, context: DescentContext): Steps<Descent>;

  minimize(frame: Frame, energy: EnergyFunction, options: MinimizeOptions = {}): LocalResult {
    checkFrame(frame);
    checkEnergy(energy);
    checkOptions('minimize', options, ['field', 'timeLimitMs', 'cutoff', 'seed']);
    const space = {
      dimension: frame.dimension,
      size: frame.size,
      field: checkField(options.field),
    };
    checkFits('frame', frame, space);
    const context: DescentContext = {
      space,
      cutoff: checkNumber('cutoff', options.cutoff ?? Infinity, -Infinity),
      random: createRandom(options.seed ?? 0),
      deadline: new Deadline(options.timeLimitMs),
    };
    const descent = runSteps(descendFrom(this, frame, energy, context), context.deadline);
    const converged = descent.stopReason === 'converged';
    return { ...descent, energy: checkedEnergy(energy, descent.frame), converged };
  }
}

function* descendFrom(
  optimizer: SteppedOptimizer,
  frame: Frame,
  energy: EnergyFunction,
  context: DescentContext,
): Steps<Descent> {
  const optimum = trivialOptimum(frame);
  if (optimum) return { frame: optimum, iterations: 0, stopReason: 'converged' };
  const start = separateDuplicates(frame, context.space.field, context.random);
  return yield* optimizer.descend(start, energy, context);
}

/** Runs any optimiser as steps. A user's own cannot pause, so it is told the time left instead. */
export function* optimize(
  optimizer: LocalOptimizer,
  frame: Frame,
  energy: EnergyFunction,
  context: DescentContext,
): Steps<Descent> {
  if (
    optimizer instanceof SteppedOptimizer &&
    optimizer.minimize === SteppedOptimizer.prototype.minimize
  ) {
    return yield* descendFrom(optimizer, frame, energy, context);
  }
  const result = optimizer.minimize(frame, energy, {
    field: context.space.field,
    timeLimitMs: context.deadline?.remainingMs,
    cutoff: context.cutoff,
    seed: context.random.nextSeed(),
  });
  const problem = misfit(result?.frame, context.space);
  if (problem) {
    const message = `The optimiser ${nameOf(optimizer)} returned as its frame ${problem}.`;
    throw new OrthoframeError('INVALID_STRATEGY', message);
  }
  return result;
}
