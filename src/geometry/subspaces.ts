import type { CoherenceBound } from '../bounds/coherence-bounds.js';
import { chordalBound } from '../bounds/rankin.js';
import { completedBasis } from '../core/basis.js';
import { checkArray, checkInteger } from '../core/checks.js';
import { invalidVector } from '../core/complex.js';
import { square } from '../core/elementary.js';
import { checkFits } from '../core/fit.js';
import {
  adoptFrame,
  checkFrame,
  dataOf,
  type Frame,
  joinVectors,
  vectorsOf,
} from '../core/frame.js';
import { sum } from '../core/lists.js';
import { tabulated } from '../core/make-frame.js';
import { checkLimit, checkShape, MAX_ENTRIES, type Space } from '../core/shape.js';
import { pauseIfLarge, runSteps, type Steps } from '../core/steps.js';
import { type Entries, largestDifference, squaredOverlap } from '../core/vectors.js';
import type { PairOptions, Pairs } from '../kernel/pairs.js';
import type { Workspace } from '../kernel/workspace.js';
import {
  columnsOf,
  degreesOfFreedom,
  type Geometry,
  type PairsMaker,
  resolvingDegree,
} from './geometry.js';
import { LINES, linesGrowth } from './lines.js';
import { withOrthonormalBases } from './subspace-bases.js';
import { SubspacePairs } from './subspace-pairs.js';

/**
 * Subspaces of a given rank r. Each is one vector of the frame: an orthonormal basis end to end,
 * over √r. The closeness is ‖A†B‖²/r, so that the squared chordal distance is r·(1 − closeness).
 */
export class Subspaces implements Geometry {
  readonly name = 'subspaces';
  readonly signed = false;
  readonly measure = LINES.measure;
  readonly closenessOf = LINES.closenessOf;

  constructor(readonly rank: number) {}

  closeness(a: Entries, b: Entries): number {
    const others = this.basisOf(b);
    return sum(this.basisOf(a).flatMap((x) => others.map((y) => squaredOverlap(x, y)))) / this.rank;
  }

  closenessToVector(subspace: Float64Array, vector: Float64Array): number {
    return this.rank * sum(columnsOf(subspace, this.rank).map((x) => squaredOverlap(x, vector)));
  }

  tangentDimension({ dimension, field }: Space): number {
    return (field === 'real' ? 1 : 2) * (dimension - square(this.rank));
  }

  resolvingPower(space: Space): number {
    const growth = linesGrowth(space.dimension / this.rank, space.field);
    return Math.sqrt(this.rank) * resolvingDegree(degreesOfFreedom(this, space), growth);
  }

  bound({ dimension, size, field }: Space): CoherenceBound {
    const { value, name } = chordalBound(dimension / this.rank, this.rank, size, field);
    return { value: Math.sqrt(Math.max(0, 1 - value / this.rank)), name };
  }

  hasRoom({ dimension, size }: Space): boolean {
    return size * square(this.rank) <= dimension;
  }

  optimum({ dimension, size }: Space): Steps<Frame> {
    const { rank } = this;
    const d = dimension / rank;
    return tabulated(dimension, size, (i, k) => Number(k % d === i * rank + Math.floor(k / d)));
  }

  nearest(frame: Frame): Steps<Frame> {
    return withOrthonormalBases(frame, this.rank);
  }

  canonical(frame: Frame): Steps<Frame> {
    return this.nearest(frame);
  }

  pairs(workspace: Workspace, space: Space, options: PairOptions, make: PairsMaker): Pairs {
    const projectors = make(
      workspace,
      { dimension: this.projectorLength(space), size: space.size, field: 'real' },
      { ...options, offset: 0 },
    );
    return new SubspacePairs(projectors, space, this.rank);
  }

  /** A descent holds the projectors in about nine arrays, and a score in fewer. */
  extraRoom(space: Space): number {
    return 10 * space.size * this.projectorLength(space);
  }

  private projectorLength({ dimension, field }: Space): number {
    const d = dimension / this.rank;
    return field === 'real' ? (d * (d + 1)) / 2 : d * d;
  }

  private basisOf(vector: Entries): Float64Array[] {
    return runSteps(completedBasis(columnsOf(Float64Array.from(vector), this.rank), this.rank));
  }
}

export function subspacesOfRank(rank: number): Geometry {
  return rank === 1 ? LINES : new Subspaces(rank);
}

/** The pairs hold a projector for each subspace. */
export function checkProjectors(dimension: number, size: number, rank: number): void {
  if (rank === 1) checkShape(dimension, size);
  else {
    checkLimit(
      `For subspaces, dimension² × size (${dimension}² × ${size})`,
      square(dimension) * size,
      MAX_ENTRIES,
    );
  }
}

/** Bases of subspaces, which need not be orthonormal, as one frame. */
export function* joinSubspaces(subspaces: readonly Frame[], name = 'subspaces'): Steps<Frame> {
  const { dimension, size: rank } = checkFrame(checkArray(name, subspaces, 1)[0], `${name}[0]`);
  checkProjectors(dimension, subspaces.length, rank);
  const ends = subspaces.map((basis, i) => {
    checkFits(`${name}[${i}]`, basis, { dimension, size: rank, field: 'complex' });
    return dataOf(basis);
  });
  return yield* withOrthonormalBases(joinVectors(ends), rank, (i) => {
    throw invalidVector(`The basis of subspace ${i}`, 'is linearly dependent');
  });
}

/** An orthonormal basis for each vector of the frame. */
export function* splitSubspaces(frame: Frame, rank: number): Steps<Frame[]> {
  const vectors = vectorsOf(yield* withOrthonormalBases(frame, rank));
  yield* pauseIfLarge(dataOf(frame).length);
  return vectors.map((vector) => adoptFrame(frame.dimension / rank, vector.slice()));
}

/** Checked bases, made orthonormal. One that already is keeps its bits. */
export function orthonormalBases(subspaces: readonly Frame[]): Frame[] {
  const joined = runSteps(joinSubspaces(subspaces));
  const { dimension, size: rank } = subspaces[0];
  checkInteger('The rank', rank, 1, Math.max(1, dimension - 1));
  return runSteps(splitSubspaces(joined, rank)).map((basis, i) =>
    largestDifference(dataOf(basis), dataOf(subspaces[i])) < 1e-14 ? subspaces[i] : basis,
  );
}
