import { FREE } from '../constraints/free.js';
import type { Frame } from '../core/frame.js';
import type { Space } from '../core/shape.js';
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
  const { geometry = 'lines', components } = saved.search as Partial<SavedSearch>;
  // A constraint that restores itself may be what made the field real.
  const constrained = components?.constraint !== undefined;
  const field = unstated?.field && constrained ? saved.search.field : domain.field;
  const label = (name: string, space: Space): string =>
    `${space.field} ${space.dimension}×${space.size} ${name}`;
  const [found, wanted] = [
    label(saved.problem, saved.search),
    label(problem.name, { ...domain, field }),
  ];
  // Another geometry brings another field or dimension with it, and `openSearch` names the cause.
  if (found !== wanted && (saved.problem !== problem.name || geometry === domain.geometry.name)) {
    throw mismatch(`The checkpoint is of a ${found} search, not a ${wanted} one.`);
  }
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
