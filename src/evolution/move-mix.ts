// The adaptive mix of mutations: a move is drawn more often while its children succeed.
import { sum } from '../core/lists.js';
import type { ResolvedMove } from './settings.js';

interface MoveRecord {
  tries: number[];
  successes: number[];
}

/** What is left of a move's record after a generation. */
const MEMORY = 0.9;
/** Generations without progress that halve the share of an elite move. */
const ELITE_PATIENCE = 32;
/** Children at the average success rate that each move is credited with, to damp luck. */
const PRIOR_TRIES = 10;
/** No move is starved: a rare success can be the one that matters. */
const FIXED_SHARE = 0.4;

export function moveWeights(
  moves: readonly ResolvedMove[],
  { tries, successes, stalled }: MoveRecord & { stalled: number },
): number[] {
  const average = (sum(successes) + 1) / (sum(tries) + PRIOR_TRIES);
  return moves.map(({ weight, elite }, k) => {
    const rate = (successes[k] + PRIOR_TRIES * average) / (tries[k] + PRIOR_TRIES);
    const fading = elite ? 1 + stalled / ELITE_PATIENCE : 1;
    return (weight / fading) * (FIXED_SHARE + ((1 - FIXED_SHARE) * rate) / average);
  });
}

export function recordMoves(
  record: MoveRecord,
  outcomes: readonly { move: number; succeeded: boolean }[],
): MoveRecord {
  const tries = record.tries.map((count) => MEMORY * count);
  const successes = record.successes.map((count) => MEMORY * count);
  for (const { move, succeeded } of outcomes) {
    tries[move]++;
    if (succeeded) successes[move]++;
  }
  return { tries, successes };
}
