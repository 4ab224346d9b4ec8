import { pow, square } from '../core/elementary.js';
import { range } from '../core/lists.js';
import { type Address, SQUARED } from './kernel.js';
import { type StripCounts, type StripLaw, Strips } from './strips.js';
import { AS_COLUMNS, AS_COORDINATES, AS_STRIP } from './tuned.js';
import type { Workspace } from './workspace.js';

export const STRIP = 32;
export const TILE_COLUMNS = 64;
const FLOAT_ROUNDING = 1 / (1 << 24);
/** The largest integer modulus whose two parts can be added in 16 bits, less room for rounding. */
const LARGEST_MODULUS = 23_000;
/** What 32 bits hold, less 2% for the rounding of the bounds and of the integers. */
const LARGEST_SUM = 0.98 * 0x8000_0000;

export interface DenseShape {
  kind: 'dense';
  size: number;
  /** Only the pairs of these first vectors count, and only they are pulled. */
  leading: number;
  rows: number;
  complex: number;
  closenessOffset: number;
}

function roundUp(count: number, multiple: number): number {
  return multiple * Math.ceil(count / multiple);
}

export function denseCounts(shape: Omit<DenseShape, 'kind' | 'closenessOffset'>): StripCounts {
  const { size, leading, rows, complex } = shape;
  return {
    strips: Math.ceil(Math.min(leading, size - 1) / STRIP),
    cost: leading * (2 * size - leading) * rows,
    length: (roundUp(size, STRIP) * roundUp(rows, 4 << complex)) / 2,
    capacity: STRIP * TILE_COLUMNS,
  };
}

/**
 * Every pair. A strip is 32 vectors, and a tile holds their pairs with up to 64 that follow.
 * Products of 16-bit integers take half the time of those of floats, and a law may ask for them.
 */
export class DenseStrips extends Strips<DenseShape> {
  private readonly count: number;
  private readonly depth: number;
  /** 1 for complex vectors of at most two entries, which are never rounded to integers. */
  private readonly qubits: number;
  /** The operands; see `TunedKernel`. */
  private readonly strip: Address;
  private readonly columns: Address;
  private readonly coordinates: Address;
  private readonly products: Address;
  private readonly direct: Address;
  private readonly turned: Address;
  private readonly scratch: Address;
  /** What the vectors are multiplied by to be rounded, for the products and for the pulls. 0 keeps floats. */
  private productScale = 0;
  private pullScale = 0;
  /** The largest modulus of a weighted product, as an integer, at which no pull overflows. */
  private largestWord = 0;

  constructor(workspace: Workspace, shape: DenseShape) {
    super(workspace, shape, denseCounts(shape));
    const planes = (words: number): Address => workspace.allocate(words * (0.5 + shape.complex));
    this.count = roundUp(shape.size, STRIP);
    this.depth = roundUp(shape.rows >> shape.complex, 4);
    this.qubits = shape.rows <= 4 ? shape.complex : 0;
    this.strip = planes(STRIP * this.depth);
    this.columns = planes(this.count * this.depth);
    this.coordinates = planes((this.count | 64) * roundUp(this.depth, 8));
    [this.products, this.direct, this.turned] = range(3).map(() => planes(STRIP * TILE_COLUMNS));
    this.scratch = workspace.allocate(16);
  }

  flatten(unit: Address): void {
    const { size, rows, complex } = this.shape;
    this.kernel.flatten(unit, this.flat, size, rows, this.depth << complex);
  }

  /** With no law, tiles can only be measured. */
  load(law?: StripLaw): void {
    this.pullScale = law?.integerPulls && !this.qubits ? this.chooseScale() : 0;
    this.productScale = law?.integerProducts ? this.pullScale : 0;
    this.pack(this.columns, 0, this.count, this.productScale, AS_COLUMNS);
    if (!law) return;
    if (this.qubits) this.kernel.packQubits(this.flat, this.coordinates, this.count);
    else this.pack(this.coordinates, 0, this.count, this.pullScale, AS_COORDINATES);
  }

  unpack(total: Address, gradient: Address): void {
    const { size, rows, complex } = this.shape;
    this.kernel.unpack(total, gradient, size, rows, this.depth << complex);
  }

  tilesIn(strip: number): number {
    return Math.ceil((this.shape.size - STRIP * strip) / TILE_COLUMNS);
  }

  lift(strip: number): void {
    this.pack(this.strip, STRIP * strip, STRIP, this.productScale, AS_STRIP);
  }

