import { checkArray, checkOptions } from '../core/checks.js';
import { isList } from '../core/complex.js';
import type { Description } from '../core/description.js';
import { invalid } from '../core/errors.js';
import { dataOf, type Frame } from '../core/frame.js';
import { CHART, FIT, INVARIANCE, NEAREST, OPTIONS } from '../core/hidden.js';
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

/** Entries are zero wherever a mask says so. */
export class SparsePattern extends BuiltInConstraint implements Constraint {
  readonly name = 'SparsePattern';
  /** @internal */
  readonly [INVARIANCE] = { ...NOT_INVARIANT, phase: true };
  private readonly [OPTIONS]: { mask: number[][] };

  /**
   * @param options - `mask` has a row for each vector, with `true` or 1 where an entry may be
   * non-zero. The rows of fixed vectors are not used, and may be left out.
   */
  constructor(options: { mask: readonly ArrayLike<boolean | number>[] }) {
    super();
    checkOptions('SparsePattern', options, ['mask']);
    this[OPTIONS] = {
      mask: checkArray('mask', options.mask, 1).map((row, i) => {
        if (!isList(row)) throw invalid(`Row ${i} of the mask`, 'an array', row);
        // Array.from(row, callback) would take several times as long.
        const flags = Array.from(row).map((flag, k) => {
          if (flag === 0 || flag === 1 || typeof flag === 'boolean') return Number(flag);
          throw invalid(`mask[${i}][${k}]`, 'true, false, 1 or 0', flag);
        });
        if (!flags.includes(1)) {
          throw unmet(this, `has an empty row ${i} in its mask: allow at least one entry`);
        }
        return flags;
      }),
    };
  }

  /** @internal */
  toJSON(): Description {
    return { type: 'SparsePattern', options: this[OPTIONS] };
  }

  /** @internal */
  [FIT]({ dimension, size, field }: Space, fixedCount: number): Field {
    const { mask } = this[OPTIONS];
    if (mask.length !== size && mask.length !== size - fixedCount) {
      throw unmet(
        this,
        `has ${mask.length} rows in its mask, but the size is ${size}: give one row a vector`,
      );
    }
    const ragged = mask.findIndex((row) => row.length !== dimension);
    if (ragged < 0) return field;
    throw unmet(
      this,
      `has ${mask[ragged].length} entries in row ${ragged} of its mask, but the dimension is ${dimension}`,
    );
  }

  /** @internal */
  [NEAREST](frame: Frame, setting: Setting): Steps<Frame> {
    const rows = this[OPTIONS].mask.slice(-frame.size);
    return rewriteVectors(frame, setting, (vector, i) =>
      vector.forEach((entry, k) => (vector[k] = entry * rows[i][k >> 1])),
    );
  }

  /** @internal */
  [CHART](layout: Layout, frame: Frame): Steps<Chart> {
    const rows = this[OPTIONS].mask.slice(-frame.size);
    const flags = new Float64Array(2 * frame.dimension * frame.size);
    for (let at = 0, i = 0; i < rows.length; i++) {
      for (const flag of rows[i]) flags[at++] = flags[at++] = flag;
    }
    return done(new MaskChart(layout, frame, flags));
  }
}

class MaskChart extends MappedChart {
  private readonly mask: Address;

  constructor(layout: Layout, frame: Frame, mask: Float64Array) {
    super(layout, layout.length);
    layout.write(dataOf(frame), this.parameters);
    this.mask = layout.place(mask);
  }

  expand(parameters: Address): Address {
    this.workspace.kernel.multiply(this.point, parameters, this.mask, this.length);
    return this.point;
  }

  protected pull(source: Address, target: Address): Steps<void> {
    this.workspace.kernel.multiply(target, source, this.mask, this.length);
    return done();
  }
}
