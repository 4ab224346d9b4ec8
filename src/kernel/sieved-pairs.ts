import type { Steps } from '../core/steps.js';
import { DensePairs } from './dense-pairs.js';
import { DenseStrips, firstColumn, STRIP, TILE_COLUMNS } from './dense-strips.js';
import { type Address, shifted } from './kernel.js';

/** With fewer vectors, fewer that move, or shorter ones, the sieve saves too little. */
const LEAST_SIZE = 512;
const LEAST_LEADING = 4 * STRIP;
const LEAST_ROWS = 24;
/** The time of an exact measure of a patch, over that of a measure in single precision. */
const EXACT_COST = 3;
/** The sieve is given up once it has lost the time of this many patches. The first few each hold a new largest. */
const MOST_LOST = 48;

/**
 * Dense pairs whose largest closeness has the same bits, in about half the time. Each patch, a strip
 * against up to 64 vectors, is measured in single precision, and exactly only if it may hold a new largest.
 */
export class SievedPairs extends DensePairs {
  private madeStrips: DenseStrips | undefined;
  /** The vectors of one patch side by side, with room for their products and closenesses. */
  private excerpt: Record<'unit' | 'products' | 'closeness', Address> | undefined;

  protected get strips(): DenseStrips {
    const { workspace, size, leading, rows, complex, closenessOffset } = this;
    return (this.madeStrips ??= new DenseStrips(workspace, {
      kind: 'dense',
      size,
      leading,
      rows,
      complex,
      closenessOffset,
    }));
  }

  override largest(x: Address): Steps<number> {
    const { size, rows, leading, workspace } = this;
    const sieves = size >= LEAST_SIZE && leading >= LEAST_LEADING && rows >= LEAST_ROWS;
    return sieves && workspace.backend === 'simd' ? this.sievedLargest(x) : super.largest(x);
  }

  private *sievedLargest(x: Address): Steps<number> {
    const { strips, leading } = this;
    yield* this.begin(x);
    strips.flatten(this.unit);
    strips.load();
    let [largest, lost] = [0, 0];
    for (let strip = 0; STRIP * strip < leading; strip++) {
      yield;
      strips.lift(strip);
      for (let tile = 0; tile < strips.tilesIn(strip); tile++) {
        if (strips.ceilingOf(strip, tile) <= largest) lost--;
        else {
          largest = Math.max(largest, this.largestInPatch(STRIP * strip, firstColumn(strip, tile)));
          lost += EXACT_COST - 1;
        }
        // Many pairs tie, as in an exact frame.
        if (lost > MOST_LOST) return yield* super.largest(x);
      }
    }
    return largest;
  }

  private largestInPatch(first: number, column: number): number {
    const { workspace, rows, size } = this;
    const mostVectors = STRIP + TILE_COLUMNS;
    const { unit, products, closeness } = (this.excerpt ??= {
      unit: workspace.allocate(mostVectors * rows),
      products: workspace.allocate(2 * STRIP * mostVectors),
      closeness: workspace.allocate(STRIP * mostVectors),
    });
    // The first patch of a strip holds the strip itself.
    const before = column === first ? 0 : STRIP;
    const columns = Math.min(TILE_COLUMNS, size - column);
    workspace.copy(unit, shifted(this.unit, first * rows), before * rows);
    // The entries of two vectors alternate in memory, so an odd last one is copied with its padding.
    workspace.copy(
      shifted(unit, before * rows),
      shifted(this.unit, column * rows),
      2 * Math.ceil(columns / 2) * rows,
    );
    const leading = Math.min(STRIP, this.leading - first);
    const slots = workspace.kernel.overlaps(
      unit,
      products,
      closeness,
      before + columns,
      leading,
      rows,
      this.complex,
      this.closenessOffset,
      0,
      Math.ceil(leading / 2),
    );
    return workspace.kernel.maximum(closeness, slots);
  }
}
