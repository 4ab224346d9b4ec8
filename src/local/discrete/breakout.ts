// A local search for a code of low coherence. It aims just below the best level so far, turns one
// letter at a time of a word that is too close to another, and gives more weight to the pairs that
// stay too close (Morris, The breakout method for escaping from local minima, AAAI 1993).

import { sin, square } from '../../core/elementary.js';
import type { Random } from '../../core/random.js';
import { type Steps, WORK_PER_PAUSE } from '../../core/steps.js';
import type { PairWeights } from '../../kernel/weighted-pairs.js';
import { type CodeDescentPlan, visitWork } from '../../plan/phases.js';
import { type Code, rotationsAmong } from './code.js';

/** Levels and costs this near each other are the same. */
const TIE = 1e-9;
/** A pair that is too close costs 1, and this much more for each move that it would take to mend. */
const SLOPE = 1.6;
/** What a word that is stuck adds to the weight of one of its pairs. More would drown the other pairs. */
const PENALTY = 0.1;
/** What is left of the penalties after one has been given for each orbit. */
const MEMORY = 0.96;
/** A move may raise the cost by this much, which carries it over ripples of the penalties. */
const MOST_RISE = 0.2;
/** Pairs beyond this many share their penalties, which does no harm. */
const MOST_PENALTIES = 1 << 18;

export interface BreakoutProblem {
  /** Whether the words are points, whose products count with their sign. */
  signed: boolean;
  pairWeights?: PairWeights;
  /** A closeness that cannot be beaten. */
  floor: number;
}

/**
 * It holds no table of all pairs: a word's products are computed when it is visited. The level of a
 * pair is |product|², or of points (d + product)², times a power of its weight.
 */
export class Breakout {
  /** The exponents at the lowest level so far. */
  readonly best: Uint16Array;
  moves = 0;
  /** A pair above this is too close. It is infinite while the code's own level is being found. */
  private aim = Infinity;
  /** For each orbit: no pair of its first word with another orbit lies above this. */
  private readonly tops: Float64Array;
  private readonly suspects: Int32Array;
  private readonly rotations: number[];
  /** The most that a move changes a product by. */
  private readonly reach: number;
  private readonly penalties: Float32Array;
  private raised = 0;
  /** The products of the word that is visited, and what multiplies their levels. */
  private readonly rowRe: Float64Array;
  private readonly rowIm: Float64Array;
  private readonly factors: Float64Array;
  /** The words that one move could bring too close to it, with their weights. */
  private readonly near: Int32Array;
  private readonly weights: Float64Array;
  private nearCount = 0;

  constructor(
    private readonly code: Code,
    private readonly problem: BreakoutProblem,
    private readonly random: Random,
  ) {
    const { size, rootCount, orbitSize, fixedCount } = code;
    this.best = code.exponents.slice();
    this.rotations = rotationsAmong(rootCount);
    this.reach = Math.max(
      ...this.rotations.map((rotation) => 2 * sin((Math.PI * rotation) / rootCount)),
    );
    this.tops = new Float64Array(size / orbitSize).fill(Infinity).fill(-1, 0, fixedCount);
    this.penalties = new Float32Array(Math.min(MOST_PENALTIES, size * this.tops.length));
    [this.rowRe, this.rowIm, this.weights] = [0, 0, 0].map(() => new Float64Array(size));
    this.factors = new Float64Array(size).fill(1);
    this.suspects = new Int32Array(this.tops.length);
    this.near = new Int32Array(size);
  }

  /**
   * Visits one word after another. It gives up, and says `false`, after `most` visits. It is done at the
   * floor, or after `patience` visits with neither a lower level nor fewer words above the aim.
   */
  *run({ most, patience }: CodeDescentPlan['visits']): Steps<boolean> {
    const { code, problem } = this;
    const { dimension: d } = code;
    const floor = problem.signed ? square(2 * d * problem.floor) : d * d * problem.floor;
    const work = visitWork(code);
    for (let visit = 0, due = 0, idle = 0, fewest = Infinity; idle++ < patience; visit++) {
      if (visit >= most) return false;
      if ((due += work) > WORK_PER_PAUSE) {
        due = 0;
        yield;
      }
      const count = this.findSuspects();
      if (count > 0) {
        if (count < fewest) [fewest, idle] = [count, 0];
        const orbit = this.suspects[this.random.integer(count)];
        if (this.measure(orbit) > this.aim) this.improve(orbit);
        continue;
      }
      [fewest, idle] = [Infinity, 0];
      if (this.lowerAim() <= floor + 4 * TIE) break;
    }
    return true;
  }

  /** Lists the orbits that may lie above the aim, and counts them. */
  private findSuspects(): number {
    const { tops, suspects, aim } = this;
    let count = 0;
    for (let k = 0; k < tops.length; k++) if (tops[k] > aim) suspects[count++] = k;
    return count;
  }

  /** Once the aim is met: measures the highest top. If that was exact it is the code's level, which is returned, and the aim goes below it. */
  private lowerAim(): number {
    const { tops } = this;
    let highest = 0;
    for (let k = 1; k < tops.length; k++) if (tops[k] > tops[highest]) highest = k;
    const top = tops[highest];
    this.aim = Infinity;
    if (this.measure(highest) < top * (1 - TIE / 4) - TIE) return Infinity;
    this.best.set(this.code.exponents);
    this.aim = top * (1 - TIE) - 2 * TIE;
    return top;
  }

