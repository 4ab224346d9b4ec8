import { range, sum } from '../core/lists.js';
import type { Gate } from './circuit.js';
import {
  adjoint,
  compose,
  conjugate,
  determinant,
  diagonal,
  HADAMARD,
  IDENTITY,
  modulus,
  negated,
  phaseOf,
  real,
  rotationTo,
  times,
  toGate,
  type Unitary,
} from './unitary.js';

// A one-qubit gate that depends on k other qubits takes 2ᵏ − 1 CZ gates, if a diagonal may be left
// over (Bergholm, Vartiainen, Möttönen and Salomaa, quant-ph/0410066).

export interface Multiplexer {
  /** On the target, in the order applied, with a CZ between each two. */
  unitaries: Unitary[];
  /** The control of each CZ. */
  controls: number[];
  /** For each value of the controls, the diagonal that follows the gate that was asked for. */
  leftover: Unitary[];
}

/** `gates[x]` is wanted where bit k of x is the value of the qubit `controls[k]`. */
export function multiplex(gates: Unitary[], controls: number[]): Multiplexer {
  if (controls.length === 0) return { unitaries: gates, controls: [], leftover: [IDENTITY] };
  const [half, others] = [gates.length / 2, controls.slice(0, -1)];
  const splits = range(half).map((x) => split(gates[x], gates[x + half]));
  const early = multiplex(
    splits.map(({ before }) => before),
    others,
  );
  // A diagonal passes through the CZ, and the later half undoes it.
  const late = multiplex(
    splits.map(({ after }, x) => compose(after, adjoint(early.leftover[x]))),
    others,
  );
  return {
    unitaries: [...early.unitaries, ...late.unitaries],
    controls: [...early.controls, controls[others.length], ...late.controls],
    leftover: [
      ...late.leftover,
      ...splits.map(({ phases }, x) => compose(late.leftover[x], phases)),
    ],
  };
}

/** a = after·before and phases·b = after·Z·before. The phases make phases·b·a† a reflection. */
function split(a: Unitary, b: Unitary): Record<'before' | 'after' | 'phases', Unitary> {
  const ratio = compose(b, adjoint(a));
  const first = conjugate(phaseOf(ratio[0]));
  const second = negated(conjugate(phaseOf(times(first, determinant(ratio)))));
  const after = rotationTo(real(1 + modulus(ratio[0])), times(second, ratio[2]));
  return { before: compose(adjoint(after), a), after, phases: diagonal(first, second) };
}

export function gatesOf({ unitaries, controls }: Multiplexer, target: number): Gate[] {
  return unitaries.flatMap((unitary, k): Gate[] => {
    // Hadamards around a CNOT make the CZ.
    const closed = k > 0 ? compose(unitary, HADAMARD) : unitary;
    const isLast = k === controls.length;
    const gate = toGate(isLast ? closed : compose(HADAMARD, closed), target);
    const gates = gate ? [gate] : [];
    return isLast ? gates : [...gates, { name: 'cx', control: controls[k], target }];
  });
}

/**
 * The bits of the index on which the items depend, since each control that is left out halves the
 * gates. `merge` gives the item that can stand for two, if there is one.
 */
export function distinctKinds<T>(
  items: T[],
  merge: (first: T, second: T) => T | undefined,
): { kinds: T[]; bits: number[]; kindOf: (index: number) => number } {
  const bits: number[] = [];
  let kinds = items;
  for (let bit = 30 - Math.clz32(items.length); bit >= 0; bit--) {
    const merged = range(kinds.length)
      .filter((k) => !(k & (1 << bit)))
      .map((k) => merge(kinds[k], kinds[k + (1 << bit)]));
    if (merged.every((item) => item !== undefined)) kinds = merged;
    else bits.unshift(bit);
  }
  return { kinds, bits, kindOf: (index) => sum(bits.map((bit, k) => ((index >> bit) & 1) << k)) };
}
