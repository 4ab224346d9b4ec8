import { range } from '../core/lists.js';
import type { Space } from '../core/shape.js';
import { type Steps, WORK_PER_PAUSE } from '../core/steps.js';
import type { Address } from '../kernel/kernel.js';
import { ForwardingPairs, type Pairs, type PowerLaw, type PowerSum } from '../kernel/pairs.js';
import { sumPowers } from '../kernel/power-sum.js';
import { SubspaceBases } from './subspace-bases.js';

/** Subspaces as their projectors, whose plain real product is the closeness. */
export class SubspacePairs extends ForwardingPairs {
  private readonly subspaces: SubspaceBases;
  private readonly projectors: Address;
  private readonly pulls: Address;

  constructor(inner: Pairs, space: Space, rank: number) {
    super(inner, space);
    this.subspaces = new SubspaceBases(this, rank);
    [this.projectors, this.pulls] = range(2).map(() => this.workspace.allocate(inner.length));
  }

  override *begin(x: Address, gradient?: Address): Steps<void> {
    yield* this.project(x);
    yield* this.inner.begin(this.projectors, gradient === undefined ? undefined : this.pulls);
  }

  override *largest(x: Address): Steps<number> {
    yield* this.project(x);
    return yield* this.inner.largest(this.projectors);
  }

  private *project(x: Address): Steps<void> {
    const { subspaces, projectors, complex } = this;
    const { kernel, bases, dimension, rank } = subspaces;
    // The arrays of large subspaces have taken long to set up.
    if (this.length > WORK_PER_PAUSE) yield;
    this.workspace.copy(bases, x, this.length);
    yield* subspaces.orthonormalize();
    yield* subspaces.over('rows', (from, to) =>
      kernel.toProjectors(bases, projectors, dimension, rank, complex, from, to),
    );
  }

  override accumulate(tile: number): Steps<void> {
    return this.inner.accumulate(tile, this.pulls);
  }

  override quickPowers(law: PowerLaw, gradient?: Address): Steps<PowerSum> {
    return sumPowers(this.inner, law, gradient === undefined ? undefined : this.pulls);
  }

  override *finish(gradient: Address, scale: number): Steps<void> {
    const { subspaces, pulls, complex } = this;
    const { kernel, bases, triangles, dimension, rank } = subspaces;
    yield* this.inner.finish(pulls, scale);
    this.workspace.clear(gradient, this.length);
    yield* subspaces.over('rows', (from, to) =>
      kernel.fromProjectors(gradient, bases, pulls, dimension, rank, complex, from, to),
    );
    yield* subspaces.over('columns', (from, to) =>
      kernel.pullThroughTriangles(gradient, bases, triangles, dimension, rank, complex, from, to),
    );
  }
}
