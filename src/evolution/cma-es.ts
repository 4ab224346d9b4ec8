import {
  admitStart,
  chartOf,
  type Domain,
  DOMAIN_KEYS,
  type DomainOptions,
  livePlaces,
  randomFrameIn,
  resolveDomain,
} from '../constraints/domain.js';
import { checkInteger, checkNumber, checkOptions } from '../core/checks.js';
import { log } from '../core/elementary.js';
import { checkFits } from '../core/fit.js';
import type { Frame } from '../core/frame.js';
import { OPTIONS } from '../core/hidden.js';
import { createRandom, resolveSeed } from '../core/random.js';
import { checkLimit, type Shape } from '../core/shape.js';
import { runSteps, runStepsAsync, type Steps, unlessOver } from '../core/steps.js';
import { RieszEnergy } from '../energy/built-in.js';
import { checkEnergy, type EnergyFunction } from '../energy/energy-function.js';
import {
  checkDefined,
  isDefined,
  outcomeOf,
  relativeExcess,
  type ScoredFrame,
  scoredFrame,
} from '../energy/score.js';
import { Layout } from '../kernel/layout.js';
import { stepsWithWorkspace, type Workspace } from '../kernel/workspace.js';
import { trivialFrame } from '../local/start.js';
import { CmaDistribution, type Sample } from './cma-distribution.js';
import type { SearchResult, StoppingOptions, StopReason } from './options.js';
import {
  budgetOf,
  resolveStopping,
  ruleMet,
  STOPPING_KEYS,
  type StoppingRules,
} from './stopping.js';

/** The covariance has (2dn)² entries, and is slow to learn past this size. */
const MOST_ENTRIES = 512;
const LARGEST_POPULATION = 1024;

/**
 * Options of {@link CmaEs}. Here `maxGenerations` defaults to 5,000 and `stallGenerations` to
 * 1,000.
 */
export interface CmaEsOptions extends Shape, DomainOptions, StoppingOptions {
  /** Only `evaluate` is called. Default: {@link RieszEnergy} with s = 2d. */
  energy?: EnergyFunction;
  /** With no seed, one is drawn and reported in the result. */
  seed?: number;
  /** The first mean. Default: a random frame. */
  initialFrame?: Frame;
  /** The first standard deviation of each coordinate. Default 0.3/√d. */
  stepSize?: number;
  /** Samples a generation. The default, 4 + 3·ln(2dn), doubles at each restart. */
  populationSize?: number;
}

/** Options, checked and with their defaults filled in. */
interface Settings extends Pick<CmaEsOptions, 'initialFrame' | 'onGeneration'> {
  domain: Domain;
  energy: EnergyFunction;
  /** The minimum, where it is known without a search. */
  optimum: Frame | undefined;
  rules: StoppingRules;
  seed: number;
  stepSize: number;
  populationSize: number;
}

/**
 * The covariance matrix adaptation evolution strategy: a global search for energies that have no
 * gradient, up to dimension × size = 512. Whenever it converges it restarts with twice the
 * population.
 *
 * @example
 * ```ts
 * import { CmaEs, coherence } from 'orthoframe';
 *
 * const { frame } = new CmaEs({ dimension: 2, size: 3, seed: 1 }).run();
 * console.log(coherence(frame).toFixed(2)); // 0.50
 * ```
 */
export class CmaEs {
  private readonly [OPTIONS]: Settings;

  constructor(options: CmaEsOptions) {
    this[OPTIONS] = resolveSettings(options);
  }

  /** Runs from the start until a stopping rule applies. */
  run(): SearchResult {
    return runSteps(
      stepsWithWorkspace((workspace) => search(this[OPTIONS], workspace)),
      budgetOf(this[OPTIONS].rules.timeLimitMs),
    );
  }

  /** Like {@link CmaEs.run} and with the same result, but it yields to the event loop. */
  async runAsync(options: { signal?: AbortSignal } = {}): Promise<SearchResult> {
    checkOptions('runAsync', options, ['signal']);
    return runStepsAsync(
      stepsWithWorkspace((workspace) => search(this[OPTIONS], workspace)),
      budgetOf(this[OPTIONS].rules.timeLimitMs, options),
    );
  }
}

