// Lays out a soft packing in a workspace, as `SoftKernel` takes it.

import type { Domain } from '../../constraints/domain.js';
import type { Orbit } from '../../constraints/orbits/orbits.js';
import type { Symmetry } from '../../constraints/orbits/symmetry.js';
import { adoptFrame, dataOf, type Frame } from '../../core/frame.js';
import { range } from '../../core/lists.js';
import type { Random } from '../../core/random.js';
import { LINEAR, ORBIT_FIELDS, SOFT_FIELDS, SQUARED_REAL } from '../../kernel/soft-kernel.js';
import type { Workspace } from '../../kernel/workspace.js';

type Field = (typeof SOFT_FIELDS)[number];

const PLACES = /* @__PURE__ */ Object.fromEntries(
  /* @__PURE__ */ SOFT_FIELDS.map((field, place) => [field, place]),
) as Record<Field, number>;

/** Steps that L-BFGS remembers. More save fewer evaluations than they cost. */
const MEMORY = 7;

const STEP_OVERHEAD = 4000;
/** The kernel is compiled on the promise that no address lies below these. */
const UNUSED_WORDS = 256;

const roundUp = (count: number, unit: number): number => unit * Math.ceil(count / unit);

/** Nothing else may allocate in the workspace while it is in use. */
export class SoftLayout {
  /** The address of the record, in bytes. */
  readonly state: number;
  readonly size: number;
  /** The index of each orbit's representative. */
  readonly firsts: number[] = [];
  /** Roughly the multiplications in a step. */
  readonly cost: number;
  /** The representatives, and last the level. */
  readonly point: Float32Array;
  private readonly words: Int32Array;
  private readonly floats: Float32Array;
  private readonly doubles: Float64Array;
  /** Floats in a column and in a thing, padding included. */
  private readonly column: number;
  private readonly thing: number;
  /** Where each real coordinate lies in a thing. */
  private readonly places: number[];
  /** From one real coordinate to the next, in a frame. */
  private readonly stride: number;

  constructor(
    workspace: Workspace,
    private readonly domain: Domain,
    law: number,
    orbits?: Orbit[],
  ) {
    const { rank } = domain.geometry;
    const complex = domain.field === 'complex' ? 1 : 0;
    const ambient = (domain.dimension / rank) << complex;
    const column = (this.column = roundUp(ambient, 4));
    const thing = (this.thing = rank * column);
    this.stride = 2 - complex;
    this.places = range(ambient * rank).map(
      (k) => column * Math.floor(k / ambient) + (k % ambient),
    );
    const counts = orbits?.map(({ keys }) => keys.length) ?? range(domain.size).fill(1);
    const size = counts.reduce((first, count) => (this.firsts.push(first), first + count), 0);
    this.size = size;

    const entryCount = rank > 1 ? (ambient * (ambient + 1)) / 2 : 0;
    const image = rank > 1 ? roundUp(entryCount + 4, 4) : thing;
    this.cost = size * (counts.length * image + (orbits ? thing * column : 0)) + STEP_OVERHEAD;
    const length = roundUp(counts.length * thing + 1, 8);
    const allocate = (words: number): number => 8 * workspace.allocate(Math.ceil(words / 2));
    const span = (words: number): number[] =>
      [allocate(words)].flatMap((at) => [at, at + 4 * words]);
    allocate(UNUSED_WORDS);
    this.state = allocate(SOFT_FIELDS.length + 4);
    const [rows, width] = [roundUp(size, 8), roundUp(counts.length, 8)];
    const listed = (law === LINEAR || law === SQUARED_REAL) && image === 4;
    const things = allocate((2 * rows + 4) * thing);
    const [records, recordsEnd] = span(ORBIT_FIELDS.length * counts.length);
    const [entries, entriesEnd] = span(3 * entryCount);
    const [memory, memoryEnd] = span(MEMORY * (4 + 2 * length));
    const fields: Partial<Record<Field, number>> = {
      law,
      complex,
      symmetric: orbits ? 1 : 0,
      listed: listed ? 1 : 0,
      depth: entryCount || ambient,
      size,
      rank,
      ambient,
      columnBytes: 4 * column,
      thingBytes: 4 * thing,
      imageBytes: 4 * image,
      orbits: records,
      orbitsEnd: recordsEnd,
      things,
      images: rank > 1 ? allocate((2 * rows + 4) * image) : things,
      pulls: allocate(width * image),
      anchors: allocate(width * image),
      table: allocate((width * (rows + 8)) << complex),
      columns: allocate(8 * (image + 4)),
      shares: allocate(2 * width),
      matrix: allocate(column * column),
      entries,
      entriesEnd,
      length: 4 * length,
      point: allocate(length),
      gradient: allocate(length),
      nextGradient: allocate(length),
      direction: allocate(length),
      memory,
      memoryEnd,
      newest: memory,
      noise: allocate(4),
    };
    const kinds = [...new Set(orbits)];
    const generators = new Set(kinds.flatMap(({ steps }) => steps.map((step) => step[1])));
    const matrices = new Map([...generators].map((one) => [one, allocate(column * column)]));
    const tables = kinds.map(({ steps, basis }) => ({
      steps: allocate(2 * steps.length),
      projection: basis.length < ambient * rank ? allocate(thing * thing) : 0,
    }));

    this.doubles = workspace.heap;
    this.words = new Int32Array(this.doubles.buffer);
    this.floats = new Float32Array(this.doubles.buffer);
    this.point = this.floats.subarray(fields.point! / 4, fields.point! / 4 + length);
    this.words.set(
      SOFT_FIELDS.map((field) => fields[field] ?? 0),
      this.state / 4,
    );
    if (rank > 1) this.writeEntries(entries / 4, ambient);
    matrices.forEach((address, generator) => this.writeMatrix(address / 4, generator, ambient));
    kinds.forEach(({ steps, basis }, k) => {
      const words = steps.flatMap(([member, generator]) => [member, matrices.get(generator)!]);
      this.words.set(words, tables[k].steps / 4);
      if (tables[k].projection) this.writeProjection(tables[k].projection / 4, basis);
    });
    for (let k = 0, at = records / 4; k < counts.length; k++, at += ORBIT_FIELDS.length) {
      const table = orbits && tables[kinds.indexOf(orbits[k])];
      this.words[at] = this.firsts[k];
      this.words[at + 1] = counts[k];
      this.words[at + 2] = table?.steps ?? 0;
      this.words[at + 3] = table?.projection ?? 0;
      const share = fields.shares! / 4 + 2 * k - (k % 8);
      this.floats[share] = 1;
      this.floats[share + 8] = counts[k] / 2;
      this.floats[at + 5] = Math.sqrt(counts[k]);
    }
  }

