import { checkOptions, checkPositive } from '../core/checks.js';
import { square } from '../core/elementary.js';
import { OrthoframeError } from '../core/errors.js';
import { checkFrame, type Frame } from '../core/frame.js';
import { checkField, checkMatrixSize, type Field, type FieldOptions } from '../core/shape.js';
import { runSteps } from '../core/steps.js';
import { PFrameEnergy } from '../energy/built-in.js';
import { forEachOverlap, largestOverlap, type PairVisitor } from '../kernel/dense-pairs.js';

/** How closely a frame must have a property. */
export interface ToleranceOptions {
  /** Default 1e-7, which admits a frame saved with eight digits. */
  tolerance?: number;
}

export function resolveTolerance(options: ToleranceOptions, fallback = 1e-7): number {
  return checkPositive('tolerance', options.tolerance ?? fallback);
}

/** The field of the space that a frame is measured in. */
export function resolveField(frame: Frame, options: FieldOptions): Field {
  const field = checkField(options.field);
  if (field === 'real' && frame.field !== 'real') {
    throw new OrthoframeError(
      'INVALID_ARGUMENT',
      'field is "real", but the frame has imaginary parts.',
    );
  }
  return field;
}

/**
 * The largest overlap between two vectors; 0 for a single vector.
 *
 * @example
 * ```ts
 * import { coherence, simplexFrame } from 'orthoframe';
 *
 * console.log(coherence(simplexFrame(4)).toFixed(6)); // 0.250000
 * ```
 */
export function coherence(frame: Frame): number {
  return runSteps(largestOverlap(checkFrame(frame)));
}

/** The pair with the largest value that `forEach` visits. With no pair, it is [0, 0]. */
export function closestPairOf(forEach: (visit: PairVisitor) => void): {
  pair: [number, number];
  largest: number;
} {
  const closest = { pair: [0, 0] as [number, number], largest: -1 };
  forEach((value, i, j) => {
    if (value > closest.largest) [closest.pair, closest.largest] = [[i, j], value];
  });
  return { ...closest, largest: Math.max(0, closest.largest) };
}

/** Σ |⟨φᵢ, φⱼ⟩|^(2t) over all i and j, the diagonal included. */
export function framePotential(frame: Frame, t: number = 1): number {
  const energy = new PFrameEnergy({ p: checkPositive('t', t) });
  return checkFrame(frame).size + 2 * energy.evaluate(frame);
}

/** The frame potential above n²/d. It is zero exactly for a tight frame. */
export function looseness(frame: Frame): number {
  return Math.max(0, framePotential(frame, 1) - square(frame.size) / frame.dimension);
}

/** One distinct overlap of a frame. */
export interface Angle {
  overlap: number;
  /** The pairs i < j that have it. */
  count: number;
}

/** The distinct overlaps, ascending. A group spans at most `tolerance`, and gives its mean. */
export function angleSet(frame: Frame, options: ToleranceOptions = {}): Angle[] {
  checkOptions('angleSet', options, ['tolerance']);
  return [...distinctAngles(checkFrame(frame), resolveTolerance(options))];
}

export function* distinctAngles(frame: Frame, tolerance: number): Generator<Angle> {
  checkMatrixSize('The angle set', frame.size);
  const overlaps = new Float64Array((frame.size * (frame.size - 1)) / 2);
  let filled = 0;
  forEachOverlap(frame, (overlap) => (overlaps[filled++] = overlap));
  overlaps.sort();
  for (let first = 0, next = 0; first < overlaps.length; first = next) {
    let spread = 0;
    for (; overlaps[next] - overlaps[first] <= tolerance; next++) {
      spread += overlaps[next] - overlaps[first];
    }
    yield { overlap: overlaps[first] + spread / (next - first), count: next - first };
  }
}
