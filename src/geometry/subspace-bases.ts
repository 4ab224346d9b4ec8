import { square } from '../core/elementary.js';
import { dataOf, type Frame } from '../core/frame.js';
import { createRandom, type Random } from '../core/random.js';
import { pauseIfLarge, done, inRanges, type Steps } from '../core/steps.js';
import { largestDifference } from '../core/vectors.js';
import type { Address } from '../kernel/kernel.js';
import { Layout } from '../kernel/layout.js';
import { realProduct } from '../kernel/plain/heap.js';
import type { ProjectorKernel } from '../kernel/projector-kernel.js';
import { PROJECTORS } from '../kernel/projectors.js';
import { stepsWithWorkspace } from '../kernel/workspace.js';

/** A column that shrinks by more than this in a pass has lost digits, and gets another pass. */
const MOST_SHRINKING = 4;
/** A column that shrinks by this much lay in the span of those before it. */
const DEPENDENT_SHRINKING = 1e7;

/** The bases of subspaces in a workspace, and the triangles that make them orthonormal. */
export class SubspaceBases {
  readonly kernel: ProjectorKernel;
  readonly bases: Address;
  readonly triangles: Address;
  /** Of the ambient space. */
  readonly dimension: number;

  constructor(
    private readonly layout: Layout,
    readonly rank: number,
  ) {
    const { workspace, length, blocks } = layout;
    this.kernel = workspace.load(PROJECTORS);
    this.bases = workspace.allocate(length);
    this.triangles = workspace.allocate(4 * rank * rank * blocks);
    this.dimension = layout.dimension / rank;
  }

  /** Runs a loop of the kernel over the columns of all bases, or the rows of all projectors. */
  over(what: 'columns' | 'rows', loop: (from: number, to: number) => void): Steps<void> {
    const { blocks, rows } = this.layout;
    return inRanges(blocks * (what === 'rows' ? this.dimension : this.rank), 4 * rows, loop);
  }

  orthonormalize(): Steps<void> {
    const { kernel, bases, triangles, dimension, rank, layout } = this;
    return this.over('columns', (from, to) =>
      kernel.orthonormalize(bases, triangles, dimension, rank, layout.complex, from, to),
    );
  }

  /** By what factor a column shrank when the earlier ones were taken from it. */
  shrinking(subspace: number, column: number): number {
    const { rank, triangles, layout } = this;
    const { heap } = layout.workspace;
    const first = triangles + 4 * rank * (rank * (subspace >> 1) + column) + (subspace & 1);
    const inverse = heap[first + 4 * column];
    const taken = realProduct(heap, first, first, 2 * column);
    return inverse === 0 ? Infinity : Math.sqrt(1 + taken * square(inverse));
  }

  /** Replaces a column by a random one. */
  redraw(subspace: number, column: number, random: Random): void {
    const { layout, bases, rank } = this;
    const rows = layout.rows / rank;
    for (let row = column * rows; row < (column + 1) * rows; row++) {
      layout.workspace.heap[bases + layout.offset(subspace, row)] = random.normal();
    }
  }
}

/** The rank of each frame that is known to hold orthonormal bases. */
const orthonormal = /* @__PURE__ */ new WeakMap<Frame, number>();

/**
 * The frame with orthonormal bases, which is the same one if it has them. A dependent basis is
 * reported, and completed at random.
 */
export function withOrthonormalBases(
  frame: Frame,
  rank: number,
  onDependent?: (subspace: number) => void,
): Steps<Frame> {
  if (orthonormal.get(frame) === rank) return done(frame);
  return stepsWithWorkspace(function* (workspace) {
    const layout = new Layout(workspace, frame);
    const bases = new SubspaceBases(layout, rank);
    const random = createRandom(0);
    layout.write(dataOf(frame), bases.bases);
    for (let worst = Infinity; worst > MOST_SHRINKING;) {
      yield* bases.orthonormalize();
      worst = 0;
      for (let subspace = 0; subspace < frame.size; subspace++) {
        for (let column = 0; column < rank; column++) {
          const shrinking = bases.shrinking(subspace, column);
          worst = Math.max(worst, shrinking);
          if (shrinking < DEPENDENT_SHRINKING) continue;
          onDependent?.(subspace);
          bases.redraw(subspace, column, random);
        }
      }
    }
    const made = layout.readFrame(bases.bases);
    yield* pauseIfLarge(layout.length);
    const result = largestDifference(dataOf(made), dataOf(frame)) < 1e-14 ? frame : made;
    orthonormal.set(result, rank);
    return result;
  });
}
