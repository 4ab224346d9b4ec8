import type { Domain } from '../constraints/domain.js';
import { square } from '../core/elementary.js';
import type { Steps } from '../core/steps.js';
import type { Address } from '../kernel/kernel.js';
import type { Pairs } from '../kernel/pairs.js';
import type { Workspace } from '../kernel/workspace.js';

/** A multiplier for each of this many slots takes 80 MB. */
export const MOST_MULTIPLIERS = 2.1e6;

/** Chooses, for each stage of a descent, the fastest pairs that are accurate enough. */
export interface Source {
  readonly workspace: Workspace;
  /** Every pair in double precision. */
  readonly dense: Pairs;
  /** For the early part of a descent on a sum of powers. Their largest closeness is exact all the same. */
  coarse(): Pairs;
  /** For Σ uᵖ near the vectors at `x`, whose largest closeness is given. They serve until the next call. */
  forPower(x: Address, largest: number, p: number): Steps<Pairs>;
  /** The same pairs in a single tile, if they fit. */
  forMultipliers(x: Address, largest: number, p: number): Steps<Pairs | undefined>;
  singleTile(): Steps<Pairs>;
}

/** That of a random pair. A list that reached down to it would hold too many pairs, and finding that out is dear. */
export function meanCloseness({ geometry, dimension }: Domain): number {
  return geometry.signed ? 0.5 : square(geometry.rank) / dimension;
}
