import { checkArray, checkOptions } from '../core/checks.js';
import type { Description } from '../core/description.js';
import { invalid, refusal } from '../core/errors.js';
import { BIND_TO, INVARIANCE, OPTIONS, TAKES_ORBITS, TERMS } from '../core/hidden.js';
import { commonInvariance, FULLY_INVARIANT, type Invariance } from '../core/invariance.js';
import { sum } from '../core/lists.js';
import { mapInSteps, type Steps } from '../core/steps.js';
import type { Geometry } from '../geometry/geometry.js';
import { LINES } from '../geometry/lines.js';
import type { Address } from '../kernel/kernel.js';
import type { Corners, Objective } from '../kernel/objective.js';
import type { Pairs } from '../kernel/pairs.js';
import { checkEnergy, type EnergyFunction } from './energy-function.js';
import { energyInvariance, KernelEnergy, objectiveOf, takesOrbits } from './kernel-energy.js';
import { linear } from './logarithm.js';

/** One term of a {@link SumEnergy}. */
export interface EnergyTerm {
  energy: EnergyFunction;
  /** Any finite number. Default 1. */
  factor?: number;
}

/** A weighted sum of energies. Each term keeps its own gradient, and its own speed. */
export class SumEnergy extends KernelEnergy {
  private readonly [OPTIONS]: Required<EnergyTerm>[];

  constructor(terms: readonly EnergyTerm[]) {
    super();
    this[OPTIONS] = checkArray('terms', terms, 1).map((term) => {
      if (typeof (term as Partial<EnergyFunction> | undefined)?.evaluate === 'function') {
        throw refusal('Each entry of a SumEnergy must be a term: write { energy }.');
      }
      checkOptions('A term of SumEnergy', term, ['energy', 'factor']);
      const { energy, factor = 1 } = term;
      if (!Number.isFinite(factor)) throw invalid('factor', 'a finite number', factor);
      return { energy: checkEnergy(energy), factor };
    });
  }

  /** @internal */
  toJSON(): Description {
    return { type: 'SumEnergy', options: this[OPTIONS] };
  }

  /** @internal */
  [INVARIANCE](geometry: Geometry): Invariance {
    return this[OPTIONS].map(({ energy, factor }) =>
      commonInvariance(energyInvariance(energy, geometry), {
        ...FULLY_INVARIANT,
        repulsive: factor >= 0,
      }),
    ).reduce(commonInvariance);
  }

  /** @internal */
  override [TAKES_ORBITS](): boolean {
    return this[TERMS]().every(takesOrbits);
  }

  /** @internal */
  override [TERMS](): EnergyFunction[] {
    return this[OPTIONS].map(({ energy }) => energy);
  }

  /** @internal */
  *[BIND_TO](pairs: Pairs, geometry = LINES): Steps<Objective> {
    const terms = yield* mapInSteps(this[OPTIONS], function* ({ energy, factor }) {
      return { objective: linear(yield* objectiveOf(energy, pairs, geometry), pairs), factor };
    });
    const scratch = pairs.workspace.allocate(pairs.length);
    const corners = terms.flatMap(({ objective }) => objective.corners ?? []);
    return {
      logarithmic: false,
      cost: sum(terms.map(({ objective }) => objective.cost)),
      evaluate: (x, gradient) => sumOf(terms, pairs, scratch, x, gradient),
      fault: () => terms.map(({ objective }) => objective.fault?.()).find(Boolean),
      corners: corners.length > 0 ? allOf(corners) : undefined,
    };
  }
}

function allOf(corners: Corners[]): Corners {
  return {
    round: (width) => corners.forEach((one) => one.round(width)),
    forget: () => corners.forEach((one) => one.forget()),
    *learn(x) {
      for (const one of corners) yield* one.learn(x);
    },
    *measure(x) {
      for (const one of corners) yield* one.measure(x);
    },
  };
}

function* sumOf(
  terms: { objective: Objective; factor: number }[],
  { workspace, length }: Pairs,
  scratch: Address,
  x: Address,
  gradient?: Address,
): Steps<number> {
  if (gradient !== undefined) workspace.clear(gradient, length);
  let total = 0;
  for (const { objective, factor } of terms) {
    total += factor * (yield* objective.evaluate(x, gradient === undefined ? undefined : scratch));
    if (gradient !== undefined) {
      workspace.kernel.combine(gradient, 1, gradient, factor, scratch, length);
    }
  }
  return total;
}
