// Comparing a state with reference states, one for each class.
import { checkInteger } from '../core/checks.js';
import { type Complex, readVector, toComplexArray, type VectorLike } from '../core/complex.js';
import { checkFrame, type Frame, vectorOf, vectorsOf } from '../core/frame.js';
import { ascendingOrder } from '../core/lists.js';
import { addScaled, inner, normalizeEach, squaredOverlap } from '../core/vectors.js';

/** The outcome of {@link fidelityLoss}. */
export interface FidelityLoss {
  /** 1 − fidelity. */
  loss: number;
  /** For each amplitude of the state, the derivatives with respect to its `re` and its `im`. */
  gradient: Complex[];
}

/** The state as a unit vector, and the norm that it had. */
function readState(references: Frame, state: VectorLike): { unit: Float64Array; norm: number } {
  const given = new Float64Array(2 * checkFrame(references, 'references').dimension);
  readVector('The state', state, given);
  const unit = given.slice();
  normalizeEach(unit, unit.length, () => 'The state');
  return { unit, norm: inner(unit, given).re };
}

/** The fidelity |⟨φᵢ, ψ⟩|² of a state, which is normalised first, with each reference state. */
export function fidelities(references: Frame, state: VectorLike): number[] {
  const { unit } = readState(references, state);
  return vectorsOf(references).map((reference) => Math.min(1, squaredOverlap(reference, unit)));
}

/** The index of the reference state with the highest fidelity; of equals, the first. */
export function nearestClass(references: Frame, state: VectorLike): number {
  return ascendingOrder(fidelities(references, state).map((fidelity) => -fidelity))[0];
}

/**
 * One less the fidelity of a state with the reference state of its class, and the gradient of that.
 */
export function fidelityLoss(references: Frame, state: VectorLike, label: number): FidelityLoss {
  const { unit, norm } = readState(references, state);
  const target = vectorOf(references, checkInteger('label', label, 0, references.size - 1));
  const { re, im } = inner(target, unit);
  const fidelity = re * re + im * im;
  const gradient = unit.map((entry) => (2 * fidelity * entry) / norm);
  addScaled(gradient, (-2 * re) / norm, (-2 * im) / norm, target);
  return { loss: Math.max(0, 1 - fidelity), gradient: toComplexArray(gradient) };
}
