import { NOWHERE } from '../../kernel/kernel.js';
import type { Window } from './multiplier.js';

/**
 * Adds Σ weight·vv† for a 3×3 block A whose eigenvalues lie well apart. By Lagrange's formula that
 * is a quadratic in B = A − tr(A)/3, and needs no eigenvectors.
 */
export function addTripleProjectors(
  heap: Float64Array,
  matrices: Window,
  block: number,
  values: number,
  weights: number,
  out: Window,
): void {
  const re = matrices.re + 9 * block;
  const im = matrices.im + 9 * block;
  const complex = matrices.im !== NOWHERE;
  const mean = (heap[re] + heap[re + 4] + heap[re + 8]) / 3;
  let constant = 0;
  let linear = 0;
  let square = 0;
  for (let k = 0; k < 3; k++) {
    const own = heap[values + k] - mean;
    const first = heap[values + ((k + 1) % 3)] - mean;
    const second = heap[values + ((k + 2) % 3)] - mean;
    const share = heap[weights + k] / ((own - first) * (own - second));
    constant += share * first * second;
    linear -= share * (first + second);
    square += share;
  }
  const a = heap[re] - mean;
  const b = heap[re + 4] - mean;
  const c = heap[re + 8] - mean;
  // x, y and z are the entries (0, 1), (0, 2) and (1, 2).
  const xr = heap[re + 1];
  const yr = heap[re + 2];
  const zr = heap[re + 5];
  const xi = complex ? heap[im + 1] : 0;
  const yi = complex ? heap[im + 2] : 0;
  const zi = complex ? heap[im + 5] : 0;
  const xx = xr * xr + xi * xi;
  const yy = yr * yr + yi * yi;
  const zz = zr * zr + zi * zi;
  const to = out.re + 9 * block;
  heap[to] += constant + linear * a + square * (a * a + xx + yy);
  heap[to + 4] += constant + linear * b + square * (b * b + xx + zz);
  heap[to + 8] += constant + linear * c + square * (c * c + yy + zz);
  // B has no trace, so a + b = −c, and so on.
  const ofX = linear - square * c;
  const ofY = linear - square * b;
  const ofZ = linear - square * a;
  addMirrored(heap, to, 1, 3, ofX * xr + square * (yr * zr + yi * zi), 1);
  addMirrored(heap, to, 2, 6, ofY * yr + square * (xr * zr - xi * zi), 1);
  addMirrored(heap, to, 5, 7, ofZ * zr + square * (xr * yr + xi * yi), 1);
  if (!complex) return;
  const toIm = out.im + 9 * block;
  addMirrored(heap, toIm, 1, 3, ofX * xi + square * (yi * zr - yr * zi), -1);
  addMirrored(heap, toIm, 2, 6, ofY * yi + square * (xr * zi + xi * zr), -1);
  addMirrored(heap, toIm, 5, 7, ofZ * zi + square * (xr * yi - xi * yr), -1);
}

function addMirrored(
  heap: Float64Array,
  first: number,
  upper: number,
  lower: number,
  value: number,
  sign: number,
): void {
  heap[first + upper] += value;
  heap[first + lower] += sign * value;
}
