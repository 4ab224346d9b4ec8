// A pass over the pairs of a large frame can take a second. So whatever energy that pass is for,
// it notes the largest closeness, and the coherence of that frame then costs nothing.

import { type Domain, pairsOf } from '../constraints/domain.js';
import { square } from '../core/elementary.js';
import { type Frame, vectorOf } from '../core/frame.js';
import type { Space } from '../core/shape.js';
import { type Steps, WORK_PER_PAUSE } from '../core/steps.js';
import type { Address } from '../kernel/kernel.js';
import type { PairOptions, Pairs } from '../kernel/pairs.js';
import { SievedPairs } from '../kernel/sieved-pairs.js';
import type { Workspace } from '../kernel/workspace.js';

const noted = /* @__PURE__ */ new WeakMap<Frame, { among: string; measure: number }>();

/** How far the pairs of an exact frame may be from their formula. */
const CEILING_ROUNDING = 1e-14;
/** A shorter pass is still made, since it gives the last bits too. */
const LEAST_SPARED_WORK = 3e8;

/** Which pairs count, and how they are measured. */
function pairsKey({ geometry, field, fixed }: Domain): string {
  return `${geometry.name} ${geometry.rank} ${field} ${fixed?.size}`;
}

export function isLongPass({ dimension, size, geometry }: Domain): boolean {
  return dimension * geometry.rank * square(size) >= WORK_PER_PAUSE;
}

/** The largest measure of a frame's pairs, if it is known. */
export function notedMeasure(frame: Frame, domain: Domain): number | undefined {
  const note = noted.get(frame);
  return note && note.among === pairsKey(domain) ? note.measure : undefined;
}

export function noteMeasure(frame: Frame, domain: Domain, measure: number): void {
  noted.set(frame, { among: pairsKey(domain), measure });
}

/**
 * Of an exact frame, in which no pair is closer than `ceiling`. One pair that is as close settles the
 * largest, and in most families the first or the last vector has one. Says whether it had.
 */
export function noteCeiling(frame: Frame, domain: Domain, ceiling: number): boolean {
  const { geometry, fixed } = domain;
  if (geometry.rank > 1 || fixed) return false;
  for (const end of [0, frame.size - 1]) {
    const vector = vectorOf(frame, end);
    for (let other = 0; other < frame.size; other++) {
      const closeness = geometry.closeness(vector, vectorOf(frame, other));
      const measure = geometry.measure(Math.min(1, closeness));
      if (other === end || Math.abs(measure - ceiling) > CEILING_ROUNDING) continue;
      if (domain.dimension * square(domain.size) >= LEAST_SPARED_WORK) {
        noteMeasure(frame, domain, measure);
      }
      return true;
    }
  }
  return false;
}

/** The pairs of a domain, to be begun at this frame alone. */
export function notingPairs(workspace: Workspace, domain: Domain, frame: Frame): Pairs {
  if (!isLongPass(domain)) return pairsOf(workspace, domain);
  const note = (largest: number): void =>
    noteMeasure(frame, domain, domain.geometry.measure(Math.min(1, largest)));
  return pairsOf(workspace, domain, {}, (...args) => new NotingPairs(...args, note));
}

class NotingPairs extends SievedPairs {
  private nextTile = 0;
  private largestSoFar = 0;

  constructor(
    workspace: Workspace,
    space: Space,
    options: PairOptions,
    private readonly note: (largest: number) => void,
  ) {
    super(workspace, space, options);
  }

  override *largest(x: Address): Steps<number> {
    const largest = yield* super.largest(x);
    this.note(largest);
    return largest;
  }

  override *measure(tile: number): Steps<number> {
    const slots = yield* super.measure(tile);
    if (tile === this.nextTile) {
      const largest = this.workspace.kernel.maximum(this.closeness, slots);
      this.largestSoFar = Math.max(this.largestSoFar, largest);
      if (++this.nextTile === this.tiles) this.note(this.largestSoFar);
    }
    return slots;
  }
}
