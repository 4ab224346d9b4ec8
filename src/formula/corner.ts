import { square } from '../core/elementary.js';
import { selectRank } from '../core/lists.js';
import type { Entries } from './entries.js';

/** Enough entries that one random direction shows their slope, and few enough that all are near the corner. */
const WATCHED = 32;
/** Of more entries than this, a sample has its nearest near enough. */
const MOST_SAMPLED = 20_000;

/**
 * How far the corner of one `max`, `min` or `abs` is rounded. That is a distance by which vectors
 * move, times the slope of the entries at the corner, so no scale or offset of theirs matters.
 */
export class Corner {
  /** 0 makes it exact. */
  width = 0;
  private slope = 0;
  private watched: { index: number; re: number; im: number }[] = [];

  /** `distanceOf` ranks an entry: the least is nearest to the corner. */
  constructor(
    protected readonly entries: Entries,
    private readonly distanceOf: (re: number, im: number) => number,
  ) {}

  /** In the units of the entries. */
  get softness(): number {
    return this.width * this.slope;
  }

  /** Notes the entries that are nearest to it now. */
  watch(): void {
    const [re, im] = this.parts();
    const stride = Math.floor(re.length / MOST_SAMPLED) | 1;
    const distances = new Float64Array(Math.ceil(re.length / stride));
    for (let k = 0; k < distances.length; k++) {
      distances[k] = this.distanceOf(re[k * stride], im?.[k * stride] ?? 0);
    }
    const farthest = selectRank(distances.slice(), Math.min(WATCHED, distances.length) - 1);
    this.watched = [];
    for (let k = 0, index = 0; k < distances.length; k++, index += stride) {
      if (distances[k] <= farthest) {
        this.watched.push({ index, re: re[index], im: im?.[index] ?? 0 });
      }
    }
  }

  /** Takes the slope from how they have changed since, over a step of this length. */
  measure(step: number): void {
    const [re, im] = this.parts();
    let [squares, count] = [0, 0];
    for (const before of this.watched) {
      const moved =
        square(re[before.index] - before.re) + square((im?.[before.index] ?? 0) - before.im);
      // A diagonal of zeros may be nearest, and says nothing.
      if (!(moved > 0 && moved < Infinity)) continue;
      squares += moved;
      count++;
    }
    this.slope = count > 0 ? Math.sqrt(squares / count) / step : 0;
  }

  /** After a value: lets the entries that counted most in it count more from now on. */
  learn(): void {}

  forget(): void {}

  private parts(): [Float64Array, Float64Array | undefined] {
    const { entries } = this;
    return [entries.view(), entries.form.complex ? entries.view('im') : undefined];
  }
}
