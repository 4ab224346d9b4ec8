import type { Description } from '../core/description.js';
import { pow } from '../core/elementary.js';
import { messageOf } from '../core/errors.js';
import { packDoubles, unpackDoubles } from '../core/packed.js';
import { forEachIndex, type Steps } from '../core/steps.js';
import { malformed } from '../core/versioned.js';
import { weightColumns } from '../energy/pair-weights.js';
import { RAW } from '../evolution/state.js';
import { type PairWeights, WORK_PER_WEIGHT } from '../kernel/weighted-pairs.js';
import type { SearchCheckpoint } from './search-checkpoint.js';

/** How far a root of a saved power may lie from the weight that it was made of, relatively. */
const ROOT_ERROR = 2e-15;

/** The parts of a saved search that change. */
interface Parts {
  components: { energy: Description & { options: { pairWeights?: { table: string } } } };
  state: { population: object[]; best: object };
  leader: object;
  history: number[];
}

function steepWeights({ problem, search }: SearchCheckpoint): { table: string } | undefined {
  const { components } = search as Partial<Parts>;
  return problem === 'states' ? components?.energy?.options?.pairWeights : undefined;
}

/** What a checkpoint of reference states goes on as. */
export function migratedKind(
  saved: SearchCheckpoint,
): Pick<SearchCheckpoint, 'problem' | 'criterion'> {
  const { problem, criterion } = saved;
  return steepWeights(saved) ? { problem: 'packing', criterion: 'shares' } : { problem, criterion };
}

/**
 * Release 0.2.0 sought weighted reference states on a Riesz energy with a high power of the weights,
 * where one heavy pair drowned all the others. Such a checkpoint goes on as a weighted packing.
 * `given` are the weights that the caller passed again, which are exact where a root is not.
 */
export function* withWeightsAsPacking(
  saved: SearchCheckpoint,
  given?: PairWeights,
): Steps<SearchCheckpoint> {
  const search = saved.search as SearchCheckpoint['search'] & Parts;
  const steep = steepWeights(saved);
  if (!steep) return saved;
  const passed = given && (yield* weightColumns(given, search.size));
  try {
    const power = Math.min(2 * search.dimension, 16);
    const table = yield* unpackDoubles(steep.table);
    yield* forEachIndex(table.length, WORK_PER_WEIGHT, (k) => {
      const root = pow(table[k], 1 / power);
      table[k] = passed && Math.abs(passed[k] - root) <= ROOT_ERROR * root ? passed[k] : root;
    });
    const minimax = (options: object): Description => ({ type: 'MinimaxOptimizer', options });
    const raw = (member: object): object => ({ ...member, refinement: RAW });
    const { components, state, leader, history } = search;
    const migrated = {
      ...search,
      version: 3 as const,
      components: {
        ...components,
        energy: {
          type: 'CoherenceEnergy',
          options: { pairWeights: { table: yield* packDoubles(table) } },
        },
        localOptimizer: minimax({ tolerance: 1e-6, maxIterations: 2500 }),
        polishOptimizer: minimax({ firstP: 20_000, maxIterations: 20_000 }),
      },
      state: { ...state, population: state.population.map(raw), best: raw(state.best) },
      leader: raw(leader),
      // Riesz energies say nothing of the objective. On opening, these rise to that of the best frame.
      history: history.map(() => -Number.MAX_VALUE),
      descent: [],
    };
    return { ...saved, ...migratedKind(saved), search: migrated };
  } catch (error) {
    throw malformed(`The checkpoint is damaged: ${messageOf(error)}`);
  }
}
