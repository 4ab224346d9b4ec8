import { checkLimit, MAX_ENTRIES } from '../../core/shape.js';
import type { ReadOptions } from '../options.js';

/** Room for titles, headers and notes. */
const SLACK = 10_000;
const MOST_CELLS = 3 * MAX_ENTRIES + SLACK;

/** Counts before anything is split, so that a huge file is refused without being stored. */
export function checkTextSize(text: string, { parts }: ReadOptions): void {
  if (text.length <= MAX_ENTRIES) return;
  let [cells, numbers, imaginary, rows] = [0, 0, 0, 0];
  for (
    let k = 0, inWord = false, numeric = false, counted = 0;
    k <= text.length && cells <= MOST_CELLS;
    k++
  ) {
    const code = k < text.length ? text.charCodeAt(k) : 10;
    const separator = code === 44 || code === 59 || code === 124 || code === 9;
    if (separator || code <= 32) {
      if (separator || inWord) cells++;
      if (numeric) numbers++;
      if (numeric && 'ijI'.includes(text[k - 1])) imaginary++;
      if ((code === 10 || code === 13) && numbers > counted) [counted, rows] = [numbers, rows + 1];
      inWord = numeric = false;
    } else {
      numeric ||= code >= 48 && code <= 57;
      inWord = true;
    }
  }
  checkLimit('The number of cells', cells, MOST_CELLS);
  // Two numbers may make one entry: by option, by a header, in brackets, in one column, or round a decimal comma.
  const start = text.slice(0, 5000);
  const paired =
    parts !== undefined ||
    numbers < 1.5 * rows ||
    /im|i\d|\s[+-]\s?[\d.]+(e[+-]?\d+)?[ij]|\([^j)]*,|\d,\d[^,\n]*[;\t ]|\d,\d{4}/i.test(start);
  const labelled = /^\s*([^-+.\d\s]|\d{3,}[^.\d])/.test(
    text
      .slice(-2e5)
      .trimEnd()
      .split(/[\r\n]/)
      .at(-1)!,
  );
  const entries = Math.max(
    imaginary,
    Math.floor((numbers - (labelled ? rows : 0)) / (paired ? 2 : 1)),
  );
  if (entries > MAX_ENTRIES + SLACK) checkLimit('The number of entries', entries, MAX_ENTRIES);
}

/** Decoding a huge file takes longer than seeing that it has too many commas. */
export function checkCommas(bytes: Uint8Array): void {
  let commas = 0;
  for (let k = 0; k < bytes.length && commas <= MOST_CELLS; k++) if (bytes[k] === 44) commas++;
  checkLimit('The number of commas', commas, MOST_CELLS);
}
