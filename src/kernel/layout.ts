import { square } from '../core/elementary.js';
import { adoptFrame, type Frame } from '../core/frame.js';
import type { Field, Space } from '../core/shape.js';
import type { Address } from './kernel.js';
import { padded, type Workspace } from './workspace.js';

/** Where the vector at some place of a frame starts. Two neighbours are interleaved. */
function offsetAt(place: number, rows: number): number {
  return 2 * rows * (place >> 1) + (place & 1);
}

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
    /** The first vectors of a frame lie last, so that those that move are the leading ones. */
    readonly held = 0,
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
    const place = vector < this.held ? vector - this.held + this.size : vector - this.held;
    return offsetAt(place, this.rows) + 2 * row;
  }

  /** Allocates a frame and fills it with interleaved vectors. */
  place(data: Float64Array): Address {
    const start = this.workspace.allocate(this.length);
    this.write(data, start);
    return start;
  }

  write(data: Float64Array, start: Address): void {
    const { heap } = this.workspace;
    const stride = 2 - this.complex;
    for (let i = 0, k = 0; k < data.length; i++) {
      const first = start + this.offset(i, 0);
      for (let r = 0; r < this.rows; r++, k += stride) heap[first + 2 * r] = data[k];
    }
  }

  /** Copies one vector, interleaved, into `target` from the index `at`. */
  readVector(start: Address, vector: number, target: Float64Array, at = 0): void {
    const { heap } = this.workspace;
    const first = start + this.offset(vector, 0);
    for (let r = 0; r < this.rows; r++) target[at + r * (2 - this.complex)] = heap[first + 2 * r];
  }

  /** An interleaved copy. */
  read(start: Address): Float64Array {
    const width = 2 * this.dimension;
    const data = new Float64Array(width * this.size);
    for (let i = 0; i < this.size; i++) this.readVector(start, i, data, i * width);
    return data;
  }

  /** Whether some vector is too short for the kernel to normalise. */
  hasZeroVector(start: Address): boolean {
    const { heap } = this.workspace;
    const { size, rows } = this;
    for (let place = 0; place < size; place++) {
      const first = start + offsetAt(place, rows);
      let row = 0;
      while (row < rows && square(heap[first + 2 * row]) === 0) row++;
      if (row === rows) return true;
    }
    return false;
  }

  readFrame(start: Address): Frame {
    return adoptFrame(this.dimension, this.read(start));
  }
}