  /** Takes the row of an orbit's first word, and returns its highest level. */
  private measure(orbit: number): number {
    const { code, factors } = this;
    const { signed, pairWeights } = this.problem;
    const word = orbit * code.orbitSize;
    code.multiply(word, signed ? code.dimension : 0, this.rowRe, this.rowIm);
    for (let j = 0; pairWeights && j < code.size; j++) {
      const weight = j === word ? 0 : pairWeights(Math.min(word, j), Math.max(word, j));
      factors[j] = signed ? square(weight * weight) : weight * weight;
    }
    return this.noteRow(orbit);
  }

  private noteRow(orbit: number): number {
    const { rowRe, rowIm, factors, tops } = this;
    const { orbitSize, fixedCount } = this.code;
    let top = 0;
    for (let other = 0, j = 0; other < tops.length; other++) {
      let level = 0;
      for (const end = j + orbitSize; j < end; j++) {
        level = Math.max(level, factors[j] * (rowRe[j] * rowRe[j] + rowIm[j] * rowIm[j]));
      }
      if (other === orbit) continue;
      if (level > top) top = level;
      if (level > tops[other] && other >= fixedCount) tops[other] = level;
    }
    return (tops[orbit] = top);
  }

  /** Makes the cheapest move that draws the word away from one that is too close, if that costs little. */
  private improve(orbit: number): void {
    const { code, rotations, rowRe, rowIm, random } = this;
    const { dimension: d, re, im } = code;
    const first = orbit * code.orbitSize * d;
    const rival = this.findNear(orbit);
    const present = this.costOf(0, 0, 0);
    const best = { cost: Infinity, k: 0, rotation: 0, re: 0, im: 0 };
    let ties = 0;
    for (let k = 0; k < d; k++) {
      for (const rotation of rotations) {
        // The change in the conjugate of the letter.
        const turned = code.root((code.exponents[first + k] + rotation) % code.rootCount);
        const x = turned.re - re[first + k];
        const y = im[first + k] - turned.im;
        const byRe = x * re[rival * d + k] - y * im[rival * d + k];
        const byIm = x * im[rival * d + k] + y * re[rival * d + k];
        if (byRe * (2 * rowRe[rival] + byRe) + byIm * (2 * rowIm[rival] + byIm) > -TIE) continue;
        const cost = this.costOf(k, x, y);
        if (cost < best.cost - TIE) ties = 0;
        if (cost > best.cost + TIE || random.integer(++ties) > 0) continue;
        Object.assign(best, { cost, k, rotation, re: x, im: y });
      }
    }
    if (best.cost > present - TIE) this.penalize(orbit, rival);
    if (best.cost > present + MOST_RISE) return;
    for (let j = 0, at = best.k; j < code.size; j++, at += d) {
      rowRe[j] += best.re * re[at] - best.im * im[at];
      rowIm[j] += best.re * im[at] + best.im * re[at];
    }
    code.turn(first + best.k, best.rotation);
    this.noteRow(orbit);
    this.moves++;
  }

  /** Lists the words that count for the next move, and returns a random one of those that are too close. */
  private findNear(orbit: number): number {
    const { code, rowRe, rowIm, factors, aim } = this;
    const { size, orbitSize, fixedCount, dimension } = code;
    let rival = 0;
    let seen = 0;
    this.nearCount = 0;
    for (let j = 0; j < size; j++) {
      if (j === orbit * orbitSize && (j += orbitSize) === size) break;
      const closeness = rowRe[j] * rowRe[j] + rowIm[j] * rowIm[j];
      // One entry of a fixed vector may hold all its length.
      const reach = j < fixedCount ? this.reach * Math.sqrt(dimension) : this.reach;
      if (factors[j] * square(Math.sqrt(closeness) + reach) <= aim) continue;
      if (factors[j] * closeness > aim && this.random.integer(++seen) === 0) rival = j;
      this.weights[this.nearCount] = 1 + this.penalties[this.keyOf(orbit, j)];
      this.near[this.nearCount++] = j;
    }
    return rival;
  }

  /** Of the word's pairs, after the conjugate of its letter k has changed by x + iy. */
  private costOf(k: number, x: number, y: number): number {
    const { rowRe, rowIm, factors, near, weights, aim } = this;
    const { dimension: d, re, im } = this.code;
    const slope = SLOPE / (2 * this.reach * Math.sqrt(aim));
    let cost = 0;
    for (let c = 0; c < this.nearCount; c++) {
      const j = near[c];
      const productRe = rowRe[j] + x * re[j * d + k] - y * im[j * d + k];
      const productIm = rowIm[j] + x * im[j * d + k] + y * re[j * d + k];
      const excess = factors[j] * (productRe * productRe + productIm * productIm) - aim;
      // A branch here would be mispredicted half of the time.
      cost += Number(excess > 0) * weights[c] * (1 + slope * excess);
    }
    return cost;
  }

  private penalize(orbit: number, rival: number): void {
    const { penalties } = this;
    penalties[this.keyOf(orbit, rival)] += PENALTY;
    if (++this.raised % this.tops.length > 0) return;
    for (let k = 0; k < penalties.length; k++) penalties[k] *= MEMORY;
  }

  private keyOf(orbit: number, word: number): number {
    const { size, orbitSize } = this.code;
    const key = orbitSize > 1 || orbit < word ? orbit * size + word : word * size + orbit;
    return key % this.penalties.length;
  }
}
