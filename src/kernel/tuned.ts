import { BINARY } from './tuned.generated.js';
import type { Address } from './kernel.js';
import type { KernelModule } from './machine.js';

/** What `packVectors` makes: the conjugates of a strip, or all vectors by vector or by coordinate. */
export const [AS_STRIP, AS_COLUMNS, AS_COORDINATES] = [0, 1, 2];

/**
 * The loops for large frames. They have no plain twin: without SIMD, dense pairs serve every size.
 *
 * In single precision a matrix lies in *panels* of 8 columns, row by row, with a row of imaginary
 * parts after each row of real ones. A frame has a column for each vector: `count` of them, padded
 * to 32, with `depth` coordinates, padded to 4, in `width` rows. A *tile* has a row for each of the
 * 32 vectors of a *strip*, from `first`, and up to 64 `columns`, from `column`.
 *
 * The operands of a product are panels of *words*. A word is a float or, where a `scale` or a `unit`
 * is above 0, the 16-bit integers of two rows. A complex operand has three *planes*: r + im has
 * (r, r + m, r − m) as a left factor, and a + ib has (a + b, −b, −a) as a right one.
 */
export interface TunedKernel {
  flatten(unit: Address, flat: Address, size: number, rows: number, width: number): void;
  /** Writes the largest squared modulus of an entry, and the largest sum of those along a row of a strip. */
  boundEntries(flat: Address, bounds: Address, count: number, depth: number, complex: number): void;
  /** By coordinate, a panel has `count | 64` rows, so that panels do not crowd the same lines of the cache. */
  packVectors(
    flat: Address,
    out: Address,
    first: number,
    count: number,
    depth: number,
    complex: number,
    scale: number,
    role: number,
  ): void;
  /**
   * By coordinate for `qubits`, complex vectors of at most two entries, which would leave half of
   * each block empty. Their planes are x, ix and −ix as four floats each, and a tile's are r and m.
   */
  packQubits(flat: Address, out: Address, count: number): void;
  /** Fills a tile's products. `unit` is what an integer product of 1 stands for. */
  multiplyTile(
    strip: Address,
    vectors: Address,
    products: Address,
    scratch: Address,
    first: number,
    column: number,
    columns: number,
    count: number,
    dimension: number,
    complex: number,
    unit: number,
  ): void;
  /** Fills its slots with the closenesses of the pairs i < j with i below `leading`, and returns the largest. */
  measureTile(
    products: Address,
    slots: Address,
    first: number,
    column: number,
    columns: number,
    leading: number,
    size: number,
    complex: number,
    offset: number,
  ): number;
  /** Multiplies each slot by its factor, and returns the largest. */
  multiplySlots(slots: Address, factors: Address, count: number): number;
  /** Turns closenesses into weights, of a whole or half exponent ≥ 1 and times any factors, and sums the terms. */
  weighSlots(
    slots: Address,
    factors: Address,
    count: number,
    pole: number,
    scale: number,
    exponent: number,
    cut: number,
  ): number;
  /** Makes left factors of the weighted products, and of their conjugate transpose. */
  packTile(
    products: Address,
    weights: Address,
    direct: Address,
    turned: Address,
    columns: number,
    complex: number,
    qubits: number,
    scale: number,
  ): void;
  /** Multiplies those by the vectors, and so adds the tile's half gradient for the `leading` ones. */
  pullTile(
    direct: Address,
    turned: Address,
    coordinates: Address,
    gradient: Address,
    scratch: Address,
    first: number,
    column: number,
    columns: number,
    leading: number,
    count: number,
    depth: number,
    complex: number,
    qubits: number,
    unit: number,
  ): void;
  /** out = keep·out + factor·source, over `length` doubles' worth of floats. */
  addFloats(out: Address, keep: number, source: Address, factor: number, length: number): void;
  /** From panels back to blocks of doubles. */
  unpack(panels: Address, gradient: Address, size: number, rows: number, width: number): void;

  /** Writes αa + βb as `length` floats, and returns their dot product with the floats at `z`. */
  narrowThenDot(
    out: Address,
    alpha: number,
    a: Address,
    beta: number,
    b: Address,
    z: Address,
    length: number,
  ): number;
  /** As `Kernel.addThenDot`, on `length` floats. */
  addThenDotFloats(
    y: Address,
    alpha: number,
    x: Address,
    scale: number,
    z: Address,
    length: number,
  ): number;
  /** Writes floats as doubles, and returns their dot product with the doubles at `z`. */
  widenThenDot(out: Address, floats: Address, z: Address, length: number): number;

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
