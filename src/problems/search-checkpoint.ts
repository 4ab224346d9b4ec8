// What a long search saves: a genetic algorithm, and what that is a search for.

import { checkArray, checkInteger } from '../core/checks.js';
import { messageOf } from '../core/errors.js';
import { mapValues } from '../core/lists.js';
import { malformed, openVersioned } from '../core/versioned.js';
import { type Checkpoint, CHECKPOINT_VERSION } from '../evolution/checkpoints/format.js';
import { checkProvenance, labelOf, type Provenance } from './provenance.js';

const SEARCH_VERSION = 2;

/** A long search between two generations, as plain JSON data. */
export interface SearchCheckpoint {
  readonly format: 'orthoframe/search-checkpoint';
  readonly version: 1 | 2;
  readonly problem: 'packing' | 'thomson' | 'states' | 'design' | 'minimum';
  /** What each starting frame was. */
  readonly starts: readonly string[];
  /** @internal */
  readonly provenance: Record<string, Provenance>;
  /**
   * How reference states are chosen at the end.
   * @internal
   */
  readonly criterion?: string;
  /**
   * Of a search with no budget: the generations that it was given instead.
   * @internal
   */
  readonly countedGenerations?: number;
  /**
   * Of a search that was stopped before all its starts were built and scored: whether it was given a frame.
   * @internal
   */
  readonly unfinishedStarts?: { given: boolean };
  readonly search: Checkpoint;
}

export function searchCheckpoint(
  {
    name,
    criterion,
    countedGenerations,
  }: { name: SearchCheckpoint['problem'] } & Pick<
    SearchCheckpoint,
    'criterion' | 'countedGenerations'
  >,
  { provenance, unfinishedStarts }: Pick<SearchCheckpoint, 'provenance' | 'unfinishedStarts'>,
  search: Checkpoint,
): SearchCheckpoint {
  const starts = Object.entries(provenance).flatMap(([source, origin]) =>
    source.startsWith('initial:') ? labelOf(origin) : [],
  );
  return {
    format: 'orthoframe/search-checkpoint',
    version: SEARCH_VERSION,
    problem: name,
    starts,
    provenance: mapValues(provenance, (origin) => ({ ...(origin as Provenance) })),
    ...(criterion && { criterion }),
    ...(countedGenerations !== undefined && { countedGenerations }),
    ...(unfinishedStarts && { unfinishedStarts }),
    search,
  };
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
    checkInteger('countedGenerations', current.countedGenerations ?? 0, 0);
    return {
      ...current,
      provenance: mapValues(current.provenance, (record) =>
        checkProvenance(record as Record<string, unknown>),
      ),
    };
  } catch (error) {
    throw malformed(`The checkpoint is damaged: ${messageOf(error)}`);
  }
}

/** Version 1 wrote provenance into labels, as `origin:construction`, and always polished its result. */
function fromVersion1(saved: SearchCheckpoint): SearchCheckpoint {
  const search = saved.search as Checkpoint & {
    parameters?: object;
    components?: { moves?: { label: string }[] };
  };
  const labels = [
    ...checkArray('starts', saved.starts).map((label, k) => [`initial:${k}`, String(label)]),
    ...(search.components?.moves ?? []).map(({ label }) => [label, label]),
  ];
  const provenance = labels.map(([source, label]) => {
    const [kind, construction] = label.split(':');
    return [
      source,
      {
        origin: kind === 'construction' || kind === 'removal' ? kind : 'search',
        ...(construction && { construction }),
      },
    ];
  });
  const parameters = search.parameters && { ...search.parameters, polishResult: true };
  return {
    ...saved,
    provenance: Object.fromEntries(provenance) as SearchCheckpoint['provenance'],
    search: { ...search, parameters } as Checkpoint,
  };
}
