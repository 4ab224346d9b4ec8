// Basin hopping among the minima of a soft packing (Wales and Doye, J. Phys. Chem. A 101, 5111, 1997).

import { log } from '../../core/elementary.js';
import type { Frame } from '../../core/frame.js';
import { logUniform } from '../../core/random.js';
import type { Steps } from '../../core/steps.js';
import { easedPressure, WALK } from '../../plan/walks.js';
import type { SoftPacking } from './soft-packing.js';

/** Where a minimum is heading as the pressure falls. */
interface Outlook {
  estimate: number;
  /** It is not expected to end below this. */
  floor: number;
}

export interface Find extends Outlook {
  frame: Frame;
}

export interface WalkPlan {
  hops: number;
  /** The pressure at which minima are ranked. */
  lastPressure: number;
  /** A minimum that will end above this estimate is left where that shows. */
  cutoff: number;
}

/** Walks on at the packing's pressure, and leaves it where the walk ends. Gives the best minimum on the way. */
export function* walk(packing: SoftPacking, plan: WalkPlan): Steps<Find> {
  const { random } = packing;
  const seen = [yield* packing.relax(WALK.tolerance)];
  let [value, here] = [seen[0], packing.save()];
  const unit = packing.energyPerFreedom;
  const same = WALK.tolerance * unit * packing.freedom;
  let best = { ...(yield* ease(packing, plan.lastPressure, plan.cutoff)), frame: packing.frame };
  for (let hop = 0; hop < plan.hops; hop++) {
    packing.restore(here);
    disturb(packing);
    const goal = value - WALK.temperature * unit * log(1 - random.uniform());
    const next = yield* packing.relax(WALK.tolerance, goal);
    if (!(next < goal)) continue;
    [value, here] = [next, packing.save()];
    if (seen.some((other) => Math.abs(other - next) < same)) continue;
    seen.push(next);
    if (next > Math.min(...seen) + WALK.window * unit) continue;
    const outlook = yield* ease(packing, plan.lastPressure, Math.min(plan.cutoff, best.estimate));
    if (outlook.estimate < best.estimate) best = { ...outlook, frame: packing.frame };
  }
  packing.restore(here);
  return best;
}

function disturb(packing: SoftPacking): void {
  const { random } = packing;
  if (random.uniform() * packing.orbitCount < WALK.fewOrbits) return packing.randomize();
  do {
    const places = Math.round(logUniform(WALK.fewestPlaces, WALK.mostPlaces, random));
    packing.moveToHole(1 + random.integer(WALK.mostCandidates), places);
  } while (random.uniform() < WALK.anotherHole);
}

/** Lowers the pressure on a relaxed packing, until that is low enough or it is sure to end above the cutoff. */
function* ease(packing: SoftPacking, lastPressure: number, cutoff: number): Steps<Outlook> {
  for (;;) {
    const { estimate, floor, pressure } = packing;
    if (floor > cutoff || pressure <= lastPressure) return { estimate, floor };
    const next = easedPressure(pressure);
    packing.press(next.pressure, estimate);
    yield* packing.relax(next.tolerance);
  }
}
