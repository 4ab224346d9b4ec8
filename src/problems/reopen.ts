import { FREE } from '../constraints/free.js';
import type { Frame } from '../core/frame.js';
import type { Steps } from '../core/steps.js';
import { mismatch } from '../core/versioned.js';
import { coherenceWeights } from '../energy/kernel-energy.js';
import type { PairWeightOptions } from '../energy/pair-weights.js';
import type { Goal } from '../energy/score.js';
import {
  type OpenedSearch,
  openSearch,
  type SavedSearch,
} from '../evolution/checkpoints/checkpoint.js';
import type { Problem } from './problem.js';
import type { Provenance } from './provenance.js';
import { openSearchCheckpoint, type SearchCheckpoint } from './search-checkpoint.js';
import type { KeptStart } from './starts.js';

export const UNSAVED_WEIGHTS = 'The checkpoint has no pairWeights, but they were passed.';

interface Reopened extends Goal {
  search: OpenedSearch;
  provenance: Record<string, Provenance>;
  /** Whether it began with no budget, and so with a plan that a count of work limits. */
  hadNoBudget: boolean;
  /** If it was stopped before all its starts were built and scored, it begins anew with these. */
  unbegun?: { initialFrame?: Frame; kept?: KeptStart };
}

/** Opens a checkpoint that must be of this problem. It supplies any restriction that the caller left out. */
export function* reopen(
  checkpoint: unknown,
  problem: Problem<unknown, unknown>,
  seed: number | undefined,
): Steps<Reopened> {
  const { domain, unstated } = problem;
  const opened = openSearchCheckpoint(checkpoint);
  const saved = problem.migrate ? yield* problem.migrate(opened) : opened;
  checkSameSearch(saved, problem);
  if (seed !== undefined && seed !== saved.search.seed) {
    throw mismatch(
      `The checkpoint has seed ${saved.search.seed}, but ${seed} was passed. Leave the seed out.`,
    );
  }
  const { components } = saved.search as Partial<SavedSearch>;
  const weights = (components?.energy?.options as PairWeightOptions | undefined)?.pairWeights;
  if (coherenceWeights(problem.energy) && components?.energy && !weights) {
    throw mismatch(UNSAVED_WEIGHTS);
  }
  const given = {
    fixed: domain.fixed,
    constraint: domain.constraint === FREE ? undefined : domain.constraint,
    energy: unstated?.energy ? undefined : problem.energy,
  };
  const search = yield* openSearch(saved.search, given, domain.geometry);
  const { state, leader } = search.snapshot;
  const unbegun = saved.unfinishedStarts &&
    state.generation === 0 && {
      initialFrame: saved.unfinishedStarts.given
        ? state.population.find(({ source }) => source === 'initial:0')?.frame
        : undefined,
      kept: Object.hasOwn(saved.provenance, leader.source)
        ? { frame: leader.frame, provenance: saved.provenance[leader.source] }
        : undefined,
    };
  return {
    ...(unbegun && { unbegun }),
    domain: search.domain,
    energy: search.options.energy!,
    search,
    hadNoBudget: saved.countedGenerations !== undefined,
    provenance: saved.provenance,
  };
}

function checkSameSearch(
  { problem: savedName, search }: SearchCheckpoint,
  { name, domain, unstated }: Problem<unknown, unknown>,
): void {
  const { geometry = 'lines', rank = 1, components } = search as Partial<SavedSearch>;
  const constrained = components?.constraint !== undefined;
  // A constraint that restores itself may be what made the field real.
  const field = unstated?.field && constrained ? search.field : domain.field;
  const found = `${search.dimension / rank}×${search.size} ${savedName}`;
  const wanted = `${domain.dimension / domain.geometry.rank}×${domain.size} ${name}`;
  const otherGeometry = geometry !== domain.geometry.name || rank !== domain.geometry.rank;
  const newConstraint = domain.constraint !== FREE && !constrained;
  // Either of these may bring another field with it, and `openSearch` names them as the cause.
  if (otherGeometry && savedName === name) return;
  if (found === wanted && (newConstraint || field === search.field)) return;
  throw mismatch(
    `The checkpoint is of a ${search.field} ${found} search, not a ${field} ${wanted} one.`,
  );
}
