import { pow } from '../core/elementary.js';
import { type Steps, WORK_PER_PAUSE } from '../core/steps.js';
import { type Address, NOWHERE, shifted } from './kernel.js';
import { type PowerLaw, type PowerSum, scaleOf, weightExponent } from './pairs.js';
import { TUNED, type TunedKernel } from './tuned.js';
import type { Workspace } from './workspace.js';

/** Terms below this share of the scale's are dropped, well before they would be denormal. */
const NEGLIGIBLE = 1e-12;
/** Terms may pass the scale's by this factor before the sum is rescaled. */
const HEADROOM = 1e4;
/** The relative error of a sum of floats. */
export const FLOAT_NOISE = 3e-8;
/** From this many multiplications an evaluation is cut into chunks, which threads can share. */
const CHUNKED_COST = 8e6;

/** The number of chunks follows from the shape alone, and so the bits from nothing else. */
export function chunkCount({ cost, strips }: StripCounts): number {
  if (cost < CHUNKED_COST) return 1;
  return Math.min(Math.ceil(strips / 2), cost < 40 * CHUNKED_COST ? 8 : 16);
}

/** Plain data, from which `stripsOf` makes the same strips on another thread. */
interface AnyShape {
  kind: string;
}

/** Which products may be of 16-bit integers, for a law with no pole. The first needs the second. */
export interface Rounding {
  integerProducts?: boolean;
  integerPulls?: boolean;
}

/** A float for each slot, which multiplies its closeness or, with a pole, its term. An empty slot has 1. */
export interface FactorTable {
  readonly address: Address;
  largest: number;
}

export interface StripLaw extends PowerLaw, Rounding {
  table?: FactorTable;
}

export interface StripCounts {
  strips: number;
  /** Roughly the multiplications in an evaluation. */
  cost: number;
  /** Doubles taken by the vectors at `flat`, and by a gradient. */
  length: number;
  /** Slots in the largest tile. */
  capacity: number;
}

/**
 * Sums powers over the pairs of one chunk at a time, in single precision. A chunk is some strips,
 * and a strip is a row of tiles. A subclass says which pairs a tile holds, and multiplies them.
 */
export abstract class Strips<Shape extends AnyShape = AnyShape> {
  readonly kernel: TunedKernel;
  /** Runs of strips, each with a sum and gradient of its own. Strips get shorter, so threads finish nearly together. */
  readonly chunks: number;
  readonly length: number;
  /** The vectors, as floats. They are all that another thread needs of an evaluation. */
  readonly flat: Address;
  /** The last chunk's half gradient, as floats, from its `gradientStart` on. */
  gradient: Address;
  private spare: Address | undefined;
  /** A float for each slot of a tile: its closeness or −1 if it is empty, and later its weight. */
  protected readonly slots: Address;

  constructor(
    readonly workspace: Workspace,
    readonly shape: Shape,
    readonly counts: StripCounts,
  ) {
    this.kernel = workspace.load(TUNED);
    this.chunks = chunkCount(counts);
    this.length = counts.length;
    this.flat = workspace.allocate(this.length);
    this.gradient = workspace.allocate(this.length);
    this.slots = workspace.allocate(counts.capacity / 2);
  }

  /** Puts unit vectors in double precision at `flat`. */
  abstract flatten(unit: Address): void;
  /** Takes in the vectors that have been put at `flat`. */
  abstract load(law: StripLaw): void;
  /** Writes a sum of chunks' gradients in double precision. */
  abstract unpack(total: Address, gradient: Address): void;

  protected abstract tilesIn(strip: number): number;
  /** A multiple of 16. */
  protected abstract slotsIn(strip: number, tile: number): number;
  /** Begins a strip, with no pulls on it. */
  protected abstract lift(strip: number): void;
  /** Fills `slots` with closenesses, and returns the largest. */
  protected abstract measure(strip: number, tile: number): number;
  /** Adds half the gradient of Σ weight · closeness to `gradient`, or to the strip's own pulls. */
  protected abstract pull(
    strip: number,
    tile: number,
    largest: number,
    scale: number,
    law: StripLaw,
  ): void;
  /** Multiplies the strip's own pulls. */
  protected abstract shrinkPulls(factor: number): void;
  /** Adds them to `gradient`. */
  protected abstract fold(strip: number): void;

