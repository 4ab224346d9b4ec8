// What the runner needs to know of a search, and what every caller may say of its budget.

import { checkCountLimit, checkNumber } from '../core/checks.js';
import type { Frame } from '../core/frame.js';
import type { Steps } from '../core/steps.js';
import type { Goal, ScoredFrame } from '../energy/score.js';
import type { Traits } from '../energy/traits.js';
import type { Run } from '../evolution/engine.js';
import type { AsyncOptions } from '../evolution/options.js';
import type { Member } from '../evolution/state.js';
import type { Limits } from '../plan/pacing.js';
import type { Planner } from '../plan/plan.js';
import type { Provenance } from './provenance.js';
import type { SearchCheckpoint } from './search-checkpoint.js';

const DEFAULT_TIME_LIMIT_MS = 10_000;

/** The budget and controls of every long search. */
export interface LongSearchOptions extends AsyncOptions {
  /** With no seed, one is drawn and reported. */
  seed?: number;
  /** Default 10,000, unless `maxGenerations` is given. */
  timeLimitMs?: number;
  /** A budget that, unlike time, gives the same bits for the same seed. */
  maxGenerations?: number;
  /**
   * Stop at this value, or a better one, of the search's own measure: the coherence, `maxCosine`,
   * `squaredChordal`, the energy, or a design's residual. With `fixed` or `pairWeights` it is the `objective`.
   */
  target?: number;
  /** Continue from this checkpoint, or its JSON text. */
  resume?: SearchCheckpoint | string;
  /** Receives a checkpoint at the start, every `checkpointIntervalMs`, and at the end. */
  onCheckpoint?: (checkpoint: SearchCheckpoint) => void;
  /** Default 5,000. */
  checkpointIntervalMs?: number;
}

export const SEARCH_KEYS = [
  'seed',
  'timeLimitMs',
  'maxGenerations',
  'target',
  'onProgress',
  'signal',
  'executor',
  'resume',
  'onCheckpoint',
  'checkpointIntervalMs',
] as const;

export function limitsOf({ timeLimitMs, maxGenerations }: Partial<Limits>): Limits {
  const fallback = maxGenerations === undefined ? DEFAULT_TIME_LIMIT_MS : Infinity;
  return {
    timeLimitMs: checkNumber('timeLimitMs', timeLimitMs ?? fallback, 0),
    maxGenerations: checkCountLimit('maxGenerations', maxGenerations ?? Infinity),
  };
}

/** When a frame is reported. */
export interface Moment {
  /** Generations completed. */
  generation: number;
  elapsedMs: number;
}

/** `View` is a frame with the figures that a user sees of it. */
export interface Problem<View, Result> extends Goal {
  /** What its checkpoints say that they are of. */
  name: SearchCheckpoint['problem'];
  criterion?: string;
  planner: Planner;
  /** Tries the energy, if the planner has a use for its traits. */
  traits?(goal: Goal): Steps<Traits>;
  /** Generations without progress that end it. Default: none do. */
  stallGenerations?: number;
  /** Of a search with no budget: the generations that it was given instead, for its checkpoints. */
  countedGenerations?: number;
  initialFrame?: Steps<Frame | undefined>;
  /** Whether a checkpoint may bring its own field or energy, because the caller stated none. */
  unstated?: { field?: boolean; energy?: boolean };
  /** Converts a checkpoint in which an earlier release posed the problem differently. */
  migrate?(saved: SearchCheckpoint): Steps<SearchCheckpoint>;
  /** It is given the goal anew, since a checkpoint may add fixed vectors, a constraint or weights. */
  judge(goal: Goal): Steps<Judge<View, Result>>;
}

/** Says what the frames of a search are worth. */
export interface Judge<View, Result> {
  /** An energy at which nothing is left to find. The strongest bound may take long. */
  optimalEnergy?(strongest: boolean): Steps<number>;
  /** Whether a frame meets the caller's target. By default, that is an energy. */
  meets?(target: number, scored: ScoredFrame): Steps<boolean>;
  view(scored: ScoredFrame, moment: Moment): Steps<View>;
  result(found: Found): Steps<Result>;
}

/** How a search ended. */
export interface Found extends Run {
  population: Member[];
  provenance: Provenance;
  initialFrame?: Frame;
}
