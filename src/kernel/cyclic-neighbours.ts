import { type CyclicGroup, rootTable } from '../core/cyclic.js';
import { pow } from '../core/elementary.js';
import type { Space } from '../core/shape.js';
import { forEachIndex, type Steps } from '../core/steps.js';
import { DOUBLE, type Precision, SINGLE } from './cyclic.js';
import { representing } from './cyclic-pairs.js';
import { CyclicTiles, orbitWork, panelsLength } from './cyclic-tiles.js';
import type { Address } from './kernel.js';
import { ListedPairs } from './listed-pairs.js';
import type { PairOptions } from './pairs.js';
import { TURNED, type TurnedKernel } from './turned.js';
import type { Workspace } from './workspace.js';

/** What a listed pair costs for each of its rows, in the units of `orbitWork`. */
const WORK_PER_ROW = 16;
/** An entry of the list names each of its two representatives in 16 bits. */
export const MOST_LISTED_ORBITS = 1 << 16;
/** Vectors drift in all directions, so two near each other by about this times the drift, over the root of their number. */
const LIKELY_DRIFT = 1.2;
/** More than the error of a closeness in single precision. */
const SINGLE_ERROR = 2e-6;
/** Among neighbours nearer than this angle, that error would lengthen the list. */
const LEAST_SINGLE_ANGLE = 0.03;

/** The near pairs of a frame of orbits, each taken to be whole. A pass over all pairs finds them. */
export class CyclicNeighbours extends ListedPairs {
  protected readonly worthwhile: number;
  private readonly turned: TurnedKernel;
  private readonly rotations: Address;
  private readonly precision: Precision;
  private readonly orbits: CyclicTiles;
  private readonly pass: Record<'panels' | 'products' | 'closeness' | 'turns', Address>;
  private readonly workPerTile: number;

  /** `space` is that of the whole frame. */
  constructor(
    workspace: Workspace,
    space: Space,
    options: PairOptions,
    private readonly group: CyclicGroup,
  ) {
    super(workspace, representing(space, group), options);
    const { size, rows, closenessOffset, complex } = this;
    const shape = { group, count: size, leading: size, rows, closenessOffset };
    const spacing = pow(space.size, -1 / (rows - 1 - complex));
    this.precision = spacing < LEAST_SINGLE_ANGLE ? DOUBLE : SINGLE;
    const { lanes } = this.precision;
    const orbits = (this.orbits = new CyclicTiles(workspace, shape, this.precision));
    const work = (orbitWork(group, size, rows) * SINGLE.lanes) / lanes;
    this.worthwhile = work / (WORK_PER_ROW * rows);
    this.workPerTile = work / orbits.grid.tiles;
    this.driftFactor = Math.min(2, LIKELY_DRIFT / Math.sqrt(rows - 1 - complex));
    this.turned = workspace.load(TURNED);
    const slots = orbits.slotsPerPanel * orbits.grid.panelsPerTile;
    this.pass = {
      panels: workspace.allocate(panelsLength(shape, lanes)),
      products: workspace.allocate(orbits.productsLength(slots)),
      closeness: workspace.allocate((2 * slots) / lanes + 4),
      turns: workspace.allocate(group.order / 2),
    };
    this.rotations = workspace.allocate(2 * group.order * this.width);
    this.tabulate();
  }

  /** What is measured must be sure. */
  override *largest(x: Address): Steps<number> {
    const likely = this.driftFactor;
    this.driftFactor = 2;
    try {
      return yield* super.largest(x);
    } finally {
      this.driftFactor = likely;
    }
  }

  /** The first vector of a pair is counted with its turn, so that no two pairs look alike. */
  forEachPair(_tile: number, visit: (slot: number, i: number, j: number) => void): void {
    const { entries, size } = this;
    for (let slot = 0; slot < this.count; slot++) {
      const ends = entries[2 * slot];
      visit(slot, (ends & 0xffff) + size * entries[2 * slot + 1], ends >>> 16);
    }
  }

  protected fill(_angle: number, cut: number, room: number): Steps<void> {
    const { orbits, list, precision } = this;
    const { panels, products, closeness, turns } = this.pass;
    const floor = Math.max(0, cut - (precision === SINGLE ? SINGLE_ERROR : 0));
    orbits.kernel.toPanels(this.unit, panels, this.size, this.rows);
    return forEachIndex(orbits.grid.tiles, this.workPerTile, (index) => {
      const tile = orbits.grid.tileAt(index);
      if (this.count < 0 || orbits.measure(tile, panels, products, closeness) < floor) return;
      const { row, from, to } = tile;
      this.count = this.turned.listSlots(
        closeness,
        turns,
        list,
        this.count,
        room,
        row,
        from,
        to,
        this.group.order,
        precision.lanes,
        floor,
      );
    });
  }

  protected measureRange(from: number, to: number): void {
    const { flat, rotations, list, products, closeness, width, complex, closenessOffset } = this;
    this.turned.measureTurned(
      flat,
      rotations,
      list,
      products,
      closeness,
      from,
      to,
      width,
      complex,
      closenessOffset,
    );
  }

  protected accumulateRange(from: number, to: number): void {
    const { flat, rotations, list, products, weights, pulls, width, closenessOffset } = this;
    this.turned.accumulateTurned(
      flat,
      rotations,
      list,
      products,
      weights,
      pulls,
      from,
      to,
      width,
      closenessOffset,
    );
  }

  private tabulate(): void {
    const { order, frequencies } = this.group;
    const { heap } = this.workspace;
    const roots = rootTable(order);
    const turns = new Int32Array(heap.buffer, 8 * this.pass.turns, order);
    for (let turn = 0, at: number = this.rotations; turn < order; turn++) {
      turns[turn] = this.orbits.fourier.turnAt(turn);
      for (const frequency of frequencies) {
        const root = 2 * ((frequency * turn) % order);
        heap[at++] = heap[at++] = roots[root];
        heap[at++] = -roots[root + 1];
        heap[at++] = roots[root + 1];
      }
    }
  }
}
