// The entries that a sparse frame may use: a row for each vector, of 1 and 0 or true and false.
import type { Shape } from '../core/shape.js';
import { isBinary, matrixIn, withoutNumbering } from './matrix.js';
import type { ReadOptions } from './options.js';
import { open, type Content } from './read.js';
import { Source } from './source.js';

/** As programs print them, and as spreadsheets do in some languages. */
const TRUTH_VALUES = [
  ['true', 'false'],
  ['wahr', 'falsch'],
  ['vrai', 'faux'],
  ['verdadero|vero|verdadeiro', 'falso'],
  ['waar', 'onwaar'],
  ['yes', 'no'],
  ['T', 'F'],
].map((pair) =>
  pair.map((word) => new RegExp(`(?<![\\p{L}\\d])(?:${word})(?![\\p{L}\\d])`, 'giu')),
);

export function readMask(content: Content, shape: Shape, options: ReadOptions): number[][] {
  return open('readMask', content, options, (source) => {
    const matrix = matrixIn(isBinary(source) ? source : withDigits(source));
    const mask = withoutNumbering(matrix, shape.size, shape.dimension);
    // Numbering that ends at 1 cannot be told from flags.
    const doubtful =
      (mask.length < matrix.length && shape.dimension <= 2 && 'row') ||
      (mask[0].length < matrix[0].length && mask.length <= 2 && 'column');
    if (doubtful) {
      source.options.onWarning?.(
        `Its first ${doubtful} was set aside as numbering, since the mask is too large with it.`,
      );
    }
    return mask;
  });
}

/** Every row of a mask allows some entry, so a word for true that comes only once is a label. */
function withDigits(source: Source): Source {
  const { text, options } = source;
  const words = TRUTH_VALUES.find(([yes]) => (text.match(yes)?.length ?? 0) > 1);
  // The decimal point keeps a first row from passing for column numbers.
  return words
    ? new Source(text.replace(words[0], '1.0').replace(words[1], '0.0'), options)
    : source;
}
