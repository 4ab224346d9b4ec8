import { refusal, show } from '../../core/errors.js';
import { vectorsOf } from '../../core/frame.js';
import { range } from '../../core/lists.js';
import { checkShape } from '../../core/shape.js';
import { malformed } from '../../core/versioned.js';
import { partOf } from '../array.js';
import type { ReadOptions } from '../options.js';
import type { FileFormat } from '../source.js';
import { hasUnitRows, type Table } from '../table.js';
import { isDecimal } from '../text/labels.js';
import { tidied } from '../text/lines.js';
import { parseNumber } from '../text/numbers.js';

// Chemists' XYZ: a count, a comment, and then a label and x y z on each line.

const OPENING = /^\s*(\d+)[ \t,;]*(?:\r\r\n|\r\n|\r|\n)([^\r\n]*)(?:\r\r\n|\r\n|\r|\n)/;
/** Extended XYZ lists its columns in the comment, each as name:type:count. */
const PROPERTIES = /\bProperties\s*=\s*["']?((?:\w+:[SRIL]:\d+:?)[^\s"']*)/i;
const AXES = ['x', 'y', 'z'];
/** Without Properties, x is looked for among this many first columns. */
const MOST_LEADING = 4;
const SAMPLE_LINES = 200;

export const XYZ: FileFormat = {
  extensions: ['.xyz'],
  recognizes({ text, options: { name = '' } }) {
    const opening = OPENING.exec(text);
    if (!opening) return false;
    if (PROPERTIES.test(opening[2])) return true;
    const [count, second, third = ''] = text
      .trimStart()
      .slice(0, 5000)
      .split(/\r\r\n|\r\n|\r|\n/);
    const atom = /^\s*[a-z]\w*(\s+[-+.\d]\S*){3}/i;
    // With no comment line, it is a table under a count.
    const words = wordsOf(second);
    const bare =
      words.length === wordsOf(third).length &&
      words.slice(words.length > 1 ? 1 : 0).every((word) => parseNumber(word));
    return Number(count) > 0 && !bare && (atom.test(third) || /\.xyz$/i.test(name));
  },
  read(source) {
    const { text, options } = source;
    const opening = OPENING.exec(text);
    if (!opening) return { ...source.sheet, vectors: 'rows' };
    const count = Number(opening[1]);
    checkShape(3, count);
    const lines = text
      .slice(opening[0].length)
      .trim()
      .split(/\s*[\r\n]\s*/, count + 1);
    if (lines.length < count) {
      throw malformed(`The file announces ${count} points, but ends after ${lines.length}.`);
    }
    if (/^\d+$/.test(lines[count])) {
      options.onWarning?.('The file holds several arrangements, and the first was taken.');
    } else if (lines.length > count) {
      throw malformed(`The file announces ${count} points, but holds more.`);
    }
    const points = lines.slice(0, count);
    const properties = PROPERTIES.exec(opening[2]);
    return properties
      ? pointsAt(points, positionIn(properties[1]))
      : unlistedPoints(points, options);
  },
  options: [],
  write(frame) {
    if (frame.dimension !== 3 || frame.field !== 'real') {
      throw refusal(
        `xyz holds real points in dimension 3, and this frame is ${frame.field} in dimension ${frame.dimension}.`,
      );
    }
    const lines = vectorsOf(frame).map((vector) => `X ${partOf(vector, 0).join(' ')}\n`);
    return `${frame.size}\northoframe\n${lines.join('')}`;
  },
};

function wordsOf(line: string, most = 8): string[] {
  return tidied(line).trim().split(/\s+/, most);
}

function positionIn(properties: string): number {
  const fields = properties.split(':');
  let column = 0;
  for (let k = 0; k + 2 < fields.length; k += 3) {
    if (/^pos(itions?)?$/i.test(fields[k]) && fields[k + 2] === '3') return column;
    column += Number(fields[k + 2]);
  }
  throw malformed(`Its Properties, ${show(properties)}, do not list pos:R:3.`);
}

function pointsAt(lines: string[], column: number | undefined): Table {
  const data = new Float64Array(6 * lines.length);
  lines.forEach((line, i) => {
    const words = wordsOf(line, (column ?? 1) + 3);
    const from = column ?? (words.length > 3 ? 1 : 0);
    const numbers = words.slice(from).map((word) => parseNumber(word));
    if (numbers.length < 3 || numbers.some((x) => !Number.isFinite(x?.re) || x?.im)) {
      throw malformed(`Point ${i + 1} is ${show(line)}, with no x y z from column ${from + 1} on.`);
    }
    numbers.forEach((x, k) => (data[6 * i + 2 * k] = x!.re));
  });
  return { rows: lines.length, columns: 3, data, vectors: 'rows', names: AXES };
}

/** x y z follow one label, unless there is none, or more words or whole numbers come first. */
function unlistedPoints(lines: string[], { onWarning }: ReadOptions): Table {
  const sample = lines.slice(0, SAMPLE_LINES);
  const rows = sample.map((line) => wordsOf(line));
  const all = (k: number, test: (word: string) => boolean): boolean =>
    rows.every((words) => test(words[k] ?? ''));
  const isFinite = (word: string): boolean => Number.isFinite(parseNumber(word)?.re);
  // A column with decimals is no label, so the points start there at the latest.
  const latest = range(MOST_LEADING).find((k) => !all(k, (word) => !isDecimal(word))) ?? 1;
  const starts = range(latest + 1).filter((k) =>
    [k, k + 1, k + 2].every((at) => all(at, isFinite)),
  );
  // Atomic numbers and ids are positive, as whole coordinates seldom all are.
  const numbered = starts.includes(2) && all(1, (word) => Number(word) > 0);
  const usual = numbered ? 2 : starts.includes(1) ? 1 : starts[0];
  const column =
    [usual, ...starts].find((k) => k !== undefined && hasUnitRows(pointsAt(sample, k))) ?? usual;
  if (starts.some((k) => k > 1) || (column === 0 && rows[0].length > 3)) {
    onWarning?.(
      `Columns ${column + 1} to ${column + 3} were taken as x y z. For others, list them in the comment, as in Properties=species:S:1:pos:R:3.`,
    );
  }
  return pointsAt(lines, column);
}
