import { checkInteger, checkOptions } from './checks.js';
import {
  type Complex,
  invalidVector,
  isList,
  readVector,
  toComplexArray,
  type VectorLike,
} from './complex.js';
import { invalid, show } from './errors.js';
import { fixGauge } from './gauge.js';
import { checkHeap } from './heap.js';
import { range } from './lists.js';
import { PARAMETERS, type ParameterRows, parametersOf, copyOfRows } from './parameters.js';
import { createRandom, gaussianEntries, type Random, resolveSeed } from './random.js';
import {
  checkField,
  checkInterleaved,
  checkMatrixSize,
  checkShape,
  type Field,
  type FieldOptions,
  type Shape,
  type Space,
} from './shape.js';
import { inner, normalizeEach, squaredOverlap } from './vectors.js';
import { malformed, openVersioned } from './versioned.js';

/** A frame as plain JSON data. */
export interface FrameJson extends Shape {
  format: 'orthoframe/frame';
  version: 1;
  /** One vector a row, each entry `[re, im]`. */
  vectors: [number, number][][];
  /** Of a frame that a search with {@link ParametrizedVectors} returned: a row for each vector. */
  parameters?: number[][];
}

/** Options of {@link Frame.random}. */
export interface RandomFrameOptions extends Shape, FieldOptions {
  /** The same seed gives the same frame. */
  seed?: number;
}

/** The n×n matrix of inner products ⟨φᵢ, φⱼ⟩, with entry (i, j) at `i * size + j`. */
export interface GramMatrix {
  size: number;
  re: Float64Array;
  im: Float64Array;
}

// A registered symbol, so that frames pass between copies of the library (ESM, CJS, a worker's).
const DATA: unique symbol = /* @__PURE__ */ Symbol.for('orthoframe.frame');
const OWNED: unique symbol = /* @__PURE__ */ Symbol();

/**
 * An immutable list of unit vectors in complex space.
 *
 * @example
 * ```ts
 * import { Frame } from 'orthoframe';
 *
 * const frame = Frame.fromVectors([[1, 0], [1, [0, 1]]]);
 * console.log(frame.overlap(0, 1).toFixed(4)); // 0.7071
 * ```
 */
export class Frame implements Shape {
  /** The number of coordinates of a vector, d. */
  readonly dimension: number;
  /** The number of vectors, n. */
  readonly size: number;
  /** @internal */
  readonly [DATA]: Float64Array;

  private constructor(
    token: typeof OWNED,
    dimension: number,
    data: Float64Array,
    parameters?: ParameterRows,
  ) {
    if (token !== OWNED) throw invalid('A frame', 'made by Frame.fromVectors or its like', token);
    this.dimension = dimension;
    this.size = data.length / (2 * dimension);
    this[DATA] = data;
    if (parameters) Object.defineProperty(this, PARAMETERS, { value: parameters });
    Object.freeze(this);
  }

  /** @internal */
  static [OWNED](dimension: number, data: Float64Array, parameters?: ParameterRows): Frame {
    return new Frame(OWNED, dimension, data, parameters);
  }

  /** Builds a frame from one vector a row, and normalises each. */
  static fromVectors(vectors: ArrayLike<VectorLike>): Frame {
    if (!isList(vectors) || vectors.length === 0) {
      throw invalid('vectors', 'an array of at least one vector', vectors);
    }
    const first: unknown = vectors[0];
    if (!isList(first) || first.length === 0) {
      throw invalidVector('Vector 0', `must be an array of coordinates; got ${show(first)}`);
    }
    checkShape(first.length, vectors.length);
    const width = 2 * first.length;
    const data = new Float64Array(width * vectors.length);
    for (let i = 0; i < vectors.length; i++) {
      readVector(`Vector ${i}`, vectors[i], data.subarray(i * width, (i + 1) * width));
    }
    return adoptFrame(first.length, data);
  }

  /** Builds a frame from the layout of {@link Frame.toInterleaved}, and normalises each vector. */
  static fromInterleaved(dimension: number, values: ArrayLike<number>): Frame {
    checkInterleaved(dimension, values);
    return adoptFrame(dimension, new Float64Array(values));
  }

  /** Draws each vector independently from the Haar measure. */
  static random(options: RandomFrameOptions): Frame {
    checkOptions('Frame.random', options, ['dimension', 'size', 'field', 'seed']);
    const { dimension, size } = options;
    checkShape(dimension, size);
    const random = createRandom(resolveSeed(options.seed));
    return randomFrame({ dimension, size, field: checkField(options.field) }, random);
  }

  /** Opens what {@link Frame.toJSON} gave, as data or as JSON text. */
  static fromJSON(json: unknown): Frame {
    const { dimension, size, vectors, parameters } = openVersioned(json, 'orthoframe/frame', 1);
    const frame = Frame.fromVectors(vectors as VectorLike[]);
    if (frame.dimension !== dimension || frame.size !== size) {
      throw malformed(
        `The frame declares dimension ${show(dimension)} and size ${show(size)}, but holds ` +
          `${frame.size} vectors of dimension ${frame.dimension}.`,
      );
    }
    return withParameters(frame, copyOfRows(parameters, frame.size));
  }

  /** `'real'` if every imaginary part is exactly zero. */
  get field(): Field {
    const data = this[DATA];
    for (let k = 1; k < data.length; k += 2) if (data[k] !== 0) return 'complex';
    return 'real';
  }

