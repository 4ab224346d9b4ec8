// How a search spends the time that it has.

import type { Domain } from '../constraints/domain.js';
import { hasManyVectors, measuringCost } from './size.js';

/** The budget of a search, as its caller states it. */
export interface Limits {
  timeLimitMs: number;
  maxGenerations: number;
}

export interface Pacing {
  /** Whether time is the only limit. Long descents then go by the clock, and no bits are promised. */
  byClock: boolean;
  /** Whether a long descent that an earlier run cut short is carried on, and not done again. */
  resumesDescent: boolean;
  /** Kept back for the polish of the result. */
  polishMs: number;
  /** Kept back after that, to measure the result. */
  closingMs: number;
}

/** More for the polish would be missed by the search, and less would leave it unfinished. */
const POLISH_SHARE = 0.06;
const MOST_POLISH_MS = 1000;
/** A slow core's multiplications in a millisecond. */
export const WORK_PER_MS = 6e6;
/** Passes over the pairs that close a search. A weighted descent measures its last point, and then the search does. */
const CLOSING_PASSES = { plain: 1, weighted: 2 };
/** How far those passes may run past the time limit. */
const TOLERATED_MS = 400;

export function isByClock({ timeLimitMs, maxGenerations }: Limits): boolean {
  return maxGenerations === Infinity && timeLimitMs < Infinity;
}

export function planPacing(
  domain: Domain,
  limits: Limits,
  { polishes, weighted, symmetric }: Record<'polishes' | 'weighted' | 'symmetric', boolean>,
): Pacing {
  const { timeLimitMs } = limits;
  const byClock = isByClock(limits);
  const passes = symmetric ? 0 : weighted ? CLOSING_PASSES.weighted : CLOSING_PASSES.plain;
  const closingMs = (passes * measuringCost(domain)) / WORK_PER_MS - TOLERATED_MS;
  return {
    byClock,
    resumesDescent: byClock && hasManyVectors(domain),
    polishMs: polishes ? Math.min(POLISH_SHARE * timeLimitMs, MOST_POLISH_MS) : 0,
    closingMs: Math.min(Math.max(0, closingMs), timeLimitMs / 2),
  };
}
