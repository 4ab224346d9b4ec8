// Comparing a state with reference states, one for each class.
import { checkInteger, checkNumber, checkOptions, checkPositive } from '../core/checks.js';
import {
  isList,
  readVector,
  toComplexArray,
  type Complex,
  type VectorLike,
} from '../core/complex.js';
import { exp, hypot, log } from '../core/elementary.js';
import { invalid, refusal } from '../core/errors.js';
import { checkFrame, vectorOf, vectorsOf, type Frame } from '../core/frame.js';
import { checkHeap } from '../core/heap.js';
import { range, sum } from '../core/lists.js';
import { addScaled, dot, inner, normalizeEach, squaredOverlap } from '../core/vectors.js';

/** A lower one would make the gradient overflow. */
const LEAST_TEMPERATURE = 1e-300;

/** The outcome of {@link fidelityLoss}. */
export interface FidelityLoss {
  /** 1 − fidelity. */
  loss: number;
  /** For each amplitude of the state, the derivatives with respect to its `re` and its `im`. */
  gradient: Complex[];
}

/** What both losses give beside the gradient for the state. */
export interface StatesGradient {
  /**
   * For training the reference states too: a row for each class, with the derivatives for the `re`
   * and `im` of each amplitude. They are taken through the normalisation, so a row is orthogonal to
   * its state. It is computed when it is first read, and a spread or `JSON.stringify` leaves it out.
   */
  readonly statesGradient: Complex[][];
}

/** `slopeOf` gives the derivative of the loss with respect to a class's fidelity with the unit vector. */
function withStatesGradient<Loss extends object>(
  loss: Loss,
  references: Frame,
  unit: Float64Array,
  slopeOf: (label: number) => number,
): Loss & StatesGradient {
  const rowOf = (reference: Float64Array, label: number): Complex[] => {
    const row = new Float64Array(unit.length);
    const { re, im } = inner(unit, reference);
    addScaled(row, 2 * slopeOf(label) * re, 2 * slopeOf(label) * im, unit);
    addScaled(row, -dot(reference, row), 0, reference);
    return toComplexArray(row);
  };
  let rows: Complex[][] | undefined;
  const get = (): Complex[][] => {
    if (!rows) checkHeap(references.size, references.dimension);
    return (rows ??= vectorsOf(references).map(rowOf));
  };
  return Object.defineProperty(loss, 'statesGradient', { get }) as Loss & StatesGradient;
}

/** The state as a unit vector, and the norm that it had. */
function readState(references: Frame, state: VectorLike): { unit: Float64Array; norm: number } {
  const given = new Float64Array(2 * checkFrame(references, 'references').dimension);
  readVector('The state', state, given);
  const unit = given.slice();
  normalizeEach(unit, unit.length, () => 'The state');
  return { unit, norm: inner(unit, given).re };
}

export function indexOfLargest(values: ArrayLike<number>): number {
  let best = 0;
  for (let k = 1; k < values.length; k++) if (values[k] > values[best]) best = k;
  return best;
}

/**
 * The fidelity |⟨φᵢ, ψ⟩|² of a pure state, which is normalised first, with each reference state. For a
 * density matrix use {@link mixedFidelities}: here its rows would pass for `[re, im]` pairs.
 */
export function fidelities(references: Frame, state: VectorLike): number[] {
  const { unit } = readState(references, state);
  return vectorsOf(references).map((reference) => Math.min(1, squaredOverlap(reference, unit)));
}

/**
 * The index of the reference state with the highest fidelity; of equals, the first.
 *
 * @example
 * ```ts
 * import { nearestClass, referenceStates } from 'orthoframe';
 *
 * console.log(nearestClass(referenceStates({ qubits: 2, classes: 3 }), [0.1, 0.9, 0.3, 0])); // 1
 * ```
 */
export function nearestClass(references: Frame, state: VectorLike): number {
  return indexOfLargest(fidelities(references, state));
}

/**
 * One less the fidelity of a state with the reference state of its class, and its gradients.
 *
 * @example
 * ```ts
 * import { fidelityLoss, referenceStates } from 'orthoframe';
 *
 * const { loss, gradient } = fidelityLoss(referenceStates({ qubits: 1, classes: 2 }), [3, 4], 1);
 * console.log(loss.toFixed(2), gradient.length); // 0.36 2
 * ```
 */
