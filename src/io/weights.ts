// Weights on pairs: a square matrix that is symmetric or has one triangle, whatever its diagonal.
import { OrthoframeError } from '../core/errors.js';
import { pairsBelow, range } from '../core/lists.js';
import { malformed } from '../core/versioned.js';
import type { PairWeights } from '../kernel/weighted-pairs.js';
import { isBinary, matrixIn, withoutNumbering } from './matrix.js';
import type { ReadOptions } from './options.js';
import { open, type Content } from './read.js';
import type { Source } from './source.js';
import { squareWithGaps } from './text/gaps.js';

export function readWeights(content: Content, size: number, options: ReadOptions): PairWeights {
  // The size says whether a first row of 0, 1, 2, … is a header.
  return open('readWeights', content, { ...options, header: false }, (source) =>
    weightsOf(squareIn(source, size)),
  );
}

/** NaN stands for a blank. */
function squareIn(source: Source, size: number): number[][] {
  try {
    const plain = matrixIn(source);
    const rows = withoutNumbering(plain, size, size);
    if (rows.length === size && rows[0].length === size) return rows;
    throw malformed(`The file holds a ${plain.length}×${plain[0].length} matrix.`);
  } catch (error) {
    if (!(error instanceof OrthoframeError) || error.code === 'LIMIT_EXCEEDED') throw error;
    const rows = isBinary(source) ? undefined : squareWithGaps(source.text, size, source.options);
    if (rows) return rows;
    throw new OrthoframeError(error.code, `${error.message} Pair weights are ${size}×${size}.`);
  }
}

function weightsOf(rows: number[][]): PairWeights {
  const size = rows.length;
  const isFilled = (below: boolean): boolean =>
    range(size).some((j) => range(j).some((i) => Boolean(below ? rows[j][i] : rows[i][j])));
  const [upper, lower] = [isFilled(false), isFilled(true)];
  for (const [i, j] of pairsBelow(size)) {
    const [above, below] = [rows[i][j], rows[j][i]];
    if ((upper && Number.isNaN(above)) || (lower && Number.isNaN(below))) {
      throw malformed(
        `The file gives the pair ${i}, ${j} no weight. Fill a whole triangle, with 0 for a pair that does not count.`,
      );
    }
    if (upper && lower && Math.abs(above - below) > 1e-9 * Math.abs(above)) {
      throw malformed(
        `The file gives the pair ${i}, ${j} two weights. Make the matrix symmetric, or fill one triangle.`,
      );
    }
  }
  return (i, j) => (upper ? rows[i][j] : lower ? rows[j][i] : 0);
}
