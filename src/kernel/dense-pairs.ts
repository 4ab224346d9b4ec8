import { dataOf, type Frame } from '../core/frame.js';
import type { Space } from '../core/shape.js';
import { type Address, SQUARED } from './kernel.js';
import { type PairOptions, Pairs } from './pairs.js';
import { padded, withWorkspace, type Workspace } from './workspace.js';

/** Slots in a tile. Their four arrays then stay in the second-level cache. */
const TILE_SLOTS = 4096;

/** Pairs of the unit vectors along whatever vectors they are given. */
export abstract class UnitPairs extends Pairs {
  readonly unit: Address;
  /** See `Kernel.overlaps`. */
  readonly closenessOffset: number;
  private readonly inverseNorms: Address;

  constructor(workspace: Workspace, space: Space, options: PairOptions) {
    super(workspace, space, options.held);
    this.closenessOffset = options.offset ?? SQUARED;
    this.unit = workspace.allocate(this.length);
    this.inverseNorms = workspace.allocate(2 * this.blocks);
  }

  begin(x: Address, gradient?: Address): void {
    this.workspace.kernel.normalize(x, this.unit, this.inverseNorms, this.blocks, this.rows);
    if (gradient !== undefined) this.workspace.clear(gradient, this.length);
  }

  finish(gradient: Address, scale: number): void {
    const { unit, inverseNorms, blocks, rows } = this;
    this.workspace.kernel.project(gradient, unit, inverseNorms, 2 * scale, blocks, rows);
  }
}

/** Every pair, in double precision and O(dn) memory. */
export class DensePairs extends UnitPairs {
  readonly closeness: Address;
  readonly weights: Address;
  readonly tiles: number;
  readonly capacity: number;
  readonly cost: number;
  readonly revision = 0;
  private readonly leading: number;
  private readonly products: Address;
  private readonly scratch: Address;
  /** The first block of each tile, and the end of the last. */
  private readonly edges: number[] = [0];

  constructor(workspace: Workspace, space: Space, options: PairOptions = {}) {
    super(workspace, space, options);
    this.leading = options.leading ?? space.size - this.held;
    this.cost = this.leading * space.size * this.rows;
    const lastBlock = (this.leading + 1) >> 1;
    let largest = 0;
    for (let block = 0, slots = 0; block < lastBlock; block++) {
      const row = 4 * (this.blocks - block);
      if (!options.singleTile && slots > 0 && slots + row > TILE_SLOTS) {
        this.edges.push(block);
        slots = 0;
      }
      largest = Math.max(largest, (slots += row));
    }
    this.tiles = this.edges.push(lastBlock) - 1;
    this.capacity = padded(largest);
    this.scratch = workspace.allocate(4 * this.rows);
    this.products = workspace.allocate(2 * this.capacity);
    this.closeness = workspace.allocate(this.capacity);
    this.weights = workspace.allocate(this.capacity);
  }

  measure(tile: number): number {
    const { unit, products, closeness, size, leading, rows, complex, closenessOffset, edges } =
      this;
    const { kernel } = this.workspace;
    return kernel.overlaps(
      unit,
      products,
      closeness,
      size,
      leading,
      rows,
      complex,
      closenessOffset,
      edges[tile],
      edges[tile + 1],
    );
  }

  accumulate(tile: number, gradient: Address): void {
    const { unit, products, weights, scratch, size, rows, complex, edges } = this;
    const { kernel } = this.workspace;
    kernel.accumulate(
      unit,
      products,
      weights,
      gradient,
      scratch,
      size,
      rows,
      complex,
      edges[tile],
      edges[tile + 1],
    );
  }

  forEachPair(tile: number, visit: (slot: number, i: number, j: number) => void): void {
    const { size, leading, held, edges } = this;
    for (let row = 2 * edges[tile], slot = 0; row < 2 * edges[tile + 1]; row += 2) {
      for (let column = row; column < size; column += 2) {
        for (let corner = 0; corner < 4; corner++, slot++) {
          const a = row + (corner >> 1);
          const b = column + (corner & 1);
          if (a >= b || a >= leading || b >= size) continue;
          if (b + held < size) visit(slot, a + held, b + held);
          else visit(slot, b + held - size, a + held);
        }
      }
    }
  }
}

/** Lends `use` the pairs of a frame of lines, and the address of its vectors. */
export function withPairs<T>(frame: Frame, use: (pairs: Pairs, x: Address) => T): T {
  return withWorkspace((workspace) => {
    const pairs = new DensePairs(workspace, frame);
    return use(pairs, pairs.place(dataOf(frame)));
  });
}

export type PairVisitor = (value: number, i: number, j: number) => void;

/** Streams the root of each pair's closeness. */
export function forEachRoot(pairs: Pairs, x: Address, visit: PairVisitor): void {
  const { kernel, heap } = pairs.workspace;
  const { closeness } = pairs;
  pairs.begin(x);
  for (let tile = 0; tile < pairs.tiles; tile++) {
    kernel.takeRoots(closeness, pairs.measure(tile));
    pairs.forEachPair(tile, (slot, i, j) => visit(heap[closeness + slot], i, j));
  }
}

/** Streams the overlap of each pair i < j, in O(dn) memory. */
export function forEachOverlap(frame: Frame, visit: PairVisitor): void {
  withPairs(frame, (pairs, x) => forEachRoot(pairs, x, visit));
}

export function largestOverlap(frame: Frame): number {
  return withPairs(frame, (pairs, x) => Math.min(1, Math.sqrt(pairs.largest(x))));
}
