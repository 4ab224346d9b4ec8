// Columns of numbers that are no coordinates: weights, b-values, shells and class numbers.
import { pow, square } from '../core/elementary.js';
import { show } from '../core/errors.js';
import { minBy, range, sum } from '../core/lists.js';
import type { ReadOptions } from './options.js';
import { hasUnitRows, isReal, keepColumns, rowNorm, transpose, type Table } from './table.js';

/** How many are looked for at either end of a row. */
const MOST_AT_AN_END = 3;
/** The error of a squared norm that is still rounding, at two decimals. */
const ROUNDING = 0.02;
/** Misfits that differ by less than this factor are as good as each other. */
const CLEARLY = 4;
/** The misfit of numbers that merely happen to be of about the right size. */
const CHANCE_MISFIT = 0.3;
const MOST_CHANCE = 1e-4;
const MANY_WEIGHTS = 100;
const EXACT = 1e-14;
/** A diffusion scan has at least this many directions. */
export const FEWEST_DIRECTIONS = 6;

export const SIDE_NAME =
  /^(id|index|class|label|target|category|shell|weight|bval(ue)?)s?([ _]?(id|no))?$/i;
const COORDINATE_NAME = /^(\w*_)?[xyz]$|\d$/i;

type Way = NonNullable<ReadOptions['vectors']>;

/** The table without them, and the way that its vectors then lie. Nothing if it has none. */
export function withoutSideColumns(
  table: Table,
  options: ReadOptions,
): { table: Table; way: Way } | undefined {
  const turned = transpose(table);
  const inParts = options.parts !== undefined && !table.joined;
  const wanted = options.dimension && options.dimension * (inParts ? 2 : 1);
  for (const way of inParts ? (['rows'] as const) : (['rows', 'columns'] as const)) {
    const [along, across] = way === 'rows' ? [table, turned] : [turned, table];
    const stated = options.vectors ?? table.vectors;
    if (way !== (stated ?? way) || (!stated && hasUnitRows(across))) continue;
    const byNorms = foundByNorms(along, wanted);
    const side = byNorms ?? foundByContent(along);
    const kept = range(along.columns).filter((k) => !side.includes(k));
    if (side.length === 0 || kept.length < 2 || kept.length !== (wanted ?? kept.length)) continue;
    if ((inParts && kept.length % 2 === 1) || side.some((k) => isNamedAxis(along, k))) continue;

    const [noun, verb] = side.length > 1 ? ['s', 'were'] : ['', 'was'];
    const which = side.map((k) => (along.names ? show(along.names[k]) : k + 1)).join(', ');
    options.onWarning?.(
      `${way === 'rows' ? 'Column' : 'Row'}${noun} ${which} ${verb} set aside as weights, b-values or labels${byNorms ? ', since the rest has unit norms' : ''}. To keep all, pass dimension: ${along.columns / (inParts ? 2 : 1)} (-d).`,
    );
    const rest = keepColumns(along, kept);
    return {
      table: way === 'rows' ? rest : { ...table, names: undefined, ...transpose(rest) },
      way,
    };
  }
  return undefined;
}

function isNamedAxis({ names = [] }: Table, column: number): boolean {
  const lower = names.map((name) => name.toLowerCase());
  return /^[xyz]$/.test(lower[column]) && [...'xyz'].every((axis) => lower.includes(axis));
}

function columnOf({ rows, columns, data }: Table, column: number): number[] {
  return range(rows).map((row) => data[2 * (row * columns + column)]);
}

function squareAt({ columns, data }: Table, row: number, column: number): number {
  const at = 2 * (row * columns + column);
  return square(data[at]) + square(data[at + 1]);
}

/** The fewest columns without which the norms are 1, if no others would do and it is no accident. */
function foundByNorms(table: Table, wanted?: number): number[] | undefined {
  const { rows, columns } = table;
  if (rows < 2 || columns < 3) return undefined;
  const large: number[] = [];
  const others: number[] = [];
  for (let k = 0; k < columns; k++) {
    let row = 0;
    while (row < rows && !(squareAt(table, row, k) > 1 + ROUNDING)) row++;
    (row < rows ? large : others).push(k);
    if (large.length > 2 * MOST_AT_AN_END) return undefined;
  }
  const norms = new Float64Array(rows);
  for (let row = 0; row < rows; row++) {
    for (const k of others) norms[row] += squareAt(table, row, k);
  }

  const filled = range(rows).filter((row) => rowNorm(table, row) !== 0).length;
  const fewest = wanted === 3 ? 1 : Math.min(filled || 1, FEWEST_DIRECTIONS);
  const misfitWithout = (dropped: number[]): number => {
    // A gradient table has zeros or NaN where it has no direction.
    const mayBeBlank = others.length - dropped.length === 3;
    let [total, count] = [0, 0];
    for (let row = 0; row < rows; row++) {
      const norm = dropped.reduce((rest, k) => rest - squareAt(table, row, k), norms[row]);
      if (mayBeBlank && !(norm > 0)) continue;
      if (!(Math.abs(norm - 1) <= ROUNDING)) return Infinity;
      total += square(norm - 1);
      count++;
    }
    return count < fewest ? Infinity : Math.sqrt(total / count) + EXACT;
  };
  const whole = large.length > 0 ? Infinity : misfitWithout([]);
  if (whole < CLEARLY * EXACT) return undefined;

  const ends = range(MOST_AT_AN_END + 1);
  const trials = [
    ...ends.flatMap((left) =>
      ends
        .filter((right) => left + right + 2 <= others.length)
        .map((right) => [...others.slice(0, left), ...others.slice(others.length - right)]),
    ),
    ...(others.length > 2 ? others.map((k) => [k]) : []),
  ].map((dropped) => ({ dropped, misfit: misfitWithout(dropped) }));
  const least = trials.reduce((best, { misfit }) => Math.min(best, misfit), Infinity);
  if (least === Infinity) return undefined;
  const good = trials.filter(({ misfit }) => misfit <= CLEARLY * least);
  const { dropped, misfit } = minBy(good, (trial) => trial.dropped.length);
  const alone = good.every((trial) => dropped.every((k) => trial.dropped.includes(k)));
  const chance = trials.length * pow(misfit / Math.min(whole, CHANCE_MISFIT), rows);
  const side = [...large, ...dropped].sort((a, b) => a - b);
  const asked = columns - side.length === wanted;
  return alone && (asked || (chance < MOST_CHANCE && isPlausible(table, side, whole < Infinity)))
    ? side
    : undefined;
}

