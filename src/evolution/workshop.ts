import { isStandIn } from '../constraints/constraint.js';
import { createRandom, type Random } from '../core/random.js';
import type { Steps } from '../core/steps.js';
import type { Job, JobResult } from './jobs/job.js';
import type { Scheduler } from './jobs/scheduler.js';
import { trailsOf, type Walked } from './leads.js';
import type { Settings } from './settings.js';
import { type Member, POLISHED, RAW, RELAXED, HARMONIC_SOURCE } from './state.js';

/** Sees each frame as it is made, and says whether it meets the target. */
type Notice = (member: Member, isDraft: boolean) => Steps<boolean>;

interface WorkshopOptions {
  seed: number;
  /** Whether jobs get a share of the time to finish in. */
  byClock: boolean;
  /** Whether to follow the first descent that has a way down to show. */
  tracing: boolean;
  notice: Notice;
}

/** Turns the jobs of one generation into members. It seeds and paces them, and follows their drafts. */
export class Workshop {
  /** All the generation's random choices come from this. */
  readonly random: Random;
  /** Every member so far, which outlasts an interrupt. */
  readonly made: Member[] = [];
  /** The energies on the way down the descent that was followed. */
  trace: number[] = [];
  /** The basins and walks that were left, each with the score of its child. */
  readonly trails: Walked[] = [];
  private onTarget = false;

  constructor(
    private readonly settings: Settings,
    private readonly scheduler: Scheduler,
    private readonly options: WorkshopOptions,
  ) {
    this.random = createRandom(options.seed);
  }

  /** A member for each job, up to the first that meets the target. Nothing if the budget ends first. */
  *make(jobs: Job[]): Steps<Member[] | undefined> {
    if (this.onTarget || jobs.length === 0) return [];
    const { byClock, tracing } = this.options;
    const traced =
      tracing && this.trace.length === 0 && jobs.find((job) => job.optimizer && !job.role);
    // The new fields come first, as V8 is slow to add fields after a spread.
    const seeded = jobs.map((job) => {
      const one = { seed: this.random.nextSeed(), traced: job === traced, timeShare: 1, ...job };
      return byClock ? one : Object.assign(one, { timeShare: undefined });
    });
    const first = this.made.length;
    const whole = yield* this.scheduler.run(seeded, this);
    return whole ? this.made.slice(first) : undefined;
  }

  *onResult(result: JobResult, job: Job): Steps<boolean> {
    // An exact start has no way down to show.
    const { trace = [] } = result;
    if (trace.length > 2 && trace[0] > trace[trace.length - 1]) this.trace = trace;
    const member = this.memberOf(result, job);
    this.made.push(member);
    this.trails.push(...trailsOf(result, job.lead));
    this.onTarget = yield* this.options.notice(member, false);
    return !this.onTarget;
  }

  *onDraft(draft: JobResult, job: Job): Steps<void> {
    if (yield* this.options.notice(this.memberOf(draft, job), true)) (yield).stop('target');
  }

  private memberOf({ frame, energy, logEnergy, stopReason }: JobResult, job: Job): Member {
    // With a polish to come, the iteration limit is a choice; without one, the descent goes on.
    const spent = stopReason === 'maxIterations' && this.settings.polishOptimizer !== undefined;
    const finished = spent || stopReason === 'converged' || stopReason === 'lineSearchFailed';
    const refinement = finished ? (job.role === 'polish' ? POLISHED : RELAXED) : RAW;
    return {
      frame,
      energy,
      logEnergy,
      refinement,
      source: isStandIn(frame) ? HARMONIC_SOURCE : job.source,
    };
  }
}
