// What a long search saves: a genetic algorithm, and what that is a search for.

import { messageOf } from '../core/errors.js';
import { mapValues } from '../core/lists.js';
import { malformed, openVersioned } from '../core/versioned.js';
import { type Checkpoint, CHECKPOINT_VERSION } from '../evolution/checkpoints/checkpoint.js';
import { checkProvenance, type Provenance } from './provenance.js';
import { fromVersion1, withoutDoubtfulTarget } from './search-migration.js';

export const SEARCH_VERSION = 2;

/** A long search between two generations, as plain JSON data. */
export interface SearchCheckpoint {
  readonly format: 'orthoframe/search-checkpoint';
  readonly version: 1 | 2;
  readonly problem: 'packing' | 'thomson' | 'states';
  /** What each starting frame was. */
  readonly starts: readonly string[];
  /** @internal */
  readonly provenance: Record<string, Provenance>;
  /**
   * How reference states are chosen at the end.
   * @internal
   */
  readonly criterion?: string;
  readonly search: Checkpoint;
}

export function openSearchCheckpoint(checkpoint: unknown): SearchCheckpoint {
  const saved = openVersioned(
    checkpoint,
    'orthoframe/search-checkpoint',
    SEARCH_VERSION,
  ) as unknown as SearchCheckpoint;
  const search = openVersioned(
    saved.search,
    'orthoframe/checkpoint',
    CHECKPOINT_VERSION,
  ) as unknown as Checkpoint;
  try {
    const current = saved.version === 1 ? fromVersion1({ ...saved, search }) : { ...saved, search };
    return {
      ...current,
      search: withoutDoubtfulTarget(current.search),
      provenance: mapValues(current.provenance, (record) =>
        checkProvenance(record as Record<string, unknown>),
      ),
    };
  } catch (error) {
    throw malformed(`The checkpoint is damaged: ${messageOf(error)}`);
  }
}
