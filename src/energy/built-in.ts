import { checkCallback, checkNumber, checkOptions, checkPositive } from '../core/checks.js';
import type { Description } from '../core/description.js';
import {
  BIND_TO,
  INVARIANCE,
  PAIR_WEIGHTS,
  TAKES_ANY_PAIRS,
  TAKES_ORBITS,
  WITH_MULTIPLICITIES,
} from '../core/hidden.js';
import type { Invariance } from '../core/invariance.js';
import type { Steps } from '../core/steps.js';
import type { Geometry } from '../geometry/geometry.js';
import type { Objective } from '../kernel/objective.js';
import type { Pairs } from '../kernel/pairs.js';
import type { PairWeights } from '../kernel/weighted-pairs.js';
import type { EnergyFunction } from './energy-function.js';
import { isCoherence, KernelEnergy, runsOnKernel } from './kernel-energy.js';
import { checkedWeights, type PairWeightOptions } from './pair-weights.js';
import { logRieszSum, logWeightedPowerSum } from './power-law.js';

/** Past this, a change in the last bit of an overlap changes its term by a visible factor. */
const LARGEST_EXPONENT = 1e12;

function checkExponent(name: string, value: unknown): number {
  return checkNumber(name, checkPositive(name, value), 0, LARGEST_EXPONENT);
}

/** An energy that rises with the closeness of every pair. */
export abstract class BuiltInEnergy extends KernelEnergy {
  /** @internal */
  readonly [PAIR_WEIGHTS]: PairWeights | undefined;

  constructor({ pairWeights }: PairWeightOptions) {
    super();
    checkCallback('pairWeights', pairWeights);
    this[PAIR_WEIGHTS] = pairWeights;
  }

  /** @internal */
  [INVARIANCE]({ signed }: Geometry): Invariance {
    const alike = this[PAIR_WEIGHTS] === undefined;
    // A regular simplex is best only if all pairs count alike.
    return { unitary: true, phase: true, reordering: alike, repulsive: alike || !signed };
  }

  /** @internal */
  override [TAKES_ORBITS](): boolean {
    return this[PAIR_WEIGHTS] === undefined;
  }

  /** @internal */
  override [TAKES_ANY_PAIRS](): boolean {
    return this[PAIR_WEIGHTS] === undefined;
  }
}

/** Whether it is a sum of powers, with or without weights, which single precision speeds up. */
export function sumsPowers(energy: EnergyFunction): boolean {
  // Only a built-in energy has this key. `instanceof` would miss one from another copy of the library.
  return runsOnKernel(energy) && PAIR_WEIGHTS in energy && !isCoherence(energy);
}

/**
 * The projective Riesz energy Σ (2√(1−x²))^(−s) over pairs with overlap x. For d = 2 and s = 1 it
 * is the Thomson energy. It stays finite for duplicate vectors.
 */
export class RieszEnergy extends BuiltInEnergy {
  /** The exponent, or `undefined` for twice the dimension of each frame. */
  readonly s: number | undefined;

  /**
   * @param options - `s` is any real number above 0. The default is 2d, as in the paper.
   * `pairWeights` multiply the terms.
   */
  constructor(options: { s?: number } & PairWeightOptions = {}) {
    checkOptions('RieszEnergy', options, ['s', 'pairWeights']);
    super(options);
    this.s = options.s === undefined ? undefined : checkExponent('s', options.s);
  }

  /** @internal */
  toJSON(): Description {
    return { type: 'RieszEnergy', options: { s: this.s, pairWeights: this[PAIR_WEIGHTS] } };
  }

  /** @internal */
  [BIND_TO](pairs: Pairs): Steps<Objective> {
    return logRieszSum(pairs, this.s ?? 2 * pairs.dimension, checkedWeights(this[PAIR_WEIGHTS]));
  }

  /** @internal */
  override [WITH_MULTIPLICITIES](pairWeights: PairWeights): KernelEnergy {
    return new RieszEnergy({ s: this.s, pairWeights });
  }
}

/**
 * The p-frame energy Σ x^(2p) over pairs. Its minima are projective p-designs where those exist.
 */
export class PFrameEnergy extends BuiltInEnergy {
  /** The exponent. */
  readonly p: number;

  /** @param options - `p` is any real number above 0; 1 gives tight frames. `pairWeights` multiply the terms. */
  constructor(options: { p: number } & PairWeightOptions) {
    checkOptions('PFrameEnergy', options, ['p', 'pairWeights']);
    super(options);
    this.p = checkExponent('p', options.p);
  }

  /** @internal */
  toJSON(): Description {
    return { type: 'PFrameEnergy', options: { p: this.p, pairWeights: this[PAIR_WEIGHTS] } };
  }

  /** @internal */
  [BIND_TO](pairs: Pairs): Steps<Objective> {
    return logWeightedPowerSum(pairs, this.p, 1, checkedWeights(this[PAIR_WEIGHTS]), 1 / this.p);
  }

  /** @internal */
  override [INVARIANCE](geometry: Geometry): Invariance {
    const invariance = super[INVARIANCE](geometry);
    return geometry.signed && this.p < 1 ? { ...invariance, repulsive: false } : invariance;
  }

  /** @internal */
  override [WITH_MULTIPLICITIES](pairWeights: PairWeights): KernelEnergy {
    return new PFrameEnergy({ p: this.p, pairWeights });
  }
}

/** The norm (Σ x^(2p))^(1/2p) of the overlaps, which falls to the coherence as p grows. */
export class SmoothCoherenceEnergy extends BuiltInEnergy {
  /** The exponent. */
  readonly p: number;

  /**
   * @param options - `p` is a real number of at least 0.05, below which the norm overflows.
   * `pairWeights` multiply the overlaps.
   */
  constructor(options: { p: number } & PairWeightOptions) {
    checkOptions('SmoothCoherenceEnergy', options, ['p', 'pairWeights']);
    super(options);
    this.p = checkNumber('p', options.p, 0.05, LARGEST_EXPONENT);
  }

  /** @internal */
  toJSON(): Description {
    return {
      type: 'SmoothCoherenceEnergy',
      options: { p: this.p, pairWeights: this[PAIR_WEIGHTS] },
    };
  }

  /** @internal */
  [BIND_TO](pairs: Pairs): Steps<Objective> {
    return logWeightedPowerSum(
      pairs,
      this.p,
      1 / (2 * this.p),
      checkedWeights(this[PAIR_WEIGHTS]),
      2,
    );
  }

  /** @internal */
  override [INVARIANCE](geometry: Geometry): Invariance {
    return new PFrameEnergy({ p: this.p, pairWeights: this[PAIR_WEIGHTS] })[INVARIANCE](geometry);
  }
}
