// The choice of reference states among minima of nearly the same energy.

import type { Domain } from '../constraints/domain.js';
import { createRandom } from '../core/random.js';
import { mapInSteps, mapResult, type Steps, unlessOverdue } from '../core/steps.js';
import { coherenceIn, relativeExcess, type Score, type ScoredFrame } from '../energy/score.js';
import { type Member, RAW } from '../evolution/state.js';
import { deepestHole, sampleShares, sampleSphere, type Sampling } from '../metrics/coverage.js';
import { planChoice } from '../plan/states.js';
import type { Found } from './problem.js';

export type Criterion = 'shares' | 'coherence' | 'meshNorm';

/** Minima whose energies are within this share of the lowest are candidates. */
const ENERGY_WINDOW = 0.02;

/** Those of distinct energies near the lowest, lowest first. */
function candidatesAmong<T extends Score>(minima: T[], domain: Domain): T[] {
  const sorted = [...minima].sort(relativeExcess);
  return sorted
    .filter((score, k) => k === 0 || relativeExcess(score, sorted[k - 1]) > 1e-6)
    .filter((score) => relativeExcess(score, sorted[0]) <= ENERGY_WINDOW)
    .slice(0, planChoice(domain).candidates);
}

function* preferred<T extends ScoredFrame>(
  candidates: T[],
  domain: Domain,
  criterion: Criterion,
  seed: number,
): Steps<T> {
  const { size, field, geometry } = domain;
  if (candidates.length === 1) return candidates[0];
  if (criterion === 'coherence') {
    const coherences = yield* mapInSteps(candidates, ({ frame }) => coherenceIn(frame, domain));
    return candidates[coherences.indexOf(Math.min(...coherences))];
  }
  const sampling = (samples: number): Sampling => ({ field, samples, random: createRandom(seed) });
  if (criterion === 'meshNorm') {
    const depths = yield* mapInSteps(candidates, ({ frame }) =>
      geometry.signed
        ? mapResult(sampleSphere(frame, 20_000, seed), ({ depth }) => depth)
        : deepestHole(frame, sampling(2000)),
    );
    return candidates[depths.indexOf(Math.max(...depths))];
  }
  const { samples } = planChoice(domain);
  const spreads = yield* mapInSteps(candidates, ({ frame }) =>
    geometry.signed
      ? mapResult(sampleSphere(frame, samples, seed), ({ deviation }) => deviation)
      : mapResult(sampleShares(frame, sampling(samples)), (shares) => shares.standardDeviation),
  );
  // Differences within the noise of sampling say nothing, and then the lower energy wins.
  const noise = 2 * Math.sqrt((size - 1) / (samples * size));
  return candidates[spreads.findIndex((spread) => spread <= Math.min(...spreads) + noise)];
}

/** Of the best frame and the minima near it in the last population, the one that the criterion prefers. */
export function* chosenStates(
  { best, population, record }: Found,
  domain: Domain,
  criterion: Criterion,
): Steps<Member> {
  if (['aborted', 'callback', 'target'].includes(record.stopReason)) return best;
  // A descent that was given up is no minimum.
  const minima = population.filter(({ refinement }) => refinement > RAW);
  return (
    (yield* unlessOverdue(
      preferred(candidatesAmong([best, ...minima], domain), domain, criterion, record.seed),
    )) ?? best
  );
}
