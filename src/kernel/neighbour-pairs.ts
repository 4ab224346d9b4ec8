import { ascendingOrder, range } from '../core/lists.js';
import type { Space } from '../core/shape.js';
import { inRanges, type Steps } from '../core/steps.js';
import { UnitPairs } from './dense-pairs.js';
import { type Address, NOWHERE, SQUARED } from './kernel.js';
import type { PairOptions } from './pairs.js';
import { TUNED, type TunedKernel } from './tuned.js';
import { padded, type Workspace } from './workspace.js';

/** A list reaches this share of its angle further than it must, so that it lasts a while. */
const SKIN = 0.12;
/** Past this share of all pairs, a list costs more than visiting them all. */
const MOST_SHARE = 0.22;
/** 40 bytes each. */
const MOST_SLOTS = 3e6;

/** Only the pairs that are nearly as close as the closest. The list follows the vectors. */
export class NeighbourPairs extends UnitPairs {
  readonly tiles = 1;
  closeness = NOWHERE;
  weights = NOWHERE;
  capacity = 0;
  revision = 0;
  private list = NOWHERE;
  private products = NOWHERE;
  private count = 0;
  /** Pairs count down to this share of the largest closeness. */
  private share = 1;
  /** The angle within which all pairs were listed, with the vectors at `anchor`. */
  private reach = 0;
  private readonly kernel: TunedKernel;
  private readonly width: number;
  private readonly flat: Address;
  private readonly anchor: Address;
  private readonly pulls: Address;
  private readonly sorted: Address;

  constructor(workspace: Workspace, space: Space, options: PairOptions) {
    super(workspace, space, options);
    this.kernel = workspace.load(TUNED);
    this.width = this.rows + (this.rows & 1);
    [this.flat, this.anchor, this.pulls] = range(3).map(() =>
      workspace.allocate(2 * this.blocks * this.width),
    );
    this.sorted = workspace.allocate(3 * this.size);
  }

  get cost(): number {
    return 8 * (this.count + this.size) * this.rows;
  }

  /** Lists the pairs of the vectors last begun, and says whether they are few enough to pay. */
  focus(largest: number, share: number): Steps<boolean> {
    this.share = share;
    this.drift();
    return this.rebuild(largest, Math.min(MOST_SLOTS, (MOST_SHARE * this.size ** 2) / 2));
  }

  *measure(): Steps<number> {
    for (let drift = this.drift(); ; drift = 0) {
      const { flat, list, products, closeness, count, width, complex, closenessOffset } = this;
      yield* inRanges(count, 8 * width, (from, to) =>
        this.kernel.measureList(
          flat,
          list,
          products,
          closeness,
          from,
          to,
          width,
          complex,
          closenessOffset,
        ),
      );
      const slots = padded(count + 1);
      const largest = this.workspace.kernel.maximum(closeness, slots);
      if (this.angleOf(this.share * largest) + 2 * drift <= this.reach) return slots;
      // After a wild step, the closest of the listed pairs may be far from the closest of all.
      const cut = Math.max(largest, this.closenessAt(this.reach));
      yield* this.rebuild(cut, Infinity);
    }
  }

  *accumulate(_tile: number, gradient: Address): Steps<void> {
    const { flat, list, products, weights, pulls, count, size, rows, width, complex } = this;
    this.workspace.clear(pulls, 2 * this.blocks * width);
    yield* inRanges(count, 8 * width, (from, to) =>
      this.kernel.accumulateList(flat, list, products, weights, pulls, from, to, width, complex),
    );
    this.kernel.fromRows(gradient, pulls, size, rows, width);
  }

  forEachPair(_tile: number, visit: (slot: number, i: number, j: number) => void): void {
    const ends = new Int32Array(this.workspace.heap.buffer, 8 * this.list, 2 * this.count);
    for (let slot = 0; slot < this.count; slot++) {
      const [a, b] = [ends[2 * slot], ends[2 * slot + 1]];
      visit(slot, Math.min(a, b), Math.max(a, b));
    }
  }

