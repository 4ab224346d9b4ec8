// R, MATLAB and Octave print in pieces: lines under indices, blocks of columns, elements of a list.
import { malformed } from '../../core/versioned.js';
import { isLabel } from './labels.js';
import type { Line } from './lines.js';

const MATLAB_BLOCK = /^\s*Columns? \d+( (through|and|to) \d+)?:?\s*$/;
const R_BLOCK = /^\s*(\[,\d+\]\s*)+$/;
const R_ROW = /^\s*\[\d+,\]/;
const R_INDEX = /^\s*\[(\d+)\] +(?=[-+.\d]|NA|Inf)/;
const R_HEADING = /^(\$(`[^`]*`|[\p{L}.][\p{L}\p{M}\d._]*(?![\p{L}\p{M}\d._]))|\[\[\d+\]\])+\s*$/u;

const wordsOf = (text: string): string[] => text.trim().split(/\s+/);
const inBrackets = ({ number, text }: Line): Line => ({ number, text: `[${text}]` });

/** The pieces put together, as plain rows or in brackets. */
export function unwrapped(lines: Line[]): Line[] {
  const elements = listElements(lines);
  if (elements.length > 0) return listRows(elements);
  const vectors = lines.some(({ text }) => R_BLOCK.test(text)) ? undefined : indexedVectors(lines);
  // With one number a line, the indices number the rows of a table.
  const wrapped = vectors && wordsOf(lines.find(isIndexed)!.text).length > 2;
  return wrapped ? vectors.map(inBrackets) : withBlocksJoined(lines);
}

const isIndexed = ({ text }: Line): boolean => R_INDEX.test(text);

/** R starts each line of a vector with the index of its first entry. */
function indexedVectors(lines: Line[]): Line[] | undefined {
  const vectors: Line[] = [];
  let next = 1;
  for (const { number, text } of lines.filter(isIndexed)) {
    const index = Number(R_INDEX.exec(text)![1]);
    if (index === 1) vectors.push({ number, text: '' });
    else if (index !== next) return undefined;
    const entries = text.replace(R_INDEX, '');
    vectors[vectors.length - 1].text += ` ${entries}`;
    next = index + wordsOf(entries).length;
  }
  return vectors.length > 0 ? vectors : undefined;
}

/** R prints a vector with names as lines of names and of numbers in turn. */
function namedVector(lines: Line[]): Line[] | undefined {
  const inTurn =
    lines.length % 2 === 0 &&
    lines.every(({ text }, k) => wordsOf(text).every((word) => isLabel(word) === (k % 2 === 0)));
  if (!inTurn) return undefined;
  const entries = lines.filter((_, k) => k % 2 === 1).map(({ text }) => text);
  return [{ number: lines[1].number, text: entries.join(' ') }];
}

/** The lines under each `$name` or `[[1]]` of an R list, but for named settings such as one number. */
function listElements(lines: Line[]): Line[][] {
  const elements: { named: boolean; body: Line[] }[] = [];
  for (const line of lines) {
    if (R_HEADING.test(line.text)) elements.push({ named: line.text.includes('$'), body: [] });
    else if (!/^\s*(>|\[\[)/.test(line.text)) elements.at(-1)?.body.push(line);
  }
  const isSetting = ([{ text }, next]: Line[]): boolean =>
    /^\s*\[1\] "/.test(text) || (!next && /^\s*(\[1\] )?\S+\s*$/.test(text));
  return elements
    .filter(({ named, body }) => body.length > 0 && !(named && isSetting(body)))
    .map(({ body }) => body);
}

/** As of named arrays, the matrices count if there are any, and otherwise the vectors. */
function listRows(elements: Line[][]): Line[] {
  const vectors: Line[] = [];
  const matrices: Line[][] = [];
  for (const lines of elements) {
    const vector = indexedVectors(lines) ?? namedVector(lines);
    if (vector) vectors.push(...vector);
    else if (lines.length > 1) matrices.push(withBlocksJoined(lines));
    else throw malformed(`Line ${lines[0].number} is neither a vector nor a matrix.`);
  }
  if (matrices.length < 2) return matrices[0] ?? vectors.map(inBrackets);
  const enclosed = (lines: Line[]): Line[] => [
    { ...lines[0], text: '[' },
    ...lines,
    { ...lines[lines.length - 1], text: ']' },
  ];
  return enclosed(matrices.flatMap((rows) => enclosed(rows.map(inBrackets))));
}

/** Joins the blocks of columns that a wide matrix is printed in, and drops R's indices. */
function withBlocksJoined(lines: Line[]): Line[] {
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
