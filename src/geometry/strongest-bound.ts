import type { CoherenceBound } from '../bounds/coherence-bounds.js';
import { delsarteBound } from '../bounds/delsarte.js';
import type { Space } from '../core/shape.js';
import type { Geometry, GeometryName } from './geometry.js';
import { LINES } from './lines.js';
import { POINTS } from './points.js';

const programmed = /* @__PURE__ */ new Map<string, CoherenceBound>();

/** The strongest bound for a shape. The linear program takes some milliseconds, so it is remembered. */
export function strongestBound(space: Space, geometry: Geometry): CoherenceBound {
  const { dimension, size, field } = space;
  const closed = geometry.bound(space);
  if (geometry !== LINES && geometry !== POINTS) return closed;
  const key = [dimension, size, field, geometry.name].join();
  if (!programmed.has(key)) {
    const value = delsarteBound(dimension, size, {
      field,
      geometry: geometry.name as GeometryName,
    });
    if (programmed.size > 10_000) programmed.clear();
    programmed.set(key, value > closed.value + 1e-12 ? { value, name: 'delsarte' } : closed);
  }
  return programmed.get(key)!;
}
