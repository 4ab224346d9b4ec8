import { coherenceBound } from '../../bounds/coherence-bounds.js';
import type { Domain } from '../../constraints/domain.js';
import { FREE } from '../../constraints/free.js';
import { refusal } from '../../core/errors.js';
import { type Frame, vectorsOf } from '../../core/frame.js';
import { CHECK, DESCEND, LOWERS_COHERENCE, OPTIONS } from '../../core/hidden.js';
import { checkMatrixSize } from '../../core/shape.js';
import { done, forEachIndex, type Steps, unlessOver } from '../../core/steps.js';
import { inner } from '../../core/vectors.js';
import type { EnergyFunction } from '../../energy/energy-function.js';
import { coherenceWeights } from '../../energy/kernel-energy.js';
import { LINES } from '../../geometry/lines.js';
import { largestOverlap } from '../../kernel/dense-pairs.js';
import { leadingFactor } from '../../linalg/leading-factor.js';
import type { DescentContext } from '../context.js';
import type { Descent, EndReason } from '../ending.js';
import { type IterationOptions, resolveIterations } from '../iteration-options.js';
import { SteppedOptimizer } from '../local-optimizer.js';

/** Projections without a better frame, after which the target is taken to be out of reach. */
const PATIENCE = 40;

/**
 * Refines a packing by alternating projection (Tropp, Dhillon, Heath and Strohmer), with the
 * momentum and moving target of Massion and Massart's TAAP: it clips the Gram matrix to a target
 * coherence, then returns to the nearest matrix of rank d. The target starts at the lower bound and
 * retreats when it proves out of reach. The coherence never rises; the energy is only reported.
 */
export class AlternatingProjectionOptimizer extends SteppedOptimizer<Required<IterationOptions>> {
  /** @param options - The defaults are 10,000 iterations and a tolerance of 1e-9. */
  constructor(options: IterationOptions = {}) {
    super(
      'AlternatingProjectionOptimizer',
      resolveIterations('AlternatingProjectionOptimizer', options, {
        maxIterations: 10_000,
        tolerance: 1e-9,
      }),
    );
  }

  /** @internal */
  override readonly [LOWERS_COHERENCE] = true;

  /** @internal */
  override [CHECK](energy: EnergyFunction, { geometry, fixed, constraint }: Domain): void {
    const weighted = coherenceWeights(energy);
    const other =
      (geometry !== LINES && 'geometry') ||
      (fixed && 'fixed') ||
      (constraint !== FREE && 'constraint') ||
      (weighted && 'pairWeights');
    if (other) {
      throw refusal(
        `AlternatingProjectionOptimizer cannot be combined with ${other}. Use MinimaxOptimizer.`,
      );
    }
  }

  /** @internal */
  *[DESCEND](
    start: Frame,
    _energy: EnergyFunction,
    { domain: space, watch }: DescentContext,
  ): Steps<Descent> {
    checkMatrixSize('Alternating projection', space.size);
    const { maxIterations, tolerance } = this[OPTIONS];
    const bound = coherenceBound(space.dimension, space.size, { field: space.field }).value;
    let [best, iterations] = [start, 0];

    function* retreat(): Steps<EndReason> {
      let lowest = yield* largestOverlap(start);
      for (let reach = lowest - bound; reach > tolerance;) {
        const target = lowest - reach;
        const gram = new ClippedGram();
        let frame = best;
        for (
          let idle = 0, k = 0;
          idle < PATIENCE && lowest - target > reach / 10;
          idle++, iterations++
        ) {
          if (iterations >= maxIterations) return 'maxIterations';
          if (watch) yield* watch(() => done(best));
          yield;
          yield* gram.follow(frame, k / (k++ + 3), target);
          frame = yield* leadingFactor(gram.rows, frame);
          const coherence = yield* largestOverlap(frame);
          if (coherence < lowest - reach / 1000) idle = 0;
          if (coherence < lowest) [best, lowest] = [frame, coherence];
        }
        reach = Math.min(lowest - target > reach / 10 ? reach / 2 : 2 * reach, lowest - bound);
      }
      return 'converged';
    }

    const stopReason = (yield* unlessOver(retreat())) ?? 'interrupted';
    return { frame: best, iterations, stopReason };
  }
}

/** A matrix near the Gram matrices of a run of frames, by interleaved rows. */
class ClippedGram {
  readonly rows: Float64Array[] = [];
  private readonly previous: Float64Array[] = [];

  /** Takes the next frame's, with Nesterov's momentum, without which the projections crawl near a bound. */
  follow(frame: Frame, momentum: number, target: number): Steps<void> {
    const { dimension, size } = frame;
    const vectors = vectorsOf(frame);
    return forEachIndex(size, 8 * dimension * size, (i) => {
      const row = (this.rows[i] ??= new Float64Array(2 * size));
      const before = (this.previous[i] ??= new Float64Array(2 * size));
      for (let j = 0; j < size; j++) {
        const now = inner(vectors[i], vectors[j]);
        const re = now.re + momentum * (now.re - before[2 * j]);
        const im = now.im + momentum * (now.im - before[2 * j + 1]);
        const factor = i === j ? 1 : Math.min(1, target / Math.sqrt(re * re + im * im) || 0);
        [before[2 * j], before[2 * j + 1]] = [now.re, now.im];
        [row[2 * j], row[2 * j + 1]] = [factor * re, factor * im];
      }
    });
  }
}
