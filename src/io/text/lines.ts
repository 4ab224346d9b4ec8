// From text to the lines that may hold rows of a matrix.
import { malformed } from '../../core/versioned.js';
import { refuseUnreadable, unwrapped, withoutPythonTypes } from './consoles.js';
import { joinPairs } from './numbers.js';

export interface Line {
  /** From 1, as an editor counts. */
  number: number;
  text: string;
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
  const tidy = tidied(withoutPythonTypes(text));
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
  const opening = lines.findIndex((line) =>
    /^[^,;\t"[{]{0,40}[[{] ?(?:[[{]|$|\(?[-+.\d][^\]}]*(?:[ ,;]|$))/.test(line.text),
  );
  const bracketed =
    opening >= 0 &&
    (/^ ?[[{]/.test(lines[opening].text) ||
      /[\]}][^\]}]{0,40}$/.test(lines[lines.length - 1].text));
  return { lines: bracketed ? unbracket(lines.slice(opening)) : lines, bracketed };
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
