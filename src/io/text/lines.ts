// From text to the lines that may hold rows of a matrix.
import { bracketedRows, type Nesting } from './brackets.js';
import { refuseUnreadable, withoutAnnotations } from './consoles.js';
import { joinPairs } from './numbers.js';
import { unwrapped } from './wrapped.js';

export interface Line {
  /** From 1, as an editor counts. */
  number: number;
  text: string;
  nesting?: Nesting;
}

/** Plain signs and spaces in place of typographic ones. */
export function tidied(text: string): string {
  return text
    .replace(/[\u2212\u2010-\u2013]/g, '-')
    .replace(/[\ufeff\u200b]/g, '')
    .replace(/[ \u00a0\u2007\u2009\u202f]+/g, ' ')
    .replaceAll('\x1a', '');
}

export function contentLines(text: string): { lines: Line[]; bracketed: boolean } {
  let lines: Line[] = [];
  const tidy = tidied(withoutAnnotations(text));
  // Some Windows programs end lines with CR CR LF.
  const pattern = /([^\r\n\u0085\u2028]*)(?:\r\r\n|\r\n|[\r\n\u0085\u2028]|$)/g;
  let number = 0;
  for (const [, raw] of tidy.matchAll(pattern)) {
    number++;
    // A spreadsheet's #N/A or #### is a damaged cell, not a comment.
    const text = raw.replace(/^ ?(?:#(?![A-Z/0]+[!?]|N\/A|#+[,;\t])|%|!|\/\/).*|(?<=\s)# .*/, '');
    if (/[^\s,;|"]/.test(text)) lines.push({ number, text: joinPairs(text) });
  }
  refuseUnreadable(lines);
  lines = unwrapped(lines);
  const rows = bracketedRows(lines);
  return { lines: rows ?? lines, bracketed: rows !== undefined };
}
