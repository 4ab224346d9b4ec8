import { admitStart, type Domain } from '../constraints/domain.js';
import { Budget } from '../core/budget.js';
import { checkFits } from '../core/fit.js';
import { checkFrame, dataOf, type Frame } from '../core/frame.js';
import { range } from '../core/lists.js';
import { createRandom } from '../core/random.js';
import type { Space } from '../core/shape.js';
import { mapInSteps, type Steps, unlessOver, within } from '../core/steps.js';
import { largestDifference } from '../core/vectors.js';
import { noteCeiling } from '../energy/noted-largest.js';
import { coherenceIn, type Goal, relativeExcess } from '../energy/score.js';
import { performJob } from '../evolution/jobs/job.js';
import { plannedJob } from '../evolution/starts.js';
import type { Member } from '../evolution/state.js';
import { resize } from '../evolution/strategies/operations.js';
import type { MovePlan, SearchPlan, StartPlan } from '../plan/plan.js';
import { labelOf, type Provenance } from './provenance.js';
import { searchFiducial } from './sic-povm.js';

/** The best start of an earlier run, which joins the others unless it is built again. */
export interface KeptStart {
  frame: Frame;
  provenance: Provenance;
}

/** Builds the starts of a plan while the budget lasts, and notes where each came from. */
export class BuiltStarts {
  /** By the `source` of a frame. Any other source is the search. */
  readonly provenance: Record<string, Provenance> = { removal: { origin: 'removal' } };
  readonly resizingMoves: MovePlan[] = [];
  /** How many frames the result must be no worse than: the first, and any that were shown. */
  required = 1;
  private unbuilt = false;
  /** The coherence of the start that a descent has made. */
  private searched = Infinity;
  /** How many frames joined the first population. */
  private joined = 0;
  /** The first energy of each source. */
  private readonly energies = new Map<string, number>();

  constructor(
    private readonly goal: Goal,
    private readonly plan: SearchPlan,
    private readonly given: { seed: number; initialFrame?: Frame; kept?: KeptStart },
  ) {}

  private get domain(): Domain {
    return this.goal.domain;
  }

  /** Those for the first population. `preview` sees the ones that there are before a long wait. */
  *frames(preview?: (frame: Frame) => Steps<void>): Steps<Frame[]> {
    const budget = yield;
    const frames: Frame[] = [];
    for (const start of this.plan.starts) {
      if (preview && start.construction?.fiducial) {
        this.required = frames.length;
        yield* unlessOver(mapInSteps(frames, preview));
      }
      // The first start stands in for a random frame, so it is made even if there is no time.
      const required = start.required === true || (start === this.plan.starts[0] && start.joins);
      if (this.isOutdone(start)) continue;
      const frame = required
        ? yield* this.build(start)
        : !budget.check() && (yield* unlessOver(this.build(start)));
      this.unbuilt ||= !frame && budget.check() !== undefined;
      if (!frame) continue;
      if (start.resized) this.addMove(start, frame);
      const admitted = start.joins && (yield* this.admitted(start, frame, frames.length));
      if (admitted) frames.push(admitted);
      if (admitted && required) this.required = frames.length;
    }
    const { kept } = this.given;
    if (
      kept &&
      frames.every((frame) => largestDifference(dataOf(frame), dataOf(kept.frame)) > 1e-12)
    ) {
      this.provenance[`initial:${frames.length}`] = kept.provenance;
      this.required = frames.push(kept.frame);
    }
    this.joined = frames.length;
    return frames;
  }

  /** Whether the budget ended before all were built and scored. */
  get unfinished(): boolean {
    return this.unbuilt || range(this.joined).some((k) => !this.energies.has(`initial:${k}`));
  }

  /** An exact frame that a descent has improved is no longer that construction. */
  notice({ source, energy }: Member): void {
    const first = this.energies.get(source) ?? energy;
    this.energies.set(source, first);
    if (this.provenance[source]?.origin !== 'construction') return;
    if (relativeExcess({ energy }, { energy: first }) < -1e-9 && first - energy > 1e-12) {
      this.provenance[source] = { origin: 'search' };
    }
  }

  /** Whether an exact frame is sure to be of no use. */
  private isOutdone({ construction, resized }: StartPlan): boolean {
    return !resized && (construction?.coherence ?? -1) > this.searched;
  }

  private *build({ construction, move }: StartPlan): Steps<Frame | undefined> {
    if (move) {
      // Its work is counted, so the budget has no say in it.
      const job = { ...plannedJob(move, this.domain), seed: this.given.seed };
      const { frame } = (yield* within(new Budget(), performJob(job, this.goal)))!;
      this.searched = yield* coherenceIn(frame, this.domain);
      return frame;
    }
    if (!construction) return this.given.initialFrame;
    if (!construction.fiducial) return yield* construction.build();
    const { dimension, attempts, timeShare } = construction.fiducial;
    const time = (yield).slice(timeShare);
    const fiducial = yield* within(
      time,
      unlessOver(searchFiducial(dimension, attempts, createRandom(0))),
    );
    return fiducial && (yield* construction.build(fiducial));
  }

  private addMove(start: StartPlan, frame: Frame): void {
    const origin = this.originOf(start, { resized: true });
    const label = labelOf(origin);
    this.provenance[label] = origin;
    this.resizingMoves.push({
      ...this.plan.resizing,
      label,
      mutation: { type: 'ResizeMutation', options: { frame } },
    });
  }

  /** The first vectors of a frame of any size, with more in its holes if it is short. */
  private *admitted(start: StartPlan, frame: Frame, index: number): Steps<Frame | undefined> {
    const { domain } = this;
    const kept = frame.size <= domain.size ? frame : frame.select(range(domain.size));
    const fitted = yield* resize(kept, domain, createRandom(0));
    const hurried = kept.size < domain.size && (yield).check() !== undefined;
    const admitted = yield* admitStart(domain, fitted);
    // Filled in a hurry, it is only a stand-in. With no provenance, a resumed search builds it anew.
    this.unbuilt ||= hurried;
    if (hurried) return admitted;
    // What had to be bent to meet the restrictions is no longer that construction.
    const intact =
      admitted === fitted || largestDifference(dataOf(admitted), dataOf(fitted)) < 1e-12;
    const ceiling = intact && kept === fitted ? start.construction?.coherence : undefined;
    const proven = ceiling !== undefined && noteCeiling(admitted, domain, ceiling);
    if (start.provenOnly && !proven) return undefined;
    this.provenance[`initial:${index}`] = intact ? this.originOf(start) : { origin: 'search' };
    return admitted;
  }

  private originOf(
    { size, construction }: StartPlan,
    { resized } = { resized: false },
  ): Provenance {
    const exact = !resized && construction && size === this.domain.size;
    return {
      origin: size > this.domain.size ? 'removal' : exact ? 'construction' : 'search',
      ...(construction && { construction: construction.name }),
    };
  }
}

export function checkInitialFrame(
  initialFrame: Frame | undefined,
  space: Space,
): Frame | undefined {
  if (initialFrame !== undefined) {
    checkFits('initialFrame', initialFrame, {
      ...space,
      size: checkFrame(initialFrame, 'initialFrame').size,
    });
  }
  return initialFrame;
}
