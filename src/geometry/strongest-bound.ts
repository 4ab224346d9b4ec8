import type { CoherenceBound } from '../bounds/coherence-bounds.js';
import { isCircle, solveDelsarte } from '../bounds/delsarte.js';
import type { Space } from '../core/shape.js';
import { runSteps, type Steps } from '../core/steps.js';
import type { Geometry } from './geometry.js';

const programmed = /* @__PURE__ */ new Map<string, CoherenceBound>();

/** The strongest bound for a shape. The linear program takes up to a third of a second, so it is remembered. */
export function* strongestBound(space: Space, geometry: Geometry): Steps<CoherenceBound> {
  const { dimension, size, field } = space;
  if (geometry.rank > 1) return geometry.bound(space);
  const key = [dimension, size, field, geometry.name].join();
  if (!programmed.has(key)) {
    const closed = geometry.bound(space);
    const value = yield* solveDelsarte(space, geometry.signed);
    if (programmed.size > 10_000) programmed.clear();
    programmed.set(key, value > closed.value + 1e-12 ? { value, name: 'delsarte' } : closed);
  }
  return programmed.get(key)!;
}

/** The strongest bound that has a closed form, as the linear program on a circle does. */
export function quickBound(space: Space, geometry: Geometry): CoherenceBound {
  return isCircle(space) ? runSteps(strongestBound(space, geometry)) : geometry.bound(space);
}
