// The eigenvalues of 3×3 Hermitian matrices as the roots of a cubic, which is many times quicker
// than iterating. With B = A − tr(A)/3 and p² = ‖B‖²/6, those of B/p solve t³ − 3t = det(B)/p³.

/** Beyond this |det(B)|/p³, which is at most 2, two roots are so near that they lose digits. */
const MOST_DETERMINANT = 1.9995;
/** What rounding may add to a root up to there, beside the size of the matrix. */
const ROUNDING = 32 * Number.EPSILON;
const ROOT_OF_3 = 1.7320508075688772;

/** Reads the upper triangle of one matrix, and writes its eigenvalues in ascending order. False if they are too near each other. */
export function solveTriple(heap: Float64Array, out: number, re: number, im?: number): boolean {
  const mean = (heap[re] + heap[re + 4] + heap[re + 8]) / 3;
  const a = heap[re] - mean;
  const b = heap[re + 4] - mean;
  const c = heap[re + 8] - mean;
  // x, y and z are the entries (0, 1), (0, 2) and (1, 2).
  const xr = heap[re + 1];
  const yr = heap[re + 2];
  const zr = heap[re + 5];
  const xi = im !== undefined ? heap[im + 1] : 0;
  const yi = im !== undefined ? heap[im + 2] : 0;
  const zi = im !== undefined ? heap[im + 5] : 0;
  const xx = xr * xr + xi * xi;
  const yy = yr * yr + yi * yi;
  const zz = zr * zr + zi * zi;
  const p = Math.sqrt((a * a + b * b + c * c) / 6 + (xx + yy + zz) / 3);
  const cycle = (xr * zr - xi * zi) * yr + (xr * zi + xi * zr) * yi;
  const determinant = (a * b * c + 2 * cycle - a * zz - b * yy - c * xx) / (p * p * p);
  const r = Math.abs(determinant);
  const size = Math.abs(mean) + p;
  if (!(r < MOST_DETERMINANT && p > 1e-6 * size && p > 1e-90 && p < 1e90)) return false;
  // The root that lies apart from the others, by Newton's method from a parabola that is 1e-3 off.
  let t = ROOT_OF_3 + r * (0.1605 - 0.0133 * r);
  for (let step = 0; step < 3; step++) t = (2 * t * t * t + r) / (3 * (t * t - 1));
  const gap = p * Math.sqrt(3 - 0.75 * t * t);
  const lone = determinant < 0 ? -p * t : p * t;
  const pair = out + (determinant < 0 ? 1 : 0);
  heap[determinant < 0 ? out : out + 2] = mean + lone;
  heap[pair] = mean - lone / 2 - gap;
  heap[pair + 1] = mean - lone / 2 + gap;
  for (let k = out; k < out + 3; k++) if (Math.abs(heap[k]) < ROUNDING * size) heap[k] = 0;
  return true;
}

/**
 * Adds Σ weight·vv† for a 3×3 block A whose eigenvalues lie well apart. By Lagrange's formula that
 * is a quadratic in B = A − tr(A)/3, and needs no eigenvectors.
 */
export function addProjectorsOfTriple(
  heap: Float64Array,
  values: number,
  weights: number,
  to: number,
  re: number,
  toIm?: number,
  im?: number,
): void {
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
  const xi = im !== undefined ? heap[im + 1] : 0;
  const yi = im !== undefined ? heap[im + 2] : 0;
  const zi = im !== undefined ? heap[im + 5] : 0;
  const xx = xr * xr + xi * xi;
  const yy = yr * yr + yi * yi;
  const zz = zr * zr + zi * zi;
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
  if (toIm === undefined) return;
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
