import type { Complex } from '../../core/complex.js';
import type { Frame } from '../../core/frame.js';
import { range } from '../../core/lists.js';
import type { WriteOptions } from '../options.js';
import { needsRowsMark, ROWS_MARK } from '../table.js';

/** The shortest text that reads back exactly. The point keeps a row from passing for a header. */
function decimal(value: number): string {
  return Number.isInteger(value) ? value.toFixed(1) : String(value);
}

/** One vector a line, with complex entries as NumPy reads them: `0.5-0.25j`. */
export function writeDelimited(frame: Frame, { separator = ',', parts }: WriteOptions): string {
  const real = frame.field === 'real';
  const cells = ({ re, im }: Complex): string[] => {
    if (parts) return [decimal(re), decimal(im)];
    return [real ? decimal(re) : `${decimal(re)}${im < 0 ? '' : '+'}${decimal(im)}j`];
  };
  const rows = frame.toVectors().map((vector) => vector.flatMap(cells));
  if (parts) rows.unshift(range(frame.dimension).flatMap((k) => [`re${k}`, `im${k}`]));
  if (needsRowsMark(frame)) rows.unshift([`# ${ROWS_MARK}`]);
  return rows.map((row) => `${row.join(separator)}\n`).join('');
}
