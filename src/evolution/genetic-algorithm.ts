import { resolveDomain } from '../constraints/domain.js';
import { checkArray, checkCallback, checkOptions } from '../core/checks.js';
import { checkFits } from '../core/fit.js';
import type { Frame } from '../core/frame.js';
import { ENGINE } from '../core/hidden.js';
import { done, mapResult, runSteps, runStepsAsync, type Steps } from '../core/steps.js';
import { outcomeOf } from '../energy/score.js';
import type { GeometryName } from '../geometry/geometry.js';
import { isBuiltIn } from '../local/local-optimizer.js';
import { planFirstMoves } from '../plan/cyclic.js';
import { openSearch, saveSearch } from './checkpoints/checkpoint.js';
import type { Checkpoint } from './checkpoints/format.js';
import { Engine } from './engine.js';
import type { Executor } from './jobs/executor.js';
import type {
  AsyncOptions,
  GeneticAlgorithmOptions,
  GeneticAlgorithmResult,
  Progress,
  ResumeOptions,
} from './options.js';
import { OPTION_KEYS, resolveSettings, type Settings } from './settings.js';
import { findStarts, type Starts } from './starts.js';
import type { Member, Snapshot } from './state.js';
import { budgetOf } from './stopping.js';
import type { Individual } from './strategies/strategy.js';

/**
 * The memetic algorithm of Roca-Jerat and Román-Roche (arXiv:2504.21084). Each generation selects
 * parents, optimises them locally, and breeds children by crossover and mutation.
 *
 * @example
 * ```ts
 * import { coherence, GeneticAlgorithm } from 'orthoframe';
 *
 * const { frame } = new GeneticAlgorithm({ dimension: 4, size: 16, seed: 1 }).run();
 * console.log(coherence(frame).toFixed(6)); // 0.447214
 * ```
 */
export class GeneticAlgorithm {
  /** @internal */
  readonly [ENGINE]: Engine;

  constructor(options: GeneticAlgorithmOptions) {
    checkOptions('GeneticAlgorithm', options, OPTION_KEYS);
    const { onGeneration, onImprovement, onCheckpoint } = options;
    checkCallback('onImprovement', onImprovement);
    checkCallback('onCheckpoint', onCheckpoint);
    const domain = resolveDomain(options);
    const frames = [...checkArray('initialFrames', options.initialFrames ?? [])];
    frames.forEach((frame, index) => checkFits(`initialFrames[${index}]`, frame, domain));
    const settings = resolveSettings(domain, options);
    const engine: Engine = new Engine(settings, () => startsOf(settings, frames), {
      onCheckpoint,
      onImprovement:
        onImprovement && ((leader) => mapResult(progressOf(engine, leader), onImprovement)),
      *onGeneration(leader) {
        if (onGeneration?.(yield* progressOf(engine, leader)) === true) (yield).stop('callback');
      },
    });
    this[ENGINE] = engine;
  }

  /**
   * Continues from a checkpoint, or its JSON text, with the same bits as an unbroken run. Pass any
   * custom part again. Stopping options replace the saved ones, and `initialFrames` join the
   * population if they are better than all of it.
   */
  static resume(checkpoint: Checkpoint | string, options: ResumeOptions = {}): GeneticAlgorithm {
    const opened = runSteps(openSearch(checkpoint, options));
    const geometry = opened.domain.geometry.name as GeometryName;
    const search = new GeneticAlgorithm({ ...opened.options, geometry });
    runSteps(search[ENGINE].restore(opened, Boolean(options.initialFrames?.length)));
    return search;
  }

  /** The seed that was given or drawn. */
  get seed(): number {
    return this[ENGINE].settings.seed;
  }

  /** The current population, fittest first. */
  get population(): Individual[] {
    const { energy, domain } = this[ENGINE].settings;
    return startedSnapshot(this[ENGINE]).state.population.map((member) => ({
      frame: member.frame,
      energy: runSteps(outcomeOf(energy, member, domain)).energy,
    }));
  }

  /** Runs one generation, whatever the stopping rules say. */
  step(): Progress {
    runSteps(this[ENGINE].step());
    return runSteps(progressOf(this[ENGINE], this[ENGINE].snapshot.leader));
  }

  /** Runs until a stopping rule applies. */
  run(): GeneticAlgorithmResult {
    return runSteps(resultOf(this[ENGINE]), budgetOf(this[ENGINE].settings.stopping.timeLimitMs));
  }

  /** Like {@link GeneticAlgorithm.run} and with the same result, but it yields to the event loop. */
  async runAsync(options: AsyncOptions = {}): Promise<GeneticAlgorithmResult> {
    checkOptions('runAsync', options, ['signal', 'executor']);
    const budget = budgetOf(this[ENGINE].settings.stopping.timeLimitMs, options);
    return runStepsAsync(resultOf(this[ENGINE], options.executor), budget);
  }

  /** The search after its last whole generation, with the best frame so far. Safe to call at any time. */
  checkpoint(): Checkpoint {
    return runSteps(saveSearch(this[ENGINE].settings, startedSnapshot(this[ENGINE])));
  }
}

function* startsOf(settings: Settings, given: Frame[]): Steps<Starts> {
  const starts = yield* findStarts(settings, done(given));
  // A user's optimiser may enforce something that frames of orbits would lack.
  if (!isBuiltIn(settings.localOptimizer)) return starts;
  return { ...starts, moves: planFirstMoves(settings, settings.schedule.populationSize) };
}

/** The first population is made on demand, so that it counts against the time limit. */
function startedSnapshot(engine: Engine): Snapshot {
  runSteps(engine.start());
  return engine.snapshot;
}

function* progressOf({ settings, generation }: Engine, member: Member): Steps<Progress> {
  return { ...(yield* outcomeOf(settings.energy, member, settings.domain)), generation };
}

function* resultOf(engine: Engine, executor?: Executor): Steps<GeneticAlgorithmResult> {
  const { energy, domain } = engine.settings;
  const { best, record } = yield* engine.run(executor);
  return { ...(yield* outcomeOf(energy, best, domain)), ...record, source: best.source };
}
