import { acos, asin, cos, square } from '../core/elementary.js';
import { range } from '../core/lists.js';
import type { Space } from '../core/shape.js';
import { inRanges, type Steps } from '../core/steps.js';
import { UnitPairs } from './dense-pairs.js';
import { type Address, NOWHERE, SQUARED } from './kernel.js';
import type { PairOptions } from './pairs.js';
import { TUNED, type TunedKernel } from './tuned.js';
import { padded, type Workspace } from './workspace.js';

/** A list reaches this share of its angle further than it must, so that it lasts a while. */
const SKIN = 0.12;
/** 40 bytes each. */
const MOST_SLOTS = 3e6;
/** A list that does not fit even at this many halvings of its depth holds pairs that all but tie, and must grow. */
const MOST_HALVINGS = 4;

/** Only the pairs that are nearly as close as the closest. The list follows the vectors. */
export abstract class ListedPairs extends UnitPairs {
  readonly tiles = 1;
  closeness = NOWHERE;
  weights = NOWHERE;
  capacity = 0;
  revision = 0;
  /** Past this many pairs, a list costs more than visiting them all. */
  protected abstract readonly worthwhile: number;
  /** By how many times the largest drift two vectors are taken to have neared each other. 2 is sure. */
  protected driftFactor = 2;
  /** A field, so that tests can fill a small list. */
  protected readonly mostSlots: number = MOST_SLOTS;
  protected list = NOWHERE;
  protected products = NOWHERE;
  protected count = 0;
  protected readonly kernel: TunedKernel;
  protected readonly width: number;
  protected readonly flat: Address;
  protected readonly pulls: Address;
  /** Pairs count down to this share of the largest closeness. Minus its logarithm is the list's depth. */
  private share = 1;
  /** The share that was asked for. The one in use is higher while that would not fit. */
  private wantedShare = 1;
  /** The angle within which all pairs were listed, with the vectors at `anchor`. */
  private reach = 0;
  private readonly anchor: Address;

  constructor(workspace: Workspace, space: Space, options: PairOptions) {
    super(workspace, space, options);
    this.kernel = workspace.load(TUNED);
    this.width = this.rows + (this.rows & 1);
    [this.flat, this.anchor, this.pulls] = range(3).map(() =>
      workspace.allocate(2 * this.blocks * this.width),
    );
  }

  /** Lists the pairs within an angle, whose closeness is `cut`, or sets `count` to −1 if they are more than `room`. */
  protected abstract fill(angle: number, cut: number, room: number): Steps<void>;
  protected abstract measureRange(from: number, to: number): void;
  protected abstract accumulateRange(from: number, to: number): void;

  get cost(): number {
    return 8 * (this.count + this.size) * this.rows;
  }

  /** Lists the pairs of the vectors last begun, and says whether they are few enough to pay. */
  focus(largest: number, share: number): Steps<boolean> {
    this.share = this.wantedShare = share;
    this.drift();
    return this.rebuild(largest, Math.min(this.mostSlots, this.worthwhile));
  }

  *measure(): Steps<number> {
    for (let drift = this.drift(); ; drift = 0) {
      yield* inRanges(this.count, 8 * this.width, (from, to) => this.measureRange(from, to));
      const slots = padded(this.count + 1);
      const largest = this.workspace.kernel.maximum(this.closeness, slots);
      if (this.angleOf(this.share * largest) + this.driftFactor * drift <= this.reach) return slots;
      // After a wild step, the closest of the listed pairs may be far from the closest of all.
      yield* this.renew(Math.max(largest, this.closenessAt(this.reach)));
    }
  }

  *accumulate(_tile: number, gradient: Address): Steps<void> {
    const { pulls, size, rows, width } = this;
    this.workspace.clear(pulls, 2 * this.blocks * width);
    yield* inRanges(this.count, 8 * width, (from, to) => this.accumulateRange(from, to));
    this.kernel.fromRows(gradient, pulls, size, rows, width);
  }

  /** Two 32-bit integers for each pair. */
  protected get entries(): Int32Array {
    return new Int32Array(this.workspace.heap.buffer, 8 * this.list, 2 * this.count);
  }

  /** The largest angle through which a vector has turned since the list was made. */
  private drift(): number {
    const { unit, flat, anchor, size, rows, width } = this;
    const chord = Math.sqrt(this.kernel.toRows(unit, flat, anchor, size, rows, width));
    return 2 * asin(Math.min(1, chord / 2));
  }

  private angleOf(closeness: number): number {
    const offset = this.closenessOffset;
    const u = Math.min(1, Math.max(0, closeness));
    return acos(offset === SQUARED ? Math.sqrt(u) : (u - offset) / (1 - offset));
  }

  private closenessAt(angle: number): number {
    const offset = this.closenessOffset;
    if (angle >= this.angleOf(0)) return 0;
    return offset === SQUARED ? square(cos(angle)) : offset + (1 - offset) * cos(angle);
  }

  private *renew(largest: number): Steps<void> {
    const room = Math.max(this.mostSlots, this.capacity - 1);
    this.share = this.wantedShare;
    for (let halvings = 0; halvings < MOST_HALVINGS; halvings++) {
      if (yield* this.rebuild(largest, room)) return;
      this.share = Math.sqrt(this.share);
    }
    yield* this.rebuild(largest, Infinity);
  }

  /** Says whether the list holds at most `most` pairs. */
  private *rebuild(largest: number, most: number): Steps<boolean> {
    const { workspace, size } = this;
    // In many dimensions a thin shell holds most of the volume.
    const skin = Math.min(SKIN, 1 / this.rows);
    this.reach = (1 + skin) * this.angleOf(this.share * largest) + 1e-6;
    workspace.copy(this.anchor, this.flat, 2 * this.blocks * this.width);
    this.revision++;
    while (this.capacity === 0 || !(yield* this.fits(Math.min(most, this.capacity - 1)))) {
      if (this.capacity > most) return false;
      this.grow(Math.min(most + 16, Math.max(16 * size, 2 * this.capacity)));
    }
    workspace.heap.fill(-1, this.closeness + this.count, this.closeness + padded(this.count + 1));
    return true;
  }

  private *fits(room: number): Steps<boolean> {
    this.count = 0;
    yield;
    yield* this.fill(this.reach, this.closenessAt(this.reach), Math.floor(room));
    return this.count >= 0;
  }

  private grow(capacity: number): void {
    this.capacity = padded(capacity);
    [this.list, this.closeness, this.weights, this.products] = [1, 1, 1, 2].map((doubles) =>
      this.workspace.allocate(doubles * this.capacity),
    );
  }
}
