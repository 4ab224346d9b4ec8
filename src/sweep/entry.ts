import { seemsTight } from '../constraints/tightness.js';
import { checkArray } from '../core/checks.js';
import { square } from '../core/elementary.js';
import { checkFits } from '../core/fit.js';
import { Frame, isFrame } from '../core/frame.js';
import { checkField, type Field, type Space } from '../core/shape.js';
import type { Steps } from '../core/steps.js';
import { openVersioned } from '../core/versioned.js';
import { coherenceIn } from '../energy/score.js';
import { proverOf } from '../problems/bounds.js';
import type { PackingResult } from '../problems/find-packing.js';
import { checkProvenance, type Provenance } from '../problems/provenance.js';
import { domainOf, type Kind } from './task.js';

/**
 * The best packing of one shape. `JSON.stringify` saves it, and `sweep` takes that back as `known`.
 * Of points, `coherence` is the largest cosine. Of subspaces it is the largest ‖A†B‖/√rank, and each
 * vector of `frame` is a basis end to end, over √rank.
 */
export interface SweepEntry
  extends
    Space,
    Pick<
      PackingResult,
      'frame' | 'coherence' | 'lowerBound' | 'provedOptimal' | 'origin' | 'construction'
    > {
  readonly format: 'orthoframe/sweep-entry';
  /** 1 for lines, and 2 for points and subspaces. */
  readonly version: 1 | 2;
  geometry?: 'points';
  rank?: number;
  /** Of subspaces. */
  squaredChordal?: number;
  /** The seed and budget of each search that has been completed on this shape. */
  searches: string[];
}

export function* createEntry(
  frame: Frame,
  shape: Space & Kind,
  { origin, construction }: Provenance,
  searches: string[],
): Steps<SweepEntry> {
  const { dimension, size, field, geometry, rank } = shape;
  const domain = domainOf(shape);
  const largest = yield* coherenceIn(frame, domain);
  // Only a tight frame can meet the linear program's bound, so others are spared its time.
  const tight = rank === undefined && seemsTight(frame, 1e-4);
  const prover = yield* proverOf(domain);
  const { whole, optimal } = tight ? yield* prover.strongest() : prover.quick;
  return {
    format: 'orthoframe/sweep-entry',
    version: (geometry ?? rank) ? 2 : 1,
    dimension,
    size,
    field,
    ...(geometry && { geometry }),
    ...(rank && { rank, squaredChordal: rank * (1 - square(largest)) }),
    coherence: largest,
    lowerBound: whole.value,
    provedOptimal: largest <= optimal,
    origin,
    ...(construction && { construction }),
    searches,
    frame,
  };
}

/** Opens an entry, its JSON data or its JSON text. The figures are recomputed from the frame. */
export function openEntry(saved: unknown): Steps<SweepEntry> {
  const record = openVersioned(saved, 'orthoframe/sweep-entry', 2);
  const frame = isFrame(record.frame) ? record.frame : Frame.fromJSON(record.frame);
  const shape = { ...(record as unknown as Space & Kind), field: checkField(record.field) };
  checkFits("The entry's frame", frame, domainOf(shape));
  return createEntry(
    frame,
    shape,
    checkProvenance(record),
    checkArray('searches', record.searches as string[]).map(String),
  );
}

/** What sets one family of entries apart in a file's name: nothing for complex lines. */
export function familyOf({ field, geometry, rank }: Kind & { field: Field }): string {
  if (geometry) return `-${geometry}`;
  return `${rank ? `-rank${rank}` : ''}${field === 'real' ? '-real' : ''}`;
}

/** The better of two entries of one shape, with the searches of both. A tie goes to the first. */
export function mergeEntries(held: SweepEntry | undefined, offered: SweepEntry): SweepEntry {
  if (!held) return offered;
  const better = offered.coherence < held.coherence ? offered : held;
  return { ...better, searches: [...new Set([...held.searches, ...offered.searches])] };
}