export function fidelityLoss(
  references: Frame,
  state: VectorLike,
  label: number,
): FidelityLoss & StatesGradient {
  const { unit, norm } = readState(references, state);
  const target = vectorOf(references, checkInteger('label', label, 0, references.size - 1));
  const { re, im } = inner(target, unit);
  const fidelity = re * re + im * im;
  const gradient = unit.map((entry) => (2 * fidelity * entry) / norm);
  addScaled(gradient, (-2 * re) / norm, (-2 * im) / norm, target);
  const result = { loss: Math.max(0, 1 - fidelity), gradient: toComplexArray(gradient) };
  return withStatesGradient(result, references, unit, (i) => (i === label ? -1 : 0));
}

/** The outcome of {@link softmaxLoss}. */
export interface SoftmaxLoss extends Pick<FidelityLoss, 'gradient'> {
  /** −ln of the probability of the right class. */
  loss: number;
  /** Of each class. */
  probabilities: number[];
}

/**
 * The cross-entropy of softmax(fidelities / temperature), and its gradient. Unlike {@link fidelityLoss} it
 * also pushes the state away from the wrong classes. The default `temperature` is 1; lower is sharper.
 *
 * @example
 * ```ts
 * import { referenceStates, softmaxLoss } from 'orthoframe';
 *
 * const states = referenceStates({ qubits: 1, classes: 2 });
 * const { loss, statesGradient } = softmaxLoss(states, [3, 4], 1, { temperature: 0.1 });
 * console.log(loss.toFixed(3), statesGradient.length); // 0.059 2
 * ```
 */
export function softmaxLoss(
  references: Frame,
  state: VectorLike,
  label: number,
  options: { temperature?: number } = {},
): SoftmaxLoss & StatesGradient {
  const { unit, norm } = readState(references, state);
  checkInteger('label', label, 0, references.size - 1);
  checkOptions('softmaxLoss', options, ['temperature']);
  const temperature = checkPositive('temperature', options.temperature ?? 1);
  checkNumber('temperature', temperature, LEAST_TEMPERATURE);
  const targets = vectorsOf(references);
  const products = targets.map((target) => inner(target, unit));
  const scores = products.map(({ re, im }) => re * re + im * im);
  const highest = scores[indexOfLargest(scores)];
  const weights = scores.map((score) => exp((score - highest) / temperature));
  const total = sum(weights);
  const slopeOf = (i: number): number => (weights[i] / total - Number(i === label)) / temperature;
  const gradient = new Float64Array(unit.length);
  products.forEach(({ re, im }, i) => {
    const factor = (2 * slopeOf(i)) / norm;
    addScaled(gradient, factor * re, factor * im, targets[i]);
  });
  addScaled(gradient, -dot(unit, gradient), 0, unit);
  const result = {
    loss: log(total) + (highest - scores[label]) / temperature,
    gradient: toComplexArray(gradient),
    probabilities: weights.map((weight) => weight / total),
  };
  return withStatesGradient(result, references, unit, slopeOf);
}

/** The fidelity ⟨φᵢ|ρ|φᵢ⟩ of a density matrix, given by rows and scaled to trace 1, with each reference state. */
export function mixedFidelities(references: Frame, density: ArrayLike<VectorLike>): number[] {
  const { dimension } = checkFrame(references, 'references');
  if (!isList(density) || density.length !== dimension) {
    throw invalid('The density matrix', `an array of ${dimension} rows`, density);
  }
  const rows = Array.from(density, (given, j) => {
    const row = new Float64Array(2 * dimension);
    readVector(`Row ${j} of the density matrix`, given, row);
    return row;
  });
  const trace = checkPositive(
    'The trace of the density matrix',
    sum(rows.map((row, j) => row[2 * j])),
  );
  const slack = 1e-6 * trace;
  rows.forEach((row, j) => {
    for (let k = 0; k <= j; k++) {
      const asymmetry = hypot(row[2 * k] - rows[k][2 * j], row[2 * k + 1] + rows[k][2 * j + 1]);
      if (!(asymmetry <= slack)) {
        throw refusal(
          `The density matrix must be finite and Hermitian, and is not at row ${j}, column ${k}.`,
        );
      }
    }
  });
  return vectorsOf(references).map((reference, i) => {
    const image = new Float64Array(2 * dimension);
    rows.forEach((row, j) => addScaled(image, reference[2 * j], -reference[2 * j + 1], row));
    const fidelity = sum(
      range(dimension).map(
        (k) => image[2 * k] * reference[2 * k] - image[2 * k + 1] * reference[2 * k + 1],
      ),
    );
    if (fidelity < -slack) {
      throw refusal(
        `The density matrix is not positive: it gives ${fidelity / trace} on reference state ${i}.`,
      );
    }
    return Math.min(1, Math.max(0, fidelity / trace));
  });
}
