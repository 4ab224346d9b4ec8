import { cos, sin } from '../../core/elementary.js';
import { pick, type Random } from '../../core/random.js';
import type { Symmetry } from './symmetry.js';

export const GOLDEN = (1 + Math.sqrt(5)) / 2;

/**
 * The rotations of a tetrahedron, a cube or an icosahedron, from unit quaternions: on ℝ³, or on ℂ²,
 * which is ℝ⁴.
 */
export function polyhedralGenerators(dimension: number, random: Random): Symmetry[] {
  const second = pick(
    [
      [0, 1, 0, 0],
      [Math.SQRT1_2, Math.SQRT1_2, 0, 0],
      [GOLDEN / 2, 0.5, (GOLDEN - 1) / 2, 0],
    ],
    random,
  );
  return rotations(dimension, [[0.5, 0.5, 0.5, 0.5], second]);
}

/**
 * The cyclic and dihedral groups, some with a mirror. Many points on a surface lie in a nearly
 * hexagonal lattice, which allows only axes of a low order.
 */
export function axialGenerators(dimension: number, random: Random): Symmetry[] {
  const half = Math.PI / pick([2, 2, 2, 2, 3, 3, 3, 3, 5, 1], random);
  const flips = random.uniform() < 0.5 ? [[0, 0, 1, 0]] : [];
  const turns = rotations(dimension, [[cos(half), sin(half), 0, 0], ...flips]);
  if (half < Math.PI && random.uniform() < 0.9) return turns;
  const signs = dimension === 2 ? [1, -1, 1, -1] : [1, 0, 1, 0, -1, 0];
  return [...turns, signs.flatMap((factor, k) => (factor ? { to: k, from: k, factor } : []))];
}

function rotations(dimension: number, quaternions: number[][]): Symmetry[] {
  return quaternions.map(([w, x, y, z]) => {
    const matrix =
      dimension === 3
        ? [
            [1 - 2 * (y * y + z * z), 2 * (x * y - w * z), 2 * (x * z + w * y)],
            [2 * (x * y + w * z), 1 - 2 * (x * x + z * z), 2 * (y * z - w * x)],
            [2 * (x * z - w * y), 2 * (y * z + w * x), 1 - 2 * (x * x + y * y)],
          ]
        : // Multiplying from the right commutes with i from the left, so it is complex-linear.
          [
            [w, -x, -y, -z],
            [x, w, z, -y],
            [y, -z, w, x],
            [z, y, -x, w],
          ];
    const stride = dimension === 2 ? 1 : 2;
    return matrix
      .flatMap((row, to) =>
        row.map((factor, from) => ({ to: stride * to, from: stride * from, factor })),
      )
      .filter(({ factor }) => Math.abs(factor) > 1e-15);
  });
}
