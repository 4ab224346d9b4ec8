// The methods of a formula, computed at once on arrays of { re, im }. It shares no code with the
// library: factorisations are ml-matrix's, of the real embedding.
import { EigenvalueDecomposition, inverse, LuDecomposition, Matrix } from 'ml-matrix';
import { conjugate, dot, modulus, times, total } from './frames.js';

const range = (count) => [...Array(count).keys()];
const complex = (z) =>
  typeof z === 'number' ? { re: z, im: 0 } : Array.isArray(z) ? { re: z[0], im: z[1] } : z;
const exp = ({ re, im }) => ({ re: Math.exp(re) * Math.cos(im), im: Math.exp(re) * Math.sin(im) });
const log = (z) => ({ re: Math.log(modulus(z)), im: Math.atan2(z.im + 0, z.re) });
const pow = (z, p) => (modulus(z) === 0 ? complex(0 ** p.re) : exp(times(p, log(z))));
const columnsOf = (rows) => rows[0].map((_, j) => rows.map((row) => row[j]));

function embedded(rows) {
  return new Matrix(
    rows.flatMap((row) => [
      row.flatMap(({ re, im }) => [re, -im]),
      row.flatMap(({ re, im }) => [im, re]),
    ]),
  );
}

function choices(count, k, from = 0) {
  if (k === 0) return [[]];
  return range(count)
    .slice(from)
    .flatMap((first) => choices(count, k - 1, first + 1).map((rest) => [first, ...rest]));
}

function lift(value) {
  if (value.blocks) return value;
  const rows = value.toVectors?.() ?? value.to2DArray?.() ?? (value.length ? value : [[value]]);
  return plain([rows.map((row) => [...row].map(complex))]);
}

function plain(blocks) {
  const each = (f) => () => plain(blocks.map(f));
  const entries = (f) => each((rows) => rows.map((row) => row.map((z) => complex(f(z)))));
  const paired = (f) => (operand) => {
    const others = lift(operand).blocks;
    const count = Math.max(blocks.length, others.length);
    return plain(range(count).map((k) => f(blocks[k] ?? blocks[0], others[k] ?? others[0])));
  };
  const both = (f) =>
    paired((a, b) =>
      (a.flat().length === 1 ? b : a).map((row, i) =>
        row.map((_, j) => f(a[i]?.[j] ?? a[0][0], b[i]?.[j] ?? b[0][0])),
      ),
    );
  const all = blocks.flat(2);
  return {
    blocks,
    rows: blocks[0].length,
    columns: blocks[0][0].length,
    add: both((a, b) => total([a, b])),
    sub: both((a, b) => total([a, times(b, complex(-1))])),
    mul: both(times),
    div: both((a, b) => times(times(a, conjugate(b)), complex(modulus(b) ** -2))),
    pow: both(pow),
    neg: entries((z) => times(z, complex(-1))),
    sqrt: entries((z) => pow(z, complex(0.5))),
    exp: entries(exp),
    log: entries(log),
    abs: entries(modulus),
    abs2: entries((z) => modulus(z) ** 2),
    real: entries((z) => z.re),
    imag: entries((z) => z.im),
    conj: entries(conjugate),
    map: (f) => entries((z) => f(z.re))(),
    mmul: paired((a, b) =>
      a.map((row) => columnsOf(b).map((column) => dot(row.map(conjugate), column))),
    ),
    transpose: each(columnsOf),
    adjoint: each((rows) => columnsOf(rows).map((row) => row.map(conjugate))),
    gram: each((rows) => rows.map((a) => rows.map((b) => dot(a, b)))),
    normalizeRows: each((rows) =>
      rows.map((row) => row.map((z) => times(z, complex(dot(row, row).re ** -0.5)))),
    ),
    inverse: each((rows) => {
      const result = inverse(embedded(rows));
      const entry = (i, j) => ({ re: result.get(2 * i, 2 * j), im: result.get(2 * i + 1, 2 * j) });
      return rows.map((row, i) => row.map((_, j) => entry(i, j)));
    }),
    logDet: each((rows) => {
      const pivots = new LuDecomposition(embedded(rows)).upperTriangularMatrix.diag();
      return [[total(pivots.map((pivot) => complex(Math.log(Math.abs(pivot)) / 2)))]];
    }),
    trace: each((rows) => [[total(rows.map((row, i) => row[i]))]]),
    eigenvalues: each((rows) => {
      const twice = new EigenvalueDecomposition(embedded(rows), { assumeSymmetric: true });
      return [twice.realEigenvalues.filter((_, k) => k % 2).map(complex)];
    }),
    get: (i, j) => each((rows) => [[rows[i][j]]])(),
    offDiagonal: each((rows) =>
      rows.map((row, i) => row.map((z, j) => (i === j ? complex(0) : z))),
    ),
    pairs: each((rows) => [rows.flatMap((row, i) => row.slice(i + 1))]),
    subsets: (k) =>
      plain(
        blocks.flatMap((rows) =>
          choices(rows.length, k).map((set) => set.map((i) => set.map((j) => rows[i][j]))),
        ),
      ),
    sum: () => lift(total(all)),
    max: () => lift(Math.max(...all.map((z) => z.re))),
    min: () => lift(Math.min(...all.map((z) => z.re))),
  };
}

export const plainValue = (formula, frame) =>
  formula(lift(frame), { constant: lift }).blocks[0][0][0].re;
