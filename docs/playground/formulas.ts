// The three formulas of the manual's page on energies, for any shape.
import { FormulaEnergy } from 'orthoframe/formula';

const DAMPING = 0.2;

function table(rows: number, columns: number, entry: (i: number, j: number) => number): number[][] {
  return Array.from({ length: rows }, (_, i) =>
    Array.from({ length: columns }, (_, j) => entry(i, j)),
  );
}

/** Twice as many cosines as a signal has samples, one a row. */
function dictionary(samples: number): number[][] {
  return table(2 * samples, samples, (a, i) =>
    Math.cos((Math.PI * (i + 0.5) * a) / (2 * samples) + a * a),
  );
}

/** The Kraus operators of amplitude damping on each qubit. Operator `lost` takes those bits from 1 to 0. */
function damping(dimension: number): number[][][] {
  const ones = (bits: number): number => bits.toString(2).replaceAll('0', '').length;
  return Array.from({ length: dimension }, (_, lost) =>
    table(dimension, dimension, (to, from) =>
      (to & lost) === 0 && (to | lost) === from
        ? Math.sqrt(DAMPING ** ones(lost) * (1 - DAMPING) ** ones(to))
        : 0,
    ),
  );
}

export const FORMULAS: Partial<Record<string, FormulaEnergy>> = {
  measurement: new FormulaEnergy((F) => F.gram().abs2().logDet().neg()),
  sensing: new FormulaEnergy((F, { constant }) =>
    constant(dictionary(F.rows)).mmul(F).normalizeRows().gram().pairs().abs().max(),
  ),
  noise: new FormulaEnergy((F, { constant }) =>
    damping(F.columns)
      .map((K) => F.conj().mmul(constant(K).mmul(F.transpose())).abs2())
      .reduce((total, term) => total.add(term))
      .offDiagonal()
      .max(),
  ),
};
