import { type Steps, WORK_PER_PAUSE } from '../core/steps.js';
import type { Address } from './kernel.js';
import { type PowerLaw, type PowerSum, scaleOf, weightExponent } from './pairs.js';
import { TUNED, type TunedKernel } from './tuned.js';
import type { Workspace } from './workspace.js';

/** Terms below this share of the scale's are dropped, well before they would be denormal. */
const NEGLIGIBLE = 1e-12;
/** Terms may pass the scale's by this factor before the sum is rescaled. */
const HEADROOM = 1e4;
/** From this many multiplications an evaluation is cut into chunks, which threads can share. */
const CHUNKED_COST = 8e6;

/** The number of chunks follows from the shape alone, and so the bits from nothing else. */
export function chunkCount({ cost, strips }: StripCounts): number {
  if (cost < CHUNKED_COST) return 1;
  return Math.min(Math.ceil(strips / 2), cost < 40 * CHUNKED_COST ? 8 : 16);
}

/** Plain data, from which `stripsOf` makes the same strips on another thread. */
export interface AnyShape {
  kind: string;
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
  /** The strips are dealt out among this many chunks, each with a sum and gradient of its own. */
  readonly chunks: number;
  readonly length: number;
  /** The vectors, as floats. They are all that another thread needs of an evaluation. */
  readonly flat: Address;
  /** The last chunk's half gradient, as floats. */
  readonly gradient: Address;
  /** A float for each slot of a tile: its closeness or −1 if it is empty, and later its weight. */
  protected readonly slots: Address;

  constructor(
    readonly workspace: Workspace,
    readonly shape: Shape,
    private readonly counts: StripCounts,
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
  abstract load(): void;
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
  protected abstract pull(strip: number, tile: number): void;
  /** Multiplies the strip's own pulls. */
  protected abstract shrinkPulls(factor: number): void;
  /** Adds them to `gradient`. */
  protected abstract fold(strip: number): void;

  /** What a tile's terms count in the sum: ½ if it holds each pair twice. Its weights stay whole. */
  protected shareOf?(strip: number, tile: number): number;

  *sumChunk(law: PowerLaw, chunk: number): Steps<PowerSum> {
    const { kernel, workspace, gradient, slots, chunks } = this;
    const { strips, cost } = this.counts;
    const exponent = weightExponent(law);
    const cut = NEGLIGIBLE ** (1 / exponent);
    const lowestRatio = HEADROOM ** (-1 / exponent);
    let scale = Infinity;
    let sum = 0;
    workspace.clear(gradient, this.length);
    for (let strip = 0; strip < strips; strip++) {
      // Strips get shorter, so they are dealt back and forth.
      const turn = strip % (2 * chunks);
      if (turn !== chunk && turn !== 2 * chunks - 1 - chunk) continue;
      this.lift(strip);
      for (let tile = 0, tiles = this.tilesIn(strip); tile < tiles; tile++) {
        const largest = this.measure(strip, tile);
        const wanted = Math.fround(
          Math.min(1e30, scaleOf(law, law.pole ? Math.min(largest, 1 - 1e-6) : largest)),
        );
        if (wanted < lowestRatio * scale) {
          if (sum > 0) {
            const shrink = shrinkFactor(wanted / scale, exponent);
            kernel.addFloats(gradient, shrink, gradient, 0, this.length);
            this.shrinkPulls(shrink);
            sum *= (wanted / scale) ** law.exponent;
          }
          scale = wanted;
        }
        const count = this.slotsIn(strip, tile);
        const terms = kernel.weighSlots(slots, count, Number(law.pole), scale, exponent, cut);
        sum += terms * (this.shareOf?.(strip, tile) ?? 1);
        if (terms > 0) this.pull(strip, tile);
      }
      this.fold(strip);
      if (cost > strips * WORK_PER_PAUSE) yield;
    }
    return { sum, scale };
  }
}

/** ratio^exponent, or 0 where that would make floats denormal, which is slow. */
export function shrinkFactor(ratio: number, exponent: number): number {
  const factor = ratio ** exponent;
  return factor < NEGLIGIBLE ? 0 : factor;
}
