// From text to the lines that may hold rows of a matrix.
import { checkLimit, MAX_ENTRIES } from '../../core/shape.js';
import { malformed } from '../../core/versioned.js';
import { joinPairs } from './numbers.js';

export interface Line {
  /** From 1, as an editor counts. */
  number: number;
  text: string;
}

/** A complex number with spaces round its sign is three words. */
const MOST_WORDS = 3 * MAX_ENTRIES + 10_000;

export function contentLines(text: string): { lines: Line[]; bracketed: boolean } {
  checkSize(text);
  const lines: Line[] = [];
  const tidy = text
    .replace(/[\u2212\u2010-\u2013]/g, '-')
    .replace(/[\ufeff\u200b]/g, '')
    .replace(/[ \u00a0\u2007\u2009\u202f]+/g, ' ')
    .replaceAll('\x1a', '');
  // Some Windows programs end lines with CR CR LF.
  const pattern = /([^\r\n\u0085\u2028]*)(?:\r\r\n|\r\n|[\r\n\u0085\u2028]|$)/g;
  let number = 0;
  for (const [, raw] of tidy.matchAll(pattern)) {
    number++;
    // A spreadsheet's #N/A or #### is a damaged cell, not a comment.
    const text = raw.replace(/^ ?(?:#(?![A-Z/0]+[!?]|N\/A|#+[,;\t])|%|!|\/\/).*|(?<=\s)# .*/, '');
    if (/[^\s,;|"]/.test(text)) lines.push({ number, text: joinPairs(text) });
  }
  const opening = lines.findIndex((line) =>
    /^[^,;\t"[{]{0,40}[[{] ?(?:[[{]|$|\(?[-+.\d][^\]}]*(?:[ ,;]|$))/.test(line.text),
  );
  const bracketed =
    opening >= 0 &&
    (/^ ?[[{]/.test(lines[opening].text) ||
      /[\]}][^\]}]{0,40}$/.test(lines[lines.length - 1].text));
  return { lines: bracketed ? unbracket(lines.slice(opening)) : lines, bracketed };
}

/** Counts before anything is split, so that a huge file is refused without being stored. */
function checkSize(text: string): void {
  if (text.length <= MOST_WORDS) return;
  let words = 0;
  for (let k = 0, inWord = false; k < text.length && words <= MOST_WORDS; k++) {
    const code = text.charCodeAt(k);
    const separator = code === 44 || code === 59 || code === 124 || code === 9;
    if (separator || (code <= 32 && inWord)) words++;
    inWord = !separator && code > 32;
  }
  checkLimit('The number of cells', words, MOST_WORDS);
}

/**
 * `[[a b] [c d]]` and `{{a, b}, {c, d}}` have a row in each inner bracket; `[a b; c d]` between
 * semicolons.
 */
function unbracket(lines: Line[]): Line[] {
  const rows: Line[] = [];
  let depth = 0;
  let row: Line = { number: 0, text: '' };
  const endRow = (): void => {
    if (/[^\s,]/.test(row.text)) rows.push(row);
    row = { number: 0, text: '' };
  };
  for (const { number, text } of lines) {
    for (const piece of text.split(/([[\]{};])/)) {
      if (/^[[\]{};]$/.test(piece)) {
        endRow();
        depth += '[{'.includes(piece) ? 1 : piece === ';' ? 0 : -1;
        if (depth < 0 || depth > 2) {
          throw malformed(`Line ${number} has a "${piece}" that does not fit a matrix.`);
        }
      } else if (depth > 0) {
        row = { number: row.number || number, text: `${row.text} ${piece}` };
      }
    }
    if (depth < 2) endRow();
  }
  if (depth > 0) {
    throw malformed(
      `The file is cut short: a bracket is still open at line ${lines[lines.length - 1].number}.`,
    );
  }
  return rows.map(({ number, text }) => ({ number, text: text.replace(/ +/g, ' ') }));
}
