// From lines to cells, with whichever separator makes the most of them numbers.
import { pow } from '../../core/elementary.js';
import { splitQuoted } from './dsv.js';
import { isLabel, MISSING } from './labels.js';
import { closeGaps, parseNumber } from './numbers.js';
import type { Line, Row } from './stages.js';

const SAMPLE_LINES = 60;

export function splitCells(lines: Line[], bracketed: boolean): Row[] {
  const sample = lines.slice(0, SAMPLE_LINES).map(({ text }) => text);
  const padded = sample.some(
    (text) => (bracketed && text.includes('j')) || /[\d.] \+[\d.][\d.e+-]{0,60}[ij]/.test(text),
  );
  const split = (text: string, separator: string): string[] => {
    const line = separator === ' ' ? closeGaps(text.replace(/\s+/g, ' ').trim(), padded) : text;
    const cells = line.includes('"')
      ? splitQuoted(line.replace(/(?<=[,;\t|]) (?=")/g, ''), separator)
      : line.split(separator);
    return cells.map((cell) => cell.trim());
  };

  // One column of 0,7071 would otherwise split into two columns of integers.
  const lonelyDecimals = sample.some((text) => /^ ?-?\d,\d{4,}(e[+-]?\d+)? ?$/i.test(text));
  const candidates = ['\t', ';', '|', ...(lonelyDecimals ? [] : [',']), ' '].filter(
    (separator) => separator === ' ' || sample.some((text) => text.includes(separator)),
  );
  const scores = candidates.map((separator) =>
    sample.reduce((score, text) => score + numericShare(split(text, separator)), 0),
  );
  const separator = candidates[scores.indexOf(Math.max(...scores))];
  return lines.map(({ number, text, nesting }) => {
    const cells = split(text, separator);
    const width = cells.length;
    while (cells.at(-1) === '') cells.pop();
    return { line: number, cells, width, nesting };
  });
}

/** One cell may be a label and costs nothing, unless it shows that the line was split wrongly. */
function numericShare(cells: string[]): number {
  const filled = cells.filter((cell) => cell !== '' && cell !== '-' && !MISSING.test(cell));
  const words = filled.filter((cell) => !parseNumber(cell));
  const labelled = words.some(
    (cell) => isLabel(cell) && !/[;\t]|\d[\s,|]+[-+]?\d*[.,]\d/.test(cell),
  );
  const numeric = filled.length - words.length;
  return numeric === 0 ? 0 : pow(numeric / (filled.length - Number(labelled)), 4);
}
