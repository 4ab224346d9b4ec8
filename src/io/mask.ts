// The entries that a sparse frame may use: a row for each vector, of 1 and 0 or true and false.
import type { Shape } from '../core/shape.js';
import { isBinary, matrixIn, withoutNumbering } from './matrix.js';
import type { ReadOptions } from './options.js';
import { open, type Content } from './read.js';
import { Source } from './source.js';

/** As programs print them, and as spreadsheets do in some languages. */
const TRUE = 'true|wahr|vrai|verdadero|vero|waar|yes';
const FALSE = 'false|falsch|faux|falso|onwaar|no';

export function readMask(content: Content, shape: Shape, options: ReadOptions): number[][] {
  return open('readMask', content, options, (source) =>
    withoutNumbering(
      matrixIn(isBinary(source) ? source : withDigits(source)),
      shape.size,
      shape.dimension,
    ),
  );
}

/** The decimal point keeps a first row from passing for column numbers. */
function withDigits({ text, options }: Source): Source {
  const word = (words: string): RegExp =>
    new RegExp(`(?<![\\p{L}\\d])(?:${words})(?![\\p{L}\\d.])`, 'giu');
  // A lone F or "no" is a label, unless its opposite is there too.
  const [yes, no] =
    word(TRUE).test(text) || !/\bT\b[\s,;]+\b[TF]\b/.test(text) ? [TRUE, FALSE] : ['T', 'F'];
  return new Source(
    word(yes).test(text) ? text.replace(word(yes), '1.0').replace(word(no), '0.0') : text,
    options,
  );
}
