import { Jacobi } from '../bounds/jacobi.js';
import { checkInteger } from '../core/checks.js';
import type { Description } from '../core/description.js';
import { square } from '../core/elementary.js';
import type { Frame } from '../core/frame.js';
import { BIND_TO, INVARIANCE } from '../core/hidden.js';
import { FULLY_INVARIANT, type Invariance } from '../core/invariance.js';
import { sum } from '../core/lists.js';
import { done, inRanges, mapResult, type Steps } from '../core/steps.js';
import type { Geometry } from '../geometry/geometry.js';
import { LINES } from '../geometry/lines.js';
import type { Address } from '../kernel/kernel.js';
import type { Objective } from '../kernel/objective.js';
import type { Pairs } from '../kernel/pairs.js';
import { KernelEnergy } from './kernel-energy.js';

/**
 * Σ rₖ over the degrees k up to the strength, where rₖ = (1/n) Σᵢⱼ Pₖ(2uᵢⱼ − 1). Each rₖ is about 1 for
 * random lines and 0 for a design, whatever the degree.
 */
export class DesignEnergy extends KernelEnergy {
  /** The largest residual of each frame that has been scored. It spares a second pass over the pairs. */
  readonly largestResiduals = new WeakMap<Frame, number>();
  private readonly strength: number;

  constructor(options: { strength: number }) {
    super();
    this.strength = checkInteger('strength', options.strength, 1);
  }

  /** @internal */
  toJSON(): Description {
    return { type: 'DesignEnergy', options: { strength: this.strength } };
  }

  [INVARIANCE](): Invariance {
    // Orthogonal lines, or a simplex, need not be the nearest to a design.
    return { ...FULLY_INVARIANT, repulsive: false };
  }

  [BIND_TO](pairs: Pairs, { signed }: Geometry = LINES): Steps<Objective> {
    const residualsAt = designResidualsOf(pairs, this.strength, signed);
    let last: Float64Array;
    return done({
      logarithmic: false,
      cost: pairs.cost + 5 * this.strength * square(pairs.size),
      evaluate: (x, gradient) => mapResult(residualsAt(x, gradient), (all) => sum((last = all))),
      onScored: (frame) => this.largestResiduals.set(frame, Math.max(0, ...last)),
    });
  }
}

/** A function that gives r₁ to r_strength, and the gradient of their sum. `signed` pairs are points. */
export function designResidualsOf(
  pairs: Pairs,
  strength: number,
  signed = false,
): (x: Address, gradient?: Address) => Steps<Float64Array> {
  const polynomials = new Jacobi(Math.max(2, pairs.dimension), pairs.field, signed, strength);
  const design = { pairs, strength, signed, polynomials };
  return (x, gradient) => residualsOf(design, x, gradient);
}

function* residualsOf(
  design: { pairs: Pairs; strength: number; signed: boolean; polynomials: Jacobi },
  x: Address,
  gradient?: Address,
): Steps<Float64Array> {
  const { pairs, strength, signed, polynomials } = design;
  const { dimension, size, closeness, weights } = pairs;
  const { heap } = pairs.workspace;
  const totals = new Float64Array(strength + 1);
  yield* pairs.begin(x, gradient);
  // In dimension 1 there is only one line, and nothing to average.
  if (dimension === 1 && !signed) return totals.subarray(1);
  for (let tile = 0; tile < pairs.tiles; tile++) {
    const slots = yield* pairs.measure(tile);
    yield* inRanges(slots, 5 * strength, (from, to) => {
      for (let k = from; k < to; k++) {
        const u = heap[closeness + k];
        heap[weights + k] = u < 0 ? 0 : polynomials.addTo(totals, 2 * u - 1);
      }
    });
    if (gradient !== undefined) yield* pairs.accumulate(tile, gradient);
    if (tile > 0) yield;
  }
  if (gradient !== undefined) yield* pairs.finish(gradient, 4 / size);
  // Nor has an even polynomial anything to average on the two points of a line.
  const counts = (degree: number): boolean => dimension > 1 || degree % 2 === 1;
  return totals.subarray(1).map((total, k) => (counts(k + 1) ? 1 + (2 * total) / size : 0));
}
