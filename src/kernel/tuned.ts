import { BINARY } from './tuned.generated.js';
import type { Address } from './kernel.js';
import type { KernelModule } from './machine.js';

/**
 * The loops for large frames. They have no plain twin: without SIMD, dense pairs serve every size.
 *
 * In single precision a frame is held twice: `flat`, a row of `width` floats for each vector, and
 * in *panels* of 8 vectors, coordinate by coordinate. A *strip* is 32 vectors, *lifted* so that a
 * complex product is two real ones: each vector is followed by i times itself. A *tile* is a strip
 * against up to 64 vectors.
 */
export interface TunedKernel {
  flatten(unit: Address, flat: Address, size: number, rows: number, width: number): void;
  toPanels(flat: Address, panels: Address, size: number, rows: number, width: number): void;
  /** Writes the lifted strip by rows, and again `packed` four rows at a time. */
  liftStrip(
    flat: Address,
    lifted: Address,
    packed: Address,
    first: number,
    rows: number,
    width: number,
    complex: number,
  ): void;
  /** Fills a tile's products and closenesses, and returns the largest. */
  measureTile(
    packed: Address,
    panels: Address,
    products: Address,
    closeness: Address,
    first: number,
    column: number,
    columns: number,
    size: number,
    rows: number,
    width: number,
    complex: number,
    offset: number,
  ): number;
  /** Turns closenesses into weights, of a whole or half exponent ≥ 1, and sums the terms. */
  weighSlots(
    slots: Address,
    count: number,
    pole: number,
    scale: number,
    exponent: number,
    cut: number,
  ): number;
  /** Adds the tile's half gradient: the strip's to the rows of `pulls`, the others' to the panels. */
  pullTile(
    products: Address,
    weights: Address,
    lifted: Address,
    flat: Address,
    pulls: Address,
    gradient: Address,
    column: number,
    columns: number,
    rows: number,
    width: number,
    complex: number,
  ): void;
  /** Adds a strip's `pulls` to the panels of the gradient. */
  foldStrip(
    pulls: Address,
    gradient: Address,
    first: number,
    rows: number,
    width: number,
    complex: number,
  ): void;
  /** out = keep·out + factor·source, over `length` doubles' worth of floats. */
  addFloats(out: Address, keep: number, source: Address, factor: number, length: number): void;
  /** From panels back to blocks of doubles. */
  unpack(panels: Address, gradient: Address, size: number, rows: number, width: number): void;

  /** Copies blocks into rows of doubles. Returns the largest squared distance from `anchor`. */
  toRows(
    unit: Address,
    flat: Address,
    anchor: Address,
    size: number,
    rows: number,
    width: number,
  ): number;
  /**
   * Adds to a list of `count` the pairs that are at least as close as `cut`, as 32-bit indices, and
   * returns the new count or −1 if they do not fit. `sorted` holds each vector's angle to a pole,
   * ascending, its index, and its angle to a second pole. The first of each pair lies in it from
   * `from` up to `to`.
   */
  findNeighbours(
    flat: Address,
    sorted: Address,
    list: Address,
    count: number,
    capacity: number,
    size: number,
    width: number,
    complex: number,
    offset: number,
    angle: number,
    cut: number,
    from: number,
    to: number,
  ): number;
  measureList(
    flat: Address,
    list: Address,
    products: Address,
    closeness: Address,
    from: number,
    to: number,
    width: number,
    complex: number,
    offset: number,
  ): void;
  /** Adds half the gradient of Σ weight·closeness to `pulls`, which is laid out like `flat`. */
  accumulateList(
    flat: Address,
    list: Address,
    products: Address,
    weights: Address,
    pulls: Address,
    from: number,
    to: number,
    width: number,
    complex: number,
  ): void;
  /** The reverse of `toRows`. */
  fromRows(blocks: Address, flat: Address, size: number, rows: number, width: number): void;
}

export const TUNED: KernelModule<TunedKernel> = { binary: BINARY };
