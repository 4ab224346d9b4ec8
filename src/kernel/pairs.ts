import { dataOf, type Frame } from '../core/frame.js';
import type { Space } from '../core/shape.js';
import { Layout } from './layout.js';
import { padded, withWorkspace, type Workspace } from './workspace.js';

/** Slots in a tile. Their four arrays then stay in the second-level cache. */
const TILE_SLOTS = 4096;

interface PairOptions {
  /** Count only the pairs i < j with i below this. */
  leading?: number;
  /** Hold every pair at once, at the price of O(n²) memory. */
  singleTile?: boolean;
}

/**
 * The pairs of a frame, visited a tile at a time so that memory stays O(dn). An evaluation is
 * `begin`; for each tile `overlaps`, fill `weights`, `accumulate`; then `finish`.
 */
export class Pairs extends Layout {
  readonly unit: number;
  readonly squares: number;
  readonly weights: number;
  readonly tiles: number;
  /** Slots in the largest tile. */
  readonly capacity: number;
  readonly leading: number;
  /** Roughly the multiplications in an evaluation. */
  readonly cost: number;
  private readonly products: number;
  private readonly inverseNorms: number;
  private readonly scratch: number;
  /** The first block of each tile, and the end of the last. */
  private readonly edges: number[] = [0];

  constructor(workspace: Workspace, space: Space, options: PairOptions = {}) {
    super(workspace, space);
    this.leading = options.leading ?? space.size;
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
    this.unit = workspace.allocate(this.length);
    this.inverseNorms = workspace.allocate(2 * this.blocks);
    this.scratch = workspace.allocate(4 * this.rows);
    this.products = workspace.allocate(2 * this.capacity);
    this.squares = workspace.allocate(this.capacity);
    this.weights = workspace.allocate(this.capacity);
  }

  /** Takes the vectors at `x`, of any length, and clears the gradient if there is one. */
  begin(x: number, gradient?: number): void {
    const { kernel, heap } = this.workspace;
    kernel.normalize(x, this.unit, this.inverseNorms, this.blocks, this.rows);
    if (gradient !== undefined) heap.fill(0, gradient, gradient + this.length);
  }

  /** Fills `squares` for a tile and returns the number of slots. */
  overlaps(tile: number): number {
    const { unit, products, squares, size, leading, rows, complex, edges } = this;
    const { kernel } = this.workspace;
    const from = edges[tile];
    return kernel.overlaps(
      unit,
      products,
      squares,
      size,
      leading,
      rows,
      complex,
      from,
      edges[tile + 1],
    );
  }

  accumulate(tile: number, gradient: number): void {
    const { unit, products, weights, scratch, size, rows, complex, edges } = this;
    const { kernel } = this.workspace;
    const from = edges[tile];
    kernel.accumulate(
      unit,
      products,
      weights,
      gradient,
      scratch,
      size,
      rows,
      complex,
      from,
      edges[tile + 1],
    );
  }

  /** Completes the gradient, with respect to `x`, of scale · Σ weight · square. */
  finish(gradient: number, scale: number): void {
    const { unit, inverseNorms, blocks, rows } = this;
    this.workspace.kernel.project(gradient, unit, inverseNorms, 2 * scale, blocks, rows);
  }

  /** The largest squared overlap of the vectors at `x`. */
  largestSquare(x: number): number {
    this.begin(x);
    let largest = 0;
    for (let tile = 0; tile < this.tiles; tile++) {
      largest = Math.max(largest, this.workspace.kernel.maximum(this.squares, this.overlaps(tile)));
    }
    return largest;
  }

  /** Calls `visit` for each pair i < j of a tile whose overlaps have just been computed. */
  forEachPair(tile: number, visit: (slot: number, i: number, j: number) => void): void {
    const { heap } = this.workspace;
    let slot = 0;
    for (let block = this.edges[tile]; block < this.edges[tile + 1]; block++) {
      for (let column = 2 * block; column < this.size; column += 2) {
        for (let corner = 0; corner < 4; corner++, slot++) {
          if (heap[this.squares + slot] < 0) continue;
          visit(slot, 2 * block + (corner >> 1), column + (corner & 1));
        }
      }
    }
  }
}

/** Lends `use` the pairs of a frame and the index of its vectors. */
export function withPairs<T>(frame: Frame, use: (pairs: Pairs, x: number) => T): T {
  return withWorkspace((workspace) => {
    const pairs = new Pairs(workspace, frame);
    return use(pairs, pairs.place(dataOf(frame)));
  });
}

/** Streams the overlap of each pair i < j, in O(dn) memory. */
export function forEachOverlap(
  frame: Frame,
  visit: (overlap: number, i: number, j: number) => void,
): void {
  withPairs(frame, (pairs, x) => {
    const { kernel, heap } = pairs.workspace;
    pairs.begin(x);
    for (let tile = 0; tile < pairs.tiles; tile++) {
      kernel.takeRoots(pairs.squares, pairs.overlaps(tile));
      pairs.forEachPair(tile, (slot, i, j) => visit(heap[pairs.squares + slot], i, j));
    }
  });
}

export function largestOverlap(frame: Frame): number {
  return withPairs(frame, (pairs, x) => Math.min(1, Math.sqrt(pairs.largestSquare(x))));
}
