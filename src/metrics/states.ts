// A frame's vectors as quantum states.
import { blochVector } from '../constructions/qubits.js';
import { basisVector } from '../core/basis.js';
import { checkInteger } from '../core/checks.js';
import { type Complex, toComplexArray } from '../core/complex.js';
import { atan2, cos, sin, square } from '../core/elementary.js';
import { OrthoframeError } from '../core/errors.js';
import { checkFrame, type Frame, vectorsOf } from '../core/frame.js';
import { checkHeap } from '../core/heap.js';
import { range } from '../core/lists.js';
import { checkLimit, MAX_ENTRIES } from '../core/shape.js';
import { addScaled, multiply, squaredNorm } from '../core/vectors.js';

/** A complex matrix, as an array of rows. */
export type ComplexMatrix = Complex[][];

/** The points (⟨X⟩, ⟨Y⟩, ⟨Z⟩) of qubit states on the Bloch sphere. |0⟩ is the north pole. */
export function blochCoordinates(frame: Frame): [number, number, number][] {
  if (checkFrame(frame).dimension !== 2) {
    const message = `The Bloch sphere holds states of dimension 2; this frame has dimension ${frame.dimension}.`;
    throw new OrthoframeError('INVALID_ARGUMENT', message);
  }
  return vectorsOf(frame).map(blochVector);
}

export function checkMatrixList({ dimension, size }: Frame): void {
  checkLimit('dimension² × size', square(dimension) * size, 4 * MAX_ENTRIES);
  checkHeap(dimension * size, dimension);
}

/** |v⟩⟨v| */
export function outerProduct(vector: Float64Array): ComplexMatrix {
  const entries = toComplexArray(vector);
  return entries.map((a) =>
    entries.map((b) => ({ re: a.re * b.re + a.im * b.im, im: a.im * b.re - a.re * b.im })),
  );
}

/** The density matrix |φᵢ⟩⟨φᵢ| of each vector. */
export function densityMatrices(frame: Frame): ComplexMatrix[] {
  checkMatrixList(checkFrame(frame));
  return vectorsOf(frame).map(outerProduct);
}

/**
 * A unitary whose first column is the vector at `index`, so that it prepares that state from |0⟩.
 * Row k is amplitude k, whichever qubits its bits stand for. For gates, see `orthoframe/quantum`.
 */
export function preparationUnitary(frame: Frame, index: number): ComplexMatrix {
  const { dimension, size } = checkFrame(frame);
  checkInteger('index', index, 0, size - 1);
  checkLimit('dimension²', square(dimension), 4 * MAX_ENTRIES);
  checkHeap(dimension, dimension);
  // A Householder reflection along φ + phase·e₁ swaps e₁ with −φ/phase.
  const mirror = vectorsOf(frame)[index].slice();
  const angle = atan2(mirror[1], mirror[0]);
  const [re, im] = [cos(angle), sin(angle)];
  mirror[0] += re;
  mirror[1] += im;
  const scale = 2 / squaredNorm(mirror);
  const columns = range(dimension).map((k) => {
    const column = basisVector(dimension, k);
    addScaled(column, -scale * mirror[2 * k], scale * mirror[2 * k + 1], mirror);
    multiply(column, -re, -im);
    return toComplexArray(column);
  });
  return range(dimension).map((row) => columns.map((column) => column[row]));
}
