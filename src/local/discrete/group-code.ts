// Codes that are a few cosets of a group of words: linear codes, and their translates. The group
// settles the products within a coset, and a local search has only one word of each to place.

import { rootsOfUnity } from '../../core/complex.js';
import { log, square } from '../../core/elementary.js';
import type { Frame } from '../../core/frame.js';
import { range } from '../../core/lists.js';
import { logUniform, pick, type Random } from '../../core/random.js';
import { MAX_ENTRIES, type Shape } from '../../core/shape.js';
import { forEachIndex, type Steps } from '../../core/steps.js';
import { planGroupCode } from '../../plan/phases.js';
import { Breakout } from './breakout.js';
import { Code } from './code.js';

/** With more cosets than this, the group is too small to help. */
const MOST_COSETS = 32;
/** What one element of the group costs a trial, in the kernel's multiplications. */
const WORK_PER_ELEMENT = 24;
/** The logarithm of its order for each letter, from which a group counts as dense. */
const DENSE_RATE = 0.35;
/** A trial may raise the cost by this share at first, and by none at the end. */
const FIRST_SLACK = 0.1;

/** Nothing if no group of these roots is near the size. */
export function* groupCode(
  shape: Shape,
  rootCount: number,
  signed: boolean,
  random: Random,
): Steps<Frame | undefined> {
  const { dimension, size } = shape;
  const orders = drawOrders(
    rootCount,
    size / Math.floor(logUniform(1, MOST_COSETS + 1, random)),
    random,
  );
  const order = orders.reduce((product, one) => product * one, 1);
  const whole = { dimension, size: order * Math.ceil(size / order) };
  if (whole.size > 4 * size || dimension * whole.size > 2 * MAX_ENTRIES) return undefined;
  const { trials, visits } = planGroupCode(whole, order);
  const group = new Characters(orders, rootCount, dimension, signed, random);
  yield* forEachIndex(trials, WORK_PER_ELEMENT * order, (k) =>
    group.attempt(FIRST_SLACK * (1 - k / trials)),
  );

  const code = new Code(whole, rootCount, 0, order);
  const offsets = range((dimension * whole.size) / order).map(() => random.integer(rootCount));
  yield* forEachIndex(whole.size, WORK_PER_ELEMENT * dimension, (word) => {
    const first = dimension * Math.floor(word / order);
    group.best.forEach((letters, k) =>
      code.set(word * dimension + k, offsets[first + k] + letters[word % order]),
    );
  });
  const search = new Breakout(code, { signed, floor: group.closeness }, random);
  yield* search.run(visits);
  return code.frame(search.best, size);
}

/** Those of cyclic groups of the roots, whose product is at least `least`. */
function drawOrders(rootCount: number, least: number, random: Random): number[] {
  const divisors = range(rootCount + 1).filter((k) => k > 1 && rootCount % k === 0);
  const orders: number[] = [];
  for (let product = 1; product < least; product *= orders[orders.length - 1]) {
    const enough = divisors.find((divisor) => product * divisor >= least) ?? rootCount;
    orders.push(Math.min(enough, pick([rootCount, ...divisors], random)));
  }
  return orders;
}

/** A character of a group for each letter, chosen so that their sum is small at every element but the first. */
class Characters {
  /** The exponents of each at every element, where the largest sum was least. */
  best: Uint16Array[];
  private readonly present: Uint16Array[];
  private readonly rootRe: Float64Array;
  private readonly rootIm: Float64Array;
  private readonly sumRe: Float64Array;
  private readonly sumIm: Float64Array;
  /** The first letters, which are never replaced. */
  private readonly kept: number;
  /** How often the squared sum at an element is squared again, for its share of the cost. */
  private readonly squarings: number;
  private spare: Uint16Array;
  private cost = Infinity;
  private lowest = Infinity;

  constructor(
    private readonly orders: number[],
    private readonly rootCount: number,
    private readonly dimension: number,
    private readonly signed: boolean,
    private readonly random: Random,
  ) {
    const order = orders.reduce((product, one) => product * one, 1);
    const roots = rootsOfUnity(rootCount);
    this.rootRe = Float64Array.from(roots, ({ re }) => re);
    this.rootIm = Float64Array.from(roots, ({ im }) => im);
    this.sumRe = new Float64Array(order);
    this.sumIm = new Float64Array(order);
    this.spare = new Uint16Array(order);
    const isDense = log(order) > DENSE_RATE * dimension;
    // As in a systematic code, one letter for each generator keeps the group's words distinct. Lines need a constant one too.
    this.kept = isDense ? Math.min(dimension - 1, orders.length + Number(!signed)) : 0;
    this.present = range(dimension).map((k) =>
      this.fill(new Uint16Array(order), (one, generator) =>
        k < this.kept ? Number(generator === k) : random.integer(one),
      ),
    );
    // The denser a code, the more of its words lie just below the largest sum, and the higher the power that tells them from it.
    this.squarings = 2 + (isDense ? random.integer(4) : 0);
    this.best = this.present.map((letters) => letters.slice());
    for (const letters of this.present) this.add(letters, 1);
  }

  /** The largest within the group. */
  get closeness(): number {
    const measure = Math.sqrt(this.lowest) / this.dimension;
    return this.signed ? (1 + measure) / 2 : measure * measure;
  }

  /** Replaces a random character by another, unless that raises the sum of powers by more than a share. */
  attempt(slack: number): void {
    const { rootRe, rootIm, sumRe, sumIm, present, signed, squarings, random } = this;
    const scale = 1 / square(this.dimension);
    const k = this.kept + random.integer(present.length - this.kept);
    const [old, next] = [present[k], this.fill(this.spare, (order) => random.integer(order))];
    const most = this.cost * (1 + slack);
    let cost = 0;
    let largest = 0;
    for (let h = 1; h < next.length && cost <= most; h++) {
      const x = sumRe[h] + rootRe[next[h]] - rootRe[old[h]];
      const y = sumIm[h] + rootIm[next[h]] - rootIm[old[h]];
      const closeness = signed ? (x * (x + Math.abs(x))) / 2 : x * x + y * y;
      let term = scale * closeness;
      for (let left = squarings; left > 0; left--) term *= term;
      cost += term;
      largest = Math.max(largest, closeness);
    }
    if (cost > most) return;
    this.add(old, -1);
    this.add(next, 1);
    [present[k], this.spare, this.cost] = [next, old, cost];
    if (largest > this.lowest + 1e-9) return;
    if (largest < this.lowest - 1e-9) present.forEach((letters, j) => this.best[j].set(letters));
    this.lowest = largest;
  }

  private add(letters: Uint16Array, sign: number): void {
    for (let h = 0; h < letters.length; h++) {
      this.sumRe[h] += sign * this.rootRe[letters[h]];
      this.sumIm[h] += sign * this.rootIm[letters[h]];
    }
  }

  /** The character with these frequencies along the generators. */
  private fill(
    letters: Uint16Array,
    frequencyOf: (order: number, generator: number) => number,
  ): Uint16Array {
    const { rootCount } = this;
    let filled = 1;
    for (const [generator, order] of this.orders.entries()) {
      const step = (rootCount / order) * frequencyOf(order, generator);
      for (let h = filled; h < filled * order; h++) {
        const exponent = letters[h - filled] + step;
        letters[h] = exponent - rootCount * Number(exponent >= rootCount);
      }
      filled *= order;
    }
    return letters;
  }
}
