import { acos, square } from '../core/elementary.js';
import { ascendingOrder } from '../core/lists.js';
import type { Space } from '../core/shape.js';
import { inRanges, type Steps } from '../core/steps.js';
import { type Address, SQUARED } from './kernel.js';
import { ListedPairs } from './listed-pairs.js';
import type { PairOptions } from './pairs.js';
import type { Workspace } from './workspace.js';

/** Past this share of all pairs, a list costs more than visiting them all. */
const MOST_SHARE = 0.22;

/** The near pairs of any frame. They are sought in bands of latitude. */
export class NeighbourPairs extends ListedPairs {
  protected readonly worthwhile: number;
  private readonly sorted: Address;
  private sortedAt = 0;

  constructor(workspace: Workspace, space: Space, options: PairOptions) {
    super(workspace, space, options);
    this.worthwhile = (MOST_SHARE * square(this.size)) / 2;
    this.sorted = workspace.allocate(3 * this.size);
  }

  forEachPair(_tile: number, visit: (slot: number, i: number, j: number) => void): void {
    const { entries } = this;
    for (let slot = 0; slot < this.count; slot++) {
      const [a, b] = [entries[2 * slot], entries[2 * slot + 1]];
      visit(slot, Math.min(a, b), Math.max(a, b));
    }
  }

  protected fill(angle: number, cut: number, room: number): Steps<void> {
    const { flat, sorted, list, size, width, complex, closenessOffset } = this;
    if (this.sortedAt < this.revision) this.sortByLatitude();
    this.sortedAt = this.revision;
    return inRanges(size, size * width, (from, to) => {
      if (this.count < 0) return;
      this.count = this.kernel.findNeighbours(
        flat,
        sorted,
        list,
        this.count,
        room,
        size,
        width,
        complex,
        closenessOffset,
        angle,
        cut,
        from,
        to,
      );
    });
  }

  protected measureRange(from: number, to: number): void {
    const { kernel, flat, list, products, closeness, width, complex, closenessOffset } = this;
    kernel.measureList(flat, list, products, closeness, from, to, width, complex, closenessOffset);
  }

  protected accumulateRange(from: number, to: number): void {
    const { kernel, flat, list, products, weights, pulls, width, complex } = this;
    kernel.accumulateList(flat, list, products, weights, pulls, from, to, width, complex);
  }

  /** Two vectors are at least as far apart as their angles to a pole differ. A second pole thins each band. */
  private sortByLatitude(): void {
    const { flat, width, complex, closenessOffset, sorted } = this;
    const { heap } = this.workspace;
    const next = this.dimension > 1 ? 1 << complex : 0;
    const angleTo = (i: number, cos: number, sin: number): number => {
      const at = flat + i * width;
      const re = cos * heap[at] + sin * heap[at + next];
      const im = complex ? cos * heap[at + 1] + sin * heap[at + next + 1] : 0;
      return acos(
        Math.max(-1, Math.min(1, closenessOffset === SQUARED ? Math.sqrt(re * re + im * im) : re)),
      );
    };
    const latitudes = new Float64Array(this.size).map((_, i) => angleTo(i, 1, 0));
    ascendingOrder(latitudes).forEach((index, place) => {
      heap[sorted + 3 * place] = latitudes[index];
      heap[sorted + 3 * place + 1] = index;
      heap[sorted + 3 * place + 2] = next && angleTo(index, Math.SQRT1_2, Math.SQRT1_2);
    });
  }
}
