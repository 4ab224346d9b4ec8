import { type Complex, rootOfUnity } from '../../core/complex.js';
import { atan2 } from '../../core/elementary.js';
import { adoptFrame, dataOf, type Frame } from '../../core/frame.js';
import type { Shape } from '../../core/shape.js';
import { forEachIndex, type Steps } from '../../core/steps.js';

/** What an angle or a root costs, in the kernel's multiplications. */
const WORK_PER_LETTER = 150;

/** The rotations of a letter that one move may make, in steps from root to root: any among few roots, and otherwise to the next. */
export function rotationsAmong(rootCount: number): number[] {
  return rootCount <= 4 ? [1, 2, 3].slice(0, rootCount - 1) : [1, rootCount - 1];
}

/**
 * Words whose letters are roots of unity, after any fixed vectors. Entries are those of a frame
 * times √d. The words may form orbits: runs that differ from their first by fixed phases, and turn with it.
 */
export class Code {
  readonly dimension: number;
  readonly size: number;
  readonly re: Float64Array;
  readonly im: Float64Array;
  /** Of the roots, for the words that are not fixed. */
  readonly exponents: Uint16Array;
  private readonly roots: Complex[] = [];

  constructor(
    { dimension, size }: Shape,
    readonly rootCount: number,
    readonly fixedCount = 0,
    readonly orbitSize = 1,
  ) {
    this.dimension = dimension;
    this.size = size;
    this.re = new Float64Array(dimension * size);
    this.im = new Float64Array(dimension * size);
    this.exponents = new Uint16Array(dimension * size);
  }

  static *of(frame: Frame, rootCount: number, fixedCount: number): Steps<Code> {
    const { dimension, size } = frame;
    const [code, data] = [new Code(frame, rootCount, fixedCount), dataOf(frame)];
    yield* forEachIndex(dimension * size, WORK_PER_LETTER, (at) => {
      if (at >= fixedCount * dimension) {
        const turns = atan2(data[2 * at + 1], data[2 * at]) / (2 * Math.PI);
        return code.set(at, Math.round(rootCount * turns) + rootCount);
      }
      code.re[at] = Math.sqrt(dimension) * data[2 * at];
      code.im[at] = Math.sqrt(dimension) * data[2 * at + 1];
    });
    return code;
  }

  root(exponent: number): Complex {
    return (this.roots[exponent] ??= rootOfUnity(exponent / this.rootCount));
  }

  set(at: number, exponent: number): void {
    const { re, im } = this.root((this.exponents[at] = exponent % this.rootCount));
    this.re[at] = re;
    this.im[at] = im;
  }

  /** Turns a letter of the first word of an orbit, and so of all its words, by some steps. */
  turn(first: number, steps: number): void {
    const { dimension, orbitSize, exponents } = this;
    for (let at = first, left = orbitSize; left > 0; left--, at += dimension) {
      this.set(at, exponents[at] + steps);
    }
  }

  /** Writes offset + ⟨word, other⟩ for every other. Two roots are real, and so is what is fixed beside them. */
  multiply(word: number, offset: number, outRe: Float64Array, outIm: Float64Array): void {
    const { dimension, size, re, im } = this;
    const first = word * dimension;
    const end = first + dimension;
    for (let other = 0, at = 0; other < size; other++) {
      let x = offset;
      let y = 0;
      if (this.rootCount === 2) for (let k = first; k < end; k++) x += re[k] * re[at++];
      else {
        for (let k = first; k < end; k++, at++) {
          x += re[k] * re[at] + im[k] * im[at];
          y += re[k] * im[at] - im[k] * re[at];
        }
      }
      outRe[other] = x;
      outIm[other] = y;
    }
  }

  /** The frame of the words that are not fixed, up to a size, as they were with these exponents. */
  frame(exponents = this.exponents, size = this.size): Frame {
    const first = this.fixedCount * this.dimension;
    const data = new Float64Array(2 * (this.dimension * size - first));
    for (let k = 0; k < data.length; k += 2) {
      const { re, im } = this.root(exponents[first + k / 2]);
      data[k] = re;
      data[k + 1] = im;
    }
    return adoptFrame(this.dimension, data);
  }
}
