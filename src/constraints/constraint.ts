import { type OrthoframeError, refusal } from '../core/errors.js';
import { adoptFrame, type Frame } from '../core/frame.js';
import { CHART, FIT, INVARIANCE, NEAREST, PENALIZED, ROOTS, TAKES_ORBITS } from '../core/hidden.js';
import type { Invariance } from '../core/invariance.js';
import { gaussianEntries, type Random } from '../core/random.js';
import type { Field, Space } from '../core/shape.js';
import { forEachIndex, type Steps } from '../core/steps.js';
import { squaredNorm } from '../core/vectors.js';
import type { Geometry } from '../geometry/geometry.js';
import type { Layout } from '../kernel/layout.js';
import type { Chart } from './chart.js';

/** Where the vectors that a constraint is applied to come from. */
export interface Setting {
  field: Field;
  geometry: Geometry;
  /** The index, in the whole frame, of the first vector that is not fixed. */
  first: number;
  random: Random;
  /** Frames that already meet the constraint, and may share vectors with this one. */
  relatives: readonly Frame[];
  /** A search starts from this frame, so it is worth some work to keep it as it is. */
  isStart: boolean;
}

/**
 * Where vectors may lie: {@link ConstantModulus}, {@link DiscretePhases}, {@link NonNegative},
 * {@link SparsePattern}, {@link ProductStates}, {@link Tight} or {@link ParametrizedVectors}.
 */
export interface Constraint {
  /** What messages call it. */
  readonly name: string;
  /** Sets it apart from any other object with a name. */
  readonly [Symbol.toStringTag]: 'Constraint';
  /** @internal */
  readonly [INVARIANCE]: Invariance;
  /**
   * Whether its chart only draws a descent toward it, so that descents are repeated.
   * @internal
   */
  readonly [PENALIZED]?: boolean;
  /**
   * If every entry is a root of unity over √d: their order.
   * @internal
   */
  readonly [ROOTS]?: number;
  /**
   * Whether it is the same for every vector, and a phase on a coordinate keeps it.
   * @internal
   */
  readonly [TAKES_ORBITS]?: boolean;

  /**
   * Refuses a space that it cannot be met in, and returns the field of the vectors that meet it.
   * @internal
   */
  [FIT](space: Space, fixedCount: number): Field;

  /**
   * A frame near the given one that meets it. Neither holds the fixed vectors.
   * @internal
   */
  [NEAREST](frame: Frame, setting: Setting): Steps<Frame>;

  /**
   * A chart that starts at a frame that meets it.
   * @internal
   */
  [CHART](layout: Layout, frame: Frame, first: number): Steps<Chart>;
}

export abstract class BuiltInConstraint {
  get [Symbol.toStringTag](): 'Constraint' {
    return 'Constraint';
  }
}

export function isConstraint(value: unknown): value is Constraint {
  return typeof (value as Partial<Constraint> | undefined)?.[CHART] === 'function';
}

export function unmet({ name }: Constraint, problem: string): OrthoframeError {
  return refusal(`The constraint ${name} ${problem}.`);
}

/** The frame with each vector rewritten in place. One that ends at zero is drawn afresh. */
export function* rewriteVectors(
  frame: Frame,
  { field, random }: Setting,
  rewrite: (vector: Float64Array, index: number) => void,
): Steps<Frame> {
  const { dimension, size } = frame;
  const data = frame.toInterleaved();
  yield* forEachIndex(size, 50 * dimension, (index) => {
    const vector = data.subarray(2 * dimension * index, 2 * dimension * (index + 1));
    for (rewrite(vector, index); !(squaredNorm(vector) > 1e-20); rewrite(vector, index)) {
      vector.set(gaussianEntries(dimension, field, random));
    }
  });
  return adoptFrame(dimension, data);
}

const standIns = /* @__PURE__ */ new WeakSet<Frame>();

/** Marks a frame that meets a constraint by construction, given where time ran out to find the nearest. */
export function asStandIn(frame: Frame): Frame {
  standIns.add(frame);
  return frame;
}

export function isStandIn(frame: Frame): boolean {
  return standIns.has(frame);
}