/** Whether the columns can be set aside. Some frames have unit norms without them by their nature. */
function isPlausible(table: Table, side: number[], slight: boolean): boolean {
  const { rows, columns } = table;
  if (!isReal(keepColumns(table, side))) return false;
  // Two columns of signs belong to a cube. One may be two classes.
  if (
    side.filter((k) => columnOf(table, k).some((value) => value < 0)).length > 1 &&
    hasWholeNumbers(table, side)
  ) {
    return false;
  }
  const kept = range(columns).filter((k) => !side.includes(k));
  // The base of a pyramid lies on the axes, and so does a basis with one more vector.
  const onAxes = hasWholeNumbers(table, kept);
  // What is left of a cone, a prism, or a unitary matrix with one more vector has unit norms too.
  const special = kept.length === 2 || kept.length === rows;
  return side.every((k) => {
    const values = columnOf(table, k);
    const whole = values.every(Number.isInteger);
    const unsigned = values.every((value) => value >= 0);
    if (slight && !values.every((value) => value > 0)) return false;
    const distinct = new Set(values).size;
    const numbered = values.some((value) => value > 10) || (kept.length > 2 && distinct > 2);
    const shares = rows > columns && isShares(values);
    if (onAxes) {
      return (
        rows > columns &&
        unsigned &&
        (numbered || (!whole && (distinct > 1 || kept.length > 2 || shares)))
      );
    }
    if (!special) return true;
    // A prism repeats its base at each height, and an antiprism has heights of both signs.
    const heights = (!unsigned || repeatsRows(table, kept)) && isCentredAtEachLevel(table, k);
    return rows > 2 && (unsigned || whole) && !heights && (distinct > 1 || shares);
  });
}

function repeatsRows(table: Table, columns: number[]): boolean {
  const { rows, data } = keepColumns(table, columns);
  const width = 2 * columns.length;
  const keys = range(rows).map((row) => data.subarray(row * width, (row + 1) * width).join());
  return 2 * new Set(keys).size <= rows;
}

/** Whether the rows that share a value in this column add up to nothing in the others. */
function isCentredAtEachLevel(table: Table, column: number): boolean {
  const levels = columnOf(table, column);
  return range(table.columns).every((k) => {
    const totals = new Map<number, number>();
    columnOf(table, k).forEach((value, row) =>
      totals.set(levels[row], (totals.get(levels[row]) ?? 0) + value),
    );
    return k === column || [...totals.values()].every((total) => Math.abs(total) < ROUNDING);
  });
}

function hasWholeNumbers(table: Table, columns: number[]): boolean {
  return keepColumns(table, columns).data.every((x) => Number.isNaN(x) || Number.isInteger(x));
}

/** Where the norms cannot tell: a name, a running number, or weights too small to show in them. */
function foundByContent(table: Table): number[] {
  const { rows, columns, names } = table;
  const unit = hasUnitRows(table);
  if (!unit && names?.every((name) => SIDE_NAME.test(name) || COORDINATE_NAME.test(name))) {
    const named = range(columns).filter((k) => SIDE_NAME.test(names[k]));
    if (named.length > 0) return named;
  }
  if (rows <= columns || columns < 3) return [];
  return [0, columns - 1].filter((k) => {
    const values = columnOf(table, k);
    if (unit) return (columns === 4 || columns === 5) && isQuadrature(values);
    if (columns > 3 && new Set(values).size === 1 && isShares(values)) return true;
    const counts = [0, 1].some((from) => values.every((value, row) => value === from + row));
    return counts && !columnOf(table, k === 0 ? 1 : k - 1).some(Number.isInteger);
  });
}

/** Whether they add up to 1, or to the length of the circle or the area of the sphere. */
function isShares(values: number[]): boolean {
  return [1, 2 * Math.PI, 4 * Math.PI].some(
    (total) => Math.abs(sum(values) / total - 1) < ROUNDING,
  );
}

/** Many small weights. Rounding can spoil their sum, but no frame of so many keeps that near a plane. */
function isQuadrature(values: number[]): boolean {
  return (
    values.every((value) => value > 0 && value < ROUNDING) &&
    (isShares(values) || values.length >= MANY_WEIGHTS)
  );
}
