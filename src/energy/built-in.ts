import { checkNumber, checkOptions, checkPositive } from '../core/checks.js';
import { describeAs } from '../core/description.js';
import type { Pairs } from '../kernel/pairs.js';
import { KernelEnergy } from './kernel-energy.js';
import type { Objective } from './objective.js';
import { logPowerSum, logRieszSum } from './power-law.js';

/** Past this, a change in the last bit of an overlap changes its term by a visible factor. */
const LARGEST_EXPONENT = 1e12;

function checkExponent(name: string, value: unknown): number {
  return checkNumber(name, checkPositive(name, value), 0, LARGEST_EXPONENT);
}

/**
 * The projective Riesz energy Σ (2√(1−x²))^(−s) over pairs with overlap x. For d = 2 and s = 1 it
 * is the Thomson energy. It stays finite for duplicate vectors.
 */
export class RieszEnergy extends KernelEnergy {
  /** The exponent, or `undefined` for twice the dimension of each frame. */
  readonly s: number | undefined;

  /** @param options - `s` is any real number above 0. The default is 2d, as in the paper. */
  constructor(options: { s?: number } = {}) {
    super();
    checkOptions('RieszEnergy', options, ['s']);
    this.s = options.s === undefined ? undefined : checkExponent('s', options.s);
    describeAs(this, RieszEnergy, 'RieszEnergy', this.s === undefined ? {} : { s: this.s });
  }

  /** @internal */
  bindTo(pairs: Pairs): Objective {
    return logRieszSum(pairs, this.s ?? 2 * pairs.dimension);
  }
}

/**
 * The p-frame energy Σ x^(2p) over pairs. Its minima are projective p-designs where those exist.
 */
export class PFrameEnergy extends KernelEnergy {
  /** The exponent. */
  readonly p: number;

  /** @param options - `p` is any real number above 0; 1 gives tight frames. */
  constructor(options: { p: number }) {
    super();
    checkOptions('PFrameEnergy', options, ['p']);
    this.p = checkExponent('p', options.p);
    describeAs(this, PFrameEnergy, 'PFrameEnergy', { p: this.p });
  }

  /** @internal */
  bindTo(pairs: Pairs): Objective {
    return logPowerSum(pairs, this.p);
  }
}

/** The norm (Σ x^(2p))^(1/2p) of the overlaps, which falls to the coherence as p grows. */
export class SmoothCoherenceEnergy extends KernelEnergy {
  /** The exponent. */
  readonly p: number;

  /** @param options - `p` is a real number of at least 0.05, below which the norm overflows. */
  constructor(options: { p: number }) {
    super();
    checkOptions('SmoothCoherenceEnergy', options, ['p']);
    this.p = checkNumber('p', options.p, 0.05, LARGEST_EXPONENT);
    describeAs(this, SmoothCoherenceEnergy, 'SmoothCoherenceEnergy', { p: this.p });
  }

  /** @internal */
  bindTo(pairs: Pairs): Objective {
    return logPowerSum(pairs, this.p, 1 / (2 * this.p));
  }
}
