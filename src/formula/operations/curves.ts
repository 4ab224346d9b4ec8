// Functions of each entry. Each has a loop of its own, since an engine inlines nothing into a loop
// that many functions share.

import type { Complex } from '../../core/complex.js';
import {
  atan2,
  cos,
  exp as realExp,
  hypot,
  log as realLog,
  signedPow,
  sin,
} from '../../core/elementary.js';
import type { Address } from '../../kernel/kernel.js';
import type { MatrixKernel } from '../../kernel/matrix-kernel.js';
import { Entries } from '../entries.js';
import { Fault, Undefined } from '../fault.js';
import { countOf } from '../form.js';
import { type Node, node } from '../node.js';
import { abs2, affine, asComplex, conj, matched, mul } from './arithmetic.js';

/** What an elementary function costs, in the kernel's multiplications. */
const MATH_WORK = 100;
/** A number this little below 0 is one that rounding has moved, as 1 − x² of a duplicate. */
const ROUNDED_ZERO = -1e-13;
/** Up to this, a whole power is taken by squaring, on the kernel. */
const MOST_SQUARED = 1024;

type Numbers = Float64Array;

/** Where y and x lie, for a curve that has a loop on the kernel. */
interface KernelCall {
  loops: MatrixKernel;
  out: Address;
  source: Address;
}

/** y = f(x), and its slope. A slope may be infinite or NaN, and then counts as 0. */
interface RealCurve {
  value(y: Numbers, x: Numbers, onKernel: KernelCall): void;
  slope(slope: Numbers, x: Numbers, y: Numbers): void;
}

/** w = f(z), and f′(z). */
interface ComplexCurve {
  value(z: Complex): Complex;
  slope(z: Complex, w: Complex): Complex;
}

export function curve(input: Node, onReals: RealCurve, onComplex?: ComplexCurve): Node {
  const { form } = input;
  return node(
    form,
    [input],
    (out, [a], tape) => ({
      value() {
        out.overwrite();
        const onKernel = { loops: tape.loops, out: out.re, source: a.value.re };
        tape.write(() =>
          form.complex
            ? fillComplex(out, a.value, a.value, onComplex!.value)
            : onReals.value(out.view(), a.value.view(), onKernel),
        );
      },
      derivative(g) {
        const slopes = new Entries(tape, form);
        tape.write(() =>
          form.complex
            ? fillComplex(slopes, a.value, out, onComplex!.slope)
            : onReals.slope(slopes.view(), a.value.view(), out.view()),
        );
        a.gradient!.addPull(g, slopes);
      },
    }),
    { work: MATH_WORK * countOf(form) },
  );
}

function fillComplex(
  out: Entries,
  z: Entries,
  w: Entries,
  compute: (z: Complex, w: Complex) => Complex,
): void {
  const [re, im, zRe, zIm, wRe, wIm] = [out, z, w].flatMap((one) => [one.view(), one.view('im')]);
  for (let k = 0; k < re.length; k++) {
    const result = compute({ re: zRe[k], im: zIm[k] }, { re: wRe[k], im: wIm[k] });
    re[k] = result.re;
    im[k] = result.im;
  }
}

function polar(modulus: number, angle: number): Complex {
  return { re: modulus * cos(angle), im: modulus * sin(angle) };
}

/** factor·w/z */
function quotient(factor: number, w: Complex, z: Complex): Complex {
  const scale = factor / (z.re * z.re + z.im * z.im);
  return { re: scale * (w.re * z.re + w.im * z.im), im: scale * (w.im * z.re - w.re * z.im) };
}

/** Adding 0 turns −0 into 0, so that the negative axis always has the angle π. */
function angleOf({ re, im }: Complex): number {
  return atan2(im + 0, re);
}

function unrounded(x: number): number {
  return x < 0 && x > ROUNDED_ZERO ? 0 : x;
}

export function exp(input: Node): Node {
  const onReals: RealCurve = {
    value: (y, _, { loops, out, source }) => loops.exponentials(out, source, 1, y.length),
    slope: (slope, _, y) => slope.set(y),
  };
  return curve(input, onReals, { value: (z) => polar(realExp(z.re), z.im), slope: (_, w) => w });
}

