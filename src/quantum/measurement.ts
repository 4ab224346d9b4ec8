import { orthonormalBasis, standardBasis } from '../core/basis.js';
import { OrthoframeError } from '../core/errors.js';
import { checkFrame, type Frame } from '../core/frame.js';
import { minBy, range } from '../core/lists.js';
import type { Shape } from '../core/shape.js';
import { addScaled, normalizeEach, reject, squaredNorm } from '../core/vectors.js';
import { measurementVectors } from '../metrics/tightness.js';
import type { Circuit } from './circuit.js';
import { adjointOf } from './cosine-sine.js';
import { isometryGates } from './isometry.js';
import { type PreparationOptions, qubitsFor, wiringOf } from './wires.js';

/** The qubits of the states and of the circuit together. It then has up to 65,000 CNOTs. */
const MOST_QUBITS = 16;

/** Each state has an outcome, and so has each direction outside their span. By default the span is as large as can be. */
export function measurementQubits(
  { dimension, size }: Shape,
  rank = Math.min(dimension, size),
): number {
  const inputs = qubitsFor(dimension);
  const qubits = qubitsFor(size + (1 << inputs) - rank);
  if (inputs + qubits <= MOST_QUBITS) return qubits;
  throw new OrthoframeError(
    'LIMIT_EXCEEDED',
    `These ${size} states have ${inputs} qubits, and their measurement circuit would have ${qubits}. The sum, ${inputs} + ${qubits}, is above the limit of ${MOST_QUBITS}. ` +
      'Use fewer qubits or states, or undo each preparation with inverseCircuit.',
  );
}

/**
 * One circuit whose counts score every class: Naimark's dilation of the states' measurement. It
 * takes its input on its least significant qubits, with the others in |0⟩. Outcome i has the
 * probability of element i of `povmElements`, and outcomes past the last state mean "none of these".
 *
 * For states on m qubits and a circuit on q, it has fewer than 2^(m+q) CNOTs. It is refused if
 * m + q is above 16.
 *
 * @example
 * ```ts
 * import { referenceStates } from 'orthoframe';
 * import { measurementCircuit } from 'orthoframe/quantum';
 *
 * const circuit = measurementCircuit(referenceStates({ qubits: 3, classes: 10 }));
 * console.log(circuit.qubits); // 4
 * ```
 */
export function measurementCircuit(states: Frame, options: PreparationOptions = {}): Circuit {
  const wire = wiringOf('measurementCircuit', options);
  measurementQubits(checkFrame(states, 'states'));
  const levels = 1 << qubitsFor(states.dimension);
  const { vectors, rank } = measurementVectors(states);
  const qubits = measurementQubits(states, rank);

  // Row i of the isometry is the conjugate of the vector that outcome i looks for.
  const padded = (vector: ArrayLike<number> = []): Float64Array => {
    const row = new Float64Array(2 * levels);
    row.set(vector);
    return row;
  };
  const rows = vectors.map((vector) => padded(vector));
  rows.push(...complementOf(rows, rank));
  const columns = adjointOf(range(1 << qubits).map((outcome) => rows[outcome] ?? padded()));
  return { qubits, gates: isometryGates(orthonormalBasis(columns), (bit) => wire(bit, qubits)) };
}

/** An orthonormal basis of all that is orthogonal to the vectors of a measurement, from the axes that they cover least. */
function complementOf(vectors: Float64Array[], rank: number): Float64Array[] {
  const levels = vectors[0].length / 2;
  const rests = [...standardBasis(levels)];
  rests.forEach((rest, k) => {
    for (const vector of vectors) addScaled(rest, -vector[2 * k], vector[2 * k + 1], vector);
  });
  return range(levels - rank).map(() => {
    const axis = minBy(rests, (rest) => -squaredNorm(rest)).slice();
    normalizeEach(axis, axis.length);
    for (const rest of rests) reject(rest, axis);
    return axis;
  });
}
