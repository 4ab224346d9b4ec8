import { refusal } from '../core/errors.js';
import { dataOf } from '../core/frame.js';
import { done, mapInSteps, type Steps, unlessOverdue, within } from '../core/steps.js';
import { coherenceWeights } from '../energy/kernel-energy.js';
import { derivativeWarnings } from '../energy/probe.js';
import {
  checkDefined,
  isDefined,
  type Outcome,
  relativeExcess,
  scoredFrame,
} from '../energy/score.js';
import { keepsSymmetry } from '../local/local-optimizer.js';
import { type Pacing, planPacing } from '../plan/pacing.js';
import { type OpenedSearch, saveSearch } from './checkpoints/checkpoint.js';
import type { Checkpoint } from './checkpoints/format.js';
import { rescored } from './checkpoints/rescoring.js';
import { nextGeneration, randomJobs } from './generation.js';
import type { Executor } from './jobs/executor.js';
import type { Job } from './jobs/job.js';
import { Scheduler } from './jobs/scheduler.js';
import { hasOpenings, openingGeneration } from './openings.js';
import type { SearchResult, StopReason } from './options.js';
import { carryOver } from './parts.js';
import { polished } from './polish.js';
import type { Settings } from './settings.js';
import { plannedJob, type Starts } from './starts.js';
import { beats, bestOf, type Member, RAW, RELAXED, type Snapshot, type State } from './state.js';
import { ruleMet } from './stopping.js';
import { firstState } from './succession.js';
import { Workshop } from './workshop.js';

/**
 * What an engine tells its owner. A listener that stops the budget in force ends the generations,
 * and one that stops the budget of the whole run ends the polish too.
 */
export interface Listeners {
  /** Whether a new best frame ends the search, although it is above `targetEnergy`. */
  isTarget?: (member: Member) => Steps<boolean>;
  /** Sees every frame that is made. */
  onMember?: (member: Member) => void;
  onImprovement?: (leader: Member) => Steps<void>;
  onGeneration?: (leader: Member) => Steps<void>;
  onCheckpoint?: (checkpoint: Checkpoint) => void;
}

/** How a search went, as every result tells it. */
type RunRecord = Omit<SearchResult, keyof Outcome>;

export interface Run {
  best: Member;
  record: RunRecord;
}

/** The state of a search, and the loop of its generations. */
export class Engine {
  readonly warnings = new Set<string>();
  private state: State | undefined;
  /** The best frame so far, counting drafts and the members of an unfinished generation. */
  private leader: Member | undefined;
  /** The same, less any drafts that would let the clock change the bits. */
  private firmLeader: Member | undefined;
  private history: number[] = [];
  private trace: number[] = [];
  private starts: Starts | undefined;
  /** By the budget's clock. Checkpoints are handed out only during a run. */
  private checkpointDue = Infinity;
  private running = false;

  constructor(
    readonly settings: Settings,
    private readonly findStarts: () => Steps<Starts>,
    private readonly listeners: Listeners,
  ) {}

  get generation(): number {
    return this.state?.generation ?? 0;
  }

  /** Only after `start` or `restore`. */
  get snapshot(): Snapshot {
    const { state, leader, history, trace } = this;
    return { state: state!, leader: leader!, history: [...history], trace: [...trace] };
  }

  /** Takes up a saved search. If `takesStarts`, the best of the starts joins it where that beats it. */
  *restore(opened: OpenedSearch, takesStarts: boolean): Steps<void> {
    for (const warning of opened.warnings) this.warnings.add(warning);
    carryOver(opened.domain, this.settings.domain);
    const { frames } = yield* this.prepare();
    const { state, leader, history, trace } = yield* rescored(opened, this.settings, frames);
    [this.state, this.history, this.trace] = [state, history, trace];
    this.leader = this.firmLeader = leader;
    if (!takesStarts) return;
    const scored = yield* mapInSteps(frames, (frame) => scoredFrame(frame, this.settings));
    const given = bestOf(scored.map((one) => ({ ...one, refinement: RAW, source: 'resumed' })));
    if (beats(given, leader)) this.adopt(given);
    else {
      this.warnings.add(
        "The initial frame is no better than the checkpoint's best, and was not used.",
      );
    }
  }

