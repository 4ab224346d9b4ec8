import { adoptFrame, type Frame } from '../core/frame.js';
import type { Field, Space } from '../core/shape.js';
import { padded, type Workspace } from './workspace.js';

/** How the vectors of a space lie in a workspace (see `Kernel`), and the copies in and out. */
export class Layout implements Space {
  readonly dimension: number;
  readonly size: number;
  readonly field: Field;
  /** 1 or 0, as the kernel takes it. */
  readonly complex: number;
  readonly rows: number;
  readonly blocks: number;
  /** The padded length of one frame. */
  readonly length: number;

  constructor(
    readonly workspace: Workspace,
    space: Space,
  ) {
    this.dimension = space.dimension;
    this.size = space.size;
    this.field = space.field;
    this.complex = space.field === 'complex' ? 1 : 0;
    this.rows = space.dimension << this.complex;
    this.blocks = (space.size + 1) >> 1;
    this.length = padded(2 * this.rows * this.blocks);
  }

  /** The place of one row of one vector, from the start of a frame. */
  offset(vector: number, row: number): number {
    return 2 * (this.rows * (vector >> 1) + row) + (vector & 1);
  }

  /** Allocates a frame and fills it with interleaved vectors. */
  place(data: Float64Array): number {
    const start = this.workspace.allocate(this.length);
    this.write(data, start);
    return start;
  }

  write(data: Float64Array, start: number): void {
    const { heap } = this.workspace;
    const stride = 2 - this.complex;
    for (let i = 0, k = 0; k < data.length; i++) {
      const first = start + this.offset(i, 0);
      for (let r = 0; r < this.rows; r++, k += stride) heap[first + 2 * r] = data[k];
    }
  }

  /** An interleaved copy. */
  read(start: number): Float64Array {
    const { heap } = this.workspace;
    const data = new Float64Array(2 * this.dimension * this.size);
    const stride = 2 - this.complex;
    for (let i = 0, k = 0; k < data.length; i++) {
      const first = start + this.offset(i, 0);
      for (let r = 0; r < this.rows; r++, k += stride) data[k] = heap[first + 2 * r];
    }
    return data;
  }

  readFrame(start: number): Frame {
    return adoptFrame(this.dimension, this.read(start));
  }
}
