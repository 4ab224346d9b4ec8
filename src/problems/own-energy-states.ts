// Reference states under an energy of the user's: its minimum, judged as a packing too.

import type { Steps } from '../core/steps.js';
import { CoherenceEnergy } from '../energy/coherence-energy.js';
import { isCoherence } from '../energy/kernel-energy.js';
import { type Goal, outcomeOf, scoredFrame } from '../energy/score.js';
import type { Member } from '../evolution/state.js';
import { fixedWorstCase } from './fixed-worst-case.js';
import { type Packing, PackingJudge, type PackingSearchResult } from './packing.js';
import type { Found, Judge } from './problem.js';

type States = Packing & { energy: number };

export function* judgeByEnergy(
  { domain, energy }: Goal,
  choose: (found: Found, goal: Goal) => Steps<Member>,
): Steps<Judge<States, States & PackingSearchResult>> {
  const packed = isCoherence(energy);
  const packing = { domain, energy: packed ? energy : new CoherenceEnergy() };
  const judge = yield* PackingJudge.of(packing);
  return {
    optimalEnergy: packed ? (strongest) => judge.optimalEnergy(strongest) : undefined,
    *view(scored, moment) {
      const view = yield* judge.view(yield* scoredFrame(scored.frame, packing), moment);
      return { ...view, ...(yield* outcomeOf(energy, scored, domain)) };
    },
    *result(found) {
      const chosen = yield* choose(found, { domain, energy });
      const provenance = chosen === found.best ? found.provenance : { origin: 'search' as const };
      const best = yield* scoredFrame(chosen.frame, packing);
      found.record.warnings.push(...(yield* fixedWorstCase(chosen, { domain, energy })));
      const result = yield* judge.result({ ...found, best, provenance });
      // The bound is on the coherence, and proves nothing of another energy.
      return {
        ...result,
        ...(yield* outcomeOf(energy, chosen, domain)),
        provedOptimal: packed && result.provedOptimal,
      };
    },
  };
}
