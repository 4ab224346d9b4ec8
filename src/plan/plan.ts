// What a planner is asked, and the plain data that it answers with.

import type { Domain } from '../constraints/domain.js';
import type { Description } from '../core/description.js';
import type { Frame } from '../core/frame.js';
import type { Steps } from '../core/steps.js';
import type { EnergyFunction } from '../energy/energy-function.js';
import type { Traits } from '../energy/traits.js';
import type { Limits } from './pacing.js';

export interface PlanRequest {
  domain: Domain;
  energy: EnergyFunction;
  limits: Limits;
  /** That of a frame which the caller gave to improve on. */
  initialSize?: number;
  /** Whether that frame consists of cyclic orbits. */
  initialIsCyclic?: boolean;
  /** Of a user's energy, where there was time to try it. */
  traits?: Traits;
  /** Whether exact frames may be used. */
  constructions: boolean;
}

/** A pure function. */
export type Planner = (request: PlanRequest) => SearchPlan;

export interface SearchPlan {
  starts: StartPlan[];
  /** The move by which a start of another size is brought to the right one, afresh each time. */
  resizing: Omit<MovePlan, 'mutation'>;
  moves: MovePlan[];
  schedule: {
    populationSize: number;
    parentCount?: number;
    mutationCount: number;
    crossoverCount: number;
    relaxChildren: boolean;
    restartAfter?: number;
    polishResult?: boolean;
    stallTolerance?: number;
  };
  /** A part that is left out is the genetic algorithm's default. */
  parts: Partial<
    Record<'localOptimizer' | 'polishOptimizer' | 'selection' | 'crossover', Description>
  >;
}

/** A plan for a caller who gave no budget. A count of work limits it, so its result never depends on the clock. */
export interface CountedPlan extends SearchPlan {
  generations: number;
}

export const LEAD_KINDS = ['basin', 'group', 'walk'] as const;
export type LeadKind = (typeof LEAD_KINDS)[number];

/** As a `Move` of the genetic algorithm, with its parts described. */
export interface MovePlan {
  mutation: Description;
  localOptimizer?: Description;
  label?: string;
  weight?: number;
  elite?: boolean;
  opening?: number;
  follows?: LeadKind;
  margin?: number;
}

/** A frame to start from, which is not built until its turn comes. */
export interface StartPlan {
  /** A brief descent that makes it. */
  move?: MovePlan;
  /** A start with no move and no construction is the caller's own frame. */
  construction?: {
    /** No pair of the vectors that join is closer than this. */
    coherence?: number;
    quick?: boolean;
    /** The family and shape, such as `singer 6x31`. */
    name: string;
    build(fiducial?: Frame): Steps<Frame>;
    /** The search for the fiducial of a SIC, which has to come first. */
    fiducial?: { dimension: number; timeShare: number; attempts: number };
  };
  /** That of the whole frame, of which only a part may be built. */
  size: number;
  /** Whether its first vectors join the first population. */
  joins: boolean;
  /** Whether it gets a move that resizes it. */
  resized: boolean;
  /** Whether it is made even if there is no time. The first that joins always is. */
  required?: boolean;
  /** Whether it is dropped unless its formula gives its coherence, since a pass over its pairs would take too long. */
  provenOnly?: boolean;
}
