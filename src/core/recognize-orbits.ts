// Finds the cyclic symmetry of a frame from its numbers, so that one read from a file keeps it.

import { builtOrbits, type CyclicGroup, type Orbits, planeCount, writeOrbit } from './cyclic.js';
import { atan2, square } from './elementary.js';
import { dataOf, type Frame, joinVectors, vectorOf } from './frame.js';
import { range } from './lists.js';
import { done, inRanges, type Steps } from './steps.js';

/** How far a vector may lie from that of an exact orbit, and a turn from a whole one. */
const ROUNDING = 4e-15;
const TURN_ROUNDING = 1e-15;
/** What comparing one entry costs, in multiplications. */
const WORK_PER_ENTRY = 30;

const recognized = /* @__PURE__ */ new WeakMap<Frame, Orbits | undefined>();

/** The orbits that a frame consists of, if it has their form to rounding. */
export function orbitsOf(frame: Frame): Steps<Orbits | undefined> {
  const known = builtOrbits(frame) ?? recognized.get(frame);
  return known || recognized.has(frame) ? done(known) : recognize(frame);
}

function* recognize(frame: Frame): Steps<Orbits | undefined> {
  const { size } = frame;
  const group = size > 2 ? onlyPossibleGroup(frame) : undefined;
  let orbits: Orbits | undefined;
  if (group && (yield* consistsOfOrbits(frame, group))) {
    const firsts = range(Math.ceil(size / group.order)).map((k) =>
      vectorOf(frame, k * group.order),
    );
    orbits = { group, representatives: joinVectors(firsts), size };
  }
  recognized.set(frame, orbits);
  return orbits;
}

/** The first two vectors give the generator. Its order is the least number that makes every turn whole. */
function onlyPossibleGroup(frame: Frame): CyclicGroup | undefined {
  const { dimension, size, field } = frame;
  const [data, width, gap] = [dataOf(frame), 2 * dimension, field === 'real' ? 2 : 1];
  const turnAt = (start: number, k: number): number =>
    atan2(k + gap < width ? data[start + k + gap] : 0, data[start + k]) / (2 * Math.PI);
  const turns: number[] = [];
  let order = 1;
  for (let plane = 0; plane < planeCount(dimension, field); plane++) {
    const turn = (turnAt(width, 2 * gap * plane) - turnAt(0, 2 * gap * plane) + 1) % 1;
    const step = order;
    while (Math.abs(order * turn - Math.round(order * turn)) > TURN_ROUNDING * order) {
      if ((order += step) > 2 * size) return undefined;
    }
    turns.push(turn);
  }
  const frequencies = turns.map((turn) => Math.round(turn * order) % order);
  return order > 1 ? { order, field, frequencies } : undefined;
}

function* consistsOfOrbits(frame: Frame, group: CyclicGroup): Steps<boolean> {
  const [data, width, { order }] = [dataOf(frame), 2 * frame.dimension, group];
  let matches = true;
  yield* inRanges(frame.size, WORK_PER_ENTRY * frame.dimension, (from, to) => {
    for (let start = from; matches && start < to;) {
      const turn = start % order;
      const count = Math.min(to - start, order - turn);
      const expected = new Float64Array(width * count);
      writeOrbit(group, vectorOf(frame, start - turn), turn, expected);
      for (let at = 0, k = width * start; at < expected.length;) {
        let squared = 0;
        for (const end = at + width; at < end;) squared += square(expected[at++] - data[k++]);
        matches &&= squared <= square(ROUNDING);
      }
      start += count;
    }
  });
  return matches;
}
