import { checkMethod, checkOptions } from '../core/checks.js';
import { refusal } from '../core/errors.js';
import { Deadline, runSteps, runStepsAsync, type Steps, within } from '../core/steps.js';
import { derivativeWarnings } from '../energy/probe.js';
import { type Outcome, outcomeOf, relativeExcess, scoreOf } from '../energy/score.js';
import { isLarge } from '../local/pair-source.js';
import { type Checkpoint, openSearch, rescored, saveSearch } from './checkpoints/checkpoint.js';
import { Generation } from './generation.js';
import type { Executor } from './jobs/executor.js';
import { performJob } from './jobs/job.js';
import type {
  AsyncOptions,
  GeneticAlgorithmOptions,
  GeneticAlgorithmResult,
  Progress,
  ResumeOptions,
  StopReason,
} from './options.js';
import { resolveSettings, type Settings } from './settings.js';
import { beats, bestOf, type Member, POLISHED, RAW, RELAXED, type State } from './state.js';
import { isPaced, ruleMet } from './stopping.js';
import type { Individual } from './strategies/strategy.js';

/**
 * The memetic algorithm of Roca-Jerat and Román-Roche (arXiv:2504.21084). Each generation selects
 * parents, optimises them locally, and breeds children by crossover and mutation.
 */
export class GeneticAlgorithm {
  /** @internal */
  readonly settings: Settings;
  private readonly callbacks: Pick<
    GeneticAlgorithmOptions,
    'onGeneration' | 'onImprovement' | 'onCheckpoint'
  >;
  private state: State | undefined;
  /** The best frame so far. Unlike `state.best`, it counts the frames of an unfinished generation. */
  private leader: Member | undefined;
  private history: number[] = [];
  private descent: number[] = [];
  private readonly warnings: string[];
  private lastSaved = Infinity;
  private running = false;

  constructor(options: GeneticAlgorithmOptions) {
    this.settings = resolveSettings(options);
    const { onGeneration, onImprovement, onCheckpoint } = options;
    this.callbacks = { onGeneration, onImprovement, onCheckpoint };
    this.warnings = derivativeWarnings(this.settings.energy, this.settings.domain);
  }

  /**
   * Continues from a checkpoint, or its JSON text, with the same bits as an unbroken run. Pass any
   * custom component again. Stopping options replace the saved ones, and `initialFrames` join the
   * population if they are better than all of it.
   */
  static resume(checkpoint: Checkpoint | string, options: ResumeOptions = {}): GeneticAlgorithm {
    const { options: restored, snapshot, warnings } = openSearch(checkpoint, options);
    const search = new GeneticAlgorithm(restored);
    search.warnings.push(...warnings);
    const { energy, domain, initialFrames } = search.settings;
    const { state, leader, history, descent } = rescored(snapshot, search.settings);
    [search.state, search.leader, search.history, search.descent] = [
      state,
      leader,
      history,
      descent,
    ];
    if (options.initialFrames?.length) {
      const given = bestOf(
        initialFrames.map((frame) => ({
          frame,
          ...scoreOf(energy, frame, domain),
          refinement: RAW,
          source: 'resumed',
        })),
      );
      if (beats(given, leader)) search.adopt(given);
      else {
        search.warnings.push(
          "The initial frame is no better than the checkpoint's best, and was not used.",
        );
      }
    }
    return search;
  }

  /** The seed that was given or drawn. */
  get seed(): number {
    return this.settings.seed;
  }

  /** The current population, fittest first. */
  get population(): Individual[] {
    return this.started().population.map((member) => ({
      frame: member.frame,
      energy: this.outcome(member).energy,
    }));
  }

  /** Runs one generation, whatever the stopping rules say. */
  step(): Progress {
    this.started();
    if (!this.settings.trivial) runSteps(this.exclusively(this.advance(new Deadline())));
    const progress = this.progress();
    this.callbacks.onGeneration?.(progress);
    return progress;
  }

  /** Runs until a stopping rule applies. */
  run(): GeneticAlgorithmResult {
    const deadline = new Deadline(this.settings.stopping.timeLimitMs);
    return runSteps(this.exclusively(this.search(deadline)), deadline);
  }

  /** Like {@link GeneticAlgorithm.run} and with the same result, but it yields to the event loop. */
  async runAsync(options: AsyncOptions = {}): Promise<GeneticAlgorithmResult> {
    checkOptions('runAsync', options, ['signal', 'executor']);
    const { signal, executor } = options;
    if (executor !== undefined) checkMethod('executor', executor, 'run');
    const deadline = new Deadline(this.settings.stopping.timeLimitMs, signal);
    return runStepsAsync(this.exclusively(this.search(deadline, executor)), deadline);
  }

  /** The search after its last whole generation, with the best frame so far. Safe to call at any time. */
  checkpoint(): Checkpoint {
    const state = this.started();
    const { history, descent } = this;
    return saveSearch(this.settings, {
      state,
      leader: this.leader ?? state.best,
      history,
      descent,
    });
  }

