import { range } from '../core/lists.js';
import type { Address } from './kernel.js';
import { type PowerLaw, type PowerSum, scaleOf, weightExponent } from './pairs.js';
import { TUNED, type TunedKernel } from './tuned.js';
import { padded, type Workspace } from './workspace.js';

const STRIP = 32;
const TILE_COLUMNS = 64;
/** Terms below this share of the scale's are dropped, well before they would be denormal. */
const NEGLIGIBLE = 1e-12;
/** Terms may pass the scale's by this factor before the sum is rescaled. */
const HEADROOM = 1e4;

/** What another thread must know to do the same arithmetic. */
export interface StripShape {
  size: number;
  rows: number;
  complex: number;
  closenessOffset: number;
  /** The strips are dealt out among this many chunks, each with a sum and gradient of its own. */
  chunks: number;
}

/** Sums powers over the pairs of one chunk at a time, in single precision. */
export class Strips {
  readonly kernel: TunedKernel;
  /** Floats in a row. */
  readonly width: number;
  /** Doubles taken by the vectors, and by a gradient. */
  readonly length: number;
  readonly flat: Address;
  /** The last chunk's half gradient, in panels. */
  readonly gradient: Address;
  private readonly paddedSize: number;
  private readonly panels: Address;
  private readonly lifted: Address;
  private readonly packed: Address;
  private readonly pulls: Address;
  private readonly products: Address;
  private readonly closeness: Address;

  constructor(
    readonly workspace: Workspace,
    readonly shape: StripShape,
  ) {
    this.kernel = workspace.load(TUNED);
    this.width = padded(shape.rows);
    this.paddedSize = STRIP * Math.ceil(shape.size / STRIP);
    this.length = (this.paddedSize * this.width) / 2;
    [this.flat, this.panels, this.gradient] = range(3).map(() => workspace.allocate(this.length));
    [this.lifted, this.packed, this.pulls] = range(3).map(() =>
      workspace.allocate(STRIP * this.width),
    );
    [this.products, this.closeness] = range(2).map(() => workspace.allocate(STRIP * TILE_COLUMNS));
  }

  /** Takes in the vectors that have been put at `flat`. */
  load(): void {
    this.kernel.toPanels(this.flat, this.panels, this.shape.size, this.shape.rows, this.width);
  }

  sumChunk(law: PowerLaw, chunk: number): PowerSum {
    const {
      kernel,
      workspace,
      flat,
      panels,
      lifted,
      packed,
      pulls,
      products,
      closeness,
      gradient,
      width,
    } = this;
    const { size, rows, complex, closenessOffset, chunks } = this.shape;
    const exponent = weightExponent(law);
    const cut = NEGLIGIBLE ** (1 / exponent);
    const lowestRatio = HEADROOM ** (-1 / exponent);
    let scale = Infinity;
    let sum = 0;
    workspace.clear(gradient, this.length);
    for (let strip = 0, first = 0; first < size - 1; strip++, first += STRIP) {
      // Strips get shorter, so they are dealt back and forth.
      const turn = strip % (2 * chunks);
      if (turn !== chunk && turn !== 2 * chunks - 1 - chunk) continue;
      kernel.liftStrip(flat, lifted, packed, first, rows, width, complex);
      workspace.clear(pulls, STRIP * width);
      for (let column = first; column < size; column += TILE_COLUMNS) {
        const columns = Math.min(TILE_COLUMNS, 16 * Math.ceil((size - column) / 16));
        const largest = kernel.measureTile(
          packed,
          panels,
          products,
          closeness,
          first,
          column,
          columns,
          size,
          rows,
          width,
          complex,
          closenessOffset,
        );
        const wanted = Math.fround(
          Math.min(1e30, scaleOf(law, law.pole ? Math.min(largest, 1 - 1e-6) : largest)),
        );
        if (wanted < lowestRatio * scale) {
          if (sum > 0) {
            const shrink = shrinkFactor(wanted / scale, exponent);
            kernel.addFloats(gradient, shrink, gradient, 0, this.length);
            kernel.addFloats(pulls, shrink, pulls, 0, STRIP * width);
            sum *= (wanted / scale) ** law.exponent;
          }
          scale = wanted;
        }
        const terms = kernel.weighTile(
          products,
          closeness,
          columns,
          complex,
          Number(law.pole),
          scale,
          exponent,
          cut,
        );
        sum += terms;
        if (terms > 0) {
          kernel.pullTile(
            products,
            lifted,
            flat,
            pulls,
            gradient,
            column,
            columns,
            rows,
            width,
            complex,
          );
        }
      }
      kernel.foldStrip(pulls, gradient, first, rows, width, complex);
    }
    return { sum, scale };
  }
}

/** ratio^exponent, or 0 where that would make floats denormal, which is slow. */
export function shrinkFactor(ratio: number, exponent: number): number {
  const factor = ratio ** exponent;
  return factor < NEGLIGIBLE ? 0 : factor;
}
