import type { CoherenceBound } from '../bounds/coherence-bounds.js';
import type { Frame } from '../core/frame.js';
import { range } from '../core/lists.js';
import type { Space } from '../core/shape.js';
import type { Steps } from '../core/steps.js';
import type { Entries } from '../core/vectors.js';
import type { PairOptions, Pairs } from '../kernel/pairs.js';
import type { Workspace } from '../kernel/workspace.js';

/** What is being spread: lines through the origin, or real points with signed products. */
export type GeometryName = 'lines' | 'points';

export type PairsMaker = (workspace: Workspace, space: Space, options: PairOptions) => Pairs;

/**
 * A kind of thing to spread. Each is one vector of a frame, and each pair has a closeness in [0, 1],
 * which is all that energies, optimisers and strategies see of it.
 */
export interface Geometry {
  readonly name: string;
  /** The vectors of the ambient space that lie end to end in one vector of the frame. */
  readonly rank: number;
  /** Whether a sign on a vector makes it another thing. */
  readonly signed: boolean;
  closeness(a: Entries, b: Entries): number;
  /** How close a thing lies to one unit vector of the ambient space. It is 1 if the thing holds it. */
  closenessToVector(thing: Float64Array, vector: Float64Array): number;
  /** A closeness as users know it, such as an overlap or a cosine. */
  measure(closeness: number): number;
  closenessOf(measure: number): number;
  /** The real dimension of the set in which one thing moves. */
  tangentDimension(space: Space): number;
  /** The least p at which the minima of Σ closenessᵖ are isolated. Just above it they are fewest. */
  resolvingPower(space: Space): number;
  /** A closed-form lower bound on the largest measure. */
  bound(space: Space): CoherenceBound;
  /** Whether all the things fit with room to spare. */
  hasRoom(space: Space): boolean;
  /** Where they do: the minimum of every repulsive energy, near `start`. */
  optimum(space: Space, start?: Frame): Steps<Frame>;
  /** The valid frame nearest to any unit vectors. */
  nearest(frame: Frame): Steps<Frame>;
  /** The same arrangement in a standard position. */
  canonical(frame: Frame): Steps<Frame>;
  pairs(workspace: Workspace, space: Space, options: PairOptions, make: PairsMaker): Pairs;
  /** The doubles that those pairs may take beyond arrays as long as the frame. */
  extraRoom?(space: Space): number;
}

/** Real parameters of an arrangement, up to a unitary on all of it. */
export function degreesOfFreedom(geometry: Geometry, space: Space): number {
  const d = space.dimension / geometry.rank;
  const turns = space.field === 'real' ? (d * (d - 1)) / 2 : d * d - 1;
  return Math.max(1, geometry.tangentDimension(space) * space.size - turns);
}

/** The least degree, from 2, whose polynomials outnumber the freedom. `growth` is their ratio. */
export function resolvingDegree(freedom: number, growth: (degree: number) => number): number {
  for (let degree = 1, count = 1; ; degree++) {
    count *= growth(degree);
    if (degree >= 2 && (count === 1 || count > freedom)) return degree;
  }
}

/** Views of the vectors of the ambient space that lie end to end in one thing. */
export function columnsOf(thing: Float64Array, rank: number): Float64Array[] {
  const width = thing.length / rank;
  return range(rank).map((k) => thing.subarray(k * width, (k + 1) * width));
}