  /** A closeness that no pair of a tile exceeds in double precision. */
  ceilingOf(strip: number, tile: number): number {
    const { rows, complex, closenessOffset } = this.shape;
    const largest = Math.max(0, this.measure(strip, tile));
    // A sum is off by at most one rounding for each row, and a few besides, of its terms' moduli.
    // These add up to 1 for real unit vectors, and to 2√2 for each part of a complex product.
    const error = (complex ? 4 : 2) * (rows + 8) * FLOAT_ROUNDING;
    return closenessOffset === SQUARED ? square(Math.sqrt(largest) + error) : largest + error;
  }

  /** Calls `visit` for each pair i < j of a strip, with its slot among all those of the strip. */
  forEachPair(strip: number, visit: (slot: number, i: number, j: number) => void): void {
    const { size, leading } = this.shape;
    const first = STRIP * strip;
    for (let i = first; i < Math.min(leading, first + STRIP); i++) {
      for (let j = i + 1; j < size; j++) {
        visit(STRIP * ((j - first) & ~7) + 8 * (i - first) + (j & 7), i, j);
      }
    }
  }

  protected override untouchedBy(strip: number): number {
    return (STRIP * strip * (this.depth << this.shape.complex)) / 2;
  }

  protected slotsIn(strip: number, tile: number): number {
    return STRIP * this.columnsIn(strip, tile);
  }

  protected measure(strip: number, tile: number): number {
    const { kernel, products, productScale } = this;
    const { size, leading, rows, complex, closenessOffset } = this.shape;
    const first = STRIP * strip;
    const column = firstColumn(strip, tile);
    const columns = this.columnsIn(strip, tile);
    kernel.multiplyTile(
      this.strip,
      this.columns,
      products,
      this.scratch,
      first,
      column,
      columns,
      this.count,
      rows >> complex,
      complex,
      productScale && 1 / (productScale * productScale),
    );
    return kernel.measureTile(
      products,
      this.slots,
      first,
      column,
      columns,
      leading,
      size,
      complex,
      closenessOffset,
    );
  }

  protected pull(strip: number, tile: number, largest: number, scale: number, law: StripLaw): void {
    const { kernel, direct, turned, pullScale } = this;
    const { leading, complex } = this.shape;
    const columns = this.columnsIn(strip, tile);
    const wordScale = pullScale && this.largestWord / this.heaviest(largest, scale, law);
    kernel.packTile(
      this.products,
      this.slots,
      direct,
      turned,
      columns,
      complex,
      this.qubits,
      wordScale,
    );
    kernel.pullTile(
      direct,
      turned,
      this.coordinates,
      this.gradient,
      this.scratch,
      STRIP * strip,
      firstColumn(strip, tile),
      columns,
      leading,
      this.count,
      this.depth,
      complex,
      this.qubits,
      pullScale && 1 / (pullScale * wordScale),
    );
  }

  // A strip's pulls go straight to the gradient.
  protected shrinkPulls(): void {}
  protected fold(): void {}

  private pack(out: Address, first: number, count: number, scale: number, role: number): void {
    const { flat, depth, shape } = this;
    this.kernel.packVectors(flat, out, first, count, depth, shape.complex, scale, role);
  }

  /** The finest scale at which neither an entry nor a product overflows. Sets `largestWord` to suit it. */
  private chooseScale(): number {
    const { kernel, scratch, workspace } = this;
    const { rows, complex } = this.shape;
    kernel.boundEntries(this.flat, scratch, this.count, this.depth, complex);
    const [entry, row] = workspace.view(scratch, 2);
    // Rounding lengthens a vector by at most half the root of its rows.
    const scale = Math.floor(
      Math.min(LARGEST_MODULUS / Math.sqrt(entry), Math.sqrt(LARGEST_SUM) - Math.sqrt(rows)),
    );
    // A pull adds up one entry of each vector of two strips, and Cauchy–Schwarz bounds their moduli.
    const moduli = 2 * scale * Math.sqrt(STRIP * row) + TILE_COLUMNS;
    this.largestWord = Math.min(LARGEST_MODULUS, LARGEST_SUM / moduli);
    return scale;
  }

  /** No weighted product of a tile with this largest closeness has a larger modulus. */
  private heaviest(largest: number, scale: number, { exponent, table }: StripLaw): number {
    const { closenessOffset } = this.shape;
    const factor = table?.largest ?? 1;
    const slope =
      closenessOffset === SQUARED
        ? Math.sqrt(factor * largest)
        : (factor * (1 - closenessOffset)) / 2;
    return slope * pow(largest * scale, exponent - 1);
  }

  private columnsIn(strip: number, tile: number): number {
    return Math.min(TILE_COLUMNS, roundUp(this.shape.size - firstColumn(strip, tile), 8));
  }
}

export function firstColumn(strip: number, tile: number): number {
  return STRIP * strip + TILE_COLUMNS * tile;
}
