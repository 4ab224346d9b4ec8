import { toComplexArray, type Complex } from '../../core/complex.js';
import { range } from '../../core/lists.js';
import type { FileFormat } from '../source.js';
import { frameToTable, markOf } from '../table.js';

/** The shortest text that reads back exactly. The point keeps a row from passing for a header. */
function decimal(value: number): string {
  return Number.isInteger(value) ? value.toFixed(1) : String(value);
}

/** One vector a line, with complex entries as NumPy reads them: `0.5-0.25j`. */
export const DELIMITED: FileFormat = {
  extensions: ['.csv', '.tsv'],
  recognizes: () => true,
  read({ sheet }) {
    const { matrices, rows, columns, data, fault } = sheet;
    if (!matrices) return sheet;
    if (fault) throw fault;
    return { shape: [matrices, rows / matrices, columns], columnMajor: false, data };
  },
  options: ['separator', 'parts', 'vectors'],
  write(frame, options) {
    const { separator = ',', parts } = options;
    const real = frame.field === 'real';
    const cells = ({ re, im }: Complex): string[] => {
      if (parts) return [decimal(re), decimal(im)];
      return [real ? decimal(re) : `${decimal(re)}${im < 0 ? '' : '+'}${decimal(im)}j`];
    };
    const { rows: count, columns, data } = frameToTable(frame, options);
    const rows = range(count).map((i) =>
      toComplexArray(data.subarray(2 * columns * i, 2 * columns * (i + 1))).flatMap(cells),
    );
    if (parts) rows.unshift(range(columns).flatMap((k) => [`re${k}`, `im${k}`]));
    const mark = markOf(frame, options);
    if (mark) rows.unshift([`# ${mark}`]);
    return rows.map((row) => `${row.join(separator)}\n`).join('');
  },
};
