import { rootOfUnity } from '../core/complex.js';
import type { Description } from '../core/description.js';
import { hypot } from '../core/elementary.js';
import { dataOf, type Frame } from '../core/frame.js';
import { CHART, FIT, INVARIANCE, NEAREST, TAKES_ORBITS } from '../core/hidden.js';
import { NOT_INVARIANT } from '../core/invariance.js';
import type { Field, Space } from '../core/shape.js';
import { done, type Steps } from '../core/steps.js';
import type { Address } from '../kernel/kernel.js';
import type { Layout } from '../kernel/layout.js';
import { type Chart, MappedChart } from './chart.js';
import {
  BuiltInConstraint,
  type Constraint,
  rewriteVectors,
  type Setting,
  unmet,
} from './constraint.js';

/** Every entry has modulus 1/√d, so that only phases vary. */
export class ConstantModulus extends BuiltInConstraint implements Constraint {
  readonly name = 'ConstantModulus';
  /** @internal */
  readonly [INVARIANCE] = { ...NOT_INVARIANT, phase: true, reordering: true };
  /** @internal */
  readonly [TAKES_ORBITS] = true;

  /** @internal */
  toJSON(): Description {
    return { type: 'ConstantModulus', options: {} };
  }

  /** @internal */
  [FIT]({ field }: Space): Field {
    if (field === 'complex') return field;
    throw unmet(
      this,
      'cannot be combined with field "real" or geometry "points": signs cannot vary smoothly',
    );
  }

  /** @internal */
  [NEAREST](frame: Frame, setting: Setting): Steps<Frame> {
    return rewriteVectors(frame, setting, (vector) => {
      for (let k = 0; k < vector.length; k += 2) {
        const modulus = hypot(vector[k], vector[k + 1]);
        if (modulus > 1e-100) {
          vector[k] /= modulus;
          vector[k + 1] /= modulus;
        } else ({ re: vector[k], im: vector[k + 1] } = rootOfUnity(setting.random.uniform()));
      }
    });
  }

  /** @internal */
  [CHART](layout: Layout, frame: Frame): Steps<Chart> {
    return done(new PhaseChart(layout, frame));
  }
}

/** To the kernel, each entry is a vector of two rows that is to be normalised. */
class PhaseChart extends MappedChart {
  private readonly entries: number;
  private readonly inverseModuli: Address;

  constructor(layout: Layout, frame: Frame) {
    super(layout, layout.length);
    layout.write(dataOf(frame), this.parameters);
    this.entries = layout.blocks * layout.dimension;
    this.inverseModuli = this.workspace.allocate(2 * this.entries);
  }

  expand(parameters: Address): Address {
    this.workspace.kernel.normalize(parameters, this.point, this.inverseModuli, this.entries, 2);
    return this.point;
  }

  protected pull(pointGradient: Address, gradient: Address): Steps<void> {
    this.workspace.copy(gradient, pointGradient, this.length);
    this.workspace.kernel.project(gradient, this.point, this.inverseModuli, 1, this.entries, 2);
    return done();
  }
}
