// The search for the least closeness of the closest pair, which every kind of packing is.

import type { BoundName } from '../bounds/coherence-bounds.js';
import type { Domain } from '../constraints/domain.js';
import { FREE } from '../constraints/free.js';
import type { Frame } from '../core/frame.js';
import { parametersOf } from '../core/parameters.js';
import type { FieldOptions } from '../core/shape.js';
import { done, type Steps, unlessOverdue } from '../core/steps.js';
import { CoherenceEnergy } from '../energy/coherence-energy.js';
import { coherenceWeights } from '../energy/kernel-energy.js';
import type { PairWeightOptions } from '../energy/pair-weights.js';
import { coherenceIn, type Goal, type Score, type ScoredFrame, scoreOf } from '../energy/score.js';
import type { StopReason } from '../evolution/options.js';
import { planPacking } from '../plan/packing.js';
import { BOUND_TOLERANCE, type Prover, proverOf } from './bounds.js';
import {
  type Found,
  type Judge,
  type LongSearchOptions,
  type Moment,
  type Problem,
  SEARCH_KEYS,
} from './problem.js';
import type { Provenance } from './provenance.js';
import { checkInitialFrame } from './starts.js';

/** After this long, progress shows the linear program's bound, which is then worth its time. */
const PROGRAM_AFTER_MS = 1000;
/** It is given up this long after the budget's end, which only a vast frame with next to no time comes to. */
const PROGRAM_GRACE_MS = 750;

/** What every kind of packing takes. */
export interface PackingSearchOptions extends LongSearchOptions {
  /** `false` leaves exact constructions out, so that the answer comes from search alone. */
  constructions?: boolean;
}

export const PACKING_KEYS = ['constructions', ...SEARCH_KEYS] as const;

/** What every kind of packing reports. */
export interface PackingSearchResult extends Provenance {
  /** Whether a bound is met, to 1e-11. */
  provedOptimal: boolean;
  generations: number;
  seed: number;
  /** `'target'` means that the bound was met, or the `target`. */
  stopReason: StopReason;
  /** The objective after each generation, and on the way down the first descent. */
  history: number[];
  descent: number[];
  /** What is doubtful but not wrong. */
  warnings: string[];
}

/** A packing with its figures. Of points they are cosines, and of subspaces roots of closenesses. */
export interface Packing {
  frame: Frame;
  /** Of the whole frame, without weights. */
  coherence: number;
  /** What was minimised: the largest weight × overlap, over all pairs but those of two fixed vectors. */
  objective: number;
  /** With {@link ParametrizedVectors}: the parameters of each vector, and none for a fixed one. */
  parameters?: number[][];
  /** The strongest lower bound on the coherence. */
  lowerBound: number;
  boundName: BoundName;
}

export type PackingProblem = Problem<Packing, Packing & PackingSearchResult>;

export function packingProblem(
  domain: Domain,
  options: PairWeightOptions & FieldOptions & { initialFrame?: Frame } = {},
): PackingProblem {
  const { pairWeights, field } = options;
  return {
    name: 'packing',
    domain,
    energy: new CoherenceEnergy({ pairWeights }),
    planner: planPacking,
    initialFrame: done(checkInitialFrame(options.initialFrame, domain)),
    unstated: { field: !field, energy: !pairWeights },
    judge: (goal) => PackingJudge.of(goal),
  };
}

export class PackingJudge implements Judge<Packing, Packing & PackingSearchResult> {
  static *of({ domain, energy }: Goal): Steps<PackingJudge> {
    const weights = coherenceWeights(energy);
    return new PackingJudge(
      { domain, energy },
      weights !== undefined,
      yield* proverOf(domain, weights),
    );
  }

  private constructor(
    private readonly goal: Goal,
    private readonly weighted: boolean,
    private readonly prover: Prover,
  ) {}

  *optimalEnergy(strongest: boolean): Steps<number> {
    return (strongest ? yield* this.prover.strongest() : this.prover.quick).optimal;
  }

  *view(scored: ScoredFrame, { generation, elapsedMs }: Moment): Steps<Packing> {
    const strongest = generation > 0 || elapsedMs > PROGRAM_AFTER_MS;
    return (yield* this.measure(scored, { strongest })).packing;
  }

  *result({
    best,
    record,
    provenance,
    initialFrame,
  }: Omit<Found, 'best'> & { best: ScoredFrame }): Steps<Packing & PackingSearchResult> {
    const { packing, provedOptimal } = yield* this.measure(best, { strongest: true });
    if (initialFrame && (yield* unlessOverdue(this.losesTo(initialFrame, best)))) {
      record.warnings.push(
        `initialFrame had to be moved to meet the constraint ${this.goal.domain.constraint.name}, and the result is worse than it was.`,
      );
    }
    return { ...packing, provedOptimal, ...provenance, ...record };
  }

  private *measure(
    { frame, energy: objective }: ScoredFrame,
    { strongest }: { strongest: boolean },
  ): Steps<{ packing: Packing; provedOptimal: boolean }> {
    const { prover, goal } = this;
    const unweighted = this.weighted ? yield* coherenceIn(frame, goal.domain) : objective;
    const coherence = Math.max(prover.amongFixed, unweighted);
    // No bound lies above one that a frame meets.
    const settled =
      objective <= prover.quick.optimal && coherence <= prover.quick.whole.value + BOUND_TOLERANCE;
    const programmed =
      strongest && !settled
        ? yield* unlessOverdue(prover.strongest(), PROGRAM_GRACE_MS)
        : undefined;
    const { whole, optimal } = programmed ?? prover.quick;
    const parameters = parametersOf(frame)?.map((row) => [...row]);
    return {
      packing: {
        frame,
        coherence,
        objective,
        ...(parameters && { parameters }),
        lowerBound: whole.value,
        boundName: whole.name,
      },
      provedOptimal: objective <= optimal,
    };
  }

  /** A result is never worse than its start, unless a constraint had to move that. */
  private *losesTo(initialFrame: Frame, { energy: objective }: Score): Steps<boolean> {
    const { domain, energy } = this.goal;
    if (domain.constraint === FREE || initialFrame.size !== domain.size) return false;
    const loss = objective - (yield* scoreOf(energy, initialFrame, domain)).energy;
    return loss > 1e-6 * (this.weighted ? Math.abs(objective) : 1);
  }
}
