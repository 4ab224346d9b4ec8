import { relativeExcess, type ScoredFrame } from '../energy/score.js';
import type { Lead } from './leads.js';

/** How far a frame has been optimised. */
export const RAW = 0;
export const RELAXED = 1;
export const POLISHED = 2;

/** The source of a frame that stands in where time ran out to make one tight. */
export const HARMONIC_SOURCE = 'harmonic';

/** An individual, with what the engine remembers about it. */
export interface Member extends ScoredFrame {
  refinement: number;
  source: string;
}

/** All that changes during a search. The next generation is a function of this and the settings. */
export interface State {
  generation: number;
  /** Seeds the next generation's random choices. */
  nextSeed: number;
  /** Sorted fittest first. */
  population: Member[];
  /** Kept apart, because selection and restarts may drop it from the population. */
  best: Member;
  /** Generations since `best` made progress. */
  stalled: number;
  /** Generations since this population made progress. */
  populationStalled: number;
  /** For each move, fading counts of its children and of those that succeeded. */
  tries: number[];
  successes: number[];
  /** Kind by kind, the best first. */
  leads: Lead[];
}

/** A search as it stands. */
export interface Snapshot {
  state: State;
  /** The best frame so far. Unlike `state.best`, it counts the frames of an unfinished generation. */
  leader: Member;
  history: number[];
  trace: number[];
}

/** Energies closer than this differ by rounding. */
const TIE = 1e-13;

export function ranked(members: readonly Member[]): Member[] {
  return [...members].sort(relativeExcess);
}

/** A tie goes to the more refined frame, and then to the holder. */
export function beats(challenger: Member, holder: Member): boolean {
  const excess = relativeExcess(challenger, holder);
  return excess < -TIE || (excess <= TIE && challenger.refinement > holder.refinement);
}

export function bestOf(members: readonly Member[]): Member {
  return members.reduce((holder, member) => (beats(member, holder) ? member : holder));
}
