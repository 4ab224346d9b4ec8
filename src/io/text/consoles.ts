import { malformed } from '../../core/versioned.js';
import type { Line } from './lines.js';

// What R, MATLAB, Octave and NumPy print, rewritten as plain rows.

const MATLAB_BLOCK = /^\s*Columns? \d+( (through|and|to) \d+)?:?\s*$/;
const R_BLOCK = /^\s*(\[,\d+\]\s*)+$/;
const R_ROW = /^\s*\[\d+,\]/;

/** Takes away the names of types that Python prints around numbers and lists. */
export function withoutPythonTypes(text: string): string {
  if (!/(array|tensor|matrix|np\.\w+)\(/i.test(text)) return text;
  return text
    .replace(/\bnp\.(?:float|complex|int)\d+\(([^()]*)\)/g, '$1')
    .replace(/\b(?:np\.|jnp\.)?(?:array|tensor|matrix)\((?=\[)/gi, '')
    .replace(/\](?:,\s{0,80}\w+=(?:\([\d, ]*\)|[^,()\]]{1,60})){0,4}\)/g, ']');
}

/** Joins the blocks of columns that a wide matrix is printed in, and drops R's indices. */
export function unwrapped(lines: Line[]): Line[] {
  const marked = lines.find(({ text }) => MATLAB_BLOCK.test(text) || R_BLOCK.test(text));
  if (!marked) return lines.filter(({ text }) => !/^\s*\d\.\d+e[+-]\d+\s*\*\s*$/.test(text));
  const blocks: Line[][] = [];
  for (const line of lines.slice(lines.indexOf(marked))) {
    if (MATLAB_BLOCK.test(line.text) || R_BLOCK.test(line.text)) blocks.push([]);
    else if (/\d/.test(line.text) && !/^\s*(>|octave)/.test(line.text)) {
      blocks[blocks.length - 1].push(line);
    }
  }
  const short = blocks.find(({ length }) => length !== blocks[0].length);
  if (short) {
    throw malformed(
      `The matrix is printed in blocks of columns, but one has ${short.length} rows and the first ${blocks[0].length}.`,
    );
  }
  const named = R_BLOCK.test(marked.text);
  const cellsOf = ({ text }: Line): string =>
    R_ROW.test(text) || !named ? text.replace(R_ROW, '') : text.replace(/^\s*\S+/, '');
  return blocks[0].map(({ number }, row) => ({
    number,
    text: blocks.map((block) => cellsOf(block[row]).trim()).join(' '),
  }));
}

/** Text that is of this field, and cannot be read as numbers. */
export function refuseUnreadable(lines: Line[]): void {
  const faults: [RegExp, string][] = [
    [
      /^\s*(\[directions\s*=\s*\d+\]|Vector\s*\[\d+\]\s*=)/i,
      "is of a scanner's .dvs file. Export the directions as .bvec, or as x y z rows",
    ],
    [
      /\b(Sqrt|Exp|Cos|Sin|Root)\[/,
      'has an exact expression, such as Sqrt[2]. Export decimals instead, with N[vectors, 17]',
    ],
    [
      /\s\.\.\.,?\s+[-+\d]|^\s*\.\.\.,?\s*$|⋮|getOption\("max.print"\)/,
      'shows that the print was shortened. Save the array to a file instead',
    ],
  ];
  for (const { number, text } of lines) {
    const fault = faults.find(([pattern]) => pattern.test(text));
    if (fault) throw malformed(`Line ${number} ${fault[1]}.`);
  }
}
