import { coherenceBound } from '../bounds/coherence-bounds.js';
import { checkArray } from '../core/checks.js';
import { checkFits, Frame, isFrame } from '../core/frame.js';
import { checkField, type Field, type Space } from '../core/shape.js';
import { openVersioned } from '../core/versioned.js';
import { coherence } from '../metrics/overlaps.js';
import { BOUND_TOLERANCE, type PackingResult } from './find-packing.js';
import { checkProvenance, type Provenance } from './packing-task.js';

/**
 * The best packing of one shape. `JSON.stringify` saves it, and `sweep` takes that back as `known`.
 */
export interface SweepEntry
  extends
    Space,
    Pick<
      PackingResult,
      'frame' | 'coherence' | 'lowerBound' | 'provedOptimal' | 'origin' | 'construction'
    > {
  readonly format: 'orthoframe/sweep-entry';
  readonly version: 1;
  /** The seed and budget of each search that has been completed on this shape. */
  searches: string[];
}

export function createEntry(
  frame: Frame,
  field: Field,
  { origin, construction }: Provenance,
  searches: string[],
): SweepEntry {
  const { dimension, size } = frame;
  const lowerBound = coherenceBound(dimension, size, { field }).value;
  const largest = coherence(frame);
  return {
    format: 'orthoframe/sweep-entry',
    version: 1,
    dimension,
    size,
    field,
    coherence: largest,
    lowerBound,
    provedOptimal: largest <= lowerBound + BOUND_TOLERANCE,
    origin,
    ...(construction && { construction }),
    searches,
    frame,
  };
}

/** Opens an entry, its JSON data or its JSON text. The figures are recomputed from the frame. */
export function openEntry(saved: unknown): SweepEntry {
  const record = openVersioned(saved, 'orthoframe/sweep-entry', 1);
  const frame = isFrame(record.frame) ? record.frame : Frame.fromJSON(record.frame);
  const field = checkField(record.field);
  checkFits("The entry's frame", frame, { ...(record as unknown as Space), field });
  return createEntry(
    frame,
    field,
    checkProvenance(record),
    checkArray('searches', record.searches as string[]).map(String),
  );
}

/** The better of two entries of one shape, with the searches of both. A tie goes to the first. */
export function mergeEntries(held: SweepEntry | undefined, offered: SweepEntry): SweepEntry {
  if (!held) return offered;
  const better = offered.coherence < held.coherence ? offered : held;
  return { ...better, searches: [...new Set([...held.searches, ...offered.searches])] };
}
