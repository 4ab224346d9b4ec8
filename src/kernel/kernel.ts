/** Where an array starts in a workspace's heap of doubles. */
export type Address = number & { readonly heap: unique symbol };

/** The address that lies `distance` doubles further on. */
export function shifted(address: Address, distance: number): Address {
  return (address + distance) as Address;
}

/** Stands for an array that is left out. */
export const NOWHERE = -1 as Address;

/** The `offset` of lines, whose closeness is the squared modulus of their product. */
export const SQUARED = -1;

/**
 * The hot loops. `assembly/` implements them in WebAssembly SIMD and `plain/` in TypeScript.
 *
 * Arrays live in one heap of doubles and are passed by their addresses. Flat arrays are padded to
 * a multiple of 8 entries.
 *
 * Vectors are stored two to a *block*, one in each SIMD lane. A block has `rows` rows of two
 * numbers: re and im of each coordinate in turn, or only re for a real frame.
 *
 * Two blocks I ≤ J make four *slots*, for the pairs (2I, 2J), (2I, 2J+1), (2I+1, 2J) and
 * (2I+1, 2J+1). A slot that is not a pair i < j of the frame has the closeness -1.
 */
export interface Kernel {
  dot(a: Address, b: Address, length: number): number;
  /** out = alpha·a + beta·b */
  combine(out: Address, alpha: number, a: Address, beta: number, b: Address, length: number): void;
  /** y = scale·(y + alpha·x); returns y·z. One pass of the L-BFGS recursion. */
  addThenDot(
    y: Address,
    alpha: number,
    x: Address,
    scale: number,
    z: Address,
    length: number,
  ): number;
  /** Between arrays that do not overlap. */
  copy(to: Address, from: Address, length: number): void;
  clear(start: Address, length: number): void;
  /** Entry by entry. */
  multiply(out: Address, a: Address, b: Address, length: number): void;
  maximum(values: Address, length: number): number;

  /** Writes the unit vectors of `x`, and one over each norm. */
  normalize(x: Address, unit: Address, inverseNorms: Address, blocks: number, rows: number): void;
  /** Removes from each gradient its radial part, and multiplies it by `scale` over the norm. */
  project(
    gradient: Address,
    unit: Address,
    inverseNorms: Address,
    scale: number,
    blocks: number,
    rows: number,
  ): void;
  /**
   * Fills the slots of the blocks `from` ≤ I < `to` with inner products and closenesses,
   * for the pairs with i < `leading`. Returns the padded number of slots. Unless `offset` is
   * `SQUARED`, a real product g has the closeness offset + (1 − offset)·g.
   */
  overlaps(
    unit: Address,
    products: Address,
    closeness: Address,
    size: number,
    leading: number,
    rows: number,
    complex: number,
    offset: number,
    from: number,
    to: number,
  ): number;
  /** Adds half the gradient of Σ weight·closeness over the same slots. `scratch` holds 4·rows. */
  accumulate(
    unit: Address,
    products: Address,
    weights: Address,
    gradient: Address,
    scratch: Address,
    size: number,
    rows: number,
    complex: number,
    from: number,
    to: number,
  ): void;
}