  /** Makes the first population, or makes it again if a budget cut it short. That keeps the bits. */
  *start(): Steps<void> {
    const { frames, trivial, required = frames.length, moves = [] } = yield* this.prepare();
    const size = trivial ? 1 : this.settings.schedule.populationSize;
    if (this.state && (this.state.generation > 0 || this.state.population.length >= size)) return;
    const drawn = ['random', ...moves.map(({ label }) => label)];
    const given =
      this.state?.population.filter(({ source }) => !drawn.includes(source)) ??
      frames.map((frame, k) => ({ frame, source: `initial:${k}` }));
    const jobs: Job[] = [
      ...given.map(({ frame, source }) => ({ parents: [frame], source })),
      ...(given.length === 0 ? moves : []).map((move) => plannedJob(move, this.settings.domain)),
    ];
    jobs.push(...randomJobs(size - jobs.length));
    const workshop = this.workshop(this.settings.seed, this.scheduler());
    // There must be a frame to return, and no time limit may lose one that was given.
    yield* workshop.make(jobs.map((job, k) => ({ ...job, required: k === 0 || k < required })));
    // A formula may have no value at regular frames, as a determinant of dependent vectors has none.
    if (workshop.made.every((member) => member.source !== 'random' && !isDefined(member))) {
      yield* workshop.make(randomJobs(1).map((job) => ({ ...job, required: true })));
    }
    this.commit(firstState(workshop.made, this.settings, workshop.random));
  }

  /** Runs one generation, whatever the stopping rules say. */
  step(): Steps<void> {
    return this.exclusively(this.stepOnce());
  }

  /** Runs until a stopping rule applies or the budget is over, and gives the best frame. */
  run(executor?: Executor): Steps<Run> {
    return this.exclusively(this.search(this.scheduler(executor)));
  }

  private *stepOnce(): Steps<void> {
    yield* this.start();
    if (this.starts!.trivial) yield* this.listeners.onGeneration?.(this.leader!) ?? done();
    else yield* this.advance(this.scheduler());
  }

  private *search(scheduler: Scheduler): Steps<Run> {
    const { domain, energy, stopping, schedule, seed } = this.settings;
    const budget = yield;
    yield* this.start();
    const limits = { timeLimitMs: budget.remainingMs, maxGenerations: stopping.maxGenerations };
    const pacing = planPacing(domain, limits, {
      polishes: schedule.polishResult,
      weighted: coherenceWeights(energy) !== undefined,
      symmetric: keepsSymmetry(this.settings.localOptimizer),
    });
    const working = budget.keepingBack(pacing.closingMs);
    let stopReason: StopReason;
    try {
      stopReason = this.starts!.trivial
        ? 'trivial'
        : yield* within(working.keepingBack(pacing.polishMs), this.evolve(scheduler, pacing));
      yield* this.save();
    } finally {
      this.checkpointDue = Infinity;
      scheduler.close();
    }
    const leader = stopReason === 'target' ? this.firmLeader! : this.leader!;
    const finished = stopReason === 'trivial' || stopReason === 'target' || working.check();
    const best =
      schedule.polishResult && !finished
        ? yield* within(working, polished(leader, this.settings, pacing.byClock))
        : leader;
    if (best.energy < leader.energy) {
      this.listeners.onMember?.(best);
      yield* this.listeners.onImprovement?.(best) ?? done();
      if (stopReason !== 'callback' && (yield* this.isTarget(best))) stopReason = 'target';
    }
    checkDefined(best, energy);
    // Writing out a frame of orbits is part of the search, and not of its first use.
    dataOf(best.frame);
    const { history, trace } = this.snapshot;
    return {
      best,
      record: {
        generations: this.generation,
        history,
        descent: trace,
        seed,
        stopReason,
        warnings: [...this.warnings],
      },
    };
  }

