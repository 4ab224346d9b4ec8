import { checkArray, checkInteger, checkNumber, checkOptions, isRecord } from '../core/checks.js';
import { nameOf } from '../core/description.js';
import { invalid, messageOf, OrthoframeError, show } from '../core/errors.js';
import { checkFits, Frame, type FrameJson } from '../core/frame.js';
import type { Space } from '../core/shape.js';
import { malformed, mismatch, openVersioned } from '../core/versioned.js';
import type { GeneticAlgorithmOptions, ResumeOptions } from './options.js';
import { restoreComponents, saveComponents, type SavedComponents } from './saved-components.js';
import {
  FIXED_KEYS,
  OPTION_KEYS,
  type Parameters,
  resolveParameters,
  resolveSpace,
  type Settings,
} from './settings.js';
import { type Member, POLISHED, RAW, type State } from './state.js';
import { resolveStopping } from './stopping.js';
import { relativeExcess, scoreOf } from '../energy/score.js';

/**
 * A genetic algorithm between two generations, as plain JSON data. Its other fields are private.
 */
export interface Checkpoint extends Space {
  readonly format: 'orthoframe/checkpoint';
  readonly version: 1;
  readonly seed: number;
  /** Generations completed. */
  readonly generation: number;
}

type SavedMember = Omit<Member, 'frame'> & { frame: FrameJson };

interface SavedSearch extends Checkpoint {
  parameters: Record<keyof Parameters, unknown>;
  stopping: Record<string, unknown>;
  components: SavedComponents;
  state: Omit<State, 'generation' | 'population' | 'best'> & {
    population: SavedMember[];
    best: SavedMember;
  };
  leader: SavedMember;
  history: number[];
}

/** A search as it stands. `leader` is its best frame, counting an unfinished generation's. */
export interface Snapshot {
  state: State;
  leader: Member;
  history: number[];
}

/** JSON has no infinity, so limits that are switched off are saved as text. */
function mapValues<T extends object>(
  record: T,
  map: (value: unknown) => unknown,
): Record<keyof T, unknown> {
  return Object.fromEntries(
    Object.entries(record).map(([key, value]) => [key, map(value)]),
  ) as Record<keyof T, unknown>;
}
const saveLimit = (value: unknown): unknown =>
  value === Infinity || value === -Infinity ? String(value) : value;
const loadLimit = (value: unknown): unknown =>
  value === 'Infinity' || value === '-Infinity' ? Number(value) : value;

export function saveSearch(settings: Settings, { state, leader, history }: Snapshot): Checkpoint {
  const saveMember = (member: Member): SavedMember => ({ ...member, frame: member.frame.toJSON() });
  const { generation, ...rest } = state;
  const saved: SavedSearch = {
    format: 'orthoframe/checkpoint',
    version: 1,
    ...settings.space,
    seed: settings.seed,
    generation,
    parameters: mapValues(settings.parameters, saveLimit),
    stopping: mapValues(settings.stopping, saveLimit),
    components: saveComponents(settings),
    state: { ...rest, population: state.population.map(saveMember), best: saveMember(state.best) },
    leader: saveMember(leader),
    history,
  };
  // The copy shares nothing with the live search, and holds no undefined.
  return JSON.parse(JSON.stringify(saved)) as Checkpoint;
}

function restoreOptions(saved: SavedSearch, given: ResumeOptions): GeneticAlgorithmOptions {
  const space = resolveSpace(saved);
  const fixed = {
    ...space,
    seed: checkInteger('seed', saved.seed, 0),
    ...resolveParameters({ ...(mapValues(saved.parameters, loadLimit) as Parameters), ...space }),
  };
  for (const key of FIXED_KEYS) {
    if ((given[key] ?? fixed[key]) === fixed[key]) continue;
    throw mismatch(`The checkpoint has ${key} ${fixed[key]}, but ${show(given[key])} was passed.`);
  }
  return {
    ...fixed,
    ...resolveStopping(mapValues(saved.stopping, loadLimit)),
    ...Object.fromEntries(Object.entries(given).filter(([, value]) => value !== undefined)),
    ...restoreComponents(saved.components, given),
  };
}

function restoreSnapshot(saved: SavedSearch): Snapshot {
  const number = (name: string, value: unknown): number => checkNumber(name, value, -Infinity);
  const loadMember = ({ frame, energy, logEnergy, refinement, source }: SavedMember): Member => {
    const member: Member = {
      frame: Frame.fromJSON(frame),
      energy: number('energy', energy),
      refinement: checkInteger('refinement', refinement, RAW, POLISHED),
      source: String(source),
    };
    checkFits('A saved frame', member.frame, saved);
    return logEnergy === undefined
      ? member
      : { ...member, logEnergy: number('logEnergy', logEnergy) };
  };
  const { state } = saved;
  const perMove = (name: 'tries' | 'successes'): number[] =>
    saved.components.moves.map((_, k) => checkNumber(name, state[name][k], 0));
  return {
    state: {
      generation: checkInteger('generation', saved.generation, 0),
      nextSeed: checkInteger('nextSeed', state.nextSeed, 0),
      population: checkArray('population', state.population, 1).map(loadMember),
      best: loadMember(state.best),
      stalled: checkInteger('stalled', state.stalled, 0),
      populationStalled: checkInteger('populationStalled', state.populationStalled, 0),
      tries: perMove('tries'),
      successes: perMove('successes'),
    },
    leader: loadMember(saved.leader),
    history: checkArray('history', saved.history).map((energy) => number('history', energy)),
  };
}

export function openSearch(
  checkpoint: unknown,
  given: ResumeOptions,
): { options: GeneticAlgorithmOptions; snapshot: Snapshot } {
  checkOptions('GeneticAlgorithm.resume', given, OPTION_KEYS);
  const saved = openVersioned(checkpoint, 'orthoframe/checkpoint', 1) as unknown as SavedSearch;
  try {
    for (const part of ['parameters', 'stopping', 'components', 'state', 'leader'] as const) {
      if (!isRecord(saved[part])) throw invalid(part, 'an object', saved[part]);
    }
    return { options: restoreOptions(saved, given), snapshot: restoreSnapshot(saved) };
  } catch (error) {
    if (error instanceof OrthoframeError && error.code === 'CHECKPOINT_MISMATCH') throw error;
    throw malformed(`The checkpoint is damaged: ${messageOf(error)}`);
  }
}

/** Two custom energies can share a name, but hardly the value at the saved best frame. */
export function checkSameEnergy({ energy }: Settings, best: Member): void {
  const score = scoreOf(energy, best.frame);
  if (Math.abs(relativeExcess(score, best)) > 1e-6) {
    throw mismatch(
      `The energy ${nameOf(energy)} gives ${score.energy} for the checkpoint's best frame, which was ` +
        `saved with ${best.energy}. Pass the energy that the search was started with.`,
    );
  }
}
