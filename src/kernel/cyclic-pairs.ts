import type { CyclicGroup } from '../core/cyclic.js';
import { range } from '../core/lists.js';
import type { Space } from '../core/shape.js';
import { type Steps, WORK_PER_PAUSE } from '../core/steps.js';
import { DOUBLE } from './cyclic.js';
import type { CyclicTile } from './cyclic-grid.js';
import { CyclicTiles, type OrbitShape, orbitWork, panelsLength } from './cyclic-tiles.js';
import { UnitPairs } from './dense-pairs.js';
import { type Address, NOWHERE, shifted } from './kernel.js';
import type { PairOptions } from './pairs.js';
import { padded, type Workspace } from './workspace.js';

/** Small parts share a tile of up to this many slots. */
const TILE_SLOTS = 4096;

/** A tile of the grid, which the kernel takes in one go. One tile of these pairs holds several, each from its `slot` on. */
interface Part extends CyclicTile {
  slot: number;
}

interface TileLayout {
  tile: number;
  parts: Part[];
  slots: number;
}

/** The space of the representatives of the orbits that make up a frame. */
export function representing({ dimension, size, field }: Space, { order }: CyclicGroup): Space {
  return { dimension, size: Math.ceil(size / order), field };
}

/**
 * The pairs of a frame of orbits, in double precision. Its vectors are the representatives alone, and
 * a slot is two of them and a turn between them.
 */
export class CyclicPairs extends UnitPairs {
  readonly closeness: Address;
  readonly weights: Address;
  readonly tiles: number;
  readonly capacity: number;
  readonly cost: number;
  readonly revision = 0;
  readonly shape: OrbitShape;
  private readonly orbits: CyclicTiles;
  private readonly partsPerTile: number;
  /** The tile that was asked for last. */
  private layout: TileLayout | undefined;
  private readonly panels: Address;
  private readonly pulled: Address;
  private readonly products: Address;
  /** Vectors in the last orbit. */
  private readonly lastSize: number;
  private readonly counts: Address;
  private readonly workPerSlot: number;
  private workSincePause = 0;

  /** `space` is that of the whole frame. */
  constructor(workspace: Workspace, space: Space, options: PairOptions, group: CyclicGroup) {
    super(workspace, representing(space, group), options);
    const { size, rows, closenessOffset } = this;
    const leading = options.leading ?? size;
    this.shape = { group, count: size, leading, rows, closenessOffset };
    this.orbits = new CyclicTiles(workspace, this.shape, DOUBLE);
    this.lastSize = space.size - (size - 1) * group.order;
    this.cost = orbitWork(group, size, rows, leading);
    this.workPerSlot = (4 * orbitWork(group, size, rows)) / (size * (size + 2) * group.order);
    const { grid, slotsPerPanel } = this.orbits;
    const [partSlots, allSlots] = [
      slotsPerPanel * grid.panelsPerTile,
      slotsPerPanel * grid.panelsInAllTiles,
    ];
    const whole = options.singleTile === true || allSlots <= TILE_SLOTS;
    this.partsPerTile = whole ? grid.tiles : Math.max(1, Math.floor(TILE_SLOTS / partSlots));
    this.tiles = Math.ceil(grid.tiles / this.partsPerTile);
    this.capacity = padded(Math.min(allSlots, this.partsPerTile * partSlots) + 4);
    [this.panels, this.pulled] = range(2).map(() =>
      workspace.allocate(panelsLength(this.shape, DOUBLE.lanes)),
    );
    this.products = workspace.allocate(this.orbits.productsLength(this.capacity));
    [this.closeness, this.weights] = range(2).map(() => workspace.allocate(this.capacity));
    this.counts = options.singleTile ? NOWHERE : workspace.allocate(this.capacity);
  }

  private layoutOf(tile: number): TileLayout {
    if (this.layout?.tile === tile) return this.layout;
    const { grid, slotsPerPanel } = this.orbits;
    const layout: TileLayout = { tile, parts: [], slots: 0 };
    const end = Math.min(grid.tiles, (tile + 1) * this.partsPerTile);
    for (let index = tile * this.partsPerTile; index < end; index++) {
      const { row, from, to } = grid.tileAt(index);
      layout.parts.push({ row, from, to, slot: layout.slots });
      layout.slots += slotsPerPanel * (to - from);
    }
    return (this.layout = layout);
  }