  private *evolve(scheduler: Scheduler, { byClock, resumesDescent }: Pacing): Steps<StopReason> {
    const budget = yield;
    if (resumesDescent && beats(this.leader!, this.state!.best)) {
      this.adopt({ ...this.leader!, refinement: RELAXED });
    }
    if (!budget.check()) yield* this.save();
    for (;;) {
      if (yield* this.isTarget(this.firmLeader!)) budget.stop('target');
      const interrupt = budget.check();
      if (interrupt === 'callback' || interrupt === 'target') return interrupt;
      const reason = ruleMet(this.settings.stopping, this.state!) ?? interrupt;
      if (reason) return reason;
      yield* this.advance(scheduler, byClock);
    }
  }

  private *advance(scheduler: Scheduler, byClock = false): Steps<void> {
    const { settings, state } = this;
    const workshop = this.workshop(state!.nextSeed, scheduler, byClock);
    const generate = hasOpenings(state!, settings) ? openingGeneration : nextGeneration;
    const next = yield* generate(state!, settings, workshop);
    if (state!.generation === 0) this.trace = workshop.trace;
    if (!next) return;
    checkDefined(next.best, settings.energy);
    this.commit(next);
    this.history.push(next.best.energy);
    yield* this.saveIfDue();
    yield* this.listeners.onGeneration?.(this.leader!) ?? done();
  }

  private commit(state: State): void {
    const rival = this.firmLeader!;
    this.state = state;
    this.leader = this.firmLeader = relativeExcess(rival, state.best) < -1e-9 ? rival : state.best;
  }

  private *notice(member: Member, firm: boolean): Steps<boolean> {
    this.listeners.onMember?.(member);
    const leads = !this.leader || beats(member, this.leader);
    const leadsFirmly = firm && (!this.firmLeader || beats(member, this.firmLeader));
    if (leads) this.leader = member;
    if (leadsFirmly) this.firmLeader = member;
    if (leads && isDefined(member)) yield* this.listeners.onImprovement?.(member) ?? done();
    if (this.checkpointDue < Infinity) yield* this.saveIfDue();
    return leadsFirmly && (yield* this.isTarget(member));
  }

  private isTarget(member: Member): Steps<boolean> {
    if (member.energy <= this.settings.stopping.targetEnergy) return done(true);
    return this.listeners.isTarget?.(member) ?? done(false);
  }

  private adopt(member: Member): void {
    this.state = { ...this.state!, best: member, population: [member, ...this.state!.population] };
    this.leader = this.firmLeader = member;
  }

  private *saveIfDue(): Steps<void> {
    if ((yield).now() >= this.checkpointDue) yield* this.save();
  }

  private *save(): Steps<void> {
    if (!this.listeners.onCheckpoint) return;
    this.listeners.onCheckpoint(yield* saveSearch(this.settings, this.snapshot));
    this.checkpointDue = (yield).now() + this.settings.checkpointIntervalMs;
  }

  private *prepare(): Steps<Starts> {
    if (this.starts) return this.starts;
    const { energy, domain } = this.settings;
    for (const warning of (yield* unlessOverdue(derivativeWarnings(energy, domain))) ?? []) {
      this.warnings.add(warning);
    }
    return (this.starts = yield* this.findStarts());
  }

  private scheduler(executor?: Executor): Scheduler {
    return new Scheduler(this.settings, (message) => this.warnings.add(message), executor);
  }

  private workshop(seed: number, scheduler: Scheduler, byClock = false): Workshop {
    return new Workshop(this.settings, scheduler, {
      seed,
      byClock,
      tracing: this.generation === 0,
      // Which drafts are seen depends on the clock, so they count only where the clock already does.
      notice: (member, isDraft) => this.notice(member, byClock || !isDraft),
    });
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
}