function resolveSettings(options: CmaEsOptions): Settings {
  const own = ['energy', 'seed', 'initialFrame', 'stepSize', 'populationSize'] as const;
  checkOptions('CmaEs', options, ['dimension', 'size', ...DOMAIN_KEYS, ...own, ...STOPPING_KEYS]);
  const domain = resolveDomain(options);
  const { dimension, size } = domain;
  const { initialFrame, onGeneration, maxGenerations = 5000, stallGenerations = 1000 } = options;
  const energy = checkEnergy(options.energy ?? new RieszEnergy());
  const optimum = runSteps(trivialFrame(energy, domain));
  if (!optimum) checkLimit('For CMA-ES, dimension × size', dimension * size, MOST_ENTRIES);
  if (initialFrame !== undefined) checkFits('initialFrame', initialFrame, domain);
  const population = options.populationSize ?? 4 + Math.floor(3 * log(2 * dimension * size));
  return {
    domain,
    energy,
    optimum,
    initialFrame,
    onGeneration,
    seed: resolveSeed(options.seed),
    rules: resolveStopping({ ...options, maxGenerations, stallGenerations }),
    stepSize: checkNumber('stepSize', options.stepSize ?? 0.3 / Math.sqrt(dimension), 1e-12, 10),
    populationSize: checkInteger('populationSize', population, 4, LARGEST_POPULATION),
  };
}

function* search(settings: Settings, workspace: Workspace): Steps<SearchResult> {
  const { domain, energy, rules, seed, optimum, initialFrame } = settings;
  const random = createRandom(seed);
  const start =
    optimum ??
    (yield* initialFrame
      ? admitStart(domain, initialFrame, random)
      : randomFrameIn(domain, random));
  const state = { generation: 0, stalled: 0, best: yield* scoredFrame(start, settings) };
  const descent = isDefined(state.best) ? [state.best.energy] : [];
  const history: number[] = [];
  function* result(stopReason: StopReason): Steps<SearchResult> {
    checkDefined(state.best, energy);
    const record = { generations: state.generation, history, descent, seed, stopReason };
    return { ...(yield* outcomeOf(energy, state.best, domain)), ...record, warnings: [] };
  }
  if (optimum) return yield* result('trivial');
  const layout = new Layout(workspace, domain, domain.fixed?.size);
  const places = yield* livePlaces(layout, domain);
  function* meanAt(frame: Frame): Steps<Float64Array> {
    const { parameters } = yield* chartOf(layout, domain, frame);
    return Float64Array.from(places, (place) => workspace.heap[parameters + place]);
  }
  const chart = yield* chartOf(layout, domain, start);
  const frameAt = (point: Float64Array): Steps<Frame> => {
    places.forEach((place, k) => (workspace.heap[chart.parameters + place] = point[k]));
    return chart.frame(chart.parameters);
  };
  let distribution = new CmaDistribution(
    yield* meanAt(start),
    settings.stepSize,
    settings.populationSize,
  );
  let milestone = state.best;
  for (;;) {
    const reason = ruleMet(rules, state);
    if (reason) return yield* result(reason);
    const scored: (ScoredFrame & Sample)[] = [];
    while (scored.length < distribution.populationSize) {
      const interrupt = (yield).check();
      if (interrupt) return yield* result(interrupt);
      const sample = distribution.sample(random);
      const candidate = yield* scoredFrame(yield* frameAt(distribution.pointOf(sample)), settings);
      if (relativeExcess(candidate, state.best) < 0) state.best = candidate;
      scored.push({ ...candidate, ...sample });
    }
    checkDefined(state.best, energy);
    // An update that is dropped ends the search at the next sample.
    yield* unlessOver(distribution.update(scored.sort(relativeExcess)));

    const progressed = relativeExcess(state.best, milestone) < -rules.stallTolerance;
    if (progressed) milestone = state.best;
    state.stalled = progressed ? 0 : state.stalled + 1;
    const reached = yield* outcomeOf(energy, state.best, domain);
    state.generation = history.push(reached.objective);
    if (settings.onGeneration?.({ ...reached, generation: state.generation }) === true) {
      return yield* result('callback');
    }

    const flat = relativeExcess(scored[scored.length - 1], scored[0]) < 1e-13;
    if (flat || !(distribution.spread > 1e-13 && distribution.spread < 1e6)) {
      const mean = yield* meanAt(yield* randomFrameIn(domain, random));
      distribution = new CmaDistribution(
        mean,
        settings.stepSize,
        Math.min(2 * distribution.populationSize, LARGEST_POPULATION),
      );
    }
  }
}
