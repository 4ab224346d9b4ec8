import { checkInteger, checkOptions } from '../core/checks.js';
import { rootOfUnity } from '../core/complex.js';
import type { Description } from '../core/description.js';
import { atan2, cos, sin } from '../core/elementary.js';
import type { Frame } from '../core/frame.js';
import { CHART, FIT, INVARIANCE, NEAREST, ROOTS } from '../core/hidden.js';
import { NOT_INVARIANT } from '../core/invariance.js';
import type { Field, Space } from '../core/shape.js';
import type { Steps } from '../core/steps.js';
import {
  BuiltInConstraint,
  type Constraint,
  rewriteVectors,
  type Setting,
  unmet,
} from './constraint.js';

/** An exponent has 16 bits. */
const MOST_ROOTS = 1 << 16;

/**
 * Every entry is a root of unity over √d: the codebook of a phase shifter or, with two roots, a
 * binary code. Descents turn one entry at a time.
 */
export class DiscretePhases extends BuiltInConstraint implements Constraint {
  readonly name = 'DiscretePhases';
  /** @internal */
  readonly [INVARIANCE] = { ...NOT_INVARIANT, reordering: true };
  /** @internal */
  readonly [ROOTS]: number;

  /** @param options - `count` is the order of the roots, from 2 to 65,536. With 2 they are ±1, and the frame is real. */
  constructor(options: { count: number }) {
    super();
    checkOptions('DiscretePhases', options, ['count']);
    this[ROOTS] = checkInteger('count', options.count, 2, MOST_ROOTS);
  }

  /** @internal */
  toJSON(): Description {
    return { type: 'DiscretePhases', options: { count: this[ROOTS] } };
  }

  /** @internal */
  [FIT]({ field }: Space): Field {
    if (this[ROOTS] === 2) return 'real';
    if (field === 'complex') return field;
    throw unmet(
      this,
      `with count ${this[ROOTS]} is complex, and cannot be combined with field "real" or geometry "points"; use count 2`,
    );
  }

  /** @internal */
  [NEAREST](frame: Frame, setting: Setting): Steps<Frame> {
    return rounded(frame, this[ROOTS], setting);
  }

  /** @internal */
  [CHART](): never {
    throw unmet(this, 'has nothing that varies smoothly, as CMA-ES needs; use findMinimum');
  }
}

/** Each vector is first given the common phase that suits the roots best, which is none if it lies among them. */
function rounded(frame: Frame, count: number, setting: Setting): Steps<Frame> {
  const positions = new Float64Array(frame.dimension);
  return rewriteVectors(frame, setting, (vector) => {
    let [along, across] = [0, 0];
    positions.forEach((_, k) => {
      const [re, im] = [vector[2 * k], vector[2 * k + 1]];
      const isZero = re === 0 && im === 0;
      const angle = count * atan2(im, re);
      positions[k] = isZero ? setting.random.integer(count) : angle / (2 * Math.PI);
      along += isZero ? 0 : cos(angle);
      across += isZero ? 0 : sin(angle);
    });
    const common = atan2(across, along) / (2 * Math.PI);
    positions.forEach((position, k) => {
      const exponent = (Math.round(position - common) + count) % count;
      ({ re: vector[2 * k], im: vector[2 * k + 1] } = rootOfUnity(exponent / count));
    });
  });
}
