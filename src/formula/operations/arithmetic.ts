// Sums and products, entry by entry.

import type { Complex } from '../../core/complex.js';
import type { Address } from '../../kernel/kernel.js';
import { conjugated } from '../algebra/multiplier.js';
import { Fault, Undefined } from '../fault.js';
import { type Form, realForm, showForm } from '../form.js';
import { type Node, node } from '../node.js';
import { repeated } from './parts.js';

const ZERO: Complex = { re: 0, im: 0 };

export function commonBlocks({ form: a }: Node, { form: b }: Node): number {
  if (a.blocks === b.blocks || a.blocks === 1 || b.blocks === 1) {
    return Math.max(a.blocks, b.blocks);
  }
  throw new Fault(`got ${showForm(a)} and ${showForm(b)}; they must have as many blocks`);
}

/** Two operands of one shape, with the form of their sum. */
export function matched(a: Node, b: Node): [Form, Node[]] {
  const isNumber = ({ form }: Node): boolean => form.rows === 1 && form.columns === 1;
  const { rows, columns } = isNumber(a) ? b.form : a.form;
  if (!isNumber(b) && (b.form.rows !== rows || b.form.columns !== columns)) {
    throw new Fault(
      `got ${showForm(a.form)} and ${showForm(b.form)}; they must have one shape, unless one is a number`,
    );
  }
  const complex = a.form.complex || b.form.complex;
  const form = { rows, columns, blocks: commonBlocks(a, b), complex };
  return [form, [repeated(a, form), repeated(b, form)]];
}

/** factor·x + offset */
export function affine(input: Node, factor: Complex, offset = ZERO): Node {
  const complex = input.form.complex || factor.im !== 0 || offset.im !== 0;
  return node({ ...input.form, complex }, [input], (out, [a]) => ({
    value() {
      out.add(a.value, factor.re, factor.im);
      for (const part of out.parts) if (offset[part]) out.addNumber(part, () => offset[part]);
    },
    derivative: (g) => a.gradient!.add(g, factor.re, -factor.im),
  }));
}

export function add(first: Node, second: Node, sign = 1): Node {
  if (first.number) return affine(second, { re: sign, im: 0 }, first.number);
  if (second.number) {
    const { re, im } = second.number;
    return affine(first, { re: 1, im: 0 }, { re: sign * re, im: sign * im });
  }
  return node(...matched(first, second), (out, [a, b]) => ({
    value() {
      out.add(a.value);
      out.add(b.value, sign);
    },
    derivative(g) {
      a.gradient?.add(g);
      b.gradient?.add(g, sign);
    },
  }));
}

export function sub(first: Node, second: Node): Node {
  return add(first, second, -1);
}

export function neg(input: Node): Node {
  return affine(input, { re: -1, im: 0 });
}

export function mul(first: Node, second: Node): Node {
  if (first.number) return affine(second, first.number);
  if (second.number) return affine(first, second.number);
  return node(...matched(first, second), (out, [a, b]) => ({
    value: () => out.addProduct(a.value, b.value),
    derivative(g) {
      if (a === b) return a.gradient!.addPull(g, a.value, 2);
      a.gradient?.addPull(g, b.value);
      b.gradient?.addPull(g, a.value);
    },
  }));
}

export function abs2(given: Node): Node {
  const input = given.modulusOf ?? given;
  return node(realForm(input.form), [input], (out, [a]) => {
    const conjugate = conjugated(a.value);
    return {
      value: () => out.addProduct(a.value, conjugate),
      derivative: (g) => a.gradient!.addPull(g, conjugate, 2),
    };
  });
}

export function conj(input: Node): Node {
  if (!input.form.complex) return input;
  return node(input.form, [input], (out, [a]) => ({
    value: () => out.add(conjugated(a.value)),
    derivative: (g) => a.gradient!.add(conjugated(g)),
  }));
}

export function real(input: Node): Node {
  if (!input.form.complex) return input;
  return node(realForm(input.form), [input], (out, [a]) => ({
    value: () => out.add(a.value),
    derivative: (g) => a.gradient!.add(g),
  }));
}

export function imag(input: Node): Node {
  return node(realForm(input.form), [input], (out, [a]) => ({
    value() {
      out.add(a.value, 0, -1);
      // Not simply 0: a real entry that has no value may have an imaginary part.
      if (!input.form.complex) for (const sign of [1, -1]) out.add(a.value, sign);
    },
    derivative: (g) => a.gradient!.add(g, 0, 1),
  }));
}

/** The share of a result that rounding may change: usually, and after the inverse of a matrix that is all but singular. */
const ROUNDING = 1e-8;
export const WORST_ROUNDING = 1e-3;

/** Whether a difference is above a share of a size, and above what is left where terms near 1 cancel. */
export function exceeds(share: number, difference: number, size: number): boolean {
  return difference > share * size + 1e-12;
}

/** The same numbers, for functions whose real form would refuse negative ones. */
export function asComplex(input: Node): Node {
  if (input.form.complex) return input;
  return node({ ...input.form, complex: true }, [input], (out, [a]) => ({
    value: () => out.add(a.value),
    derivative: (g) => a.gradient!.add(g),
  }));
}

/** For what must be real. It may be held as complex, as the trace of a Hermitian matrix is. */
export function asReal(input: Node, problem = 'got complex entries'): Node {
  if (!input.form.complex) return input;
  return node(realForm(input.form), [input], (out, [a], tape) => ({
    value() {
      const { re, im, count } = a.value;
      const largest = (part: Address): number =>
        Math.max(tape.loops.extreme(part, 1, count), tape.loops.extreme(part, -1, count));
      tape.write(() => {
        const [imaginary, size] = count > 0 ? [largest(im), largest(re)] : [0, 0];
        if (!exceeds(ROUNDING, imaginary, size)) return;
        // A search has only come upon an ill-conditioned frame, unless the part is large.
        const Kind = exceeds(WORST_ROUNDING, imaginary, size) ? Fault : Undefined;
        throw new Kind(`${problem}; take real(), abs() or abs2() of them first`);
      });
      out.add(a.value);
    },
    derivative: (g) => a.gradient!.add(g),
  }));
}