  /** What a tile's terms count in the sum: ½ if it holds each pair twice. Its weights stay whole. */
  protected shareOf?(strip: number, tile: number): number;

  /** The doubles at the start of a gradient that no strip from this one on adds to. */
  protected untouchedBy?(strip: number): number;

  gradientStart(chunk: number): number {
    return this.untouchedBy?.(this.firstStripOf(chunk)) ?? 0;
  }

  /** Puts the gradient aside, and brings back the one that was put aside before. */
  swapGradient(): void {
    [this.gradient, this.spare] = [
      this.spare ?? this.workspace.allocate(this.length),
      this.gradient,
    ];
  }

  /** The doubles that a table takes for the strips before this one. Every tile has the room of the largest. */
  tableLength(before = this.counts.strips): number {
    let tiles = 0;
    for (let strip = 0; strip < before; strip++) tiles += this.tilesIn(strip);
    return (tiles * this.counts.capacity) / 2;
  }

  newTable(): FactorTable {
    return { address: this.workspace.allocate(this.tableLength()), largest: 0 };
  }

  /** The factors of one strip. Valid until the next `allocate`. */
  factorsOf({ address }: FactorTable, strip: number): Float32Array {
    const start = 8 * (address + this.tableLength(strip));
    const { buffer } = this.workspace.heap;
    return new Float32Array(buffer, start, this.tilesIn(strip) * this.counts.capacity);
  }

  *sumChunk(law: StripLaw, chunk: number): Steps<PowerSum> {
    const { kernel, workspace, slots } = this;
    const start = this.gradientStart(chunk);
    const [gradient, length] = [shifted(this.gradient, start), this.length - start];
    const { strips, cost, capacity } = this.counts;
    const { table, pole } = law;
    const exponent = weightExponent(law);
    const cut = pow(NEGLIGIBLE, 1 / exponent);
    const lowestRatio = pow(HEADROOM, -1 / exponent);
    let scale = Infinity;
    let sum = 0;
    workspace.clear(gradient, length);
    for (let strip = this.firstStripOf(chunk); strip < this.firstStripOf(chunk + 1); strip++) {
      this.lift(strip);
      const row = table && shifted(table.address, this.tableLength(strip));
      for (let tile = 0, tiles = this.tilesIn(strip); tile < tiles; tile++) {
        const count = this.slotsIn(strip, tile);
        const factors = row === undefined ? NOWHERE : shifted(row, (tile * capacity) / 2);
        let largest = this.measure(strip, tile);
        if (table && !pole) largest = kernel.multiplySlots(slots, factors, count);
        const wanted = Math.fround(
          Math.min(1e30, scaleOf(law, pole ? Math.min(largest, 1 - 1e-6) : largest)),
        );
        if (wanted < lowestRatio * scale) {
          if (sum > 0) {
            const shrink = shrinkFactor(wanted / scale, exponent);
            kernel.addFloats(gradient, shrink, gradient, 0, length);
            this.shrinkPulls(shrink);
            sum *= pow(wanted / scale, law.exponent);
          }
          scale = wanted;
        }
        const terms = kernel.weighSlots(slots, factors, count, Number(pole), scale, exponent, cut);
        sum += terms * (this.shareOf?.(strip, tile) ?? 1);
        if (terms > 0) this.pull(strip, tile, largest, scale, law);
      }
      this.fold(strip);
      if (cost > strips * WORK_PER_PAUSE) yield;
    }
    return { sum, scale };
  }

  private firstStripOf(chunk: number): number {
    return Math.floor((chunk * this.counts.strips) / this.chunks);
  }
}

/** ratio^exponent, or 0 where that would make floats denormal, which is slow. */
export function shrinkFactor(ratio: number, exponent: number): number {
  const factor = pow(ratio, exponent);
  return factor < NEGLIGIBLE ? 0 : factor;
}
