// An isometry as gates, up to a phase on each outcome, which no measurement sees. Cosine–sine
// decompositions leave only one-qubit gates that depend on other qubits, as Bergholm, Vartiainen,
// Möttönen and Salomaa do for a unitary (quant-ph/0410066). From m qubits to q, that takes fewer
// than 2^(m+q) CNOTs.

import { range } from '../core/lists.js';
import type { Gate } from './circuit.js';
import { type Columns, type Split, splitIsometry, splitUnitary } from './cosine-sine.js';
import { distinctKinds, gatesOf, multiplex } from './multiplexer.js';
import { compose, conjugate, diagonal, real, rotationTo, type Unitary } from './unitary.js';
import { qubitsFor } from './wires.js';

/** Gates that differ by no more than this in any number are the same. */
const NEGLIGIBLE = 1e-13;

/** A gate on one bit, which depends on the others. `index` is that of an amplitude. */
interface Layer {
  bit: number;
  gateAt(index: number): Unitary;
}

/** The columns are the images of the basis states of the least significant bits, with all other bits 0. */
export function isometryGates(columns: Columns, wire: (bit: number) => number): Gate[] {
  const qubits = qubitsFor(columns[0].length / 2);
  // What the gates so far have put on each amplitude beside what was asked. The next layer undoes it.
  const phases = range(1 << qubits).map(() => real(1));
  return [...isometryLayers(columns, qubits)].flatMap(({ bit, gateAt }) => {
    const step = 1 << bit;
    const indices = range(phases.length).filter((index) => !(index & step));
    const wanted = indices.map((index) =>
      compose(gateAt(index), diagonal(conjugate(phases[index]), conjugate(phases[index + step]))),
    );
    const { kinds, bits, kindOf } = distinctKinds(wanted, firstIfEqual);
    const multiplexer = multiplex(
      kinds,
      bits.map((other) => wire(other < bit ? other : other + 1)),
    );
    indices.forEach((index, k) => {
      [phases[index], , , phases[index + step]] = multiplexer.leftover[kindOf(k)];
    });
    return gatesOf(multiplexer, wire(bit));
  });
}

function firstIfEqual(first: Unitary, second: Unitary): Unitary | undefined {
  const isEqual = first.every(
    ({ re, im }, k) => Math.abs(re - second[k].re) + Math.abs(im - second[k].im) <= NEGLIGIBLE,
  );
  return isEqual ? first : undefined;
}

/** Each further qubit, from the most significant down, halves the outcomes that are left. */
function* isometryLayers(columns: Columns, qubits: number): Generator<Layer> {
  const inputs = qubitsFor(columns.length);
  let blocks = [columns];
  for (let bit = qubits - 1; bit >= inputs; bit--) {
    const splits = blocks.map(splitIsometry);
    const blockOf = (index: number): number => index >> (bit + 1);
    yield* unitaryLayers(
      splits.map(({ before }) => before),
      blockOf,
    );
    yield rotationLayer(bit, splits, blockOf);
    blocks = splits.flatMap(({ after }) => after);
  }
  yield* unitaryLayers(blocks, (index) => index >> inputs);
}

/** One of several unitaries on the least significant bits, as the other bits choose. */
function* unitaryLayers(blocks: Columns[], blockOf: (index: number) => number): Generator<Layer> {
  const bit = qubitsFor(blocks[0].length) - 1;
  if (bit === 0) {
    const gates = blocks.map(([left, right]): Unitary => [
      { re: left[0], im: left[1] },
      { re: right[0], im: right[1] },
      { re: left[2], im: left[3] },
      { re: right[2], im: right[3] },
    ]);
    yield { bit, gateAt: (index) => gates[blockOf(index)] };
    return;
  }
  const splits = blocks.map(splitUnitary);
  const halfOf = (index: number): number => 2 * blockOf(index) + ((index >> bit) & 1);
  yield* unitaryLayers(
    splits.flatMap(({ before, beforeLower }) => [before, beforeLower]),
    halfOf,
  );
  yield rotationLayer(bit, splits, blockOf);
  yield* unitaryLayers(
    splits.flatMap(({ after }) => after),
    halfOf,
  );
}

function rotationLayer(bit: number, splits: Split[], blockOf: (index: number) => number): Layer {
  return {
    bit,
    gateAt(index) {
      const { cosines, sines } = splits[blockOf(index)];
      const column = index % cosines.length;
      return rotationTo(real(cosines[column]), real(sines[column]));
    },
  };
}
