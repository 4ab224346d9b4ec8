// The exact frames that a packing search starts from.
import { welchRankinBound } from '../bounds/coherence-bounds.js';
import { constructionsIn } from '../constructions/catalog.js';
import type { Frame } from '../core/frame.js';
import { createRandom } from '../core/random.js';
import { MAX_ENTRIES, type Space } from '../core/shape.js';
import type { Steps } from '../core/steps.js';
import { searchSic } from './sic-povm.js';

/** Past this a fiducial is too rare to be worth a packing search's time. */
const LARGEST_SIC_DIMENSION = 30;
const SIC_ATTEMPTS = 2000;

export interface Start {
  /** The family and shape, such as `singer 6x31`. */
  name: string;
  frame: Frame;
}

interface Candidate {
  name: string;
  size: number;
  coherence: number;
  /** Nothing means the SIC, which has to be searched for. */
  build?: () => Frame;
}

/** Constructions of the wanted size, larger ones to remove from, and one to add to. Best first. */
export function* constructedStarts(space: Space, bound: number): Steps<Start[]> {
  const starts: Start[] = [];
  for (const { name, size, coherence, build } of usefulCandidates(space)) {
    const frame = build?.() ?? (yield* searchSic(space.dimension, SIC_ATTEMPTS, createRandom(0)));
    if (frame) starts.push({ name: `${name} ${space.dimension}x${size}`, frame });
    if ((frame && size >= space.size && coherence <= bound + 1e-14) || (yield)) break;
  }
  return starts;
}

function usefulCandidates({ dimension, size, field }: Space): Candidate[] {
  const all: Candidate[] = constructionsIn(dimension, field).map((construction) => ({
    ...construction,
    coherence: construction.coherence ?? welchRankinBound(dimension, construction.size),
  }));
  if (field === 'complex' && dimension <= LARGEST_SIC_DIMENSION) {
    all.push({ name: 'sic', size: dimension ** 2, coherence: 1 / Math.sqrt(dimension + 1) });
  }
  const near = all.filter(
    (c) => c.size <= 2 * size && c.size >= 0.75 * size && c.size * dimension <= MAX_ENTRIES,
  );
  const byQuality = (a: Candidate, b: Candidate): number =>
    Math.abs(a.coherence - b.coherence) > 1e-14 ? a.coherence - b.coherence : a.size - b.size;
  const larger = near.filter((c) => c.size >= size).sort(byQuality);
  const smaller = near
    .filter((c) => c.size < size)
    .sort((a, b) => b.size - a.size || byQuality(a, b));
  const distinct = larger.filter((c, k) => k === 0 || c.size !== larger[k - 1].size);
  return [...distinct.slice(0, 2), ...smaller.slice(0, 1)];
}
