import { square } from '../core/elementary.js';
import { joinVectors, type Frame } from '../core/frame.js';
import { range } from '../core/lists.js';
import { checkLimit, MAX_ENTRIES } from '../core/shape.js';
import { squaredNorm, squaredOverlap } from '../core/vectors.js';
import { malformed } from '../core/versioned.js';
import { orthonormalBases } from '../geometry/subspaces.js';
import type { ReadOptions } from './options.js';
import { rangesOf } from './projectors.js';
import { hasUnitVectors, isReal, transpose, type Table } from './table.js';

// Arrays of any number of axes, as NumPy and MATLAB hold them.

export interface NumericArray extends Pick<
  Table,
  'vectors' | 'rowsByDefault' | 'joined' | 'names'
> {
  shape: readonly number[];
  columnMajor: boolean;
  /** Interleaved. */
  data: Float64Array;
}

export function interleave(re: Float64Array, im?: Float64Array): Float64Array {
  const data = new Float64Array(2 * re.length);
  for (let k = 0; k < re.length; k++) {
    data[2 * k] = re[k];
    data[2 * k + 1] = im?.[k] ?? 0;
  }
  return data;
}

export function partOf(data: Float64Array, part: 0 | 1): Float64Array {
  const values = new Float64Array(data.length / 2);
  for (let k = 0; k < values.length; k++) values[k] = data[2 * k + part];
  return values;
}

/** The number of entries of an array of this shape, checked before anything is allocated. */
export function entryCount(shape: readonly number[], options: ReadOptions): number {
  const count = shape.reduce((product, length) => product * length, 1);
  if (!(count > 0) || shape.some((length) => length < 0)) {
    throw malformed(`The array has the shape ${shape.join('×')}, which holds no vector.`);
  }
  checkLimit(
    `The number of entries (${shape.join('×')})`,
    count,
    MAX_ENTRIES * (options.parts ? 2 : 1),
  );
  return count;
}

/** Axes of length 1 do not count. */
function longAxes(shape: readonly number[]): readonly number[] {
  return shape.length === 2 ? shape : shape.filter((length) => length !== 1);
}

/** Whether the last axis could hold real and imaginary parts. */
function endsInPairs({ shape, columnMajor, data }: NumericArray): boolean {
  return longAxes(shape)[2] === 2 && !columnMajor && isReal({ data });
}

export function arrayToTable(array: NumericArray, options: ReadOptions): Table {
  const { shape, columnMajor, data, rowsByDefault, joined, names } = array;
  let axes = longAxes(shape);
  if (axes.length === 3 && options.parts === 'adjacent' && endsInPairs(array)) {
    axes = [axes[0], 2 * axes[1]];
  }
  if (axes.length > 2) {
    const pairs = endsInPairs(array)
      ? ' If its last axis holds real and imaginary parts, pass parts: "adjacent" (--parts adjacent).'
      : '';
    throw malformed(
      `The array has the shape ${shape.join('×')}, and a frame is a matrix. If it holds planes or other subspaces, read it with readSubspaces; if bases of lines, reshape it to a matrix.${pairs}`,
    );
  }
  const [rows, columns] = [1, 1, ...axes].slice(-2);
  const table = columnMajor
    ? transpose({ rows: columns, columns: rows, data })
    : { rows, columns, data };
  // d×1×n and n×d×1 are the usual shapes for n subspaces of dimension 1.
  const single = shape.length === 3 && axes.length === 2 ? shape.indexOf(1) : 0;
  return {
    ...table,
    rowsByDefault,
    joined,
    names,
    vectors:
      array.vectors ?? ([undefined, columnMajor ? 'columns' : undefined, 'rows'] as const)[single],
  };
}

function stridesOf(axes: readonly number[], columnMajor: boolean): number[] {
  return columnMajor ? [1, axes[0], axes[0] * axes[1]] : [axes[1] * axes[2], axes[2], 1];
}

/** The lines or subspaces of an array of density matrices, POVM elements or projectors. */
export function arrayToRanges(
  array: NumericArray,
  options: ReadOptions,
): Frame | Frame[] | undefined {
  const { columnMajor, data } = array;
  const axes = longAxes(array.shape);
  const dimension = axes[1];
  if (axes.length !== 3 || dimension !== (options.dimension ?? dimension)) return undefined;
  const strides = stridesOf(axes, columnMajor);
  for (const along of columnMajor ? [2, 0] : [0, 2]) {
    if (axes[2 - along] !== dimension) continue;
    const [down, across] = strides.filter((_, k) => k !== along);
    const matrixAt = (i: number): Float64Array =>
      new Float64Array(2 * square(dimension)).map((_, k) => {
        const [row, column] = [Math.floor((k >> 1) / dimension), (k >> 1) % dimension];
        return data[2 * (i * strides[along] + row * down + column * across) + (k & 1)];
      });
    const ranges = rangesOf(axes[along], dimension, matrixAt, options);
    if (ranges) return ranges;
  }
  return undefined;
}

/** The subspaces of an array with three long axes: along the first or the last, whichever has orthonormal bases. */
export function arrayToSubspaces(array: NumericArray, options: ReadOptions): Frame[] | undefined {
  const { columnMajor, data } = array;
  const axes = longAxes(array.shape);
  if (axes.length !== 3) return undefined;
  const strides = stridesOf(axes, columnMajor);
  const layouts = (columnMajor ? [2, 0] : [0, 2]).flatMap((along) => {
    const [column, row] = range(3)
      .filter((k) => k !== along)
      .sort((a, b) => axes[a] - axes[b]);
    if (axes[column] === axes[row] || axes[row] !== (options.dimension ?? axes[row])) return [];
    const vectorAt = (i: number, c: number): Float64Array =>
      new Float64Array(2 * axes[row]).map(
        (_, k) =>
          data[2 * (i * strides[along] + c * strides[column] + (k >> 1) * strides[row]) + (k & 1)],
      );
    const basisAt = (i: number): Float64Array[] => range(axes[column]).map((c) => vectorAt(i, c));
    const [a, b] = basisAt(0);
    return {
      count: axes[along],
      basisAt,
      orthonormal:
        Math.abs(squaredNorm(a) - 1) +
          Math.abs(squaredNorm(b) - 1) +
          Math.sqrt(squaredOverlap(a, b)) <
        5e-3,
    };
  });
  const layout = layouts.find(({ orthonormal }) => orthonormal) ?? layouts[0];
  if (!layout) return undefined;
  if (!layout.orthonormal) {
    // The table reader then asks whether the last axis holds the parts.
    if (
      endsInPairs(array) &&
      layouts.length > 0 &&
      hasUnitVectors({ rows: axes[0], columns: 2 * axes[1], data })
    ) {
      return undefined;
    }
    options.onWarning?.(
      `The array was taken as ${layout.count} subspaces, whose bases were not orthonormal.`,
    );
  }
  return orthonormalBases(range(layout.count).map((i) => joinVectors(layout.basisAt(i))));
}
