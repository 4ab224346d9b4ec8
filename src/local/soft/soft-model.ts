import type { Domain } from '../../constraints/domain.js';
import { checkNumber } from '../../core/checks.js';
import type { Random } from '../../core/random.js';
import { done, type Steps } from '../../core/steps.js';
import type { Goal } from '../../energy/score.js';
import { stepsWithWorkspace } from '../../kernel/workspace.js';
import type { Pressures } from '../../plan/recipe.js';
import { softKindOf } from '../../plan/soft.js';
import { Charges, sphereOf } from './charges.js';
import { type SoftMeans, SoftPacking } from './soft-packing.js';

export function checkPressures({ from = 1, to = from }: Pressures): Required<Pressures> {
  return { from: checkNumber('from', from, 1e-5, 100), to: checkNumber('to', to, from, 100) };
}

/** How a problem is put to the loops in single precision. */
export interface SoftModel {
  /** That on which groups act. */
  domain: Domain;
  /** From a packing's estimate to the problem's energy, and back. */
  energyOf(estimate: number): number;
  estimateOf(energy: number): number;
  /** Lends a packing of any size. Gives nothing where SIMD does not run. */
  lend<T>(
    size: number,
    random: Random,
    means: SoftMeans,
    use: (packing: SoftPacking) => Steps<T>,
  ): Steps<T | undefined>;
}

/** Nothing for a problem that they cannot take. */
export function softModelOf(goal: Goal): SoftModel | undefined {
  const kind = softKindOf(goal);
  if (!kind) return undefined;
  const { domain } = goal;
  const charges = kind === 'charges';
  const Packing = charges ? Charges : SoftPacking;
  return {
    domain: charges ? sphereOf(domain) : domain,
    energyOf: (estimate) => (charges ? estimate : domain.geometry.measure(estimate)),
    estimateOf: (energy) => (charges ? energy : domain.geometry.closenessOf(energy)),
    lend: (size, random, means, use) =>
      stepsWithWorkspace((workspace) =>
        workspace.backend === 'simd'
          ? use(new Packing(workspace, { ...domain, size }, random, means))
          : done<undefined>(),
      ),
  };
}