  private *search(deadline: Deadline, executor?: Executor): Steps<GeneticAlgorithmResult> {
    const { schedule, stopping } = this.settings;
    // The last frames found still need their polish.
    const reserve = schedule.polishResult ? Math.min(0.06 * stopping.timeLimitMs, 1000) : 0;
    const searching = new Deadline(Math.max(0, deadline.remainingMs - reserve), deadline.signal);
    const stopReason = yield* within(searching, this.evolve(searching, executor));
    this.save(true);
    this.lastSaved = Infinity;
    const found = this.leader ?? this.started().best;
    const best =
      schedule.polishResult && stopReason !== 'trivial'
        ? yield* this.polished(found, deadline)
        : found;
    const generations = this.state?.generation ?? 0;
    const outcome = this.outcome(best);
    if (best.energy < found.energy) {
      this.callbacks.onImprovement?.({ ...outcome, generation: generations });
    }
    return {
      ...outcome,
      generations,
      history: [...this.history],
      descent: [...this.descent],
      seed: this.seed,
      stopReason,
      source: best.source,
      warnings: [...this.warnings],
    };
  }

  private *evolve(deadline: Deadline, executor?: Executor): Steps<StopReason> {
    const { trivial, stopping, domain } = this.settings;
    if (trivial) this.started();
    if (!this.state) yield* this.advance(deadline);
    if (trivial) return 'trivial';
    // A long descent that was cut short is carried on, where no bits are promised.
    if (
      this.state &&
      this.leader &&
      isPaced(stopping) &&
      isLarge(domain) &&
      beats(this.leader, this.state.best)
    ) {
      this.adopt({ ...this.leader, refinement: RELAXED });
    }
    if (this.state) this.save(true);
    for (;;) {
      const reason = (this.state && ruleMet(stopping, this.state)) ?? deadline.check();
      if (reason) return reason;
      if (!(yield* this.advance(deadline, executor))) continue;
      this.save();
      if (this.callbacks.onGeneration?.(this.progress()) === true) return 'callback';
    }
  }

  private *advance(deadline: Deadline, executor?: Executor): Steps<boolean> {
    const { settings, state, leader: inherited } = this;
    const { domain, energy, stopping } = settings;
    const warn = (message: string): void => {
      if (!this.warnings.includes(message)) this.warnings.push(message);
    };
    const generation = new Generation(
      settings,
      state?.nextSeed ?? settings.seed,
      { domain, energy, deadline, executor, warn },
      (member) => {
        if (!this.leader || beats(member, this.leader)) {
          this.leader = member;
          this.callbacks.onImprovement?.(this.progress());
        }
        if (this.state) this.save();
      },
    );
    const next = state ? yield* generation.after(state) : yield* generation.first();
    if (state?.generation === 0) this.descent = generation.trace;
    if (!next) return false;
    // Which drafts were seen depends on the clock, so they count only where the clock already does.
    const rival = isPaced(stopping) ? this.leader : inherited;
    this.state = next;
    this.leader = rival && relativeExcess(rival, next.best) < -1e-9 ? rival : next.best;
    if (state) this.history.push(this.outcome(next.best).energy);
    return true;
  }

  /** The member with the polish that the next generation would give it. It changes no state. */
  private *polished(member: Member, deadline: Deadline): Steps<Member> {
    const { domain, energy, polishOptimizer: optimizer, stopping } = this.settings;
    if (
      !optimizer ||
      member.refinement === POLISHED ||
      member.energy <= stopping.targetEnergy ||
      deadline.check()
    ) {
      return member;
    }
    const job = {
      parents: [member.frame],
      optimizer,
      cutoff: Infinity,
      seed: 0,
      share: isPaced(stopping) ? 1 : undefined,
    };
    const result = yield* performJob(job, { domain, energy, deadline });
    return result.energy <= member.energy ? { ...member, ...result } : member;
  }

  private adopt(member: Member): void {
    const state = this.started();
    this.state = { ...state, best: member, population: [member, ...state.population] };
    this.leader = member;
  }

  /** Checkpoints are handed out only while `run` or `runAsync` is at work. */
  private save(now = false): void {
    if (
      !this.callbacks.onCheckpoint ||
      (!now && !(performance.now() - this.lastSaved >= this.settings.checkpointIntervalMs))
    ) {
      return;
    }
    this.callbacks.onCheckpoint(this.checkpoint());
    this.lastSaved = performance.now();
  }

  /** The first population is made on demand, so that it counts against the time limit. */
  private started(): State {
    while (!this.state) runSteps(this.advance(new Deadline()));
    return this.state;
  }

  private *exclusively<T>(steps: Steps<T>): Steps<T> {
    if (this.running) {
      throw refusal('This search is already running. Wait for it, or make another.');
    }
    this.running = true;
    try {
      return yield* steps;
    } finally {
      this.running = false;
    }
  }

  private outcome(member: Member): Outcome {
    return outcomeOf(this.settings.energy, member, this.settings.domain);
  }

  private progress(): Progress {
    return {
      ...this.outcome(this.leader ?? this.started().best),
      generation: this.state?.generation ?? 0,
    };
  }
}
