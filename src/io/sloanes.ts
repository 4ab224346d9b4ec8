// Game of Sloanes text: one number a line, the real parts vector by vector and then the imaginary
// parts.
import { adoptFrame, dataOf, type Frame } from '../core/frame.js';
import { checkShape } from '../core/shape.js';
import { squaredNorm } from '../core/vectors.js';
import { malformed } from '../core/versioned.js';
import { interleave } from './binary-array.js';
import { ambiguous, type ReadOptions } from './options.js';
import { hasUnitRows, isReal, type Table } from './table.js';

function shapeInName(name = ''): number[] | undefined {
  const base = name.slice(Math.max(name.lastIndexOf('/'), name.lastIndexOf('\\')) + 1);
  return /(?<!\d)(\d{1,7})[x×](\d{1,7})/i.exec(base)?.slice(1).map(Number);
}

/** A single column of reals is in this format, unless something says that it is one vector. */
export function looksLikeSloanes(table: Table, options: ReadOptions): boolean {
  const oneVector =
    (options.vectors ?? table.vectors) !== undefined || options.dimension === table.rows;
  return table.columns === 1 && table.rows > 1 && isReal(table) && !oneVector;
}

export function readSloanes(table: Table, options: ReadOptions): Frame {
  if (table.columns !== 1 || !isReal(table)) {
    throw malformed('A Game of Sloanes file has one real number a line.');
  }
  const numbers = table.data.filter((_, k) => k % 2 === 0);
  const half = numbers.length >> 1;
  const data = interleave(numbers.subarray(0, half), numbers.subarray(half));
  const named = shapeInName(options.name);
  const dimension = options.dimension ?? named?.[0] ?? dimensionFromNorms(data);
  const size = named?.[0] === dimension ? named[1] : Math.ceil(half / dimension);
  checkShape(dimension, size);
  if (numbers.length === 2 * dimension * size) return adoptFrame(dimension, data);

  // Tables of real packings leave out the imaginary parts. Unit norms tell that from half a file.
  const real = { rows: size, columns: dimension, data: table.data };
  if (numbers.length === dimension * size && hasUnitRows(real)) {
    return adoptFrame(dimension, real.data);
  }
  throw malformed(
    `A ${dimension}x${size} Game of Sloanes file has ${2 * dimension * size} numbers, but this one ends after ${numbers.length}.`,
  );
}

/** Unit vectors give their count away: it is the sum of all squares. */
function dimensionFromNorms(data: Float64Array): number {
  const rows = Math.round(squaredNorm(data));
  const columns = data.length / (2 * rows);
  if (rows > 1 && Number.isInteger(columns) && hasUnitRows({ rows, columns, data })) return columns;
  throw ambiguous(
    'One column of numbers does not show its shape. For a Game of Sloanes file, name it like ' +
      '4x16_me.txt or pass dimension (-d); for a single vector, pass vectors: "columns" (--vectors).',
  );
}

export function writeSloanes(frame: Frame): string {
  const part = (which: number): string =>
    dataOf(frame)
      .filter((_, k) => k % 2 === which)
      .join('\n');
  return `${part(0)}\n${part(1)}\n`;
}
