import { weylHeisenbergOrbit, zaunerSubspace } from '../constructions/weyl-heisenberg.js';
import { Budget } from '../core/budget.js';
import { checkInteger, checkOptions } from '../core/checks.js';
import { square } from '../core/elementary.js';
import { OrthoframeError } from '../core/errors.js';
import { adoptFrame, type Frame } from '../core/frame.js';
import { createRandom, gaussianEntries, type Random } from '../core/random.js';
import { checkShape } from '../core/shape.js';
import { runSteps, type Steps, unlessOver } from '../core/steps.js';
import { FiducialResidual } from '../energy/fiducial-residual.js';
import { padded, stepsWithWorkspace } from '../kernel/workspace.js';
import { lbfgs } from '../local/smooth/gradient-descent.js';

/** Options of {@link sicPovm}. */
export interface SicOptions {
  /** Default 0, so that the same call gives the same SIC. */
  seed?: number;
  /** Default 60,000. */
  timeLimitMs?: number;
}

/**
 * A SIC-POVM: d² vectors with all overlaps 1/√(d+1), to 1e-12. It is the Weyl–Heisenberg orbit of
 * its first vector, which is searched for among the vectors with Zauner's symmetry.
 * Throws `NOT_FOUND` if time runs out, which becomes likely above d = 80.
 *
 * @example
 * ```ts
 * import { sicPovm } from 'orthoframe';
 *
 * const sic = sicPovm(8);
 * console.log(sic.size, sic.overlap(0, 1).toFixed(6)); // 64 0.333333
 * ```
 */
export function sicPovm(dimension: number, options: SicOptions = {}): Frame {
  checkInteger('dimension', dimension, 1);
  checkShape(dimension, square(dimension));
  checkOptions('sicPovm', options, ['seed', 'timeLimitMs']);
  const { seed = 0, timeLimitMs = 60_000 } = options;
  const fiducial = runSteps(
    unlessOver(searchFiducial(dimension, Infinity, createRandom(seed))),
    new Budget({ timeLimitMs }),
  );
  if (fiducial) return weylHeisenbergOrbit(fiducial);
  throw new OrthoframeError(
    'NOT_FOUND',
    `No SIC fiducial in dimension ${dimension} was found in ${timeLimitMs} ms. Raise timeLimitMs, or try another seed.`,
  );
}

/** A frame of one vector, whose orbit is a SIC. */
export function searchFiducial(
  dimension: number,
  attempts: number,
  random: Random,
): Steps<Frame | undefined> {
  const basis = zaunerSubspace(dimension);
  return stepsWithWorkspace(function* (workspace) {
    const length = padded(2 * basis.length);
    const x = workspace.allocate(length);
    const solver = lbfgs(workspace, { parameters: x, length }, 12);
    const residual = new FiducialResidual(workspace, basis);
    for (let attempt = 0; attempt < attempts; attempt++) {
      workspace.heap.set(gaussianEntries(basis.length, 'complex', random), x);
      // Nearly every start ends in a local minimum, which shows long before it is reached.
      let [before, steps] = [Infinity, 0];
      const levelsOff = (): boolean => {
        if (++steps % 3 !== 0) return false;
        const flat = solver.value > 0.96 * before;
        before = solver.value;
        return flat;
      };
      yield* solver.run(residual, {
        maxIterations: 200,
        tolerance: 1e-5,
        isEnough: levelsOff,
      });
      yield;
      if (solver.value > 1e-6) continue;
      yield* solver.run(residual, { maxIterations: 500, tolerance: 1e-16 });
      // No squared overlap is then off by more than 1e-13.
      if (solver.value < 1e-26) return adoptFrame(dimension, residual.fiducial(x).slice());
    }
    return undefined;
  });
}
