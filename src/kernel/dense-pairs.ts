import { dataOf, type Frame } from '../core/frame.js';
import { range } from '../core/lists.js';
import { orbitsOf } from '../core/recognize-orbits.js';
import type { Space } from '../core/shape.js';
import { done, runSteps, type Steps, WORK_PER_PAUSE } from '../core/steps.js';
import { type Address, shifted, SQUARED } from './kernel.js';
import { type PairOptions, Pairs } from './pairs.js';
import { WEIGHTS } from './weights.js';
import { padded, stepsWithWorkspace, type Workspace } from './workspace.js';

/** Slots in a tile. Their four arrays then stay in the second-level cache. */
const TILE_SLOTS = 4096;
/** A longer frame leaves that cache. If its vectors are long too, a tile has rows enough to share each read of it. */
const CACHED_LENGTH = 1 << 16;
const SHARED_ROWS = 8;
/** What the weight of a slot costs beside its product, in multiplications. */
const WORK_PER_SLOT = 16;
/** From this size a pass over all pairs takes longer than a look for a symmetry. */
const LEAST_SYMMETRIC_SIZE = 1024;

/** The rows of slots of the blocks from `from` up to `to`, and where in their tile they start. */
interface Span {
  from: number;
  to: number;
  slot: number;
}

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

  begin(x: Address, gradient?: Address): Steps<void> {
    this.workspace.kernel.normalize(x, this.unit, this.inverseNorms, this.blocks, this.rows);
    if (gradient !== undefined) this.workspace.clear(gradient, this.length);
    return done();
  }

  finish(gradient: Address, scale: number): Steps<void> {
    const { unit, inverseNorms, blocks, rows } = this;
    this.workspace.kernel.project(gradient, unit, inverseNorms, 2 * scale, blocks, rows);
    return done();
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
  protected readonly leading: number;
  private readonly products: Address;
  private readonly scratch: Address;
  /** What one call of the kernel takes: a tile each or, of a single tile, its parts. */
  private readonly spans: Span[] = [];
  private readonly spansPerPause: number;

  constructor(workspace: Workspace, space: Space, options: PairOptions = {}) {
    super(workspace, space, options);
    this.leading = options.leading ?? space.size - this.held;
    this.cost = this.leading * space.size * this.rows;
    const { singleTile = false } = options;
    const streamed = this.length > CACHED_LENGTH && this.rows >= 4 * SHARED_ROWS;
    const tileSlots = Math.max(TILE_SLOTS, streamed ? 4 * SHARED_ROWS * this.blocks : 0);
    const most = singleTile ? Math.max(tileSlots, WORK_PER_PAUSE / this.rows) : tileSlots;
    let [span, slots, largest] = [{ from: 0, to: 0, slot: 0 }, 0, 0];
    this.spans.push(span);
    for (let block = 0; 2 * block < this.leading; block++) {
      const row = 4 * (this.blocks - block);
      // The kernel pads what it writes, so a part of a tile has to start at a padded length.
      if (slots > 0 && slots + row > most && (!singleTile || slots === padded(slots))) {
        span = { from: block, to: block, slot: singleTile ? span.slot + slots : 0 };
        this.spans.push(span);
        slots = 0;
      }
      span.to++;
      largest = Math.max(largest, span.slot + (slots += row));
    }
    this.tiles = singleTile ? 1 : this.spans.length;
    this.spansPerPause = Math.ceil(WORK_PER_PAUSE / (most * (this.rows + WORK_PER_SLOT)));
    this.capacity = padded(largest);
    this.scratch = workspace.allocate(4 * this.rows);
    this.products = workspace.allocate(2 * this.capacity);
    this.closeness = workspace.allocate(this.capacity);
    this.weights = workspace.allocate(this.capacity);
  }

  measure(tile: number): Steps<number> {
    return this.isDirect(tile)
      ? done(this.measureSpan(this.spans[tile]))
      : this.measureInSteps(tile);
  }

  accumulate(tile: number, gradient: Address): Steps<void> {
    return this.isDirect(tile)
      ? done(this.accumulateSpan(this.spans[tile], gradient))
      : this.accumulateInSteps(tile, gradient);
  }

  /** Whether the tile is one span, and not the one before which a pause is due. */
  private isDirect(tile: number): boolean {
    return this.tiles === this.spans.length && (tile === 0 || tile % this.spansPerPause > 0);
  }

  private spansOf(tile: number): Span[] {
    return this.tiles === 1 ? this.spans : [this.spans[tile]];
  }

  private *measureInSteps(tile: number): Steps<number> {
    let slots = 0;
    for (const span of this.spansOf(tile)) {
      yield;
      slots += this.measureSpan(span);
    }
    return slots;
  }

  private *accumulateInSteps(tile: number, gradient: Address): Steps<void> {
    for (const span of this.spansOf(tile)) {
      yield;
      this.accumulateSpan(span, gradient);
    }
  }

  private measureSpan({ from, to, slot }: Span): number {
    const { unit, size, leading, rows, complex, closenessOffset } = this;
    const products = shifted(this.products, 2 * slot);
    const closeness = shifted(this.closeness, slot);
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
      from,
      to,
    );
  }

  private accumulateSpan({ from, to, slot }: Span, gradient: Address): void {
    const { unit, scratch, size, rows, complex } = this;
    const products = shifted(this.products, 2 * slot);
    const weights = shifted(this.weights, slot);
    const { kernel } = this.workspace;
    kernel.accumulate(unit, products, weights, gradient, scratch, size, rows, complex, from, to);
  }

  forEachPair(tile: number, visit: (slot: number, i: number, j: number) => void): void {
    const { size, leading, held } = this;
    const spans = this.spansOf(tile);
    for (let row = 2 * spans[0].from, slot = 0; row < 2 * spans[spans.length - 1].to; row += 2) {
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

/** Runs `use` on the pairs of a frame of lines, and the address of its vectors. */
export function withPairs<T>(
  frame: Frame,
  use: (pairs: Pairs, x: Address) => Steps<T>,
  options?: PairOptions,
): Steps<T> {
  return stepsWithWorkspace((workspace) => {
    const pairs = new DensePairs(workspace, frame, options);
    return use(pairs, pairs.place(dataOf(frame)));
  });
}

export type PairVisitor = (value: number, i: number, j: number) => void;

/** Streams the root of each pair's closeness. */
export function* forEachRoot(pairs: Pairs, x: Address, visit: PairVisitor): Steps<void> {
  const { workspace, closeness } = pairs;
  const [roots, { heap }] = [workspace.load(WEIGHTS), workspace];
  yield* pairs.begin(x);
  for (let tile = 0; tile < pairs.tiles; tile++) {
    roots.takeRoots(closeness, yield* pairs.measure(tile));
    pairs.forEachPair(tile, (slot, i, j) => visit(heap[closeness + slot], i, j));
  }
}

/** Streams the overlap of each pair i < j, in O(dn) memory. */
export function forEachOverlap(frame: Frame, visit: PairVisitor): void {
  runSteps(withPairs(frame, (pairs, x) => forEachRoot(pairs, x, visit)));
}

/**
 * Every pair of a frame of orbits is the image of one with a representative, so only their rows are
 * measured. The transform would be faster still, but would put its kernel into every small bundle.
 */
export function* largestOverlap(frame: Frame): Steps<number> {
  const { size } = frame;
  const orbits = size >= LEAST_SYMMETRIC_SIZE ? yield* orbitsOf(frame) : undefined;
  const isFirst = (index: number): boolean => index % orbits!.group.order === 0;
  const sorted = orbits
    ? frame.select([...range(size).filter(isFirst), ...range(size).filter((k) => !isFirst(k))])
    : frame;
  const options = { leading: orbits?.representatives.size };
  const largest = yield* withPairs(sorted, (pairs, x) => pairs.largest(x), options);
  return Math.min(1, Math.sqrt(largest));
}
