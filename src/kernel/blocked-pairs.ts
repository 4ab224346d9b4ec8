import type { Space } from '../core/shape.js';
import { forEachIndex, type Steps } from '../core/steps.js';
import { STRIP } from './dense-strips.js';
import type { Address } from './kernel.js';
import type { PairOptions, PowerSum } from './pairs.js';
import { SievedPairs } from './sieved-pairs.js';
import { type Crew, StripSum, suitsStrips } from './strip-sum.js';
import { type FactorTable, FLOAT_NOISE, type Rounding } from './strips.js';
import { type FactoredLaw, type PairWeights, WORK_PER_WEIGHT } from './weighted-pairs.js';
import type { Workspace } from './workspace.js';

/** A smaller factor is taken as 0, since it could make floats denormal. */
const LEAST_FACTOR = 1e-20;

/** Dense pairs that sum powers, of a whole or half exponent, in single precision. */
export class BlockedPairs extends SievedPairs {
  /** What later sums do with integers. */
  rounding: Rounding = {};
  private readonly stripSum: StripSum;
  private tabulated: { factorOf: PairWeights; table: FactorTable } | undefined;

  constructor(workspace: Workspace, space: Space, options: PairOptions, crew?: Crew) {
    super(workspace, space, options);
    this.stripSum = new StripSum(this.strips, crew);
  }

  override get noise(): number {
    return this.rounding.integerProducts ? 4e-6 : FLOAT_NOISE;
  }

  override quickPowers(law: FactoredLaw, gradient?: Address): Steps<PowerSum> | undefined {
    return gradient !== undefined && suitsStrips(law) ? this.sumStrips(law, gradient) : undefined;
  }

  private *sumStrips(law: FactoredLaw, gradient: Address): Steps<PowerSum> {
    const { exponent, pole, factorOf } = law;
    const table = factorOf && (yield* this.tableOf(factorOf));
    const stripLaw = { exponent, pole, table, ...this.rounding };
    return yield* this.stripSum.sumPowers(stripLaw, this.unit, gradient);
  }

  private *tableOf(factorOf: PairWeights): Steps<FactorTable> {
    if (this.tabulated?.factorOf === factorOf) return this.tabulated.table;
    const { strips, size, held } = this;
    const table = strips.newTable();
    yield* forEachIndex(strips.counts.strips, STRIP * WORK_PER_WEIGHT * size, (strip) => {
      const floats = strips.factorsOf(table, strip).fill(1);
      strips.forEachPair(strip, (slot, a, b) => {
        const factor =
          b + held < size ? factorOf(a + held, b + held) : factorOf(b + held - size, a + held);
        floats[slot] = factor < LEAST_FACTOR ? 0 : factor;
        table.largest = Math.max(table.largest, factor);
      });
    });
    this.tabulated = { factorOf, table };
    return table;
  }
}
