import { welchRankinBound } from '../bounds/coherence-bounds.js';
import { checkInteger, checkOptions } from '../core/checks.js';
import { hypot, square } from '../core/elementary.js';
import { checkFrame, dataOf, type Frame, vectorsOf } from '../core/frame.js';
import { ascendingOrder, range } from '../core/lists.js';
import { squaredOverlap } from '../core/vectors.js';
import { forEachOverlap } from '../kernel/dense-pairs.js';
import {
  DESIGN_KEYS,
  DESIGN_TOLERANCE,
  type DesignOptions,
  designResidual,
  MOST_STRENGTH,
} from './designs.js';
import { resolveTolerance, type ToleranceOptions } from './overlaps.js';

/** Whether a frame is of some kind, and how far off it is. */
export interface Recognition {
  /** Whether `deviation ≤ tolerance`. */
  matches: boolean;
  /** 1 where the frame's shape rules the kind out. */
  deviation: number;
  tolerance: number;
}

/** What {@link recognizeMubs} found. */
export interface MubRecognition extends Recognition {
  /** The indices of the vectors of each basis; empty unless `matches`. */
  bases: number[][];
  /** Whether there are d + 1 bases, the most there can be. */
  complete: boolean;
}

function prepare(owner: string, frame: Frame, options: ToleranceOptions): number {
  checkFrame(frame);
  checkOptions(owner, options, ['tolerance']);
  return resolveTolerance(options);
}

/** `deviation` is left out where the shape alone says no. */
function verdict(tolerance: number, deviation?: number): Recognition {
  return {
    matches: deviation !== undefined && deviation <= tolerance,
    deviation: deviation ?? 1,
    tolerance,
  };
}

/** The largest entry of (d/n)·S − 1. Unlike looseness it is linear in the error of the vectors. */
function tightnessDeviation(frame: Frame): number | undefined {
  const { dimension, size } = frame;
  if (size < dimension) return undefined;
  const data = dataOf(frame);
  let largest = 0;
  for (let j = 0; j < 2 * dimension; j += 2) {
    for (let k = 0; k <= j; k += 2) {
      let re = j === k ? -size / dimension : 0;
      let im = 0;
      for (let v = 0; v < data.length; v += 2 * dimension) {
        re += data[v + j] * data[v + k] + data[v + j + 1] * data[v + k + 1];
        im += data[v + j + 1] * data[v + k] - data[v + j] * data[v + k + 1];
      }
      largest = Math.max(largest, hypot(re, im));
    }
  }
  return (largest * dimension) / size;
}

function overlapDeviation(frame: Frame, expected: (i: number, j: number) => number): number {
  let largest = 0;
  forEachOverlap(
    frame,
    (overlap, i, j) => (largest = Math.max(largest, Math.abs(overlap - expected(i, j)))),
  );
  return largest;
}

function equiangularDeviation(frame: Frame): number | undefined {
  const tightness = tightnessDeviation(frame);
  const angle = welchRankinBound(frame.dimension, frame.size);
  return tightness === undefined
    ? undefined
    : Math.max(
        tightness,
        overlapDeviation(frame, () => angle),
      );
}

/**
 * Is Σ φᵢφᵢ† a multiple of the identity? The deviation is the largest entry of (d/n)·Σ φᵢφᵢ† − 1.
 */
export function recognizeTightFrame(frame: Frame, options: ToleranceOptions = {}): Recognition {
  return verdict(prepare('recognizeTightFrame', frame, options), tightnessDeviation(frame));
}

/** Is the frame tight, with one overlap? The deviation is the larger of those from each. */
export function recognizeEtf(frame: Frame, options: ToleranceOptions = {}): Recognition {
  return verdict(prepare('recognizeEtf', frame, options), equiangularDeviation(frame));
}

/** Is the frame an ETF of d² vectors? */
export function recognizeSicPovm(frame: Frame, options: ToleranceOptions = {}): Recognition {
  const tolerance = prepare('recognizeSicPovm', frame, options);
  return verdict(
    tolerance,
    frame.size === square(frame.dimension) ? equiangularDeviation(frame) : undefined,
  );
}

/**
 * Does the frame split, in any order, into two or more mutually unbiased orthonormal bases? The
 * deviation is the largest error of an overlap, from 0 within a basis and 1/√d across.
 */
export function recognizeMubs(frame: Frame, options: ToleranceOptions = {}): MubRecognition {
  const tolerance = prepare('recognizeMubs', frame, options);
  const { dimension, size } = frame;
  const count = size / dimension;
  if (!Number.isInteger(count) || count < 2 || count > dimension + 1) {
    return { ...verdict(tolerance), bases: [], complete: false };
  }
  const bases = groupIntoBases(frame);
  const basisOf: number[] = [];
  bases.forEach((basis, k) => basis.forEach((i) => (basisOf[i] = k)));
  const unbiased = 1 / Math.sqrt(dimension);
  const result = verdict(
    tolerance,
    overlapDeviation(frame, (i, j) => (basisOf[i] === basisOf[j] ? 0 : unbiased)),
  );
  return {
    ...result,
    bases: result.matches ? bases : [],
    complete: result.matches && count === dimension + 1,
  };
}

/** Joins each free vector with the d − 1 that are most nearly orthogonal to it. */
function groupIntoBases(frame: Frame): number[][] {
  const vectors = vectorsOf(frame);
  const bases: number[][] = [];
  for (let free = range(frame.size); free.length > 0;) {
    const [first, ...others] = free;
    const order = ascendingOrder(others.map((j) => squaredOverlap(vectors[first], vectors[j])));
    const basis = [first, ...order.slice(0, frame.dimension - 1).map((k) => others[k])];
    bases.push(basis.sort((a, b) => a - b));
    free = others.filter((j) => !basis.includes(j));
  }
  return bases;
}

/**
 * Is the frame a projective t-design? The deviation is the largest residual of the degrees up
 * to t, which is about 1 for random lines.
 */
export function recognizeDesign(frame: Frame, t: number, options: DesignOptions = {}): Recognition {
  checkFrame(frame);
  checkInteger('t', t, 1, MOST_STRENGTH);
  checkOptions('recognizeDesign', options, DESIGN_KEYS);
  return verdict(resolveTolerance(options, DESIGN_TOLERANCE), designResidual(frame, t, options));
}