  *measure(tile: number): Steps<number> {
    const { orbits, panels, closeness } = this;
    const { parts, slots } = this.layoutOf(tile);
    if (tile === 0) orbits.kernel.toPanels(this.unit, panels, this.size, this.rows);
    for (const part of parts) {
      if (this.isPauseDue(part)) yield;
      orbits.measure(part, panels, this.productsOf(part), shifted(closeness, part.slot));
    }
    const { heap } = this.workspace;
    // A short last orbit lacks some of the pairs of a whole one.
    const { order } = this.shape.group;
    if (tile === this.tiles - 1 && this.lastSize < order) {
      this.forEachOwnSlot(parts[parts.length - 1], this.size - 1, (slot, turn) => {
        if (turn >= this.lastSize) heap[closeness + slot] = -1;
      });
    }
    return padded(slots);
  }

  /** The gradient gathers in panels, and is written with the last tile. */
  *accumulate(tile: number, gradient: Address): Steps<void> {
    const { workspace, orbits, panels, pulled } = this;
    if (tile === 0) {
      workspace.clear(pulled, this.pulledLength);
      workspace.clear(orbits.pulls, orbits.pullsLength);
    }
    for (const part of this.layoutOf(tile).parts) {
      if (this.isPauseDue(part)) yield;
      const weights = shifted(this.weights, part.slot);
      orbits.pull(part, panels, this.productsOf(part), weights, pulled, 1);
      if (part.to === this.blocks) orbits.fold(part.row, pulled);
    }
    if (tile === this.tiles - 1) orbits.kernel.fromPanels(pulled, gradient, this.size, this.rows);
  }

  override rescale(_gradient: Address, factor: number): void {
    this.workspace.scale(this.pulled, factor, this.pulledLength);
    this.workspace.scale(this.orbits.pulls, factor, this.orbits.pullsLength);
  }

  /** Two orbits have as many pairs at each turn as the shorter has vectors. */
  override multiplicities(tile: number): Address {
    const { counts, size, lastSize } = this;
    const { heap } = this.workspace;
    const { order } = this.shape.group;
    for (const part of this.layoutOf(tile).parts) {
      const { row, from, to, slot } = part;
      const share = 2 * from === row ? 0.5 : 1;
      const end = counts + slot + 4 * order * (to - from);
      heap.fill(share * order, counts + slot, end);
      if (to < this.blocks || lastSize === order) continue;
      for (let at = end - 4 * order + ((size - 1) & 1); at < end; at += 2) {
        heap[at] = share * lastSize;
      }
      if (share === 1) continue;
      // The last representative is the second row here, or else the only one.
      if (size % 2 === 0) heap.fill(share * lastSize, end - 2 * order, end);
      this.forEachOwnSlot(part, size - 1, (own, turn) => (heap[counts + own] = lastSize - turn));
    }
    return counts;
  }

  forEachPair(): never {
    throw new Error('A slot of a frame of orbits is no single pair.');
  }

  private get pulledLength(): number {
    return panelsLength(this.shape, DOUBLE.lanes);
  }

  private productsOf({ slot }: Part): Address {
    return shifted(this.products, this.orbits.productsLength(slot));
  }

  /** The slots of a representative with its own orbit, in the part that holds it. */
  private forEachOwnSlot(
    { slot }: Part,
    representative: number,
    visit: (slot: number, turn: number) => void,
  ): void {
    const { order } = this.shape.group;
    const first = slot + (representative & 1) * (2 * order + 1);
    for (let place = 0; place < order; place++) {
      visit(first + 2 * place, this.orbits.fourier.turnAt(place));
    }
  }

  private isPauseDue({ from, to }: Part): boolean {
    this.workSincePause += this.workPerSlot * this.orbits.slotsPerPanel * (to - from);
    const due = this.workSincePause >= WORK_PER_PAUSE;
    if (due) this.workSincePause = 0;
    return due;
  }
}
