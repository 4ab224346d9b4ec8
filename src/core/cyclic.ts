// Frames that are orbits of a cyclic group. Their Gram matrices are block circulant, so the pairs of
// a few representatives stand for all.

import { rootOfUnity } from './complex.js';
import { deferredFrame, type Frame, vectorOf } from './frame.js';
import type { Field } from './shape.js';

/**
 * Its generator turns each *plane* by its frequency, in units of 1/order of a turn. A plane is a
 * complex coordinate, or two real ones. A last real one with no partner can only change sign.
 */
export interface CyclicGroup {
  readonly order: number;
  readonly field: Field;
  readonly frequencies: readonly number[];
}

/** Vector a·order + t of the frame is representative a, turned t times. The last orbit may be cut short. */
export interface Orbits {
  readonly group: CyclicGroup;
  readonly representatives: Frame;
  readonly size: number;
}

const built = /* @__PURE__ */ new WeakMap<Frame, Orbits>();
let lastRoots = /* @__PURE__ */ new Float64Array(0);

export function planeCount(dimension: number, field: Field): number {
  return field === 'real' ? Math.ceil(dimension / 2) : dimension;
}

/** The cosine and sine of each whole number of 1/order turns, for reading only. A descent asks for the same table often. */
export function rootTable(order: number): Float64Array {
  if (lastRoots.length === 2 * order) return lastRoots;
  const roots = new Float64Array(2 * order);
  for (let k = 0; 2 * k <= order; k++) {
    const { re, im } = rootOfUnity(k / order);
    const mirror = (order - k) % order;
    roots[2 * mirror] = roots[2 * k] = re;
    roots[2 * mirror + 1] = -im;
    roots[2 * k + 1] = im;
  }
  return (lastRoots = roots);
}

/** Fills `out` with the orbit of a vector, from the turn `from` on. */
export function writeOrbit(
  { order, field, frequencies }: CyclicGroup,
  vector: Float64Array,
  from: number,
  out: Float64Array,
): void {
  const [roots, width, gap] = [rootTable(order), vector.length, field === 'real' ? 2 : 1];
  const steps = Int32Array.from(frequencies);
  const angles = steps.map((frequency) => (frequency * from) % order);
  for (let at = 0; at < out.length; at += width) {
    for (let plane = 0, k = 0; k < width; plane++, k += 2 * gap) {
      const angle = angles[plane];
      const next = angle + steps[plane] - order;
      angles[plane] = next + (order & (next >> 31));
      const paired = k + gap < width;
      const re = vector[k];
      const im = paired ? vector[k + gap] : 0;
      // Adding 0 turns −0 into 0, which is all that a frame may hold.
      out[at + k] = re * roots[2 * angle] - im * roots[2 * angle + 1] + 0;
      if (paired) out[at + k + gap] = re * roots[2 * angle + 1] + im * roots[2 * angle] + 0;
    }
  }
}

/** Its vectors are written out when they are first read, which most frames of a search never are. */
export function frameOfOrbits(orbits: Orbits): Frame {
  const { group, representatives, size } = orbits;
  const { dimension } = representatives;
  const frame = deferredFrame({ dimension, size, field: group.field }, () => {
    const data = new Float64Array(2 * dimension * size);
    const length = 2 * dimension * group.order;
    for (let orbit = 0; orbit < representatives.size; orbit++) {
      const out = data.subarray(orbit * length, (orbit + 1) * length);
      writeOrbit(group, vectorOf(representatives, orbit), 0, out);
    }
    return data;
  });
  built.set(frame, orbits);
  return frame;
}

/** Those from which `frameOfOrbits` made the frame, and would make it again bit for bit. */
export function builtOrbits(frame: Frame): Orbits | undefined {
  return built.get(frame);
}
