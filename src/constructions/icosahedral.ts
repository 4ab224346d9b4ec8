import { GOLDEN } from '../constraints/orbits/polyhedral.js';
import { sin } from '../core/elementary.js';
import { Frame } from '../core/frame.js';
import { range, sum } from '../core/lists.js';
import { dot } from '../core/vectors.js';

// Caspar and Klug's lattices: a triangular grid folded onto an icosahedron, 10(a² + ab + b²) + 2 points.

export interface Lattice {
  size: number;
  build(): Frame;
}

/** The lattices nearest in size. */
export function icosahedralLattices(size: number, count: number): Lattice[] {
  const steps = range(Math.ceil(Math.sqrt(size / 10)) + 2);
  return steps
    .flatMap((a) =>
      range(a + 1)
        .slice(a ? 0 : 1)
        .map((b) => ({ size: 10 * (a * a + a * b + b * b) + 2, build: () => latticePoints(a, b) })),
    )
    .sort((x, y) => Math.abs(x.size - size) - Math.abs(y.size - size))
    .slice(0, count);
}

/** The faces of an icosahedron, all turning the same way. */
function faces(): number[][][] {
  const corners = range(12).map((k) =>
    range(3).map((j) => [0, k & 1 ? 1 : -1, k & 2 ? GOLDEN : -GOLDEN][(j + (k >> 2)) % 3]),
  );
  const turnsLeft = (a: number[], b: number[], c: number[]): boolean =>
    sum(
      range(3).map(
        (k) => a[k] * (b[(k + 1) % 3] * c[(k + 2) % 3] - b[(k + 2) % 3] * c[(k + 1) % 3]),
      ),
    ) > 0;
  const neighbours = (a: number[]): number[][] =>
    corners.filter((b) => Math.abs(dot(a, b) - GOLDEN) < 1e-9);
  return corners.flatMap((a, i) =>
    neighbours(a).flatMap((b) =>
      neighbours(a)
        .filter(
          (c) =>
            neighbours(b).includes(c) &&
            turnsLeft(a, b, c) &&
            Math.min(corners.indexOf(b), corners.indexOf(c)) > i,
        )
        .map((c) => [a, b, c]),
    ),
  );
}

function latticePoints(a: number, b: number): Frame {
  const area = a * a + a * b + b * b;
  // The weights of a face's corners for each grid point in it, times the area.
  const weights = range(a + b + 1)
    .flatMap((i) => range(a + b + 1).map((j) => [(i - b) * (a + b) + j * b, j * a - (i - b) * b]))
    .map(([u, v]) => [area - u - v, u, v])
    .filter((three) => Math.min(...three) >= 0);
  const points = new Map<string, number[]>();
  for (const face of faces()) {
    for (const three of weights) {
      // Sines keep the spacing more even on the sphere than the weights themselves.
      const point = range(3).map((k) =>
        sum(face.map((corner, j) => corner[k] * sin((1.1 * three[j]) / area))),
      );
      points.set(point.map((x) => Math.round(1e6 * x)).join(), point);
    }
  }
  return Frame.fromVectors([...points.values()]);
}
