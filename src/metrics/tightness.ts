import { OrthoframeError } from '../core/errors.js';
import { checkFrame, type Frame, vectorsOf } from '../core/frame.js';
import { type Complex, toComplexArray } from '../core/complex.js';
import { Hermitian } from '../linalg/hermitian.js';
import { checkMatrixList, type ComplexMatrix, outerProduct } from './states.js';

/** The best A and B with A ≤ Σ |⟨ψ, φᵢ⟩|² ≤ B for every unit ψ. */
export interface FrameBounds {
  lower: number;
  upper: number;
}

/** The extreme eigenvalues of the frame operator S = Σ φᵢφᵢ†. They are equal for a tight frame. */
export function frameBounds(frame: Frame): FrameBounds {
  const { lowest, highest } = new Hermitian(vectorsOf(checkFrame(frame)));
  return { lower: lowest, upper: highest };
}

function parsevalVectors(frame: Frame): Float64Array[] {
  const vectors = vectorsOf(checkFrame(frame));
  const operator = new Hermitian(vectors);
  if (operator.invertible) return operator.whiten(vectors);
  const message = `These ${frame.size} vectors do not span dimension ${frame.dimension}. Add vectors that do.`;
  throw new OrthoframeError('INVALID_ARGUMENT', message);
}

/**
 * The nearest Parseval frame, S^(−1/2)·φᵢ. Its vectors are not unit vectors, so they come as plain
 * arrays: normalising them would undo the tightness.
 */
export function canonicalTightFrame(frame: Frame): Complex[][] {
  return parsevalVectors(frame).map(toComplexArray);
}

/**
 * The elements of the square-root measurement, which sum to the identity for any spanning frame.
 * For a tight frame they are (d/n)·|φᵢ⟩⟨φᵢ|.
 */
export function povmElements(frame: Frame): ComplexMatrix[] {
  checkMatrixList(checkFrame(frame));
  return parsevalVectors(frame).map(outerProduct);
}
