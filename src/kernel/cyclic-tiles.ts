import type { CyclicGroup } from '../core/cyclic.js';
import { log2 } from '../core/elementary.js';
import { CyclicGrid, type CyclicTile } from './cyclic-grid.js';
import type { CyclicKernel } from './cyclic-kernel.js';
import type { Precision } from './cyclic.js';
import { Fourier, radicesOf } from './fourier.js';
import type { Address } from './kernel.js';
import type { Workspace } from './workspace.js';

/** The products of a tile with this many points stay in the first-level cache. */
const TILE_POINTS = 512;

/** Some orbits, as plain data. */
export interface OrbitShape {
  group: CyclicGroup;
  /** Representatives. */
  count: number;
  /** Only the pairs with one of this many first representatives count. */
  leading: number;
  /** Real numbers in a vector. */
  rows: number;
  closenessOffset: number;
}

/** What one slot costs beside its products, in the time of a dense evaluation's multiplications. */
function workPerSlot({ order, field }: Pick<CyclicGroup, 'order' | 'field'>): number {
  let work = 8;
  for (const radix of radicesOf(order)) work += radix <= 5 ? 2 * log2(radix) : 5 + radix / 2;
  return field === 'real' ? work : 2 * work;
}

/** Roughly the same of an evaluation. */
export function orbitWork(
  group: Pick<CyclicGroup, 'order' | 'field'>,
  count: number,
  rows: number,
  leading = count,
): number {
  return leading * (2 * count - leading + 4) * (2 * rows + (group.order * workPerSlot(group)) / 2);
}

/** The tiles of the pairs among some orbits, and the steps from vectors to closenesses and back. */
export class CyclicTiles {
  readonly kernel: CyclicKernel;
  readonly fourier: Fourier;
  readonly grid: CyclicGrid;
  /** Slots of two rows with one panel. */
  readonly slotsPerPanel: number;
  /** The half gradient of the two rows at hand, lane by lane. */
  readonly pulls: Address;
  readonly pullsLength: number;
  private readonly lanes: number;
  private readonly complex: number;
  private readonly planes: number;
  private readonly runs: Address;

  constructor(
    workspace: Workspace,
    private readonly shape: OrbitShape,
    precision: Precision,
  ) {
    const { order, field, frequencies } = shape.group;
    this.kernel = workspace.load(precision.module);
    this.fourier = new Fourier(workspace, precision, order);
    this.lanes = precision.lanes;
    this.complex = field === 'complex' ? 1 : 0;
    this.planes = frequencies.length;
    this.slotsPerPanel = 2 * this.lanes * order;
    this.grid = new CyclicGrid(shape, this.lanes, panelsPerTile(shape, this.lanes));
    this.pullsLength = 8 * this.planes;
    this.pulls = workspace.allocate(this.pullsLength);
    this.runs = workspace.allocate(2 * this.planes);
    new Int32Array(workspace.heap.buffer, 8 * this.runs).set(
      frequencies.flatMap((frequency, plane) =>
        frequency === frequencies[plane + 1]
          ? []
          : [plane + 1, frequency, (order - frequency) % order],
      ),
    );
  }

  /** The doubles that the products of so many slots take. */
  productsLength(slots: number): number {
    return (2 * slots * (1 + this.complex)) / this.lanes;
  }

  /** Returns the largest closeness. */
  measure(tile: CyclicTile, panels: Address, products: Address, closeness: Address): number {
    const { kernel, runs, planes, complex } = this;
    const { group, count, closenessOffset } = this.shape;
    const { row, from, to } = tile;
    const { order } = group;
    kernel.fillSpectra(panels, products, runs, row, from, to, planes, order, complex);
    this.fourier.forward(products, (to - from) << complex);
    return kernel.fillCloseness(
      products,
      closeness,
      row,
      from,
      to,
      count,
      order,
      complex,
      closenessOffset,
    );
  }

  /** Adds `share` of half the gradient of Σ weight · closeness, in panels. The rows' own part waits for `fold`. */
  pull(
    { row, from, to }: CyclicTile,
    panels: Address,
    products: Address,
    weights: Address,
    gradient: Address,
    share: number,
  ): void {
    const { kernel, runs, pulls, planes, complex } = this;
    const { group, closenessOffset } = this.shape;
    const { order } = group;
    kernel.weighProducts(products, weights, 2 * (to - from), order, complex, closenessOffset);
    this.fourier.transposed(products, (to - from) << complex);
    kernel.pullSpectra(
      panels,
      products,
      runs,
      pulls,
      gradient,
      row,
      from,
      to,
      planes,
      order,
      complex,
      share,
    );
  }

  fold(row: number, gradient: Address): void {
    this.kernel.foldPulls(this.pulls, gradient, row, this.planes);
  }
}

export function panelsPerTile({ group, count }: OrbitShape, lanes: number): number {
  const points = group.order * (group.field === 'real' ? 1 : 2);
  return Math.max(1, Math.min(Math.ceil(count / lanes) - 1, Math.floor(TILE_POINTS / points)));
}

/** The doubles that the representatives take in panels. */
export function panelsLength({ group, count }: OrbitShape, lanes: number): number {
  return 8 * Math.ceil((group.frequencies.length * Math.ceil(count / lanes)) / 2);
}
