import { dot, squaredNorm, type Entries } from './vectors.js';

/**
 * The x that minimises ‖Σ xₖ·columns[k] − target‖² + damping·‖x‖², for a few columns. Gauss–Newton
 * steps call it, where ml-matrix would add 70 kB to a bundle.
 */
export function leastSquares(
  columns: readonly Entries[],
  target: Entries,
  damping: number,
): number[] {
  const lower: number[][] = [];
  const x: number[] = [];
  const dotBefore = (a: number[], b: number[], end: number): number => dot(a.slice(0, end), b);
  columns.forEach((column, i) => {
    const row = (lower[i] = [] as number[]);
    for (let j = 0; j < i; j++) {
      row[j] = (dot(column, columns[j]) - dotBefore(row, lower[j], j)) / lower[j][j];
    }
    row[i] = Math.sqrt(Math.max(damping, squaredNorm(column) + damping - squaredNorm(row)));
    x[i] = (dot(column, target) - dotBefore(row, x, i)) / row[i];
  });
  for (let i = x.length - 1; i >= 0; i--) {
    x[i] /= lower[i][i];
    for (let j = 0; j < i; j++) x[j] -= lower[i][j] * x[i];
  }
  return x;
}
