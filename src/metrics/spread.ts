import type { BoundName, CoherenceBound } from '../bounds/coherence-bounds.js';
import { type Domain, forEachRootIn, freeDomain, resolveGeometry } from '../constraints/domain.js';
import { checkArray, checkOptions } from '../core/checks.js';
import { acos } from '../core/elementary.js';
import { refusal } from '../core/errors.js';
import { checkFrame, type Frame, isFrame } from '../core/frame.js';
import { fieldOf, type FieldOptions, type Shape, type Space } from '../core/shape.js';
import { runSteps } from '../core/steps.js';
import type { GeometryName } from '../geometry/geometry.js';
import { strongestBound } from '../geometry/strongest-bound.js';
import { joinSubspaces, orthonormalBases, subspacesOfRank } from '../geometry/subspaces.js';
import type { PairVisitor } from '../kernel/dense-pairs.js';
import { designStrength } from './designs.js';
import {
  closestPairOf,
  resolveField,
  resolveTolerance,
  type ToleranceOptions,
} from './overlaps.js';

// Lines, points and subspaces alike, each in its own measure of a pair.

export interface Spread {
  frame: Frame;
  domain: Domain;
  /** What one of the things, and the measure, is called. */
  noun: 'vector' | 'point' | 'subspace';
  quantity: 'overlap' | 'cosine' | 'squared chordal distance';
  /** The measure, from the root of a closeness: 1 for two that are the same. */
  valueOf(root: number): number;
}

export function spreadOf(
  things: Frame | readonly Frame[],
  options: FieldOptions & { geometry?: GeometryName },
): Spread {
  const geometry = resolveGeometry(options.geometry);
  if (!isFrame(things) && Array.isArray(things)) {
    if (geometry.signed) throw refusal('Subspaces cannot be combined with geometry "points".');
    const [frame, rank] = [
      runSteps(joinSubspaces(orthonormalBases(things))),
      (things[0] as Frame).size,
    ];
    const domain = freeDomain(
      { dimension: frame.dimension, size: frame.size, field: resolveField(frame, options) },
      subspacesOfRank(rank),
    );
    return {
      frame,
      domain,
      noun: 'subspace',
      quantity: 'squared chordal distance',
      valueOf: (root) => rank * (1 - root * root),
    };
  }
  const frame = checkFrame(things);
  const field = resolveField(frame, { field: fieldOf(options, geometry.signed) });
  const domain = freeDomain({ dimension: frame.dimension, size: frame.size, field }, geometry);
  return geometry.signed
    ? { frame, domain, noun: 'point', quantity: 'cosine', valueOf: (root) => 2 * root * root - 1 }
    : { frame, domain, noun: 'vector', quantity: 'overlap', valueOf: (root) => root };
}

export function forEachRootOf({ frame, domain }: Spread, visit: PairVisitor): void {
  runSteps(forEachRootIn(frame, domain.field, domain.geometry, frame.size, visit));
}

/** A bound of the geometry, in the measure of the spread. */
export function boundValue(spread: Spread, { value }: CoherenceBound): number {
  return spread.noun === 'subspace' ? spread.valueOf(value) : value;
}

/** What is known of the closest pairs of a packing. */
export interface ClosestPairs {
  /** Indices i < j of the closest two members, or [0, 0] for a single one. An analysis always sets it. */
  closestPair?: [number, number];
  /** The pairs that are as close as the closest, within the tolerance. */
  contacts: number;
  /** The members that are in none of those pairs. */
  loose: number;
  /** Whether every pair is one. */
  equidistant: boolean;
  boundName: BoundName;
  /** The distance to the bound. */
  gap: number;
}

function measure(
  spread: Spread,
  options: ToleranceOptions,
): Required<ClosestPairs> & { value: number; bound: number } {
  const { size, geometry } = spread.domain;
  const tolerance = resolveTolerance(options);
  const { pair, largest } = closestPairOf((visit) => forEachRootOf(spread, visit));
  const value = spread.valueOf(largest);
  const touching = new Set<number>();
  let contacts = 0;
  forEachRootOf(spread, (root, i, j) => {
    if (Math.abs(spread.valueOf(root) - value) > tolerance) return;
    contacts++;
    touching.add(i).add(j);
  });
  const strongest = runSteps(strongestBound(spread.domain, geometry));
  const bound = boundValue(spread, strongest);
  return {
    value,
    bound,
    boundName: strongest.name,
    gap: Math.abs(value - bound),
    closestPair: pair,
    contacts,
    loose: size - touching.size,
    equidistant: 2 * contacts === size * (size - 1),
  };
}

/** The measures of points on a sphere. */
export interface SphericalCodeAnalysis extends Shape, ClosestPairs {
  maxCosine: number;
  /** In radians. */
  minAngle: number;
  lowerBound: number;
  /** As a spherical design. {@link analyzeSphericalCode} always sets it. */
  designStrength?: number;
}

/** Measures a real frame as points, whose products are signed. */
export function analyzeSphericalCode(
  frame: Frame,
  options: ToleranceOptions = {},
): Required<SphericalCodeAnalysis> {
  checkOptions('analyzeSphericalCode', options, ['tolerance']);
  const { value, bound, ...contacts } = measure(
    spreadOf(checkFrame(frame), { geometry: 'points' }),
    options,
  );
  return {
    dimension: frame.dimension,
    size: frame.size,
    maxCosine: value,
    minAngle: acos(value),
    lowerBound: bound,
    designStrength: designStrength(frame, { geometry: 'points' }),
    ...contacts,
  };
}

/** The measures of a packing of subspaces. */
export interface SubspaceAnalysis extends Space, ClosestPairs {
  rank: number;
  /** The least squared chordal distance. */
  squaredChordal: number;
  upperBound: number;
}

/** Measures subspaces, each given by a basis. */
export function analyzeSubspaces(
  subspaces: readonly Frame[],
  options: FieldOptions & ToleranceOptions = {},
): Required<SubspaceAnalysis> {
  checkOptions('analyzeSubspaces', options, ['field', 'tolerance']);
  const spread = spreadOf(checkArray('subspaces', subspaces, 1), options);
  const { value, bound, ...contacts } = measure(spread, options);
  const [{ dimension, size: rank }] = subspaces;
  return {
    dimension,
    rank,
    size: subspaces.length,
    field: spread.domain.field,
    squaredChordal: value,
    upperBound: bound,
    ...contacts,
  };
}