export function log(input: Node): Node {
  const onReals: RealCurve = {
    value: (y, _, { loops, out, source }) => loops.logarithms(out, source, 0, y.length),
    slope(slope, x) {
      for (let k = 0; k < x.length; k++) slope[k] = 1 / x[k];
    },
  };
  return curve(input, onReals, {
    value: (z) => ({ re: realLog(hypot(z.re, z.im)), im: angleOf(z) }),
    slope: (z) => quotient(1, { re: 1, im: 0 }, z),
  });
}

function power(input: Node, p: number): Node {
  const onReals: RealCurve = {
    value(y, x, { loops, out, source }) {
      if (p === 0.5) for (let k = 0; k < x.length; k++) y[k] = Math.sqrt(unrounded(x[k]));
      else if (p === -1) for (let k = 0; k < x.length; k++) y[k] = 1 / x[k];
      else if (Number.isInteger(p)) {
        for (let k = 0; k < x.length; k++) y[k] = signedPow(unrounded(x[k]), p);
      } else {
        loops.logarithms(out, source, ROUNDED_ZERO, y.length);
        loops.exponentials(out, out, p, y.length);
      }
    },
    slope(slope, x, y) {
      for (let k = 0; k < x.length; k++) slope[k] = (p * y[k]) / x[k];
    },
  };
  return curve(input, onReals, {
    value: (z) => polar(signedPow(hypot(z.re, z.im), p), p * angleOf(z)),
    slope: (z, w) => quotient(p, w, z),
  });
}

export function sqrt(input: Node): Node {
  return power(input, 0.5);
}

/** From the squared lengths of the rows of blocks with so many rows. */
export function inverseLengths(squares: Node, rows: number): Node {
  return curve(squares, {
    value(y, x) {
      for (let k = 0; k < x.length; k++) {
        if (x[k] === 0) throw new Undefined(`got a matrix whose row ${k % rows} is zero`);
        y[k] = 1 / Math.sqrt(x[k]);
      }
    },
    slope(slope, x, y) {
      for (let k = 0; k < x.length; k++) slope[k] = (-0.5 * y[k]) / x[k];
    },
  });
}

function reciprocal(input: Node): Node {
  if (!input.form.complex) return power(input, -1);
  return mul(conj(input), power(abs2(input), -1));
}

export function div(first: Node, second: Node): Node {
  if (!second.number) return mul(first, reciprocal(second));
  const { re, im } = second.number;
  if (re === 0 && im === 0) throw new Fault('divides by 0');
  return affine(first, im === 0 ? { re: 1 / re, im } : quotient(1, { re: 1, im: 0 }, { re, im }));
}

function powerOf(base: Node, p: number): Node {
  // Above the first power a modulus has no corner, and its square needs no root.
  if (base.modulusOf && p > 1) return powerOf(abs2(base), p / 2);
  if (p === 1) return base;
  if (p === 0) return affine(base, { re: 0, im: 0 }, { re: 1, im: 0 });
  if (!Number.isInteger(p) || Math.abs(p) > MOST_SQUARED) return power(base, p);
  if (p < 0) return powerOf(reciprocal(base), -p);
  const root = powerOf(base, p >> 1);
  return p % 2 ? mul(mul(root, root), base) : mul(root, root);
}

export function pow(base: Node, exponent: Node): Node {
  if (exponent.number?.im === 0) return powerOf(base, exponent.number.re);
  const [form, inputs] = matched(base, exponent);
  if (form.complex) return exp(mul(log(asComplex(base)), exponent));
  return node(
    form,
    inputs,
    (out, [a, b], tape) => {
      const slopes = new Entries(tape, form);
      const fill = (target: Entries, f: (x: number, p: number) => number): Entries => {
        tape.write(() => {
          const [y, x, p] = [target.view(), a.value.view(), b.value.view()];
          for (let k = 0; k < y.length; k++) y[k] = f(x[k], p[k]);
        });
        return target.overwrite();
      };
      return {
        value: () => void fill(out, signedPow),
        derivative(g) {
          a.gradient?.addPull(
            g,
            fill(slopes, (x, p) => p * signedPow(x, p - 1)),
          );
          b.gradient?.addPull(
            g,
            fill(slopes, (x, p) => signedPow(x, p) * realLog(x)),
          );
        },
      };
    },
    { work: MATH_WORK * countOf(form) },
  );
}