  /** ⟨φᵢ, φⱼ⟩, conjugate on the first. */
  innerProduct(i: number, j: number): Complex {
    return inner(checkedVector(this, i), checkedVector(this, j));
  }

  /** |⟨φᵢ, φⱼ⟩|, from 0 (orthogonal) to 1 (the same line). */
  overlap(i: number, j: number): number {
    const squared = squaredOverlap(checkedVector(this, i), checkedVector(this, j));
    return i === j ? 1 : Math.min(1, Math.sqrt(squared));
  }

  /** All inner products. Refused above 8,192 vectors. */
  gram(): GramMatrix {
    const { size } = this;
    checkMatrixSize('A Gram matrix', size);
    const re = new Float64Array(size * size);
    const im = new Float64Array(size * size);
    const vectors = vectorsOf(this);
    for (let i = 0; i < size; i++) {
      re[i * size + i] = 1;
      for (let j = i + 1; j < size; j++) {
        const product = inner(vectors[i], vectors[j]);
        re[i * size + j] = re[j * size + i] = product.re;
        im[i * size + j] = product.im;
        im[j * size + i] = -product.im;
      }
    }
    return { size, re, im };
  }

  /**
   * The same lines after a unitary that takes the first vector to e₁, with the first non-zero
   * coordinate of each vector real and positive. Overlaps do not change.
   */
  fixGauge(): Frame {
    const data = this.toInterleaved();
    fixGauge(data, this.dimension);
    return adoptFrame(this.dimension, data);
  }

  /** The frame of the vectors at these indices, in this order. */
  select(indices: readonly number[]): Frame {
    if (!isList(indices) || indices.length === 0) {
      throw invalid('indices', 'an array of at least one index', indices);
    }
    checkShape(this.dimension, indices.length);
    return joinVectors(Array.from(indices, (index) => checkedVector(this, index)));
  }

  /** A copy of one vector. */
  vector(index: number): Complex[] {
    return toComplexArray(checkedVector(this, index));
  }

  /** A copy of the vectors, one a row. */
  toVectors(): Complex[][] {
    checkHeap(this.size, this.dimension);
    return vectorsOf(this).map(toComplexArray);
  }

  /** A copy of the vectors, one a row, with each entry as `[re, im]`. */
  toArrays(): [number, number][][] {
    checkHeap(this.size, this.dimension);
    return range(this.size).map((i) => this.vector(i).map(({ re, im }) => [re, im]));
  }

  /** A flat copy: coordinate k of vector i has re at `2 * (i * dimension + k)` and im after it. */
  toInterleaved(): Float64Array {
    return this[DATA].slice();
  }

  /** Versioned plain data, which `JSON.stringify` uses and {@link Frame.fromJSON} opens. */
  toJSON(): FrameJson {
    const { dimension, size } = this;
    const parameters = copyOfRows(parametersOf(this), size);
    return {
      format: 'orthoframe/frame',
      version: 1,
      dimension,
      size,
      vectors: this.toArrays(),
      ...(parameters && { parameters }),
    };
  }
}

/** Normalises `data` in place and wraps it without a copy. The caller must not keep it. */
export function adoptFrame(dimension: number, data: Float64Array): Frame {
  normalizeEach(data, 2 * dimension);
  // JSON cannot hold -0, so no frame does.
  for (let k = 0; k < data.length; k++) data[k] += 0;
  return Frame[OWNED](dimension, data);
}

/** A frame whose unit vectors, with no −0 in them, are made when they are first read. */
export function deferredFrame({ dimension, size, field }: Space, make: () => Float64Array): Frame {
  let data: Float64Array | undefined;
  return Object.freeze(
    Object.create(Frame.prototype, {
      dimension: { value: dimension, enumerable: true },
      size: { value: size, enumerable: true },
      field: { value: field },
      [DATA]: { get: () => (data ??= make()), enumerable: true },
    }),
  ) as Frame;
}

export function withParameters(frame: Frame, parameters: ParameterRows | undefined): Frame {
  return Frame[OWNED](frame.dimension, dataOf(frame), parameters);
}

export function withoutParameters(frame: Frame): Frame {
  return parametersOf(frame) ? withParameters(frame, undefined) : frame;
}

export function joinVectors(vectors: readonly Float64Array[]): Frame {
  const width = vectors[0].length;
  const data = new Float64Array(width * vectors.length);
  vectors.forEach((vector, index) => data.set(vector, index * width));
  return adoptFrame(width / 2, data);
}

export function randomFrame({ dimension, size, field }: Space, random: Random): Frame {
  return adoptFrame(dimension, gaussianEntries(dimension * size, field, random));
}

/** The frame's own storage, for reading only. */
export function dataOf(frame: Frame): Float64Array {
  return frame[DATA];
}

/** A view of one vector, for reading only. */
export function vectorOf(frame: Frame, index: number): Float64Array {
  const width = 2 * frame.dimension;
  return frame[DATA].subarray(index * width, (index + 1) * width);
}

export function vectorsOf(frame: Frame): Float64Array[] {
  return range(frame.size).map((index) => vectorOf(frame, index));
}

export function isFrame(value: unknown): value is Frame {
  return typeof value === 'object' && value !== null && DATA in value;
}

export function checkFrame(value: unknown, name = 'frame'): Frame {
  if (!isFrame(value)) throw invalid(name, 'a Frame (see Frame.fromVectors)', value);
  return value;
}

function checkedVector(frame: Frame, index: number): Float64Array {
  return vectorOf(frame, checkInteger('The vector index', index, 0, frame.size - 1));
}
