import { adoptFrame, type Frame } from '../core/frame.js';
import { range } from '../core/lists.js';
import { checkShape } from '../core/shape.js';
import { squaredNorm } from '../core/vectors.js';
import { ambiguous, type ReadOptions } from './options.js';
import { FEWEST_DIRECTIONS, withoutSideColumns } from './side-columns.js';
import {
  hasSplitParts,
  hasUnitRows,
  hasUnitVectors,
  isReal,
  isUnit,
  joinParts,
  rowNorm,
  transpose,
  type Table,
} from './table.js';

// From a matrix to a frame, with a warning wherever that is a guess.

const VECTORS = 'vectors: "rows" or "columns" (--vectors)';
const PARTS =
  'If real and imaginary parts have columns of their own, pass parts: "adjacent" or "blocks" (--parts).';

/** The warning for entries of modulus 1, which could each be a vector. */
export function asOneVector(entries: number): string {
  return `Its ${entries} entries were taken as one vector, and normalised. For vectors of dimension 1, pass dimension: 1 (-d).`;
}

export function tableToFrame(whole: Table, given: ReadOptions): Frame {
  if (whole.caveat) given.onWarning?.(whole.caveat);
  const trimmed = withoutSideColumns(whole, given);
  const source = trimmed?.table ?? whole;
  const options = { ...given, vectors: trimmed?.way ?? given.vectors };
  const joined = options.parts && !source.joined ? joinParts(source, options.parts) : source;
  checkShape(joined.columns, joined.rows);
  const table = asGradientTable(joined, options, trimmed !== undefined) ?? joined;
  if (table.fault) throw table.fault;
  const turned = transpose(table);
  const stated = options.vectors ?? table.vectors ?? wayOfDimension(table, options.dimension);
  const way = stated ?? guessWay(table, turned);
  const chosen = way === 'rows' ? table : turned;
  const doubt = doubtAbout(table, chosen, way, stated !== undefined, options);
  if (doubt) options.onWarning?.(doubt);
  return adoptFrame(chosen.columns, chosen.data);
}

function wayOfDimension(
  { rows, columns }: Table,
  dimension: number | undefined,
): ReadOptions['vectors'] {
  if (rows === columns || (dimension !== rows && dimension !== columns)) return undefined;
  return dimension === rows ? 'columns' : 'rows';
}

function guessWay(table: Table, turned: Table): 'rows' | 'columns' {
  const { rows, columns } = table;
  // A lone row or column is one vector, even if each entry has modulus 1.
  if (rows === 1 || columns === 1) return rows === 1 ? 'rows' : 'columns';
  const unitRows = hasUnitRows(table);
  if (unitRows !== hasUnitRows(turned)) return unitRows ? 'rows' : 'columns';
  if (table.rowsByDefault) return 'rows';
  if (rows !== columns) return rows > columns ? 'rows' : 'columns';
  if (table.data.every((value, k) => value === turned.data[k])) return 'rows';
  throw ambiguous(
    `In this ${rows}×${columns} matrix ${unitRows ? 'both rows and columns' : 'neither rows nor columns'} have unit norms. Say which are the vectors with the option ${VECTORS}.`,
  );
}

function doubtAbout(
  table: Table,
  chosen: Table,
  way: string,
  stated: boolean,
  options: ReadOptions,
): string | undefined {
  const { rows: size, columns: dimension } = chosen;
  const taken = `${size} ${way} were taken as vectors of dimension ${dimension}`;
  const divisible =
    !table.joined && table.columns % 2 === 0 && isReal(table) && options.field !== 'real';
  const advice = `To read it the other way, pass ${VECTORS}.${divisible ? ` ${PARTS}` : ''}`;
  const odd = range(size).filter((row) => !isUnit(rowNorm(chosen, row)));
  if (
    !table.joined &&
    !table.vectors &&
    size > 1 &&
    hasSplitParts(table) &&
    dimension !== options.dimension
  ) {
    return `Its columns are real and imaginary in turn, and ${taken}. ${PARTS}`;
  }
  if (odd.length > 0 && 2 * odd.length < size && !options.vectors) {
    return `Vector ${odd[0]} has the norm ${Math.sqrt(rowNorm(chosen, odd[0])).toPrecision(4)}, unlike most others. It was normalised; remove it if it is no vector.`;
  }
  if (odd.length > 0 && divisible && hasUnitVectors(joinParts(table, 'adjacent'))) {
    return `Its ${taken}, whose norms are not 1. ${PARTS}`;
  }
  const asked = (options.vectors ?? options.dimension) !== undefined;
  if (!asked && size === 1 && dimension > 1 && hasUnitRows(transpose(chosen))) {
    return asOneVector(dimension);
  }
  if (!stated && size === 1 && divisible) {
    return `Its ${dimension} numbers were taken as one real vector. ${PARTS}`;
  }
  if (stated || size === 1) return undefined;
  if (odd.length > 0) {
    const angles =
      dimension === 2 && divisible ? ' Angles have to be converted to x y z first.' : '';
    return `Neither rows nor columns have unit norms. Its ${taken}, and normalised. ${advice}${angles}`;
  }
  return size < dimension ? `Its ${taken}, which is more than their number. ${advice}` : undefined;
}

/**
 * The directions of a diffusion scan without its b = 0 entries, which are zero or NaN; or nothing.
 * They may be few if a column was set aside, which is then taken for the b-values.
 */
function asGradientTable(
  table: Table,
  { name = '', vectors, dimension = 3, onWarning }: ReadOptions,
  hadSideColumn: boolean,
): Table | undefined {
  if (
    dimension !== 3 ||
    table.vectors ||
    table.joined ||
    Math.min(table.rows, table.columns) > 3 ||
    !isReal(table)
  ) {
    return undefined;
  }
  const named = /(\.|^|[\\/])bvecs?(\.txt)?$/i.test(name);
  for (const way of named && table.rows === 3
    ? (['columns', 'rows'] as const)
    : (['rows', 'columns'] as const)) {
    const { rows, columns, data } = way === 'rows' ? table : transpose(table);
    if (way !== (vectors ?? way) || columns !== 3) continue;
    const all = range(rows).map((row) => data.subarray(6 * row, 6 * row + 6));
    const kept = all.filter((entries) =>
      entries.some((entry) => entry !== 0 && !Number.isNaN(entry)),
    );
    const unit =
      (hadSideColumn || kept.length >= FEWEST_DIRECTIONS) &&
      kept.every((entries) => isUnit(squaredNorm(entries)));
    if (!(unit || named) || kept.length === 0) continue;
    if (kept.some((entries) => !entries.every(Number.isFinite))) return undefined;
    if (kept.length < rows) {
      onWarning?.(
        `${rows - kept.length} of ${rows} entries have no direction, and were set aside as b = 0.`,
      );
    }
    if (!named && kept.length === rows) return undefined;
    const joined = new Float64Array(6 * kept.length);
    kept.forEach((entries, k) => joined.set(entries, 6 * k));
    const directions = { rows: kept.length, columns: 3, data: joined };
    return { ...(way === 'rows' ? directions : transpose(directions)), vectors: way };
  }
  return undefined;
}
