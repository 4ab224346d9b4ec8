import { checkInteger, checkNumber, checkOptions } from '../core/checks.js';
import { adoptFrame, checkFits, dataOf, type Frame, randomFrame } from '../core/frame.js';
import { range } from '../core/lists.js';
import { createRandom, type Random, resolveSeed } from '../core/random.js';
import { checkLimit, type FieldOptions, type Shape, type Space } from '../core/shape.js';
import { Deadline, runSteps, runStepsAsync, type Steps } from '../core/steps.js';
import { RieszEnergy } from '../energy/built-in.js';
import { checkEnergy, type EnergyFunction } from '../energy/energy-function.js';
import { isTrivial, trivialFrame } from '../local/start.js';
import { CmaDistribution, type Sample } from './cma-distribution.js';
import type { SearchResult, StoppingOptions, StopReason } from './options.js';
import { resolveSpace } from './settings.js';
import { resolveStopping, ruleMet, STOPPING_KEYS, type StoppingRules } from './stopping.js';
import { relativeExcess, type Score, scoreOf } from '../energy/score.js';

/** The covariance has (2dn)² entries, and its decomposition takes seconds at this size. */
const MOST_ENTRIES = 512;
const LARGEST_POPULATION = 1024;

/**
 * Options of {@link CmaEs}. Here `maxGenerations` defaults to 5,000 and `stallGenerations` to
 * 1,000.
 */
export interface CmaEsOptions extends Shape, FieldOptions, StoppingOptions {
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

type Candidate = Score & { frame: Frame };

/**
 * The covariance matrix adaptation evolution strategy: a global search for energies that have no
 * gradient, up to dimension × size = 512. Whenever it converges it restarts with twice the
 * population.
 */
export class CmaEs {
  private readonly space: Space;
  private readonly energy: EnergyFunction;
  private readonly rules: StoppingRules;
  private readonly seed: number;
  private readonly stepSize: number;
  private readonly populationSize: number;
  private readonly options: CmaEsOptions;

  constructor(options: CmaEsOptions) {
    const own = ['energy', 'seed', 'initialFrame', 'stepSize', 'populationSize'] as const;
    checkOptions('CmaEs', options, ['dimension', 'size', 'field', ...own, ...STOPPING_KEYS]);
    const { dimension, size } = (this.space = resolveSpace(options));
    if (!isTrivial(this.space)) {
      checkLimit('For CMA-ES, dimension × size', dimension * size, MOST_ENTRIES);
    }
    if (options.initialFrame !== undefined) {
      checkFits('initialFrame', options.initialFrame, this.space);
    }
    this.options = { ...options };
    this.energy = checkEnergy(options.energy ?? new RieszEnergy());
    this.seed = resolveSeed(options.seed);
    const { maxGenerations = 5000, stallGenerations = 1000 } = options;
    this.rules = resolveStopping({ ...options, maxGenerations, stallGenerations });
    this.stepSize = checkNumber(
      'stepSize',
      options.stepSize ?? 0.3 / Math.sqrt(dimension),
      1e-12,
      10,
    );
    const population = options.populationSize ?? 4 + Math.floor(3 * Math.log(2 * dimension * size));
    this.populationSize = checkInteger('populationSize', population, 4, LARGEST_POPULATION);
  }

  /** Runs from the start until a stopping rule applies. */
  run(): SearchResult {
    return runSteps(this.search(), new Deadline(this.rules.timeLimitMs));
  }

  /** Like {@link CmaEs.run} and with the same result, but it yields to the event loop. */
  async runAsync(options: { signal?: AbortSignal } = {}): Promise<SearchResult> {
    checkOptions('runAsync', options, ['signal']);
    return runStepsAsync(this.search(), new Deadline(this.rules.timeLimitMs, options.signal));
  }

  private *search(): Steps<SearchResult> {
    const { space, rules, seed } = this;
    const random = createRandom(seed);
    const start = isTrivial(space)
      ? trivialFrame(space)
      : (this.options.initialFrame ?? randomFrame(space, random));
    const state = { generation: 0, stalled: 0, best: this.score(start) };
    const history: number[] = [];
    const result = (stopReason: StopReason): SearchResult => {
      const { frame, energy } = state.best;
      return { frame, energy, generations: state.generation, history, seed, stopReason };
    };
    if (isTrivial(space)) return result('trivial');

    let distribution = this.distributionAt(start, this.populationSize);
    let milestone = state.best;
    for (;;) {
      const reason = ruleMet(rules, state);
      if (reason) return result(reason);
      const scored: (Candidate & Sample)[] = [];
      for (const sample of range(distribution.populationSize).map(() =>
        distribution.sample(random),
      )) {
        const interrupt = yield;
        if (interrupt) return result(interrupt);
        const candidate = this.score(this.frameAt(distribution.pointOf(sample)));
        if (relativeExcess(candidate, state.best) < 0) state.best = candidate;
        scored.push({ ...candidate, ...sample });
      }
      distribution.update(scored.sort(relativeExcess));

      const progressed = relativeExcess(state.best, milestone) < -rules.stallTolerance;
      if (progressed) milestone = state.best;
      state.stalled = progressed ? 0 : state.stalled + 1;
      const { frame, energy } = state.best;
      state.generation = history.push(energy);
      if (this.options.onGeneration?.({ frame, energy, generation: state.generation }) === true) {
        return result('callback');
      }

      const flat = relativeExcess(scored[scored.length - 1], scored[0]) < 1e-13;
      if (flat || !(distribution.spread > 1e-13 && distribution.spread < 1e6)) {
        distribution = this.restart(distribution, random);
      }
    }
  }

  private restart({ populationSize }: CmaDistribution, random: Random): CmaDistribution {
    return this.distributionAt(
      randomFrame(this.space, random),
      Math.min(2 * populationSize, LARGEST_POPULATION),
    );
  }

  private distributionAt(frame: Frame, populationSize: number): CmaDistribution {
    const mean = dataOf(frame).filter((_, k) => this.space.field === 'complex' || k % 2 === 0);
    return new CmaDistribution(mean, this.stepSize, populationSize);
  }

  private frameAt(point: Float64Array): Frame {
    if (this.space.field === 'complex') return adoptFrame(this.space.dimension, point);
    return adoptFrame(
      this.space.dimension,
      new Float64Array(2 * point.length).map((_, k) => (k % 2 ? 0 : point[k / 2])),
    );
  }

  private score(frame: Frame): Candidate {
    return { frame, ...scoreOf(this.energy, frame) };
  }
}
