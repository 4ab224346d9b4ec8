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
import { openSearchCheckpoint } from './search-checkpoint.js';
import type { KeptStart } from './starts.js';

export const UNSAVED_WEIGHTS = 'The checkpoint has no pairWeights, but they were passed.';

interface Reopened extends Goal {
  search: OpenedSearch;
  provenance: Record<string, Provenance>;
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
  const { rank = 1, components } = saved.search as Partial<SavedSearch>;
  // A constraint that restores itself may be what made the field real.
  const constrained = components?.constraint !== undefined;
  const field = unstated?.field && constrained ? saved.search.field : domain.field;
  const [found, wanted] = [
    `${saved.search.dimension / rank}×${saved.search.size} ${saved.problem}`,
    `${domain.dimension / domain.geometry.rank}×${domain.size} ${problem.name}`,
  ];
  const otherSearch = (): Error =>
    mismatch(
      `The checkpoint is of a ${saved.search.field} ${found} search, not a ${field} ${wanted} one.`,
    );
  if (found !== wanted) throw otherSearch();
  if (seed !== undefined && seed !== saved.search.seed) {
    throw mismatch(
      `The checkpoint has seed ${saved.search.seed}, but ${seed} was passed. Leave the seed out.`,
    );
  }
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
  // Last, since another geometry or constraint brings another field, and `openSearch` names that cause.
  if (field !== saved.search.field) throw otherSearch();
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
    provenance: saved.provenance,
  };
}
