// Operations on square matrices that take a factorisation.

import { done, forEachIndex, type Steps } from '../../core/steps.js';
import { NOWHERE } from '../../kernel/kernel.js';
import { Elimination } from '../algebra/lu.js';
import { adjointOf, conjugated, moved, type Multiplier } from '../algebra/multiplier.js';
import { Spectra } from '../algebra/spectrum.js';
import { Entries } from '../entries.js';
import { Fault, Undefined } from '../fault.js';
import { countOf, type Form, NUMBER } from '../form.js';
import { type Node, node } from '../node.js';
import { isBeyondRounding } from './arithmetic.js';
import { orderOf } from './parts.js';

/** The plain loops of a small block cost as much as this many more rows would on the kernel. */
const OVERHEAD_ROWS = 50;

function workOf(form: Form): number {
  return (form.complex ? 4 : 1) * countOf(form) * (form.rows + OVERHEAD_ROWS);
}

/** The LU factors of each block of a matrix. */
class Factors {
  /** ln |det| of each block. */
  readonly logarithms: Float64Array;
  private readonly elimination: Elimination;
  private readonly lu: Entries;
  private readonly pivots: Int32Array;
  private readonly bands: number;

  constructor(
    multiplier: Multiplier,
    private readonly matrix: Entries,
  ) {
    const { form } = matrix;
    this.elimination = new Elimination(multiplier, form.rows);
    this.lu = new Entries(multiplier, form);
    this.pivots = new Int32Array(form.blocks * form.rows);
    this.logarithms = new Float64Array(form.blocks);
    this.bands = Math.ceil(form.rows / this.elimination.band);
  }

  factorize(): Steps<void> {
    const { elimination, lu, pivots, logarithms, bands } = this;
    const n = lu.form.rows;
    lu.reset();
    lu.add(this.matrix);
    logarithms.fill(0);
    return this.forEachBand(bands, (block, band) => {
      const matrix = moved(lu, block * n * n);
      logarithms[block] += elimination.factorize(
        matrix,
        pivots,
        block * n,
        band * elimination.band,
      );
      if (Number.isNaN(logarithms[block])) throw new Undefined('got a singular matrix');
    });
  }

  /** After `factorize`. */
  invertInto(out: Entries): Steps<void> {
    const { elimination, lu, pivots, bands } = this;
    const n = lu.form.rows;
    out.reset();
    out.settle();
    return this.forEachBand(2 * bands, (block, turn) => {
      const [factors, inverse] = [moved(lu, block * n * n), moved(out, block * n * n)];
      const from = elimination.band * Math.min(turn, 2 * bands - 1 - turn);
      if (turn < bands) elimination.invertLower(factors, inverse, from);
      else elimination.solveUpper(factors, pivots, block * n, inverse, from);
    });
  }

  private forEachBand(turns: number, visit: (block: number, turn: number) => void): Steps<void> {
    const { form } = this.lu;
    return forEachIndex(form.blocks * turns, workOf(form) / (form.blocks * turns), (index) =>
      visit(Math.floor(index / turns), index % turns),
    );
  }
}

export function inverse(input: Node): Node {
  const [n, { form }] = [orderOf(input), input];
  return node(
    form,
    [input],
    (out, [a], multiplier) => {
      const factors = new Factors(multiplier, a.value);
      const half = new Entries(multiplier, form);
      return {
        *value() {
          yield* factors.factorize();
          yield* factors.invertInto(out);
        },
        *derivative(g) {
          half.reset();
          yield* half.addMatrixProduct(adjointOf(out), g, n) ?? done();
          yield* a.gradient!.addMatrixProduct(half, adjointOf(out), n, -1) ?? done();
        },
      };
    },
    { work: workOf(form) },
  );
}

export function logDet(input: Node): Node {
  const { form } = input;
  orderOf(input);
  return node(
    { ...NUMBER, blocks: form.blocks },
    [input],
    (out, [a], multiplier) => {
      const factors = new Factors(multiplier, a.value);
      let inverses: Entries | undefined;
      return {
        *value() {
          yield* factors.factorize();
          out.overwrite().view().set(factors.logarithms);
        },
        *derivative(g) {
          yield* factors.invertInto((inverses ??= new Entries(multiplier, form)));
          const { heap } = multiplier.workspace;
          for (let block = 0; block < form.blocks; block++) {
            a.gradient!.addTransposed(conjugated(inverses), block, heap[g.re + block]);
          }
        },
      };
    },
    { work: workOf(form) },
  );
}

export function eigenvalues(input: Node): Node {
  const [n, { form }] = [orderOf(input), input];
  return node(
    { rows: 1, columns: n, blocks: form.blocks, complex: false },
    [input],
    (out, [a], multiplier) => {
      const reduced = new Entries(multiplier, form);
      const spectra = new Spectra(multiplier, reduced, out.re, form);
      return {
        value() {
          takeHermitianPart(multiplier.workspace.heap, reduced, a.value);
          out.overwrite();
          return spectra.eigenvalues();
        },
        derivative: (g) => spectra.addProjectors(a.gradient!.settle(), g.re),
      };
    },
    { work: 4 * workOf(form) },
  );
}

/** Writes the upper triangle of (A + A†)/2, and refuses an A that differs from it. */
function takeHermitianPart(
  heap: Float64Array,
  out: Entries,
  { re, im, count, down: n }: Entries,
): void {
  let size = 0;
  let asymmetry = 0;
  for (let first = 0; first < count; first += n * n) {
    for (let i = 0; i < n; i++) {
      for (let k = first + i * (n + 1), mirror = k, j = i; j < n; j++, k++, mirror += n) {
        size += Math.abs((heap[out.re + k] = (heap[re + k] + heap[re + mirror]) / 2));
        asymmetry += Math.abs(heap[re + k] - heap[re + mirror]);
        if (im === NOWHERE) continue;
        size += Math.abs((heap[out.im + k] = (heap[im + k] - heap[im + mirror]) / 2));
        asymmetry += Math.abs(heap[im + k] + heap[im + mirror]);
      }
    }
  }
  if (!Number.isFinite(size)) throw new Undefined('got entries that are not finite');
  if (isBeyondRounding(asymmetry / count, size / count)) {
    throw new Fault('got a matrix that is not Hermitian; for singular values, use its gram()');
  }
}
