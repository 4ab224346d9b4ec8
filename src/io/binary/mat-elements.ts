import { checkLimit, MAX_FILE_BYTES } from '../../core/shape.js';
import { malformed } from '../../core/versioned.js';
import { entryCount, interleave, type NumericArray } from '../array.js';
import type { Candidate } from '../candidates.js';
import type { ReadOptions } from '../options.js';
import { fromCodes, readNumbers, take, viewOf, type NumberType } from './bytes.js';
import { inflate } from './inflate.js';

// MAT-file level 5: a 128-byte header, then tagged elements that are padded to 8 bytes.

export const HEADER_BYTES = 128;
export const TAG = { int8: 1, int32: 5, uint32: 6, double: 9, matrix: 14, compressed: 15 };
const NUMBER_TYPES: Partial<Record<number, NumberType>> = {
  1: 'i1',
  2: 'u1',
  3: 'i2',
  4: 'u2',
  5: 'i4',
  6: 'u4',
  7: 'f4',
  9: 'f8',
  12: 'i8',
  13: 'u8',
};
/** The classes from `double` to `last` are numeric. */
export const CLASS = { cell: 1, struct: 2, text: 4, sparse: 5, double: 6, last: 15 };
export const COMPLEX_FLAG = 0x800;
const MOST_DEPTH = 6;
const MOST_ELEMENTS = 100_000;

interface Element {
  type: number;
  body: Uint8Array;
  start: number;
}

function* elementsOf(bytes: Uint8Array, from: number, little: boolean): Generator<Element> {
  for (let start = from; start < bytes.length;) {
    const tag = viewOf(take(bytes, start, 8, 'a tag'));
    const word = tag.getUint32(0, little);
    // Up to four bytes of data share the tag, with their count in its upper half.
    const small = word >>> 16;
    const length = small || tag.getUint32(4, little);
    const type = word & 0xffff;
    yield { type, start, body: take(bytes, start + (small ? 4 : 8), length, 'an element') };
    start += 8 + (small ? 0 : type === TAG.compressed ? length : 8 * Math.ceil(length / 8));
  }
}

/** Finds the numeric arrays of a file, inside structs and cells too. */
export class MatVariables {
  readonly found: Candidate[] = [];
  /** Objects, tables and the like. */
  readonly unread: string[] = [];
  private visited = 0;

  constructor(
    bytes: Uint8Array,
    private readonly little: boolean,
    private readonly options: ReadOptions,
  ) {
    let budget = MAX_FILE_BYTES;
    for (const outer of elementsOf(bytes, HEADER_BYTES, little)) {
      let element: Element | undefined = outer;
      if (outer.type === TAG.compressed) {
        const unpacked = inflate(outer.body, budget, outer.start);
        budget -= unpacked.length;
        [element] = elementsOf(unpacked, 0, little);
      }
      if (element?.type !== TAG.matrix) {
        throw malformed(`The element at byte ${outer.start} is not a MATLAB array.`);
      }
      this.visit(element, '', 0);
    }
  }

  private visit({ body, start }: Element, path: string, depth: number): void {
    const parts: Element[] = [];
    for (const part of elementsOf(body, 0, this.little)) {
      checkLimit('The number of elements', ++this.visited, MOST_ELEMENTS);
      parts.push(part);
    }
    const [flags, axes, label, ...contents] = parts;
    if (!label) return;
    const [word] = readNumbers(flags.body.subarray(0, 4), 'u4', this.little);
    const kind = word & 0xff;
    const name = path || fromCodes((kind > CLASS.last + 1 ? axes : label).body.subarray(0, 64));
    const shape = [...readNumbers(axes.body.subarray(0, 128), 'i4', this.little)];
    if (name === '' || kind === CLASS.text) return;
    if (kind >= CLASS.sparse && kind <= CLASS.last) {
      const needed = (kind === CLASS.sparse ? 3 : 1) + (word & COMPLEX_FLAG ? 1 : 0);
      if (contents.length < needed) throw malformed(`The array at byte ${start} has no data.`);
      const load = (): NumericArray =>
        this.load(name, shape, contents.slice(0, needed), kind === CLASS.sparse);
      this.found.push({ name, shape, load });
    } else if (kind === CLASS.struct && depth < MOST_DEPTH && contents.length >= 2) {
      const [width, names, ...values] = contents;
      const [length] = readNumbers(width.body.subarray(0, 4), 'i4', this.little);
      const fields = Math.floor(names.body.length / length);
      values.forEach((value, k) => {
        const field = fromCodes(
          names.body.subarray((k % fields) * length, ((k % fields) + 1) * length).subarray(0, 64),
        ).split('\0')[0];
        this.visit(
          value,
          `${name}${values.length > fields ? `(${Math.floor(k / fields) + 1})` : ''}.${field}`,
          depth + 1,
        );
      });
    } else if (kind === CLASS.cell && depth < MOST_DEPTH) {
      const before = this.found.length;
      contents.forEach((value, k) => this.visit(value, `${name}{${k + 1}}`, depth + 1));
      if (this.found.length - before === contents.length) {
        this.stack(name, this.found.slice(before));
      }
    } else this.unread.push(name);
  }

  /** A cell of vectors, or of bases, of one shape is one array. */
  private stack(name: string, cells: Candidate[]): void {
    const wanted = this.options.variable;
    if (
      cells.length < 2 ||
      wanted?.startsWith(`${name}{`) ||
      cells.some(({ shape }) => shape.length !== 2 || shape.join() !== cells[0].shape.join())
    ) {
      return;
    }
    const [rows, columns] = cells[0].shape;
    const shape = rows === 1 ? [columns, 1, cells.length] : [rows, columns, cells.length];
    const load = (): NumericArray => {
      const data = new Float64Array(2 * entryCount(shape, this.options));
      cells.forEach((cell, k) => data.set(cell.load().data, 2 * rows * columns * k));
      return { shape, columnMajor: true, data };
    };
    this.found.splice(-cells.length, cells.length, { name, shape, load });
  }

  private load(name: string, shape: number[], parts: Element[], sparse: boolean): NumericArray {
    const count = entryCount(shape, this.options);
    const misfit = (): Error =>
      malformed(`The data of ${name} does not fill its shape, ${shape.join('×')}.`);
    const arrays = parts.map(({ type, body }) => {
      const numberType = NUMBER_TYPES[type];
      const length = body.length / Number(numberType?.[1]);
      if (!numberType || (sparse ? length > count + 1 : length !== count)) throw misfit();
      return readNumbers(body, numberType, this.little);
    });
    if (!sparse) return { shape, columnMajor: true, data: interleave(arrays[0], arrays[1]) };
    const [rows, starts, re, im] = arrays;
    const data = new Float64Array(2 * count);
    for (let column = 0; column < shape[1]; column++) {
      if (!(
        starts[column] >= 0 &&
        starts[column] <= starts[column + 1] &&
        starts[column + 1] <= re.length
      )) {
        throw misfit();
      }
      for (let k = starts[column]; k < starts[column + 1]; k++) {
        if (
          !(rows[k] >= 0 && rows[k] < shape[0]) ||
          2 * (column * shape[0] + rows[k]) >= data.length
        ) {
          throw misfit();
        }
        data.set([re[k], im?.[k] ?? 0], 2 * (column * shape[0] + rows[k]));
      }
    }
    return { shape, columnMajor: true, data };
  }
}
