import { checkOptions, checkPositive } from '../core/checks.js';
import type { OrthoframeError } from '../core/errors.js';
import { checkFrame, type Frame, vectorsOf } from '../core/frame.js';
import { runSteps } from '../core/steps.js';
import { addScaled, DIFFERENCE_STEP, inner } from '../core/vectors.js';
import {
  checkedEnergy,
  checkedGradient,
  checkEnergy,
  type EnergyFunction,
  numericalGradient,
} from './energy-function.js';

/** What {@link checkGradient} found. */
export interface GradientCheck {
  /**
   * Whether the gradient agrees with finite differences, within the tolerance and their rounding.
   */
  ok: boolean;
  /** The largest difference, over the largest entry of either gradient. */
  relativeError: number;
  /** Where the difference is largest. */
  worst: {
    vector: number;
    coordinate: number;
    part: 're' | 'im';
    analytic: number;
    numerical: number;
  };
}

/**
 * Compares an energy's gradient with central differences. Use a random frame: at a minimum every
 * gradient is zero. The default `tolerance` is 1e-5.
 */
export function checkGradient(
  energy: EnergyFunction,
  frame: Frame,
  options: { tolerance?: number } = {},
): GradientCheck {
  checkEnergy(energy);
  checkFrame(frame);
  checkOptions('checkGradient', options, ['tolerance']);
  const tolerance = checkPositive('tolerance', options.tolerance ?? 1e-5);

  const width = 2 * frame.dimension;
  const analytic = Float64Array.from(checkedGradient(energy, frame));
  vectorsOf(frame).forEach((vector, i) => {
    const part = analytic.subarray(i * width, (i + 1) * width);
    addScaled(part, -inner(vector, part).re, 0, vector);
  });
  const numerical = differences(energy, frame, analytic);

  const errorAt = (k: number): number => Math.abs(analytic[k] - numerical[k]);
  let worst = 0;
  let scale = 0;
  for (let k = 0; k < analytic.length; k++) {
    if (errorAt(k) > errorAt(worst)) worst = k;
    scale = Math.max(scale, Math.abs(analytic[k]), Math.abs(numerical[k]));
  }
  const rounding = (16 * Number.EPSILON * Math.abs(checkedEnergy(energy, frame))) / DIFFERENCE_STEP;
  return {
    ok: errorAt(worst) <= tolerance * scale + rounding,
    relativeError: scale === 0 ? 0 : errorAt(worst) / scale,
    worst: {
      vector: Math.floor(worst / width),
      coordinate: (worst % width) >> 1,
      part: worst & 1 ? 'im' : 're',
      analytic: analytic[worst],
      numerical: numerical[worst],
    },
  };
}

/** An energy may refuse all but real frames. Its imaginary parts cannot be checked then, and are taken from `analytic`. */
function differences(energy: EnergyFunction, frame: Frame, analytic: Float64Array): Float64Array {
  try {
    return runSteps(numericalGradient(energy, frame));
  } catch (error) {
    if (frame.field !== 'real' || (error as Partial<OrthoframeError>)?.code !== 'INVALID_ENERGY') {
      throw error;
    }
    return runSteps(numericalGradient(energy, frame, 'real')).map((slope, k) =>
      k % 2 ? analytic[k] : slope,
    );
  }
}
