import { join } from 'node:path';
import { plotGrid } from '../plot/grid.js';
import { plotCoherence, plotSeries } from '../plot/series.js';
import { familyOf, type SweepEntry } from '../sweep/entry.js';
import { shapeKey, type Family } from '../sweep/plan.js';
import { writeAtomically } from './files.js';
import { formatTable } from './terminal.js';

/** Published tables are good to about this. */
const LEVEL = 1e-8;

export interface SummaryRow extends Pick<
  SweepEntry,
  | 'dimension'
  | 'size'
  | 'coherence'
  | 'lowerBound'
  | 'provedOptimal'
  | 'origin'
  | 'construction'
  | 'squaredChordal'
> {
  reference?: number;
  /** `coherence - reference` */
  difference?: number;
}

export function summaryRows(
  entries: SweepEntry[],
  table: Map<string, number> | undefined,
): SummaryRow[] {
  return entries.map((entry) => {
    const { dimension, size, coherence, lowerBound, provedOptimal, origin, construction } = entry;
    const reference = table?.get(shapeKey(entry));
    const compared =
      reference === undefined ? {} : { reference, difference: coherence - reference };
    return {
      dimension,
      size,
      coherence,
      lowerBound,
      provedOptimal,
      origin,
      construction,
      ...(entry.rank && { squaredChordal: entry.squaredChordal }),
      ...compared,
    };
  });
}

/** Every cell is a number or one of our own words, so none needs quoting. */
function cellsOf(rows: SummaryRow[], digits: number): (string | number)[][] {
  const chordal = rows.some(({ squaredChordal }) => squaredChordal !== undefined);
  const compared = rows.some(({ reference }) => reference !== undefined);
  return [
    [
      'dimension',
      'size',
      'coherence',
      'lowerBound',
      'provedOptimal',
      'origin',
      ...(chordal ? ['squaredChordal'] : []),
      ...(compared ? ['reference', 'difference'] : []),
    ],
    ...rows.map((row) => [
      row.dimension,
      row.size,
      row.coherence.toFixed(digits),
      row.lowerBound.toFixed(digits),
      String(row.provedOptimal),
      row.origin,
      ...(chordal ? [row.squaredChordal!.toFixed(digits)] : []),
      ...(compared
        ? [row.reference?.toFixed(digits) ?? '', row.difference?.toExponential(2) ?? '']
        : []),
    ]),
  ];
}

export function formatSummary(rows: SummaryRow[]): string {
  const differences = rows.flatMap(({ difference }) => difference ?? []);
  const below = differences.filter((difference) => difference < -LEVEL).length;
  const above = differences.filter((difference) => difference > LEVEL).length;
  const tally = `\n\n${below} below the reference, ${differences.length - below - above} level to ${LEVEL}, ${above} above`;
  return `${formatTable(cellsOf(rows, 8))}${differences.length > 0 ? tally : ''}`;
}

export function writeSummary(folder: string, family: Family, rows: SummaryRow[]): void {
  if (rows.length === 0) return;
  const path = join(folder, `summary${familyOf(family)}`);
  writeAtomically(`${path}.csv`, `${cellsOf(rows, 12).join('\n')}\n`);
  const panels = [...new Set(rows.map(({ dimension }) => dimension))].map((dimension) => {
    const results = rows.filter((row) => row.dimension === dimension);
    if (family.geometry ?? family.rank) {
      const points = results.map(
        ({ size, coherence, squaredChordal }) => [size, squaredChordal ?? coherence] as const,
      );
      const yLabel = family.rank ? 'least squared chordal distance' : 'largest cosine';
      return plotSeries([{ label: 'found', points }], {
        title: `Dimension ${dimension}`,
        xLabel: 'n',
        yLabel,
      });
    }
    const table = results.flatMap(({ size, reference }) =>
      reference === undefined ? [] : { size, coherence: reference },
    );
    const series = [
      { label: 'found', results },
      ...(table.length > 0 ? [{ label: 'reference', results: table }] : []),
    ];
    return plotCoherence({ dimension, field: family.field, series });
  });
  writeAtomically(`${path}.svg`, `${plotGrid(panels)}\n`);
}
