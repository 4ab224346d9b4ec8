// Eigenvalues of a real symmetric tridiagonal matrix by the QL method with implicit shifts
// (Bowdler, Martin, Reinsch and Wilkinson, Numerische Mathematik 11, 1968).

/** Two or three are usual. The limit only keeps a NaN from looping. */
const MOST_SWEEPS = 60;

/** Is told each plane rotation, of the rows i and i + 1 of the eigenvectors. */
export type Rotation = (i: number, cos: number, sin: number) => void;

/**
 * Makes `diagonal[first]` an eigenvalue, as those before it are. `beside[i]` couples i and i + 1,
 * and counts as zero at `negligible`; the last is 0.
 */
export function deflate(
  diagonal: Float64Array,
  beside: Float64Array,
  first: number,
  negligible: number,
  rotate?: Rotation,
): void {
  for (let sweep = 0; sweep < MOST_SWEEPS; sweep++) {
    let last = first;
    while (Math.abs(beside[last]) > negligible) last++;
    if (last === first) return;
    // The shift is the nearer eigenvalue of the leading 2×2 block.
    const half = (diagonal[first + 1] - diagonal[first]) / (2 * beside[first]);
    const root = Math.sqrt(half * half + 1);
    let bulge =
      diagonal[last] - diagonal[first] + beside[first] / (half + (half < 0 ? -root : root));
    let cos = 1;
    let sin = 1;
    let change = 0;
    for (let i = last - 1; i >= first; i--) {
      const outer = sin * beside[i];
      const inner = cos * beside[i];
      const length = Math.sqrt(outer * outer + bulge * bulge);
      beside[i + 1] = length;
      sin = length > 0 ? outer / length : 0;
      cos = length > 0 ? bulge / length : 1;
      const lower = diagonal[i + 1] - change;
      const mixed = (diagonal[i] - lower) * sin + 2 * cos * inner;
      change = sin * mixed;
      diagonal[i + 1] = lower + change;
      bulge = cos * mixed - inner;
      rotate?.(i, cos, sin);
    }
    diagonal[first] -= change;
    beside[first] = bulge;
    beside[last] = 0;
  }
}
