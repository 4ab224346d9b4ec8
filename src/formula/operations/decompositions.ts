// Operations on square matrices that take a factorisation.

import { forEachIndex } from '../../core/steps.js';
import { shifted } from '../../kernel/kernel.js';
import { Elimination } from '../algebra/lu.js';
import { adjointOf, conjugated, moved } from '../algebra/multiplier.js';
import { Spectra, spectrumWork } from '../algebra/spectrum.js';
import { Entries } from '../entries.js';
import { Fault, Undefined } from '../fault.js';
import { countOf, type Form, NUMBER } from '../form.js';
import { type Node, node } from '../node.js';
import type { Tape } from '../tape.js';
import { exceeds, WORST_ROUNDING } from './arithmetic.js';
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
    private readonly tape: Tape,
    form: Form,
  ) {
    this.elimination = new Elimination(tape.multiplier, form.rows);
    this.lu = new Entries(tape, form);
    this.pivots = new Int32Array(form.blocks * form.rows);
    this.logarithms = new Float64Array(form.blocks);
    this.bands = Math.ceil(form.rows / this.elimination.band);
  }

  factorize(matrix: Entries): void {
    const { elimination, lu, pivots, logarithms, bands } = this;
    const n = lu.form.rows;
    lu.add(matrix);
    this.forEachBand(bands, (block, band) => {
      const share = elimination.factorize(
        moved(lu, block * n * n),
        pivots,
        block * n,
        band * elimination.band,
      );
      if (Number.isNaN(share)) throw new Undefined('got a singular matrix');
      logarithms[block] = band > 0 ? logarithms[block] + share : share;
    });
  }

  /** After `factorize`, into entries that have no term yet. */
  invertInto(out: Entries): void {
    const { elimination, lu, pivots, bands } = this;
    const n = out.settle().form.rows;
    this.forEachBand(2 * bands, (block, turn) => {
      const factors = moved(lu, block * n * n);
      const inverse = moved(out, block * n * n);
      const from = elimination.band * Math.min(turn, 2 * bands - 1 - turn);
      if (turn < bands) elimination.invertLower(factors, inverse, from);
      else elimination.solveUpper(factors, pivots, block * n, inverse, from);
    });
  }

  private forEachBand(turns: number, visit: (block: number, turn: number) => void): void {
    const { form } = this.lu;
    const count = form.blocks * turns;
    this.tape.write(() =>
      forEachIndex(count, workOf(form) / count, (index) =>
        visit(Math.floor(index / turns), index % turns),
      ),
    );
  }
}

export function inverse(input: Node): Node {
  const [n, { form }] = [orderOf(input), input];
  return node(
    form,
    [input],
    (out, [a], tape) => ({
      value() {
        const factors = new Factors(tape, form);
        factors.factorize(a.value);
        factors.invertInto(out);
      },
      derivative(g) {
        const half = new Entries(tape, form);
        half.addMatrixProduct(adjointOf(out), g, n);
        a.gradient!.addMatrixProduct(half, adjointOf(out), n, -1);
      },
    }),
    { work: workOf(form) },
  );
}

export function logDet(input: Node): Node {
  const { form } = input;
  orderOf(input);
  return node(
    { ...NUMBER, blocks: form.blocks },
    [input],
    (out, [a], tape) => {
      const factors = new Factors(tape, form);
      return {
        value() {
          factors.factorize(a.value);
          out.overwrite();
          tape.write(() => out.view().set(factors.logarithms));
        },
        derivative(g) {
          const inverses = new Entries(tape, form);
          factors.invertInto(inverses);
          a.gradient!.addTransposed(
            conjugated(inverses),
            (block) => tape.workspace.heap[g.re + block],
          );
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
    (out, [a], tape) => {
      const reduced = new Entries(tape, form);
      const spectra = new Spectra(tape.multiplier, reduced, out.re, form);
      return {
        value() {
          out.overwrite();
          (input.isHermitian ? takeFinite : takeHermitianPart)(tape, reduced, a.value);
          tape.write(() => spectra.eigenvalues());
        },
        derivative(g) {
          const sum = a.gradient!.settle();
          tape.write(() => spectra.addProjectors(sum, g.re));
        },
      };
    },
    { work: spectrumWork(form) },
  );
}

function checkFinite(sum: number): void {
  if (!Number.isFinite(sum)) throw new Undefined('got entries that are not finite');
}

function takeFinite(tape: Tape, out: Entries, matrix: Entries): void {
  out.add(matrix);
  for (const part of out.parts) {
    tape.write(() => checkFinite(tape.loops.total(out[part], out.length)));
  }
}

/** Writes the upper triangles of (A + A†)/2, and refuses an A that differs from that. */
function takeHermitianPart(tape: Tape, out: Entries, matrix: Entries): void {
  const { workspace, loops } = tape;
  const { rows, blocks } = out.form;
  const sums = workspace.allocate(4);
  for (const part of out.parts) {
    const [to, from] = [out[part], matrix[part]];
    const [sign, totals] = part === 're' ? [1, sums] : [-1, shifted(sums, 2)];
    tape.write(() => loops.symmetrize(to, from, sign, rows, blocks, totals));
  }
  tape.write(() => {
    const { heap } = workspace;
    const size = (heap[sums] + heap[sums + 2]) / out.count;
    checkFinite(size);
    if (exceeds(WORST_ROUNDING, (heap[sums + 1] + heap[sums + 3]) / out.count, size)) {
      throw new Fault('got a matrix that is not Hermitian; for singular values, use its gram()');
    }
  });
}
