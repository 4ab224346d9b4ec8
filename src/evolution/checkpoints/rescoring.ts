import { admit } from '../../constraints/domain.js';
import { builtOrbits } from '../../core/cyclic.js';
import { nameOf } from '../../core/description.js';
import { dataOf, type Frame } from '../../core/frame.js';
import { createRandom } from '../../core/random.js';
import { mapInSteps, type Steps, unlessOverdue } from '../../core/steps.js';
import { largestDifference } from '../../core/vectors.js';
import { mismatch } from '../../core/versioned.js';
import { isCoherence } from '../../energy/kernel-energy.js';
import { notedMeasure } from '../../energy/noted-largest.js';
import { relativeExcess, type ScoredFrame, scoredFrame } from '../../energy/score.js';
import type { Settings } from '../settings.js';
import { bestOf, type Member, ranked, type Snapshot } from '../state.js';
import type { OpenedSearch } from './checkpoint.js';
import { migratedSnapshot } from './migration.js';

/**
 * The snapshot with every energy computed afresh from its vectors. If the budget ends first, the search
 * goes no further: its result is the leader, and the members that are left are saved again as they came.
 */
export function* rescored(
  opened: OpenedSearch,
  settings: Settings,
  starts: Frame[],
): Steps<Snapshot> {
  const { energy, domain } = settings;
  const { state, leader, history, trace } =
    opened.version < 3 ? yield* migratedSnapshot(opened.snapshot, settings) : opened.snapshot;
  const scores = new Map<Frame, ScoredFrame>();
  function* rescore({ frame: saved, refinement, source }: Member): Steps<Member> {
    if (!scores.has(saved)) {
      // Of a start that was built again, the coherence may be known by a formula.
      const twin = starts.find(
        (start) => notedMeasure(start, domain) !== undefined && isSameFrame(start, saved),
      );
      const frame = twin ?? (yield* admit(domain, saved, createRandom(0)));
      scores.set(saved, yield* scoredFrame(frame, settings));
    }
    return { ...scores.get(saved)!, refinement, source };
  }
  const first = yield* rescore(leader);
  const others = yield* unlessOverdue(mapInSteps([state.best, ...state.population], rescore));
  if (!others) return { state, leader: first, history, trace };
  const [best, ...population] = others;
  // Two custom energies can share a name, but hardly the value at the saved best frame.
  if (
    Math.abs(relativeExcess(best, state.best)) > 1e-6 &&
    Math.abs(best.energy - state.best.energy) > (isCoherence(energy) ? 1e-12 : 0) &&
    opened.customEnergy
  ) {
    throw mismatch(
      `The energy ${nameOf(energy)} gives ${best.energy} for the checkpoint's best frame, which was ` +
        `saved with ${state.best.energy}. Pass the energy that the search was started with.`,
    );
  }
  return {
    state: { ...state, best, population: ranked(population) },
    leader: bestOf([best, first]),
    // No entry of the history lies below the best frame. A migration counts on that where it cannot convert.
    history: history.map((value) =>
      value < best.energy - 1e-9 * Math.abs(value) ? best.energy : value,
    ),
    trace,
  };
}

function isSameFrame(start: Frame, saved: Frame): boolean {
  return !builtOrbits(saved) && largestDifference(dataOf(start), dataOf(saved)) === 0;
}
