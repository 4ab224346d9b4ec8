import type { CyclicKernel } from '../cyclic-kernel.js';
import { SQUARED } from '../kernel.js';
import { type Heap, vectorStart } from './heap.js';

/** With two lanes, a point is re, re, im, im. A complex number is known by where its real part lies. */
export function cyclicOperations(heap: Heap): CyclicKernel {
  /** out += (re + i·im)·y */
  const addProduct = (out: number, re: number, im: number, y: number): void => {
    const { values } = heap;
    values[out] += re * values[y] - im * values[y + 2];
    values[out + 2] += re * values[y + 2] + im * values[y];
  };
  /** Visits each plane of each representative of a tile against each lane, with the place of its frequency. */
  const forEachTerm = (
    [panels, runs, row, from, to, planes]: number[],
    visit: (own: number, other: number, strand: number, bin: number, mirror: number) => void,
  ): void => {
    const table = new Int32Array(heap.values.buffer, 8 * runs);
    for (let strand = 0; strand < 2 * (to - from); strand++) {
      const own = vectorStart(panels, 2 * planes, row + (strand & 1));
      const other = panels + 4 * planes * (from + (strand >> 1));
      for (let plane = 0, run = 0; plane < planes; plane++) {
        if (plane === table[run]) run += 3;
        for (let lane = 0; lane < 2; lane++) {
          const [bin, mirror] = [4 * table[run + 1] + lane, 4 * table[run + 2] + lane];
          visit(own + 4 * plane, other + 4 * plane + lane, strand, bin, mirror);
        }
      }
    }
  };
  const strandStart = (strand: number, order: number, complex: number): number =>
    complex ? 4 * order * strand : 4 * order * (strand >> 1) + 2 * (strand & 1);
  const copyVectors = (
    to: number,
    toRows: number,
    from: number,
    rows: number,
    size: number,
  ): void => {
    for (let i = 0; i < size; i += 2) {
      const start = from + rows * i;
      heap.values.copyWithin(to + toRows * i, start, start + 2 * Math.min(rows, toRows));
    }
  };

  return {
    toPanels: (unit, panels, size, rows) =>
      copyVectors(panels, rows + (rows & 1), unit, rows, size),
    fromPanels: (panels, blocks, size, rows) =>
      copyVectors(blocks, rows, panels, rows + (rows & 1), size),

    fillSpectra(panels, products, runs, row, from, to, planes, order, complex) {
      const { values } = heap;
      values.fill(0, products, products + ((4 * order * (to - from)) << complex));
      forEachTerm([panels, runs, row, from, to, planes], (own, other, strand, bin, mirror) => {
        const out = products + 4 * order * (complex ? strand : strand >> 1);
        if (complex) return addProduct(out + bin, values[own], -values[own + 2], other);
        const re = (values[own] * values[other] + values[own + 2] * values[other + 2]) / 2;
        const im = (values[own] * values[other + 2] - values[own + 2] * values[other]) / 2;
        // The second strand is multiplied by i.
        const [at, across, sign] = strand & 1 ? [out + 2, out, -1] : [out, out + 2, 1];
        values[at + bin] += re;
        values[at + mirror] += re;
        values[across + bin] += sign * im;
        values[across + mirror] -= sign * im;
      });
    },

    transformStage(points, length, radix, gap, roots, step, scratch, transposed) {
      const { values } = heap;
      const order = radix * gap * step;
      for (let first = 0; first < length; first += radix * gap) {
        for (let j = 0; j < 2 * gap; j++) {
          const start = points + 4 * (first + (j >> 1)) + (j & 1);
          for (let q = 0; q < radix; q++) {
            values[scratch + 4 * q] = values[start + 4 * gap * q];
            values[scratch + 4 * q + 2] = values[start + 4 * gap * q + 2];
          }
          for (let p = 0; p < radix; p++) {
            const out = start + 4 * gap * p;
            values[out] = values[out + 2] = 0;
            for (let q = 0; q < radix; q++) {
              const angle = (step * (gap * p * q + (j >> 1) * (transposed ? q : p))) % order;
              const root = roots + 2 * angle;
              addProduct(out, values[root], values[root + 1], scratch + 4 * q);
            }
          }
        }
      }
    },

    fillCloseness(products, closeness, row, from, to, size, order, complex, offset) {
      const { values } = heap;
      let largest = -1;
      for (let strand = 0, out = closeness; strand < 2 * (to - from); strand++) {
        const [a, start] = [row + (strand & 1), products + strandStart(strand, order, complex)];
        for (let k = 0; k < 2 * order; k++, out++) {
          const b = 2 * (from + (strand >> 1)) + (k & 1);
          const re = values[start + 2 * k - (k & 1)];
          const im = complex ? values[start + 2 * k - (k & 1) + 2] : 0;
          const u =
            offset === SQUARED ? re * re + im * im : Math.max(0, offset + (1 - offset) * re);
          values[out] = a < size && b < size && (a !== b || k > 1) ? u : -1;
          largest = Math.max(largest, values[out]);
        }
      }
      const end = closeness + 4 * order * (to - from);
      values.fill(-1, end, end + 4);
      return largest;
    },

    weighProducts(products, weights, strands, order, complex, offset) {
      const { values } = heap;
      for (let strand = 0, w = weights as number; strand < strands; strand++) {
        const start = products + strandStart(strand, order, complex);
        for (let k = 0; k < 2 * order; k++, w++) {
          const at = start + 2 * k - (k & 1);
          values[at] = values[w] * (offset === SQUARED ? values[at] : (1 - offset) / 2);
          if (complex) values[at + 2] *= -values[w];
        }
      }
    },

    pullSpectra(panels, products, runs, _, gradient, row, from, to, planes, order, complex, share) {
      const { values } = heap;
      const shift = gradient - panels;
      forEachTerm([panels, runs, row, from, to, planes], (own, other, strand, bin, mirror) => {
        const g = products + 4 * order * (complex ? strand : strand >> 1);
        let [re, im] = [values[g + bin], values[g + bin + 2]];
        if (!complex) {
          const [mirrorRe, mirrorIm] = [values[g + mirror], values[g + mirror + 2]];
          [re, im] =
            strand & 1
              ? [(im + mirrorIm) / 2, (mirrorRe - re) / 2]
              : [(re + mirrorRe) / 2, (im - mirrorIm) / 2];
        }
        addProduct(own + shift, share * re, share * im, other);
        addProduct(other + shift, share * re, -share * im, own);
      });
    },

    // The rows' pulls have gone straight into the gradient.
    foldPulls() {},
  };
}
