import { exp, log } from '../../core/elementary.js';
import { type Address, NOWHERE } from '../kernel.js';
import { CALLABLE_LOOPS, type MatrixKernel } from '../matrix-kernel.js';
import type { Heap } from './heap.js';
import { addProjectorsOfTriple, solveTriple } from './triples.js';

const LEAST_EXPONENT = -37;

function tripleAt(start: Address, block: number): number | undefined {
  return start === NOWHERE ? undefined : start + 9 * block;
}

export function matrixOperations(heap: Heap): MatrixKernel {
  const tableAt = (table: number, count: number): Int32Array =>
    new Int32Array(heap.values.buffer, 8 * table, count);
  const operations: MatrixKernel = {
    runCalls(calls, count) {
      const { values } = heap;
      for (let at: number = calls; at < calls + count; at += 2 + values[at + 1]) {
        const given = values.subarray(at + 2, at + 2 + values[at + 1]);
        Reflect.apply(operations[CALLABLE_LOOPS[values[at]]], undefined, given);
      }
    },
    addScaled(out, keep, factor, source, length) {
      const { values } = heap;
      for (let k = 0; k < length; k++) {
        values[out + k] = (keep ? values[out + k] : 0) + factor * values[source + k];
      }
    },
    addProducts(out, keep, factor, a, b, length, finiteOnly) {
      const { values } = heap;
      for (let k = 0; k < length; k++) {
        const product = values[a + k] * values[b + k] * factor;
        const counts = finiteOnly
          ? Number.isFinite(product)
          : values[a + k] !== 0 && values[b + k] !== 0;
        values[out + k] = (keep ? values[out + k] : 0) + (counts ? product : 0);
      }
    },
    addNumber(out, keep, value, count) {
      const { values } = heap;
      for (let k = out; k < out + count; k++) values[k] = keep ? values[k] + value : value;
    },
    total(start, length) {
      const { values } = heap;
      let sum = 0;
      for (let k = start; k < start + length; k++) sum += values[k];
      return sum;
    },
    extreme(start, sign, count) {
      const { values } = heap;
      let largest = -Infinity;
      for (let k = start; k < start + count; k++) largest = Math.max(largest, sign * values[k]);
      return largest;
    },
    softWeights(weights, start, top, rate, count) {
      const { values } = heap;
      let sum = 0;
      for (let k = 0; k < count; k++) {
        const exponent = (values[start + k] - top) * rate;
        sum += values[weights + k] = exponent > LEAST_EXPONENT ? exp(exponent) : 0;
      }
      return sum;
    },
    exponentials(out, start, rate, count) {
      const { values } = heap;
      for (let k = 0; k < count; k++) values[out + k] = exp(rate * values[start + k]);
    },
    logarithms(out, start, zeroFrom, count) {
      const { values } = heap;
      for (let k = 0; k < count; k++) {
        const x = values[start + k];
        values[out + k] = log(x < 0 && x >= zeroFrom ? 0 : x);
      }
    },

    gather(out, source, table, count) {
      const [{ values }, indices] = [heap, tableAt(table, count)];
      for (let k = 0; k < count; k++) {
        values[out + k] = indices[k] < 0 ? 0 : values[source + indices[k]];
      }
    },
    scatter(out, source, table, count) {
      const [{ values }, indices] = [heap, tableAt(table, count)];
      for (let k = 0; k < count; k++) {
        if (indices[k] >= 0) values[out + indices[k]] += values[source + k];
      }
    },
    addTransposed(out, factor, source, rows, columns) {
      const { values } = heap;
      for (let j = 0, to: number = out; j < columns; j++) {
        for (let i = 0; i < rows; i++, to++) {
          values[to] += factor * values[source + i * columns + j];
        }
      }
    },
    addMatrixProduct(
      out,
      outDown,
      factor,
      a,
      aDown,
      aAcross,
      b,
      bDown,
      bAcross,
      rows,
      inner,
      columns,
    ) {
      const { values } = heap;
      for (let i = 0; i < rows; i++) {
        for (let j = 0, to = out + i * outDown; j < columns; j++, to++) {
          let sum = 0;
          for (let k = 0, p = a + i * aDown, q = b + j * bAcross; k < inner; k++) {
            sum += values[p + k * aAcross] * values[q + k * bDown];
          }
          values[to] += sum * factor;
        }
      }
    },
    symmetrize(out, source, sign, order, blocks, sums) {
      const { values } = heap;
      values.fill(0, sums, sums + 2);
      for (let k = 0; k < blocks * order * order; k++) {
        const beyond = (k % order) - (Math.floor(k / order) % order);
        if (beyond < 0) continue;
        const [upper, lower] = [
          values[source + k],
          sign * values[source + k + beyond * (order - 1)],
        ];
        values[out + k] = (upper + lower) / 2;
        values[sums] += Math.abs(upper + lower);
        values[sums + 1] += Math.abs(upper - lower);
      }
    },
    solveTriples(out, re, im, blocks) {
      const { values } = heap;
      let allSolved = 1;
      for (let block = 0, to: number = out; block < blocks; block++, to += 3) {
        if (solveTriple(values, to, re + 9 * block, tripleAt(im, block))) continue;
        values.fill(NaN, to, to + 3);
        allSolved = 0;
      }
      return allSolved;
    },
    addTripleProjectors(outRe, outIm, re, im, eigenvalues, weights, from, to) {
      const { values } = heap;
      for (let block = from; block < to; block++) {
        const first = weights + 3 * block;
        if (values[first] === 0 && values[first + 1] === 0 && values[first + 2] === 0) continue;
        addProjectorsOfTriple(
          values,
          eigenvalues + 3 * block,
          first,
          outRe + 9 * block,
          re + 9 * block,
          tripleAt(outIm, block),
          tripleAt(im, block),
        );
      }
    },
    rotate(a, b, cos, sin, count) {
      const { values } = heap;
      for (let k = 0; k < count; k++) {
        const x = values[a + k];
        values[a + k] = cos * x - sin * values[b + k];
        values[b + k] = sin * x + cos * values[b + k];
      }
    },
  };
  return operations;
}
