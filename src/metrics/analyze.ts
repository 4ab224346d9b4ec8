import { type BoundName, coherenceBound } from '../bounds/coherence-bounds.js';
import { checkOptions } from '../core/checks.js';
import { checkFrame, type Frame } from '../core/frame.js';
import { checkMatrixSize, type Space } from '../core/shape.js';
import { forEachOverlap } from '../kernel/dense-pairs.js';
import { checkOrder } from '../linalg/hermitian.js';
import { meshNorm, type SamplingOptions, type SpaceShares, spaceShares } from './coverage.js';
import { DESIGN_TOLERANCE, designStrength } from './designs.js';
import { kindOf } from './kind.js';
import {
  type Angle,
  closestPairOf,
  distinctAngles,
  framePotential,
  looseness,
  resolveField,
  resolveTolerance,
  type ToleranceOptions,
} from './overlaps.js';
import {
  type MubRecognition,
  type Recognition,
  recognizeEtf,
  recognizeMubs,
  recognizeSicPovm,
  recognizeTightFrame,
} from './recognize.js';
import { type FrameBounds, frameBounds } from './tightness.js';

const MOST_ANGLES = 1000;

/** Every measure of a frame, as plain JSON data. */
export interface Analysis extends Space {
  /** The most specific name that fits, such as `'SIC-POVM'`, `'5 MUBs'` or a projective `'3-design'`. */
  kind: string;
  coherence: number;
  /** Indices i < j of two vectors whose overlap is the coherence. {@link analyze} always sets it: to [0, 0] for a single vector. */
  closestPair?: [number, number];
  /** The strongest lower bound on the coherence. */
  lowerBound: number;
  boundName: BoundName;
  /** `coherence - lowerBound` */
  gap: number;
  framePotential: number;
  looseness: number;
  frameBounds: FrameBounds;
  /** As a projective design, of lines over `field`. */
  designStrength: number;
  /** As a spherical design, of points. Only a real frame has it. */
  sphericalDesignStrength?: number;
  designTolerance: number;
  /** The number of distinct overlaps. */
  angleCount: number;
  /** The distinct overlaps, ascending; only the first 1,000. */
  angles: Angle[];
  meshNorm: number;
  shares: SpaceShares;
  tight: Recognition;
  etf: Recognition;
  sicPovm: Recognition;
  mubs: MubRecognition;
}

/**
 * Measures and recognises a frame. `samples` defaults to 200,000, and to fewer for frames of over
 * 5,000 entries.
 *
 * @example
 * ```ts
 * import { analyze, wittingFrame } from 'orthoframe';
 *
 * const { kind, coherence } = analyze(wittingFrame());
 * console.log(kind, coherence.toFixed(6)); // 3-design 0.577350
 * ```
 */
export function analyze(
  frame: Frame,
  options: SamplingOptions & ToleranceOptions = {},
): Analysis & { closestPair: [number, number] } {
  const { dimension, size } = checkFrame(frame);
  checkOptions('analyze', options, ['field', 'samples', 'seed', 'tolerance']);
  checkMatrixSize('The angle set', size);
  checkOrder(dimension);
  const field = resolveField(frame, options);
  const tolerance = resolveTolerance(options);
  const samples = options.samples ?? Math.min(200_000, Math.ceil(1e9 / (dimension * size)));
  const sampling = { field, samples, seed: options.seed };
  const bound = coherenceBound(dimension, size, { field });
  const bounds = frameBounds(frame);
  const { pair, largest } = closestPairOf((visit) => forEachOverlap(frame, visit));
  const tight = recognizeTightFrame(frame, { tolerance });
  const shares = spaceShares(frame, sampling);
  const angles: Angle[] = [];
  let angleCount = 0;
  for (const angle of distinctAngles(frame, tolerance)) {
    if (angleCount++ < MOST_ANGLES) angles.push(angle);
  }
  return {
    dimension,
    size,
    field,
    kind: kindOf(frame, field, tolerance),
    coherence: largest,
    closestPair: pair,
    lowerBound: bound.value,
    boundName: bound.name,
    gap: Math.max(0, largest - bound.value),
    framePotential: framePotential(frame, 1),
    looseness: looseness(frame),
    frameBounds: bounds,
    // Being tight is being a 1-design, and its test is the sharper.
    designStrength: tight.matches ? Math.max(1, designStrength(frame, { field })) : 0,
    ...(frame.field === 'real' && {
      sphericalDesignStrength: designStrength(frame, { geometry: 'points' }),
    }),
    designTolerance: DESIGN_TOLERANCE,
    angleCount,
    angles,
    meshNorm: meshNorm(frame, sampling),
    shares,
    tight,
    etf: recognizeEtf(frame, { tolerance }),
    sicPovm: recognizeSicPovm(frame, { tolerance }),
    mubs: recognizeMubs(frame, { tolerance }),
  };
}
