import type { Address } from './kernel.js';

/**
 * The loops on the orbits of a cyclic group, in double or in single precision.
 *
 * Representatives lie in *panels*, one in each SIMD lane. A *point* is a complex number for each
 * lane, all real parts first, and takes 4 doubles in either precision. A panel has one for each plane.
 *
 * A *tile* is the two representatives from `row` on, against the panels `from` up to `to`. Each of
 * the two makes a *strand* with each panel: a slot for each lane and each turn of the group. The
 * products of a complex strand are `order` points. Two real strands share theirs, as real and
 * imaginary parts, and so take one transform.
 *
 * A *run* is adjacent planes of one frequency, as three 32-bit integers: the plane at which it ends,
 * the frequency, and its negative modulo the order.
 */
export interface CyclicKernel {
  /** From the blocks of `Kernel`. */
  toPanels(unit: Address, panels: Address, size: number, rows: number): void;
  fromPanels(panels: Address, blocks: Address, size: number, rows: number): void;
  /** Writes the products frequency by frequency. Their transform is the products turn by turn. */
  fillSpectra(
    panels: Address,
    products: Address,
    runs: Address,
    row: number,
    from: number,
    to: number,
    planes: number,
    order: number,
    complex: number,
  ): void;
  /**
   * One stage of the transforms in `length` points: butterflies of `radix` points that lie `gap`
   * apart. Their twiddle factors are the powers of the root `step`. `scratch` holds `radix` points.
   */
  transformStage(
    points: Address,
    length: number,
    radix: number,
    gap: number,
    roots: Address,
    step: number,
    scratch: Address,
    transposed: number,
  ): void;
  /**
   * Returns the largest. A slot past `size`, or of a vector with itself, gets −1, as do two more for
   * each lane after the last. `offset` is as for `Kernel.overlaps`.
   */
  fillCloseness(
    products: Address,
    closeness: Address,
    row: number,
    from: number,
    to: number,
    size: number,
    order: number,
    complex: number,
    offset: number,
  ): number;
  /** Replaces each product by its weight times half the conjugate derivative of its closeness. */
  weighProducts(
    products: Address,
    weights: Address,
    strands: number,
    order: number,
    complex: number,
    offset: number,
  ): void;
  /** From their transposed transform, adds `share` of half the gradient: the panels' to `gradient`, and the rows' to `pulls`. */
  pullSpectra(
    panels: Address,
    products: Address,
    runs: Address,
    pulls: Address,
    gradient: Address,
    row: number,
    from: number,
    to: number,
    planes: number,
    order: number,
    complex: number,
    share: number,
  ): void;
  /** Moves the `pulls`, two points for each plane, into the panels of the gradient. */
  foldPulls(pulls: Address, gradient: Address, row: number, planes: number): void;
}
