// Operations that only pick entries. A chain of them is one look-up, so that blocks which are
// merely passed through are never written out.

import { show } from '../../core/errors.js';
import { range } from '../../core/lists.js';
import { checkCount, Fault } from '../fault.js';
import { countOf, type Form, showForm } from '../form.js';
import { MOST_ENTRIES, type Node, node } from '../node.js';

/** Of one call of `subsets`. */
const MOST_SUBSETS = 1_000_000;

type Shape = Omit<Form, 'complex'>;

function pick(input: Node, shape: Shape, indexOf: (k: number) => number): Node {
  if (input.picks) {
    const { from, indexOf: inner } = input.picks;
    return pick(from, shape, (k) => ((k = indexOf(k)) < 0 ? k : inner(k)));
  }
  const modulusOf = input.modulusOf && pick(input.modulusOf, shape, indexOf);
  const form = { ...shape, complex: input.form.complex };
  const count = countOf(form);
  let indices: Int32Array | undefined;
  return node(
    form,
    [input],
    (out, [a], tape) => {
      const { workspace } = tape;
      const table = workspace.allocate(count / 2);
      indices ??= new Int32Array(count).map((_, k) => indexOf(k));
      new Int32Array(workspace.heap.buffer, 8 * table, count).set(indices);
      return {
        value() {
          for (const part of out.overwrite().parts) {
            tape.call('gather', out[part], a.value[part], table, count);
          }
        },
        derivative(g) {
          for (const part of a.gradient!.settle().parts) {
            tape.call('scatter', a.gradient![part], g[part], table, count);
          }
        },
      };
    },
    { picks: { from: input, indexOf }, modulusOf },
  );
}

/** The same entries of every block, given by their places in one. */
function pickInBlocks(
  a: Node,
  rows: number,
  columns: number,
  placeOf: (k: number) => number,
): Node {
  const [before, after] = [a.form.rows * a.form.columns, rows * columns];
  return pick(a, { rows, columns, blocks: a.form.blocks }, (k) => {
    const place = placeOf(k % after);
    return place < 0 ? place : Math.floor(k / after) * before + place;
  });
}

export function orderOf({ form }: Node): number {
  if (form.rows === form.columns) return form.rows;
  throw new Fault(`needs a square matrix; got ${showForm(form)}`);
}

/** A number in every entry, or one matrix in every block. */
export function repeated(a: Node, { rows, columns, blocks }: Shape): Node {
  const [before, after] = [a.form.rows * a.form.columns, rows * columns];
  if (before === after && a.form.blocks === blocks) return a;
  const stride = a.form.blocks === 1 ? 0 : before;
  return pick(a, { rows, columns, blocks }, (k) => Math.floor(k / after) * stride + (k % before));
}

/** The same entries in the same order. */
export function reshaped(a: Node, { rows, columns, blocks }: Shape): Node {
  const same = a.form.rows === rows && a.form.columns === columns;
  return same ? a : pick(a, { rows, columns, blocks }, (k) => k);
}

/** Given one number for each row of a shape. */
export function inEachColumn(a: Node, { rows, columns, blocks }: Shape): Node {
  return pick(a, { rows, columns, blocks }, (k) => Math.floor(k / columns));
}

export function get(a: Node, i: number, j: number): Node {
  const { rows, columns } = a.form;
  const isBelow = (index: number, count: number): boolean =>
    Number.isInteger(index) && index >= 0 && index < count;
  if (!isBelow(i, rows) || !isBelow(j, columns)) {
    throw new Fault(
      `has no entry (${show(i)}, ${show(j)}) in ${showForm(a.form)}; both count from 0`,
    );
  }
  return pickInBlocks(a, 1, 1, () => i * columns + j);
}

export function transpose(a: Node): Node {
  const { rows, columns } = a.form;
  return pickInBlocks(a, columns, rows, (k) => (k % rows) * columns + Math.floor(k / rows));
}

export function offDiagonal(a: Node): Node {
  const n = orderOf(a);
  return pickInBlocks(a, n, n, (k) => (k % (n + 1) === 0 ? -1 : k));
}

export function diagonal(a: Node): Node {
  const n = orderOf(a);
  return pickInBlocks(a, 1, n, (k) => k * (n + 1));
}

export function pairs(a: Node): Node {
  const n = orderOf(a);
  const places = new Int32Array((n * (n - 1)) / 2);
  for (let i = 0, k = 0; i < n; i++) for (let j = i + 1; j < n; j++) places[k++] = i * n + j;
  return pickInBlocks(a, 1, places.length, (k) => places[k]);
}

export function subsets(a: Node, k: number): Node {
  const n = orderOf(a);
  if (!Number.isInteger(k) || k < 1 || k > n) {
    throw new Fault(`needs a whole number from 1 to ${n} for ${showForm(a.form)}; got ${show(k)}`);
  }
  const count = range(Math.min(k, n - k)).reduce((ways, t) => (ways * (n - t)) / (t + 1), 1);
  const blocks = count * a.form.blocks;
  checkCount('subsets', blocks, MOST_SUBSETS);
  checkCount('entries', blocks * k * k, MOST_ENTRIES);
  const members = allSubsets(n, k, count);
  const picked = pick(a, { rows: k, columns: k, blocks }, (index) => {
    const block = Math.floor(index / (k * k));
    const first = (block % count) * k;
    const row = members[first + (Math.floor(index / k) % k)];
    return (Math.floor(block / count) * n + row) * n + members[first + (index % k)];
  });
  return { ...picked, isHermitian: a.isHermitian };
}

/** End to end, in lexicographic order. */
function allSubsets(n: number, k: number, count: number): Int32Array {
  const members = new Int32Array(count * k);
  const subset = range(k);
  for (let at = 0; at < members.length; at += k) {
    for (let t = 0; t < k; t++) members[at + t] = subset[t];
    let raised = k - 1;
    while (raised > 0 && subset[raised] === n - k + raised) raised--;
    subset[raised]++;
    for (let t = raised + 1; t < k; t++) subset[t] = subset[t - 1] + 1;
  }
  return members;
}
