import { orthonormalBasis } from '../core/basis.js';
import { checkBoolean, checkOptions } from '../core/checks.js';
import { type Complex, toComplexArray } from '../core/complex.js';
import { type OrthoframeError, refusal } from '../core/errors.js';
import { checkFrame, type Frame, vectorsOf } from '../core/frame.js';
import { checkHeap } from '../core/heap.js';
import { sum } from '../core/lists.js';
import { tabulate } from '../core/make-frame.js';
import { addScaled, inner, squaredNorm } from '../core/vectors.js';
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

function notSpanning({ size, dimension }: Frame, advice = ''): OrthoframeError {
  return refusal(
    `These ${size} vectors do not span dimension ${dimension}. Add vectors that do${advice}.`,
  );
}

/**
 * The nearest Parseval frame, S^(−1/2)·φᵢ. Its vectors are not unit vectors, so they come as plain
 * arrays: normalising them would undo the tightness.
 */
export function canonicalTightFrame(frame: Frame): Complex[][] {
  checkHeap(checkFrame(frame).size, frame.dimension);
  const operator = new Hermitian(vectorsOf(frame));
  if (!operator.invertible) throw notSpanning(frame);
  return operator.whiten(vectorsOf(frame)).map(toComplexArray);
}

/**
 * The elements of the square-root measurement, which sum to the identity for any spanning frame.
 * For a tight frame they are (d/n)·|φᵢ⟩⟨φᵢ|.
 */
export function povmElements(frame: Frame): ComplexMatrix[];
/**
 * The elements of the square-root measurement. With `complete`, states that do not span are
 * allowed, and a last element, "none of these", projects onto all that is orthogonal to them.
 */
export function povmElements(frame: Frame, options?: { complete?: boolean }): ComplexMatrix[];
export function povmElements(frame: Frame, given: { complete?: boolean } = {}): ComplexMatrix[] {
  checkMatrixList(checkFrame(frame));
  // `frames.map(povmElements)` passes an index.
  const options = typeof given === 'number' ? {} : given;
  checkOptions('povmElements', options, ['complete']);
  const complete = checkBoolean('complete', options.complete ?? false);
  const { vectors, rank } = measurementVectors(frame);
  if (rank < frame.dimension && !complete) {
    throw notSpanning(frame, ', or for a measurement pass { complete: true }');
  }
  const elements = vectors.map(outerProduct);
  if (rank === frame.dimension) return elements;
  const rest = elements[0].map((row, j) =>
    row.map((_, k) =>
      elements.reduce(
        ({ re, im }, element) => ({ re: re - element[j][k].re, im: im - element[j][k].im }),
        { re: Number(j === k), im: 0 },
      ),
    ),
  );
  return [...elements, rest];
}

/** The vectors whose outer products are the square-root measurement, and the dimension of their span. */
export function measurementVectors(frame: Frame): { vectors: Float64Array[]; rank: number } {
  // In coordinates of their span, few states of many qubits need only a small decomposition.
  const states = vectorsOf(frame);
  const basis = orthonormalBasis(states, frame.dimension);
  const coordinates = vectorsOf(
    tabulate(basis.length, frame.size, (i, k) => inner(basis[k], states[i])),
  );
  const vectors = new Hermitian(coordinates).whiten(coordinates).map((weights) => {
    const vector = new Float64Array(2 * frame.dimension);
    basis.forEach((axis, k) => addScaled(vector, weights[2 * k], weights[2 * k + 1], axis));
    return vector;
  });
  return { vectors, rank: Math.round(sum(vectors.map((vector) => squaredNorm(vector)))) };
}
