import { checkFrame, type Frame } from '../core/frame.js';
import { type Pairs, withPairs } from '../kernel/pairs.js';
import {
  checkedEnergy,
  checkedGradient,
  EnergyFunction,
  numericalGradient,
} from './energy-function.js';
import { fromLogarithm, type Objective } from './objective.js';

/** An energy that the kernel computes. */
export abstract class KernelEnergy extends EnergyFunction {
  /** @internal */
  abstract bindTo(pairs: Pairs): Objective;

  /**
   * Whether `bindTo` is the whole story, which it is not once a subclass overrides a method.
   * @internal
   */
  runsOnKernel(): boolean {
    const { evaluate, gradient } = KernelEnergy.prototype;
    return this.evaluate === evaluate && this.gradient === gradient;
  }

  evaluate(frame: Frame): number {
    return withPairs(checkFrame(frame), (pairs, x) => {
      const objective = this.bindTo(pairs);
      const value = objective.evaluate(x);
      return objective.logarithmic ? fromLogarithm(value).energy : value;
    });
  }

  /**
   * The analytic gradient, tangent to each vector, in the layout of {@link Frame.toInterleaved}.
   */
  override gradient(frame: Frame): Float64Array {
    checkFrame(frame);
    // A subclass that changes only evaluate() has no use for its parent's gradient.
    const { evaluate, gradient } = KernelEnergy.prototype;
    if (this.evaluate !== evaluate && this.gradient === gradient) {
      return numericalGradient(this, frame);
    }
    return withPairs(frame, (pairs, x) => {
      const { workspace, length } = pairs;
      const objective = this.bindTo(pairs);
      const out = workspace.allocate(length);
      const value = objective.evaluate(x, out);
      if (objective.logarithmic) {
        workspace.kernel.combine(out, fromLogarithm(value).slope, out, 0, out, length);
      }
      return pairs.read(out);
    });
  }
}

/** Asks the object, not `instanceof`: a worker's energy comes from another copy of the library. */
export function runsOnKernel(energy: EnergyFunction): energy is KernelEnergy {
  return (energy as Partial<KernelEnergy>).runsOnKernel?.() === true;
}

/** Any energy as an objective: on the kernel if it can be, otherwise through its methods. */
export function objectiveOf(energy: EnergyFunction, pairs: Pairs): Objective {
  if (runsOnKernel(energy)) return energy.bindTo(pairs);
  return {
    logarithmic: false,
    cost: Infinity,
    evaluate(x, gradient) {
      const frame = pairs.readFrame(x);
      if (gradient !== undefined) {
        pairs.begin(x, gradient);
        pairs.write(checkedGradient(energy, frame), gradient);
        pairs.finish(gradient, 0.5);
      }
      return checkedEnergy(energy, frame);
    },
  };
}