  /** The largest angle through which a vector has turned since the list was made. */
  private drift(): number {
    const { unit, flat, anchor, size, rows, width } = this;
    const chord = Math.sqrt(this.kernel.toRows(unit, flat, anchor, size, rows, width));
    return 2 * Math.asin(Math.min(1, chord / 2));
  }

  private angleOf(closeness: number): number {
    const offset = this.closenessOffset;
    const u = Math.min(1, Math.max(0, closeness));
    return Math.acos(offset === SQUARED ? Math.sqrt(u) : (u - offset) / (1 - offset));
  }

  private closenessAt(angle: number): number {
    const offset = this.closenessOffset;
    if (angle >= this.angleOf(0)) return 0;
    return offset === SQUARED ? Math.cos(angle) ** 2 : offset + (1 - offset) * Math.cos(angle);
  }

  /** Says whether the list holds at most `most` pairs. */
  private *rebuild(largest: number, most: number): Steps<boolean> {
    const { workspace, size } = this;
    // In many dimensions a thin shell holds most of the volume.
    const skin = Math.min(SKIN, 1 / this.rows);
    this.reach = (1 + skin) * this.angleOf(this.share * largest) + 1e-6;
    this.sortByLatitude();
    workspace.copy(this.anchor, this.flat, 2 * this.blocks * this.width);
    this.revision++;
    while (this.capacity === 0 || !(yield* this.fill(Math.min(most, this.capacity - 1)))) {
      if (this.capacity > most) return false;
      this.grow(Math.min(most + 16, Math.max(16 * size, 2 * this.capacity)));
    }
    workspace.heap.fill(-1, this.closeness + this.count, this.closeness + padded(this.count + 1));
    return true;
  }

  /** Lists the pairs within reach, and says whether there was room for them. */
  private *fill(room: number): Steps<boolean> {
    const { flat, sorted, list, size, width, complex, closenessOffset, reach } = this;
    const cut = this.closenessAt(reach);
    this.count = 0;
    yield;
    yield* inRanges(size, size * width, (from, to) => {
      if (this.count < 0) return;
      this.count = this.kernel.findNeighbours(
        flat,
        sorted,
        list,
        this.count,
        Math.floor(room),
        size,
        width,
        complex,
        closenessOffset,
        reach,
        cut,
        from,
        to,
      );
    });
    return this.count >= 0;
  }

  /** Two vectors are at least as far apart as their angles to a pole differ. A second pole thins each band. */
  private sortByLatitude(): void {
    const { flat, width, complex, closenessOffset, sorted } = this;
    const { heap } = this.workspace;
    const next = this.dimension > 1 ? 1 << complex : 0;
    const angleTo = (i: number, cos: number, sin: number): number => {
      const at = flat + i * width;
      const re = cos * heap[at] + sin * heap[at + next];
      const im = complex ? cos * heap[at + 1] + sin * heap[at + next + 1] : 0;
      return Math.acos(
        Math.max(-1, Math.min(1, closenessOffset === SQUARED ? Math.sqrt(re * re + im * im) : re)),
      );
    };
    const latitudes = new Float64Array(this.size).map((_, i) => angleTo(i, 1, 0));
    ascendingOrder(latitudes).forEach((index, place) => {
      heap[sorted + 3 * place] = latitudes[index];
      heap[sorted + 3 * place + 1] = index;
      heap[sorted + 3 * place + 2] = next && angleTo(index, Math.SQRT1_2, Math.SQRT1_2);
    });
  }

  private grow(capacity: number): void {
    this.capacity = padded(capacity);
    [this.list, this.closeness, this.weights, this.products] = [1, 1, 1, 2].map((doubles) =>
      this.workspace.allocate(doubles * this.capacity),
    );
  }
}
