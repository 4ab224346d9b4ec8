import { refusal, show } from '../../core/errors.js';
import { vectorsOf } from '../../core/frame.js';
import { checkShape } from '../../core/shape.js';
import { malformed } from '../../core/versioned.js';
import { partOf } from '../array.js';
import type { FileFormat } from '../source.js';
import { tidied } from '../text/lines.js';
import { parseNumber } from '../text/numbers.js';

// Chemists' XYZ: a count, a comment, and then a label and x y z on each line.

const OPENING = /^\s*(\d+)[ \t,;]*(?:\r\r\n|\r\n|\r|\n)[^\r\n]*(?:\r\r\n|\r\n|\r|\n)/;

export const XYZ: FileFormat = {
  extensions: ['.xyz'],
  recognizes({ text, options: { name = '' } }) {
    const opening = OPENING.exec(text);
    if (!opening) return false;
    const [count, second, third = ''] = text
      .trimStart()
      .slice(0, 5000)
      .split(/\r\r\n|\r\n|\r|\n/);
    const atom = /^\s*[a-z]\w*(\s+[-+.\d]\S*){3}/i;
    // With no comment line, it is a table under a count.
    const bare =
      wordsOf(second).length === wordsOf(third).length &&
      parseNumber(wordsOf(second).at(-1) ?? '') !== undefined;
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
    const data = new Float64Array(6 * count);
    lines.slice(0, count).forEach((line, i) => {
      const words = wordsOf(line);
      const numbers = (words.length > 3 ? words.slice(1, 4) : words).map((word) =>
        parseNumber(word),
      );
      if (numbers.length < 3 || numbers.some((x) => !Number.isFinite(x?.re) || x?.im)) {
        throw malformed(`Point ${i + 1} is ${show(line)}, not a label and three numbers.`);
      }
      numbers.forEach((x, k) => (data[6 * i + 2 * k] = x!.re));
    });
    return { rows: count, columns: 3, data, vectors: 'rows' };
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

function wordsOf(line: string): string[] {
  return tidied(line).trim().split(/\s+/, 8);
}
