// The choice of a cyclic group's frequencies. Good frames are nearly tight, and so use all of them
// about equally often. Which ones get a plane more decides how close an orbit comes to itself.

import { type CyclicGroup, rootTable } from '../../core/cyclic.js';
import { range } from '../../core/lists.js';
import type { Random } from '../../core/random.js';
import { forEachIndex, type Steps } from '../../core/steps.js';
import type { Domain } from '../domain.js';

/** Exchanges that are tried for each plane that may move. More gain little. */
const TRIES_PER_PLANE = 200;
/** A draw in few dimensions may be far worse than most, which a few tries mend. */
const FEWEST_TRIES = 6;
/** What one turn of one exchange costs, in multiplications. */
const WORK_PER_TURN = 15;

/** `work` is the multiplications that the choice may take. */
export function* drawCyclicGroup(
  domain: Domain,
  order: number,
  work: number,
  random: Random,
): Steps<CyclicGroup> {
  const { dimension, field } = domain;
  const real = field === 'real';
  const rounds = Math.floor(dimension / order);
  // A real plane takes up both f and −f, so it comes half as often where those are the same.
  const all = range(real ? (order >> 1) + 1 : order);
  const timesOf = (f: number): number => (real && (2 * f) % order === 0 ? rounds >> 1 : rounds);
  const even = rounds > 0 ? all.flatMap((f) => range(timesOf(f)).map(() => f)) : [];
  const lone = real && dimension % 2 === 1 ? [0] : [];
  const count = (real ? dimension >> 1 : dimension) - even.length;

  // The first `count` are the extra ones.
  const pool = all.map((f) => (f + 1) % all.length);
  // No turn may leave every line in place. Frequencies 1 and 2 see to that, and of real planes 1 and any even one.
  if (real && rounds === 0 && count > 1) swap(pool, 1, 1 + 2 * random.integer(order >> 2));
  for (let k = rounds > 0 ? 0 : 2; k < count; k++) {
    swap(pool, k, k + random.integer(pool.length - k));
  }
  const others = pool.length - count;
  const affordable = Math.max(FEWEST_TRIES, work / (WORK_PER_TURN * order));
  const tries = Math.min(TRIES_PER_PLANE * Math.min(count, others), affordable);
  if (tries >= 1) {
    const orbit = new FlatOrbit(domain, order);
    for (const f of [...even, ...pool.slice(0, count)]) orbit.add(f, 1);
    for (const f of lone) orbit.add(f, 0.5);
    yield* forEachIndex(Math.floor(tries), WORK_PER_TURN * order, () => {
      const [given, taken] = [random.integer(count), count + random.integer(others)];
      if (orbit.tryExchange(pool[given], pool[taken])) swap(pool, given, taken);
    });
  }
  const planes = [...even, ...pool.slice(0, count)].sort((a, b) => a - b);
  return { order, field, frequencies: [...planes, ...lone] };
}

function swap(list: number[], i: number, j: number): void {
  [list[i], list[j]] = [list[j], list[i]];
}

/** The products of a vector whose entries all have one modulus with its own orbit. Half the turns give them all. */
class FlatOrbit {
  private readonly re: Float64Array;
  private readonly im: Float64Array;
  private readonly roots: Float64Array;
  private readonly weight: number;
  private readonly imaginaryWeight: number;
  private readonly signed: boolean;
  private crowding: number | undefined;

  constructor(
    { dimension, field, geometry }: Domain,
    private readonly order: number,
  ) {
    this.re = new Float64Array((order >> 1) + 1);
    this.im = this.re.slice();
    this.roots = rootTable(order);
    this.weight = (field === 'real' ? 2 : 1) / dimension;
    this.imaginaryWeight = field === 'real' ? 0 : this.weight;
    this.signed = geometry.signed;
  }

  add(frequency: number, planes: number): void {
    const { re, im, roots, order } = this;
    for (let turn = 0, angle = 0; turn < re.length; turn++) {
      re[turn] += planes * this.weight * roots[2 * angle];
      im[turn] += planes * this.imaginaryWeight * roots[2 * angle + 1];
      if ((angle += frequency) >= order) angle -= order;
    }
  }

  /** Makes the exchange if it leaves the orbit less crowded. */
  tryExchange(given: number, taken: number): boolean {
    this.crowding ??= this.crowdingAfter(0, 0, Infinity);
    const crowding = this.crowdingAfter(given, taken, this.crowding);
    if (!(crowding < this.crowding)) return false;
    this.crowding = crowding;
    this.add(given, -1);
    this.add(taken, 1);
    return true;
  }

  /** A sum that grows like a power of small overlaps, and has a pole at 1. It is given up at the limit. */
  private crowdingAfter(given: number, taken: number, limit: number): number {
    const { re, im, roots, order, weight, imaginaryWeight, signed } = this;
    let total = 0;
    for (let turn = 1, a = given, b = taken; turn < re.length && total < limit; turn++) {
      const x = re[turn] + weight * (roots[2 * b] - roots[2 * a]);
      const y = im[turn] + imaginaryWeight * (roots[2 * b + 1] - roots[2 * a + 1]);
      const u = signed && x < 0 ? 0 : x * x + y * y;
      const odds = (u * u) / ((1 - u) * (1 - u) + 1e-30);
      total += odds * odds;
      if ((a += given) >= order) a -= order;
      if ((b += taken) >= order) b -= order;
    }
    return total;
  }
}
