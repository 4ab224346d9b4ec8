import {
  admit,
  admitStart,
  type Domain,
  DOMAIN_KEYS,
  type DomainOptions,
  optionsOf,
  resolveDomain,
} from '../constraints/domain.js';
import { Budget } from '../core/budget.js';
import { checkNumber, checkOptions } from '../core/checks.js';
import { type Description, nameOf } from '../core/description.js';
import { OrthoframeError } from '../core/errors.js';
import { checkFits, misfit } from '../core/fit.js';
import { checkFrame, type Frame } from '../core/frame.js';
import { CHECK, DESCEND, KEEPS_SYMMETRY, LOWERS_COHERENCE, OPTIONS, TYPE } from '../core/hidden.js';
import { createRandom, type Random } from '../core/random.js';
import { runSteps, type Steps, unlessOverdue } from '../core/steps.js';
import { checkEnergy, type EnergyFunction } from '../energy/energy-function.js';
import { derivativeWarnings } from '../energy/probe.js';
import { checkDefined, type Outcome, outcomeOf, Scorer } from '../energy/score.js';
import type { DescentContext } from './context.js';
import { descendFrom } from './descent.js';
import type { Descent, LocalStopReason } from './ending.js';

/** The outcome of {@link LocalOptimizer.minimize}. */
export interface LocalResult extends Partial<Pick<Outcome, 'objective' | 'parameters'>> {
  frame: Frame;
  energy: number;
  iterations: number;
  /** Whether `frame` is a stationary point, to the optimiser's tolerance. */
  converged: boolean;
  stopReason: LocalStopReason;
  /** What is doubtful, such as a derivative that does not match. Built-in optimisers always set it. */
  warnings?: string[];
}

/**
 * What a built-in optimiser returns.
 * @inline
 */
type FullResult = LocalResult & Outcome & { warnings: string[] };

/** Options of {@link LocalOptimizer.minimize}. */
export interface MinimizeOptions extends DomainOptions {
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

/** An optimiser that can pause, so that asynchronous runs stay responsive inside it. */
export abstract class SteppedOptimizer<Options extends object = object> extends LocalOptimizer {
  /** @internal */
  private readonly [TYPE]: string;
  /** @internal */
  readonly [OPTIONS]: Options;
  /** @internal */
  readonly [LOWERS_COHERENCE]: boolean = false;
  /** @internal */
  readonly [KEEPS_SYMMETRY]: boolean = false;

  // It describes itself as a DescribedPart does, but has to extend LocalOptimizer for users' instanceof.
  constructor(type: string, options: Options) {
    super();
    this[TYPE] = type;
    this[OPTIONS] = options;
  }

  /** @internal */
  toJSON(): Description {
    return { type: this[TYPE], options: { ...this[OPTIONS] } };
  }

  /** @internal */
  abstract [DESCEND](frame: Frame, energy: EnergyFunction, context: DescentContext): Steps<Descent>;

  /**
   * Refuses a problem that it cannot take.
   * @internal
   */
  [CHECK](_energy: EnergyFunction, _domain: Domain): void {}

  // Callers get a FullResult, yet an override may return a plain LocalResult. That takes two equal
  // signatures: only of overloads does the compiler erase type parameters to check an override.
  /** Returns the lowest frame that it reached, and why it stopped there. */
  minimize<Erased extends never = never>(
    frame: Frame,
    energy: EnergyFunction,
    options?: MinimizeOptions,
  ): FullResult | Erased;
  /** Returns the lowest frame that it reached, and why it stopped there. */
  minimize<Erased extends never = never>(
    frame: Frame,
    energy: EnergyFunction,
    options?: MinimizeOptions,
  ): FullResult | Erased;
  minimize(frame: Frame, energy: EnergyFunction, options: MinimizeOptions = {}): FullResult {
    const { dimension, size } = checkFrame(frame);
    checkEnergy(energy);
    checkOptions('minimize', options, [...DOMAIN_KEYS, 'timeLimitMs', 'cutoff', 'seed']);
    const domain = resolveDomain({ ...options, dimension, size });
    checkFits('frame', frame, domain);
    this[CHECK](energy, domain);
    const budget = new Budget({ timeLimitMs: options.timeLimitMs });
    const context: DescentContext = {
      domain,
      cutoff: checkNumber('cutoff', options.cutoff ?? Infinity, -Infinity),
      random: createRandom(options.seed ?? 0),
      pace: budget,
    };
    const run = <T>(steps: Steps<T>): T => runSteps(steps, budget);
    const start = run(admitStart(domain, frame, context.random));
    const warnings = run(unlessOverdue(derivativeWarnings(energy, domain))) ?? [];
    const scorer = new Scorer({ energy, domain });
    const descent = run(descendFrom(this, start, energy, context, scorer));
    const rushed = descent.stopReason === 'maxIterations' && budget.check();
    const stopReason =
      descent.stopReason === 'interrupted' || rushed ? 'timeLimit' : descent.stopReason;
    const scored = run(scorer.scored(descent.frame));
    checkDefined(scored, energy);
    return {
      ...descent,
      ...run(outcomeOf(energy, scored, domain)),
      stopReason,
      converged: stopReason === 'converged',
      warnings,
    };
  }
}

export function isBuiltIn(optimizer: LocalOptimizer): optimizer is SteppedOptimizer {
  return (
    optimizer instanceof SteppedOptimizer &&
    optimizer.minimize === SteppedOptimizer.prototype.minimize
  );
}

/** Whether it never visits all the pairs of a frame, nor leaves a frame that needs such a pass. */
export function keepsSymmetry(optimizer: LocalOptimizer): boolean {
  return isBuiltIn(optimizer) && optimizer[KEEPS_SYMMETRY];
}

/** Runs any optimiser as steps. A user's own cannot pause, so it is told the time left instead. */
export function* runOptimizer(
  optimizer: LocalOptimizer,
  frame: Frame,
  energy: EnergyFunction,
  context: DescentContext,
  scorer: Scorer,
): Steps<Descent> {
  if (isBuiltIn(optimizer)) return yield* descendFrom(optimizer, frame, energy, context, scorer);
  const { domain, random } = context;
  const result = optimizer.minimize(frame, energy, {
    ...optionsOf(domain),
    timeLimitMs: (yield).remainingMs,
    cutoff: context.cutoff,
    seed: random.nextSeed(),
  });
  const reason = result?.stopReason;
  return {
    iterations: result?.iterations,
    stopReason: reason === 'timeLimit' || reason === 'aborted' ? 'interrupted' : reason,
    frame: yield* admitReturned(
      `optimiser ${nameOf(optimizer)} returned as its frame`,
      result?.frame,
      domain,
      random,
      [frame],
    ),
  };
}

/** Takes a frame from a strategy or an optimiser into the domain, or says who returned what. */
export function admitReturned(
  who: string,
  frame: Frame,
  domain: Domain,
  random: Random,
  relatives: readonly Frame[],
): Steps<Frame> {
  const problem = misfit(frame, domain);
  if (problem) throw new OrthoframeError('INVALID_STRATEGY', `The ${who} ${problem}.`);
  return admit(domain, frame, random, relatives);
}
