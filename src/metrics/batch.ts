import { isList, readVector, type VectorLike } from '../core/complex.js';
import { square } from '../core/elementary.js';
import { invalid } from '../core/errors.js';
import { checkFits } from '../core/fit.js';
import { checkFrame, dataOf, isFrame, vectorOf, type Frame } from '../core/frame.js';
import { checkLimit, MAX_ENTRIES } from '../core/shape.js';
import { normalizeEach } from '../core/vectors.js';
import { shifted } from '../kernel/kernel.js';
import { Layout } from '../kernel/layout.js';
import { MAPS } from '../kernel/maps.js';
import { withWorkspace } from '../kernel/workspace.js';
import { indexOfLargest } from './classifier.js';

// Many states against the reference states at once, on the kernel.

/** The references are taken this many numbers at a time, so that they stay in the cache. */
const CACHED_DOUBLES = 32_768;
const STATES_AT_ONCE = 256;

/** {@link fidelities} for many states: one row for each, with one entry a class. */
export function batchFidelities(
  references: Frame,
  states: Frame | ArrayLike<VectorLike>,
): Float64Array[] {
  const count = checkBatch(references, states);
  checkLimit('The number of states × classes', count * references.size, 16 * MAX_ENTRIES);
  const rows: Float64Array[] = [];
  forEachRow(references, states, count, (row) => rows.push(row.slice()));
  return rows;
}

/** {@link nearestClass} for many states. It keeps no fidelities, so the batch may have any size. */
export function nearestClasses(references: Frame, states: Frame | ArrayLike<VectorLike>): number[] {
  const classes: number[] = [];
  forEachRow(references, states, checkBatch(references, states), (row) =>
    classes.push(indexOfLargest(row)),
  );
  return classes;
}

function checkBatch(references: Frame, states: Frame | ArrayLike<VectorLike>): number {
  const { dimension } = checkFrame(references, 'references');
  if (isFrame(states)) {
    checkFits('states', states, { dimension, size: states.size, field: 'complex' });
  } else if (!isList(states)) throw invalid('states', 'a Frame or an array of states', states);
  return isFrame(states) ? states.size : states.length;
}

function forEachRow(
  references: Frame,
  states: Frame | ArrayLike<VectorLike>,
  count: number,
  visit: (row: Float64Array) => void,
): void {
  withWorkspace((workspace) => {
    const { dimension, size, field } = references;
    const width = 2 * dimension;
    // Real references meet the real and the imaginary part of a state separately.
    const layout = new Layout(workspace, { dimension, size: 4 * Math.ceil(size / 4), field });
    const { rows, complex, blocks } = layout;
    const stride = 2 * layout.size;
    const atOnce =
      2 * Math.ceil(Math.min(STATES_AT_ONCE, count, MAX_ENTRIES / (stride + width)) / 2);
    const [placed, lifted, products] = [
      layout.place(dataOf(references)),
      workspace.allocate(2 * atOnce * rows),
      workspace.allocate(atOnce * stride),
    ];
    const kernel = workspace.load(MAPS);
    const { heap } = workspace;
    const [state, row] = [new Float64Array(width), new Float64Array(size)];
    const piece = 2 * Math.ceil(CACHED_DOUBLES / (4 * rows));
    for (let first = 0; first < count; first += atOnce) {
      const taken = Math.min(atOnce, count - first);
      for (let s = 0; s < taken; s++) {
        if (isFrame(states)) state.set(vectorOf(states, first + s));
        else readVector(`State ${first + s}`, states[first + s], state);
        normalizeEach(state, width, () => `State ${first + s}`);
        lift(state, heap, lifted + 2 * rows * (s & ~1) + 2 * (s & 1), complex);
      }
      for (let block = 0; block < blocks; block += piece) {
        kernel.crossProducts(
          shifted(products, 2 * block),
          layout.size,
          lifted,
          (taken + 1) >> 1,
          shifted(placed, 2 * rows * block),
          Math.min(piece, blocks - block),
          rows,
        );
      }
      for (let s = 0; s < taken; s++) {
        for (let i = 0, re = products + s * stride, im = re + layout.size; i < size; i++) {
          row[i] = Math.min(1, square(heap[re + i]) + square(heap[im + i]));
        }
        visit(row);
      }
    }
  });
}

/** Writes the two real rows whose products with a reference are the parts of its product with the state. */
function lift(state: Float64Array, heap: Float64Array, at: number, complex: number): void {
  for (let k = 0; k < state.length; k += 2, at += 4 << complex) {
    heap[at] = state[k];
    heap[at + 1] = state[k + 1];
    if (!complex) continue;
    heap[at + 4] = state[k + 1];
    heap[at + 5] = -state[k];
  }
}