  get(field: Field): number {
    return this.arrayOf(field)[this.state / 4 + PLACES[field]];
  }

  set(field: Field, value: number): void {
    this.arrayOf(field)[this.state / 4 + PLACES[field]] = value;
  }

  private arrayOf(field: Field): Int32Array | Float32Array {
    return PLACES[field] < PLACES.hardness ? this.words : this.floats;
  }

  seed(random: Random): void {
    this.words.set(
      range(4).map(() => 1 + random.integer(0x7fff_ffff)),
      this.get('noise') / 4,
    );
  }

  /** That of the point. */
  get level(): number {
    return this.point[this.point.length - 1];
  }

  set level(level: number) {
    this.point[this.point.length - 1] = level;
  }

  get energy(): number {
    return this.doubles[this.state / 8 + SOFT_FIELDS.length / 2];
  }

  get value(): number {
    return this.doubles[this.state / 8 + SOFT_FIELDS.length / 2 + 1];
  }

  /** Sets each real coordinate of a representative. */
  write(orbit: number, entry: (coordinate: number) => number): void {
    const { point, places } = this;
    for (let k = 0, start = orbit * this.thing; k < places.length; k++) {
      point[start + places[k]] = entry(k);
    }
  }

  /** Takes the representatives from a frame that `readFrame` could have given. */
  writeFrame(frame: Frame): void {
    const [data, { stride, places }] = [dataOf(frame), this];
    this.firsts.forEach((first, orbit) =>
      this.write(orbit, (k) => data[stride * (first * places.length + k)]),
    );
  }

  readFrame(): Frame {
    const { floats, places, stride, size, thing } = this;
    const data = new Float64Array(stride * size * places.length);
    for (let i = 0, to = 0, from = this.get('things') / 4; i < size; i++, from += thing) {
      for (let k = 0; k < places.length; k++, to += stride) data[to] = floats[from + places[k]];
    }
    return adoptFrame(this.domain.dimension, data);
  }

  /** The upper triangle of a projector, scaled so that the product of two is their closeness. */
  private writeEntries(at: number, ambient: number): void {
    for (let i = 0; i < ambient; i++) {
      for (let j = i; j < ambient; j++, at += 3) {
        this.words[at] = 4 * (i * this.column + j);
        this.words[at + 1] = 4 * (j * this.column + i);
        this.floats[at + 2] = Math.sqrt((i === j ? 1 : 2) / this.domain.geometry.rank);
      }
    }
  }

  /** Every column of a thing is moved alike, so the terms of the first are enough. */
  private writeMatrix(at: number, generator: Symmetry, ambient: number): void {
    const { stride, column, floats } = this;
    for (const { to, from, factor } of generator) {
      if (to < stride * ambient) floats[at + (from * column + to) / stride] += factor;
    }
  }

  private writeProjection(at: number, basis: number[][]): void {
    const { places, stride, thing, floats } = this;
    for (const axis of basis) {
      for (let a = 0; a < places.length; a++) {
        if (axis[stride * a] === 0) continue;
        for (let b = 0; b < places.length; b++) {
          floats[at + places[a] * thing + places[b]] += axis[stride * a] * axis[stride * b];
        }
      }
    }
  }
}
