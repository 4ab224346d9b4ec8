// Frames that are orbits of a cyclic group. Their Gram matrices are block circulant, so the pairs of
// a few representatives stand for all.

import { rootOfUnity } from './complex.js';
import { adoptUnitFrame, dataOf, type Frame, joinVectors, vectorOf } from './frame.js';
import { range } from './lists.js';
import type { Field } from './shape.js';
import { forEachIndex, inRanges, type Steps } from './steps.js';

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

/** An entry may differ from that of an exact orbit by this share of its plane's length. */
const ROUNDING = 4e-15;
/** What a fresh entry costs, in multiplications. */
const WORK_PER_ENTRY = 30;

const built = /* @__PURE__ */ new WeakMap<Frame, Orbits>();
const recognized = /* @__PURE__ */ new WeakMap<Frame, Orbits | undefined>();

export function planeCount(dimension: number, field: Field): number {
  return field === 'real' ? Math.ceil(dimension / 2) : dimension;
}

/** The cosine and sine of each whole number of 1/order turns. */
export function* rootTable(order: number): Steps<Float64Array> {
  const roots = new Float64Array(2 * order);
  yield* forEachIndex(order, 100, (k) => {
    ({ re: roots[2 * k], im: roots[2 * k + 1] } = rootOfUnity(k / order));
  });
  return roots;
}

/** Writes the vectors of an orbit, from the turn `from` up to `to`, one after another. */
function writeTurns(
  { order, field, frequencies }: CyclicGroup,
  roots: Float64Array,
  vector: Float64Array,
  [from, to]: [number, number],
  out: Float64Array,
): void {
  const gap = field === 'real' ? 2 : 1;
  const width = vector.length;
  const angles = Int32Array.from(frequencies, (frequency) => (frequency * from) % order);
  for (let at = 0; at < width * (to - from); at += width) {
    for (let plane = 0, k = 0; k < width; plane++, k += 2 * gap) {
      const angle = angles[plane];
      const next = angle + frequencies[plane];
      angles[plane] = next < order ? next : next - order;
      const re = vector[k];
      const im = k + gap < width ? vector[k + gap] : 0;
      // Adding 0 turns −0 into 0, which is all that a frame may hold.
      out[at + k] = re * roots[2 * angle] - im * roots[2 * angle + 1] + 0;
      if (k + gap < width) out[at + k + gap] = re * roots[2 * angle + 1] + im * roots[2 * angle] + 0;
    }
  }
}

/** Covers each orbit with ranges of turns. */
function* forEachStretch(
  { group: { order }, representatives, size }: Orbits,
  visit: (orbit: number, turns: [number, number]) => void,
): Steps<void> {
  yield* inRanges(size, WORK_PER_ENTRY * representatives.dimension, (from, to) => {
    for (let orbit = Math.floor(from / order); orbit * order < to; orbit++) {
      visit(orbit, [Math.max(0, from - orbit * order), Math.min(order, to - orbit * order)]);
    }
  });
}

export function* frameOfOrbits(orbits: Orbits): Steps<Frame> {
  const { group, representatives, size } = orbits;
  const width = 2 * representatives.dimension;
  const roots = yield* rootTable(group.order);
  const data = new Float64Array(width * size);
  yield* forEachStretch(orbits, (orbit, turns) => {
    const out = data.subarray(width * (orbit * group.order + turns[0]));
    writeTurns(group, roots, vectorOf(representatives, orbit), turns, out);
  });
  const frame = adoptUnitFrame(representatives.dimension, data);
  built.set(frame, orbits);
  return frame;
}

/** Those from which `frameOfOrbits` made the frame, and would make it again bit for bit. */
export function builtOrbits(frame: Frame): Orbits | undefined {
  return built.get(frame);
}

/** The orbits that a frame consists of, if it has that form to rounding. So one read from a file keeps its symmetry. */
export function* orbitsOf(frame: Frame, field: Field): Steps<Orbits | undefined> {
  if (!built.has(frame) && !recognized.has(frame)) recognized.set(frame, yield* recognize(frame));
  const orbits = built.get(frame) ?? recognized.get(frame);
  return orbits?.group.field === field ? orbits : undefined;
}

function* recognize(frame: Frame): Steps<Orbits | undefined> {
  const group = frame.size > 2 ? groupOfFirstOrbit(frame) : undefined;
  if (!group) return undefined;
  const { size, dimension } = frame;
  const { order } = group;
  const firsts = range(Math.ceil(size / order)).map((orbit) => vectorOf(frame, orbit * order));
  const orbits = { group, representatives: joinVectors(firsts), size };
  const [data, width, roots] = [dataOf(frame), 2 * dimension, yield* rootTable(order)];
  let matches = true;
  yield* forEachStretch(orbits, (orbit, turns) => {
    if (!matches) return;
    const expected = new Float64Array(width * (turns[1] - turns[0]));
    writeTurns(group, roots, firsts[orbit], turns, expected);
    for (let at = 0, k = width * (orbit * order + turns[0]); at < expected.length;) {
      let squared = 0;
      for (const end = at + width; at < end;) squared += (expected[at++] - data[k++]) ** 2;
      matches &&= squared <= ROUNDING ** 2;
    }
  });
  return matches ? orbits : undefined;
}

/** The only group that could have made the frame: its first two vectors give the generator. */
function groupOfFirstOrbit(frame: Frame): CyclicGroup | undefined {
  const { dimension, size, field } = frame;
  const [data, width, gap] = [dataOf(frame), 2 * dimension, field === 'real' ? 2 : 1];
  const turnsAt = (vector: number, plane: number): number => {
    const k = 2 * gap * plane;
    const im = k + gap < width ? data[vector * width + k + gap] : 0;
    return Math.atan2(im, data[vector * width + k]) / (2 * Math.PI);
  };
  let turns: number[] = [];
  let order = 1;
  for (let plane = 0; plane < planeCount(dimension, field); plane++) {
    turns.push((turnsAt(1, plane) - turnsAt(0, plane) + 1) % 1);
    // The order is the least multiple that makes every turn whole.
    const step = order;
    while (Math.abs(order * turns[plane] - Math.round(order * turns[plane])) > 1e-15 * order) {
      if ((order += step) > 2 * size) return undefined;
    }
  }
  turns = turns.map((turn) => Math.round(turn * order) % order);
  return order > 1 ? { order, field, frequencies: turns } : undefined;
}
