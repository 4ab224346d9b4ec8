import { coherenceBound } from '../bounds/coherence-bounds.js';
import { completedBasis } from '../core/basis.js';
import { square } from '../core/elementary.js';
import { adoptFrame, type Frame, joinVectors, vectorsOf } from '../core/frame.js';
import type { Field } from '../core/shape.js';
import { done } from '../core/steps.js';
import { squaredOverlap } from '../core/vectors.js';
import { degreesOfFreedom, type Geometry, resolvingDegree } from './geometry.js';

/** Lines through the origin. The closeness is the squared overlap. */
export const LINES: Geometry = {
  name: 'lines',
  rank: 1,
  signed: false,
  closeness: squaredOverlap,
  closenessToVector: (line, vector) => squaredOverlap(vector, line),
  measure: (closeness) => Math.sqrt(closeness),
  closenessOf: (overlap) => square(Math.max(0, overlap)),
  tangentDimension: ({ dimension, field }) => (field === 'real' ? 1 : 2) * (dimension - 1),
  resolvingPower: (space) =>
    resolvingDegree(degreesOfFreedom(LINES, space), linesGrowth(space.dimension, space.field)),
  bound: ({ dimension, size, field }) => coherenceBound(dimension, size, { field }),
  hasRoom: ({ dimension, size }) => size <= dimension || dimension === 1,

  *optimum({ dimension, size }, start) {
    if (!start) return firstAxes(dimension, size);
    if (dimension === 1) return start;
    return joinVectors(yield* completedBasis(vectorsOf(start), size));
  },

  nearest: (frame) => done(frame),
  canonical: (frame) => done(frame.fixGauge()),
  pairs: (workspace, space, options, make) => make(workspace, space, options),
};

/** In dimension 1, the one axis again and again. */
function firstAxes(dimension: number, size: number): Frame {
  const data = new Float64Array(2 * dimension * size);
  for (let k = 0; k < size; k++) data[2 * (k * dimension + (k % dimension))] = 1;
  return adoptFrame(dimension, data);
}

/** How the number of polynomials on the lines of a space grows with their degree. */
export function linesGrowth(d: number, field: Field): (p: number) => number {
  return (p) =>
    field === 'real'
      ? ((d + 2 * p - 2) * (d + 2 * p - 1)) / ((2 * p - 1) * 2 * p)
      : square((d + p - 1) / p);
}
