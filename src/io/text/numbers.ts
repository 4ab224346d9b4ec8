// Real and complex numbers as programs print them.
import type { Complex } from '../../core/complex.js';

const LONGEST_CELL = 400;
const DIGITS = String.raw`(?:\d+(?:[.,]\d*)?|[.,]\d+)`;
/** With the exponents of C, Fortran, Julia and Mathematica, or as a fraction. */
const MAGNITUDE = String.raw`(?:${DIGITS}(?:(?:[edf]|\*\^|\*10\^)[+-]?\d+)?(?://?\d+)?|nan|inf(?:inity)?)`;
const SIGN = String.raw`(?:\+ ?-|[+-]) ?`;
const UNIT = '(?:im|i|j)';
const IMAGINARY = String.raw`(?:(${MAGNITUDE}) ?\*? ?${UNIT}|${UNIT}(?: ?\* ?(${MAGNITUDE}))?)`;

const PLAIN = /^[+-]?\d+(?:\.\d*)?(?:e[+-]?\d+)?$/i;
const GENERAL = new RegExp(
  `^(?:(${SIGN})?(${MAGNITUDE})(?= ?[+-]|$) ?)?(?:(${SIGN})?(${IMAGINARY}))?$`,
  'i',
);

/** Fortran's and C++'s `(re, im)`. */
const PAIR = /\( ?([+-]?[\d.][\d.ed+-]{0,60}) ?[,;] ?([+-]?[\d.][\d.ed+-]{0,60}) ?\)/gi;

function valueOf(sign: string | undefined, magnitude: string): number {
  const [top, bottom = '1'] = magnitude.split(/\/+/);
  const value = /^inf/i.test(top)
    ? Infinity
    : Number(top.replace(',', '.').replace(/[df]|\*(10)?\^/i, 'e'));
  return ((sign?.includes('-') ? -1 : 1) * value) / Number(bottom);
}

/** The number in a cell, which may be NaN or infinite; nothing if it holds none. */
export function parseNumber(cell: string): Complex | undefined {
  if (cell.length > LONGEST_CELL) return undefined;
  if (PLAIN.test(cell)) return { re: Number(cell), im: 0 };
  // Spreadsheets guard text with ' or =. Mathematica appends a precision after `. It and SymPy write I/2.
  const bare = cell
    .replace(/^['=]/, '')
    .replace(/`[\d.]*/g, '')
    .replace(/\((\d+)[* ]?I\)\//, '$1*I/')
    .replace(
      /(?:(\d+)\*?|\b)[Iij]\/(\d+)/,
      (_, top: string = '1', bottom: string) => `${top}/${bottom}*I`,
    )
    .replace(/^\( ?(.*?) ?\)$/, '$1');
  const [, sign, real, imaginarySign, imaginary, before, after] = GENERAL.exec(bare) ?? [];
  if (real === undefined && imaginary === undefined) return undefined;
  // `(0.5)` is how accountants write −0.5; only a complex number may stand in brackets.
  if (imaginary === undefined && cell.startsWith('(')) return undefined;
  return {
    re: real === undefined ? 0 : valueOf(sign, real),
    im: imaginary === undefined ? 0 : valueOf(imaginarySign, before ?? after ?? '1'),
  };
}

export function joinPairs(line: string): string {
  return line.replace(PAIR, (_, re: string, im: string) => `${re}+${im.replace(/^\+/, '')}i`);
}

/**
 * Closes the gaps inside complex numbers, so that the remaining spaces separate cells. `0.5 -0.1j`
 * is one number only where signs are `padded`, as NumPy prints them.
 */
export function closeGaps(line: string, padded: boolean): string {
  const closed = line
    .replace(/(?<=[\d.]) ([+-]) (?=-?[\d.]|[ij])/gi, '$1')
    .replace(/(?<=[\d.][+-]|\() | (?=\))/g, '')
    .replace(/(?<=[\d.]) ?(\*?) ?(?=I\b)/g, '$1');
  return padded ? closed.replace(/(?<=[\d.]) (?=[+-][\d.][\d.e+-]{0,60}[ij])/g, '') : closed;
}
