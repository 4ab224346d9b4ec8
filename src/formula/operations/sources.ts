// The nodes that have no inputs.

import { isRecord } from '../../core/checks.js';
import { isList, readVector, type VectorLike } from '../../core/complex.js';
import { messageOf, show } from '../../core/errors.js';
import { dataOf, isFrame } from '../../core/frame.js';
import type { Space } from '../../core/shape.js';
import { checkCount, Fault } from '../fault.js';
import { type Binder, MOST_ENTRIES, type Node, node } from '../node.js';

const EXPECTED = 'a number, an array of rows, a Frame, a Matrix or a part of this formula';

/** The entries of a constant, row after row, each as re and im. */
export interface Table {
  columns: number;
  data: Float64Array;
}

/** The frame. A program writes its entries, and takes its gradient. */
export function frameNode({ dimension, size, field }: Space): Node {
  const form = { rows: size, columns: dimension, blocks: 1, complex: field === 'complex' };
  const bind: Binder = (out) => ({ value: () => void out.overwrite(), derivative(): void {} });
  return { ...node(form, [], bind), varies: true, method: 'F' };
}

export function constant({ columns, data }: Table): Node {
  const complex = data.some((entry, k) => k % 2 === 1 && entry !== 0);
  const form = { rows: data.length / (2 * columns), columns, blocks: 1, complex };
  return node(
    form,
    [],
    (out, _, { workspace }) => ({
      // Nothing ever changes it, so it needs no action.
      value() {
        const { heap } = workspace;
        const { re, im, count } = out.overwrite();
        for (let k = 0; k < count; k++) heap[re + k] = data[2 * k];
        for (let k = 0; complex && k < count; k++) heap[im + k] = data[2 * k + 1];
      },
      derivative(): void {},
    }),
    data.length === 2 ? { number: { re: data[0], im: data[1] } } : {},
  );
}

/** A copy of what a user passed as an operand. */
export function tableOf(operand: unknown): Table {
  if (isFrame(operand)) return { columns: operand.dimension, data: dataOf(operand) };
  const rows = rowsOf(operand);
  if (!isList(rows) || rows.length === 0) throw new Fault(`needs ${EXPECTED}; got ${show(rows)}`);
  const first = rows[0];
  if (!isList(first) || first.length === 0) {
    throw new Fault(`needs an array of rows, such as [[1, 2]], but row 0 is ${show(first)}`);
  }
  checkCount('entries', rows.length * first.length, MOST_ENTRIES);
  const width = 2 * first.length;
  const data = new Float64Array(rows.length * width);
  for (let i = 0; i < rows.length; i++) {
    try {
      readVector(`row ${i}`, rows[i] as VectorLike, data.subarray(i * width, (i + 1) * width));
    } catch (error) {
      throw new Fault(`got a matrix whose ${messageOf(error).slice(0, -1)}`);
    }
  }
  const bad = data.find((entry) => !Number.isFinite(entry));
  if (bad !== undefined) throw new Fault(`needs finite numbers; got ${bad}`);
  return { columns: first.length, data };
}

/** A Matrix is known by its method, which spares a bundle ml-matrix. */
function rowsOf(operand: unknown): unknown {
  if (typeof operand === 'number') return [[operand]];
  if (!isRecord(operand)) return operand;
  if (typeof operand.re === 'number') return [[operand]];
  const { to2DArray } = operand;
  return typeof to2DArray === 'function' ? to2DArray.call(operand) : operand;
}
