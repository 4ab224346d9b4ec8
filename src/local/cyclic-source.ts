import { type Domain, pairsOf } from '../constraints/domain.js';
import type { CyclicGroup } from '../core/cyclic.js';
import { exp } from '../core/elementary.js';
import type { Space } from '../core/shape.js';
import { done, type Steps } from '../core/steps.js';
import { CyclicBlockedPairs } from '../kernel/cyclic-blocked-pairs.js';
import { CyclicNeighbours, MOST_LISTED_ORBITS } from '../kernel/cyclic-neighbours.js';
import { CyclicPairs } from '../kernel/cyclic-pairs.js';
import type { Address } from '../kernel/kernel.js';
import type { PairOptions, Pairs } from '../kernel/pairs.js';
import type { Crew } from '../kernel/strip-sum.js';
import type { Workspace } from '../kernel/workspace.js';
import { lastSinglePower } from '../plan/dense-descent.js';
import { meanCloseness, MOST_MULTIPLIERS, type Source } from './source.js';

/** A list keeps the terms down to e to the minus this, of the largest. Each new one is a pass over all pairs, so it is shallow. */
const LIST_DEPTH = 9;

/** The pairs of a frame of cyclic orbits. Their vectors are its representatives. */
export class CyclicSource implements Source {
  readonly dense: Pairs;
  private blocked: Pairs | undefined;
  private whole: Pairs | undefined;
  private list: CyclicNeighbours | undefined;

  /** With `leading`, only the pairs with one of that many first representatives count. */
  constructor(
    readonly workspace: Workspace,
    private readonly domain: Domain,
    private readonly group: CyclicGroup,
    private readonly options: { leading?: number; crew?: Crew } = {},
  ) {
    this.dense = this.make((...args) => new CyclicPairs(...args, group));
  }

  coarse(): Pairs {
    if (this.workspace.backend === 'plain') return this.dense;
    const { group, options } = this;
    return (this.blocked ??= this.make(
      (...args) => new CyclicBlockedPairs(...args, group, options.crew),
    ));
  }

  *forPower(x: Address, largest: number, p: number): Steps<Pairs> {
    const listed = yield* this.neighbours(x, largest, p);
    return listed ?? (p <= lastSinglePower(this.domain) ? this.coarse() : this.dense);
  }

  *forMultipliers(x: Address, largest: number, p: number): Steps<Pairs | undefined> {
    const { leading = this.dense.size / 2 } = this.options;
    const listed = yield* this.neighbours(x, largest, p);
    return listed || leading * this.domain.size > MOST_MULTIPLIERS
      ? listed
      : yield* this.singleTile();
  }

  singleTile(): Steps<Pairs> {
    this.whole ??= this.make((...args) => new CyclicPairs(...args, this.group), true);
    return done(this.whole);
  }

  private make<T extends Pairs>(
    maker: (workspace: Workspace, space: Space, options: PairOptions) => T,
    singleTile = false,
  ): T {
    const { workspace, domain, options } = this;
    return pairsOf(workspace, domain, { leading: options.leading, singleTile }, maker) as T;
  }

  private *neighbours(x: Address, largest: number, p: number): Steps<Pairs | undefined> {
    const { workspace, domain, group, options } = this;
    const share = exp(-LIST_DEPTH / p);
    if (
      options.leading ||
      this.dense.size > MOST_LISTED_ORBITS ||
      workspace.backend === 'plain' ||
      share * largest < meanCloseness(domain)
    ) {
      return undefined;
    }
    const list = (this.list ??= this.make((...args) => new CyclicNeighbours(...args, group)));
    yield* list.begin(x);
    return (yield* list.focus(largest, share)) ? list : undefined;
  }
}
