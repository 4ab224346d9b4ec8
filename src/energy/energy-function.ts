import { checkMethod } from '../core/checks.js';
import { nameOf } from '../core/description.js';
import { OrthoframeError, show } from '../core/errors.js';
import { adoptFrame, checkFrame, dataOf, type Frame } from '../core/frame.js';
import type { Field } from '../core/shape.js';
import { forEachByClock, runSteps, type Steps } from '../core/steps.js';
import { DIFFERENCE_STEP } from '../core/vectors.js';

/**
 * A number to minimise over frames. Subclass it for an energy that is not a sum over pairs;
 * for one that is, {@link PairEnergy} is shorter and faster.
 */
export abstract class EnergyFunction {
  /** The energy of a frame. It must be finite. */
  abstract evaluate(frame: Frame): number;

  /**
   * The derivatives with respect to the real and imaginary part of each coordinate, in the layout
   * of {@link Frame.toInterleaved}. An override may leave in the component along each vector.
   * The default takes central differences, at 4·d·n evaluations a call.
   */
  gradient(frame: Frame): Float64Array {
    return runSteps(numericalGradient(this, checkFrame(frame)));
  }
}

/** In a real `field`, the imaginary parts are left at 0. */
export function* numericalGradient(
  energy: Pick<EnergyFunction, 'evaluate'>,
  frame: Frame,
  field: Field = 'complex',
): Steps<Float64Array> {
  const shifted = (index: number, step: number): number => {
    const data = frame.toInterleaved();
    data[index] += step;
    return checkedEnergy(energy, adoptFrame(frame.dimension, data));
  };
  const gradient = new Float64Array(dataOf(frame).length);
  yield* forEachByClock(2 * gradient.length, (turn) => {
    if (field === 'real' && turn & 2) return;
    const sign = turn % 2 === 0 ? 1 : -1;
    gradient[turn >> 1] += sign * shifted(turn >> 1, sign * DIFFERENCE_STEP);
  });
  return gradient.map((change) => change / (2 * DIFFERENCE_STEP));
}

export function checkEnergy(energy: EnergyFunction): EnergyFunction {
  return checkMethod('energy', energy, 'evaluate');
}

export function energyFault(energy: object, problem: string): OrthoframeError {
  return new OrthoframeError('INVALID_ENERGY', `The energy ${nameOf(energy)} ${problem}.`);
}

export function checkedEnergy(energy: Pick<EnergyFunction, 'evaluate'>, frame: Frame): number {
  const value = energy.evaluate(frame);
  if (!Number.isFinite(value)) {
    throw energyFault(energy, `returned ${show(value)} from evaluate(); return a finite number`);
  }
  return value;
}

export function checkedGradient(energy: EnergyFunction, frame: Frame): Float64Array {
  if (typeof energy.gradient !== 'function') return runSteps(numericalGradient(energy, frame));
  const gradient = energy.gradient(frame);
  const { length } = dataOf(frame);
  if (gradient?.length !== length) {
    const found =
      typeof gradient?.length === 'number' ? `${gradient.length} numbers` : show(gradient);
    throw energyFault(
      energy,
      `returned ${found} from gradient(); return 2·d·n = ${length} numbers`,
    );
  }
  const bad = gradient.findIndex((value) => !Number.isFinite(value));
  if (bad >= 0) {
    throw energyFault(
      energy,
      `has ${show(gradient[bad])} at index ${bad} of gradient(); keep it finite`,
    );
  }
  return gradient;
}
