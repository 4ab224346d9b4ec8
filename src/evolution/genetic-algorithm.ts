import { checkMethod, checkOptions } from '../core/checks.js';
import { OrthoframeError } from '../core/errors.js';
import { Deadline, runSteps, runStepsAsync, type Steps } from '../core/steps.js';
import { isTrivial, trivialFrame } from '../local/start.js';
import { type Checkpoint, checkSameEnergy, openSearch, saveSearch } from './checkpoint.js';
import type { Executor } from './executor.js';
import { Generation } from './generation.js';
import { performJob } from './job.js';
import type {
  AsyncOptions,
  GeneticAlgorithmOptions,
  GeneticAlgorithmResult,
  Progress,
  ResumeOptions,
  StopReason,
} from './options.js';
import { resolveSettings, type Settings } from './settings.js';
import { beats, type Member, POLISHED, type State } from './state.js';
import { ruleMet } from './stopping.js';
import type { Individual } from './strategy.js';

/**
 * The memetic algorithm of Roca-Jerat and Román-Roche (arXiv:2504.21084). Each generation selects
 * parents, optimises them locally, and breeds children by crossover and mutation.
 */
export class GeneticAlgorithm {
  private readonly settings: Settings;
  private readonly callbacks: Pick<GeneticAlgorithmOptions, 'onGeneration' | 'onImprovement'>;
  private state: State | undefined;
  /**
   * The best frame so far. Unlike `state.best`, it counts the frames of an unfinished generation.
   */
  private leader: Member | undefined;
  private history: number[] = [];
  private running = false;

  constructor(options: GeneticAlgorithmOptions) {
    const settings = resolveSettings(options);
    this.callbacks = { onGeneration: options.onGeneration, onImprovement: options.onImprovement };
    this.settings = isTrivial(settings.space) ? trivialSettings(settings) : settings;
  }

  /**
   * Continues from a checkpoint, or its JSON text, with the same bits as an unbroken run. Pass any
   * custom component again. Stopping options replace the saved ones.
   */
  static resume(checkpoint: Checkpoint | string, options: ResumeOptions = {}): GeneticAlgorithm {
    const { options: restored, snapshot } = openSearch(checkpoint, options);
    const search = new GeneticAlgorithm(restored);
    checkSameEnergy(search.settings, snapshot.state.best);
    ({ state: search.state, leader: search.leader, history: search.history } = snapshot);
    return search;
  }

  /** The seed that was given or drawn. */
  get seed(): number {
    return this.settings.seed;
  }

  /** The current population, fittest first. */
  get population(): Individual[] {
    return this.started().population.map(({ frame, energy }) => ({ frame, energy }));
  }

  /** Runs one generation, whatever the stopping rules say. */
  step(): Progress {
    this.started();
    const deadline = new Deadline();
    if (!isTrivial(this.settings.space)) {
      runSteps(this.exclusively(this.advance(deadline)), deadline);
    }
    const progress = this.progress();
    this.callbacks.onGeneration?.(progress);
    return progress;
  }

  /** Runs until a stopping rule applies. */
  run(): GeneticAlgorithmResult {
    const deadline = new Deadline(this.settings.stopping.timeLimitMs);
    return runSteps(this.steps(deadline), deadline);
  }

  /**
   * Like {@link GeneticAlgorithm.run} and with the same result, but it yields to the event loop.
   */
  async runAsync(options: AsyncOptions = {}): Promise<GeneticAlgorithmResult> {
    checkOptions('runAsync', options, ['signal', 'executor']);
    const deadline = new Deadline(this.settings.stopping.timeLimitMs, options.signal);
    return runStepsAsync(this.steps(deadline, options.executor), deadline);
  }

  /**
   * The search after its last whole generation, with the best frame so far. Safe to call at any
   * time.
   */
  checkpoint(): Checkpoint {
    const state = this.started();
    return saveSearch(this.settings, {
      state,
      leader: this.leader ?? state.best,
      history: this.history,
    });
  }

  /** @internal */
  steps(deadline: Deadline, executor?: Executor): Steps<GeneticAlgorithmResult> {
    if (executor !== undefined) checkMethod('executor', executor, 'run');
    return this.exclusively(this.search(deadline, executor));
  }

  /**
   * The best frame with the polish that the next generation would give it. It changes no state.
   * @internal
   */
  *polishedLeader(deadline: Deadline): Steps<Individual> {
    const { space, energy, polishOptimizer: optimizer, stopping } = this.settings;
    let best: Individual = this.leader ?? this.started().best;
    const done = this.leader?.refinement === POLISHED || best.energy <= stopping.targetEnergy;
    if (!done && !isTrivial(space) && !deadline.check()) {
      const job = { parents: [best.frame], optimizer, cutoff: Infinity, seed: 0 };
      const polished = yield* performJob(job, space, energy, deadline);
      if (polished.energy <= best.energy) best = polished;
    }
    return { frame: best.frame, energy: best.energy };
  }

  private *search(deadline: Deadline, executor?: Executor): Steps<GeneticAlgorithmResult> {
    const { space, stopping } = this.settings;
    if (isTrivial(space)) this.started();
    if (!this.state) yield* this.advance(deadline);
    for (;;) {
      if (isTrivial(space)) return this.result('trivial');
      const reason = (this.state && ruleMet(stopping, this.state)) ?? deadline.check();
      if (reason) return this.result(reason);
      const completed = yield* this.advance(deadline, executor);
      if (completed && this.callbacks.onGeneration?.(this.progress()) === true) {
        return this.result('callback');
      }
    }
  }

  private *advance(deadline: Deadline, executor?: Executor): Steps<boolean> {
    const { settings, state } = this;
    const venue = { space: settings.space, energy: settings.energy, deadline, executor };
    const generation = new Generation(
      settings,
      state?.nextSeed ?? settings.seed,
      venue,
      (member) => {
        if (this.leader && !beats(member, this.leader)) return;
        this.leader = member;
        this.callbacks.onImprovement?.(this.progress());
      },
    );
    const next = state ? yield* generation.after(state) : yield* generation.first();
    if (!next) return false;
    this.state = next;
    this.leader = next.best;
    if (state) this.history.push(next.best.energy);
    return true;
  }

  /** The first population is made on demand, so that it counts against the time limit. */
  private started(): State {
    while (!this.state) runSteps(this.advance(new Deadline()));
    return this.state;
  }

  private *exclusively<T>(steps: Steps<T>): Steps<T> {
    if (this.running) {
      const message = 'This search is already running. Wait for it, or make another.';
      throw new OrthoframeError('INVALID_ARGUMENT', message);
    }
    this.running = true;
    try {
      return yield* steps;
    } finally {
      this.running = false;
    }
  }

  private progress(): Progress {
    const { frame, energy } = this.leader ?? this.started().best;
    return { frame, energy, generation: this.state?.generation ?? 0 };
  }

  private result(stopReason: StopReason): GeneticAlgorithmResult {
    const { frame, energy, source } = this.leader ?? this.started().best;
    const generations = this.state?.generation ?? 0;
    return {
      frame,
      energy,
      generations,
      history: [...this.history],
      seed: this.seed,
      stopReason,
      source,
    };
  }
}

/** Where the optimum is known, it is the whole first population. */
function trivialSettings(settings: Settings): Settings {
  const parameters = {
    ...settings.parameters,
    populationSize: 1,
    parentCount: 1,
    crossoverCount: 0,
  };
  return { ...settings, parameters, initialFrames: [trivialFrame(settings.space)] };
}
