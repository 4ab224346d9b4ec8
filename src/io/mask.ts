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
  return open('readMask', content, options, (source) =>
    withoutNumbering(
      matrixIn(isBinary(source) ? source : withDigits(source)),
      shape.size,
      shape.dimension,
    ),
  );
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
