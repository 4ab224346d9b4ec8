import { range } from '../core/lists.js';
import { type Address, SQUARED } from './kernel.js';
import { type StripCounts, Strips } from './strips.js';
import { padded, type Workspace } from './workspace.js';

export const STRIP = 32;
export const TILE_COLUMNS = 64;
const FLOAT_ROUNDING = 2 ** -24;

export interface DenseShape {
  kind: 'dense';
  size: number;
  rows: number;
  complex: number;
  closenessOffset: number;
}

export function denseCounts({ size, rows }: Pick<DenseShape, 'size' | 'rows'>): StripCounts {
  return {
    strips: Math.ceil((size - 1) / STRIP),
    cost: size * size * rows,
    length: (STRIP * Math.ceil(size / STRIP) * padded(rows)) / 2,
    capacity: STRIP * TILE_COLUMNS,
  };
}

/** Every pair. A strip is 32 vectors, and a tile holds their pairs with up to 64 that follow. */
export class DenseStrips extends Strips<DenseShape> {
  /** Floats in a row. */
  private readonly width: number;
  private readonly panels: Address;
  private readonly lifted: Address;
  private readonly packed: Address;
  private readonly pulls: Address;
  private readonly products: Address;

  constructor(workspace: Workspace, shape: DenseShape) {
    super(workspace, shape, denseCounts(shape));
    this.width = padded(shape.rows);
    this.panels = workspace.allocate(this.length);
    [this.lifted, this.packed, this.pulls] = range(3).map(() =>
      workspace.allocate(STRIP * this.width),
    );
    this.products = workspace.allocate(STRIP * TILE_COLUMNS);
  }

  flatten(unit: Address): void {
    this.kernel.flatten(unit, this.flat, this.shape.size, this.shape.rows, this.width);
  }

  load(): void {
    this.kernel.toPanels(this.flat, this.panels, this.shape.size, this.shape.rows, this.width);
  }

  unpack(total: Address, gradient: Address): void {
    this.kernel.unpack(total, gradient, this.shape.size, this.shape.rows, this.width);
  }

  tilesIn(strip: number): number {
    return Math.ceil((this.shape.size - STRIP * strip) / TILE_COLUMNS);
  }

  lift(strip: number): void {
    const { flat, lifted, packed, width } = this;
    const { rows, complex } = this.shape;
    this.kernel.liftStrip(flat, lifted, packed, STRIP * strip, rows, width, complex);
    this.workspace.clear(this.pulls, STRIP * width);
  }

  /** A closeness that no pair of a tile exceeds in double precision. */
  ceilingOf(strip: number, tile: number): number {
    const { rows, closenessOffset } = this.shape;
    const largest = Math.max(0, this.measure(strip, tile));
    // Each part of a product of unit vectors is off by at most one rounding for each row, and a few
    // besides. The factor 2 covers the √2 by which the modulus of a complex one is off more.
    const error = 2 * (rows + 8) * FLOAT_ROUNDING;
    return closenessOffset === SQUARED ? (Math.sqrt(largest) + error) ** 2 : largest + error;
  }

  protected slotsIn(strip: number, tile: number): number {
    return STRIP * this.columnsIn(strip, tile);
  }

  protected measure(strip: number, tile: number): number {
    const { size, rows, complex, closenessOffset } = this.shape;
    return this.kernel.measureTile(
      this.packed,
      this.panels,
      this.products,
      this.slots,
      STRIP * strip,
      firstColumn(strip, tile),
      this.columnsIn(strip, tile),
      size,
      rows,
      this.width,
      complex,
      closenessOffset,
    );
  }

  protected pull(strip: number, tile: number): void {
    this.kernel.pullTile(
      this.products,
      this.slots,
      this.lifted,
      this.flat,
      this.pulls,
      this.gradient,
      firstColumn(strip, tile),
      this.columnsIn(strip, tile),
      this.shape.rows,
      this.width,
      this.shape.complex,
    );
  }

  protected shrinkPulls(factor: number): void {
    this.kernel.addFloats(this.pulls, factor, this.pulls, 0, STRIP * this.width);
  }

  protected fold(strip: number): void {
    const { rows, complex } = this.shape;
    this.kernel.foldStrip(this.pulls, this.gradient, STRIP * strip, rows, this.width, complex);
  }

  private columnsIn(strip: number, tile: number): number {
    const left = this.shape.size - firstColumn(strip, tile);
    return Math.min(TILE_COLUMNS, 16 * Math.ceil(left / 16));
  }
}

export function firstColumn(strip: number, tile: number): number {
  return STRIP * strip + TILE_COLUMNS * tile;
}
