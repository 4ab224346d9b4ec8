import { type Domain, resolveDomain, resolveGeometry } from '../../constraints/domain.js';
import {
  checkArray,
  checkInteger,
  checkNumber,
  checkOptions,
  isRecord,
} from '../../core/checks.js';
import { invalid, messageOf, OrthoframeError, show } from '../../core/errors.js';
import { checkFits } from '../../core/fit.js';
import { Frame, type FrameJson } from '../../core/frame.js';
import { mapValues } from '../../core/lists.js';
import {
  type FrameData,
  packAllVectors,
  packFrame,
  toFrameData,
  unpackFrame,
} from '../../core/packed.js';
import { isSameData } from '../../core/same-data.js';
import { checkField, checkShape } from '../../core/shape.js';
import { mapInSteps, type Steps } from '../../core/steps.js';
import { malformed, mismatch, openVersioned } from '../../core/versioned.js';
import type { Geometry, GeometryName } from '../../geometry/geometry.js';
import type { Lead } from '../leads.js';
import type { GeneticAlgorithmOptions, ResumeOptions } from '../options.js';
import { carryOver, type Scope } from '../parts.js';
import { OPTION_KEYS, resolveSchedule, type Settings } from '../settings.js';
import { type Member, POLISHED, RAW, type Snapshot, type State } from '../state.js';
import { resolveStopping } from '../stopping.js';
import { type Checkpoint, CHECKPOINT_VERSION } from './format.js';
import { migratedTarget } from './migration.js';
import { restoreLead } from './saved-leads.js';
import { restoreParts, saveParts, type SavedParts } from './saved-parts.js';

/** Frames take up to this much of a checkpoint, so that it fits in one string and can be opened. */
const MOST_CHARACTERS = 3e8;

/** Version 1 held each frame in place. Later ones refer to the list, as members often share one. */
type SavedMember = Omit<Member, 'frame'> & { frame: number | FrameJson };

export interface SavedSearch extends Checkpoint {
  geometry?: string;
  rank?: number;
  fixed?: FrameData<string>;
  parameters: Record<string, unknown>;
  stopping: Record<string, unknown>;
  components: SavedParts;
  frames?: FrameData<string>[];
  state: Omit<State, 'generation' | 'population' | 'best' | 'leads'> & {
    leads?: Lead<number>[];
    population: SavedMember[];
    best: SavedMember;
  };
  leader: SavedMember;
  history: number[];
  descent?: number[];
}

/** JSON has no infinity, so limits that are switched off are saved as text. */
const saveLimit = (value: unknown): unknown =>
  value === Infinity || value === -Infinity ? String(value) : value;
const loadLimit = (value: unknown): unknown =>
  value === 'Infinity' || value === '-Infinity' ? Number(value) : value;

export function* saveSearch(
  settings: Settings,
  { state, leader, history, trace }: Snapshot,
): Steps<Checkpoint> {
  const { dimension, size, field, geometry, fixed } = settings.domain;
  const { generation, ...rest } = state;
  let room = MOST_CHARACTERS;
  const frames = [
    ...new Set([leader, state.best, ...state.population, ...state.leads].map(({ frame }) => frame)),
  ].filter((frame, k) => (room -= 11 * toFrameData(frame).data.length) >= 0 || k < 2);
  const saveMember = (member: Member): SavedMember => ({
    ...member,
    frame: frames.indexOf(member.frame),
  });
  const population = state.population.filter(({ frame }) => frames.includes(frame));
  const saved: SavedSearch = {
    format: 'orthoframe/checkpoint',
    version: CHECKPOINT_VERSION,
    dimension,
    size,
    field,
    geometry: geometry.name,
    rank: geometry.rank,
    fixed: fixed && (yield* packAllVectors(fixed)),
    seed: settings.seed,
    generation,
    parameters: mapValues(settings.schedule, saveLimit),
    stopping: mapValues(settings.stopping, saveLimit),
    components: yield* saveParts(settings),
    state: {
      ...rest,
      leads: state.leads.map((lead) => ({ ...lead, frame: frames.indexOf(lead.frame) })),
      population: (population.length > 0 ? population : [state.best]).map(saveMember),
      best: saveMember(state.best),
    },
    frames: yield* mapInSteps(frames, packFrame),
    leader: saveMember(leader),
    history,
    descent: trace,
  };
  return plainCopy(saved) as Checkpoint;
}

/** A copy that shares nothing with the live search, and holds no undefined. */
function plainCopy(value: unknown): unknown {
  if (Array.isArray(value)) return value.map(plainCopy);
  if (!isRecord(value)) return value === 0 ? 0 : value;
  const fields = Object.entries(value).filter(([, field]) => field !== undefined);
  return Object.fromEntries(fields.map(([key, field]) => [key, plainCopy(field)]));
}

function* restoreOptions(
  saved: SavedSearch,
  given: ResumeOptions,
  geometry: Geometry,
  scope: Scope,
  warn: (message: string) => void,
): Steps<GeneticAlgorithmOptions> {
  const { dimension, size, field } = saved;
  checkShape(dimension, size);
  const settled = {
    dimension,
    size,
    field: checkField(field),
    seed: checkInteger('seed', saved.seed, 0),
    ...resolveSchedule(saved, mapValues(saved.parameters, loadLimit)),
  };
  for (const [key, value] of Object.entries(settled)) {
    const passed = given[key as keyof typeof settled];
    if ((passed ?? value) !== value) {
      throw mismatch(`The checkpoint has ${key} ${value}, but ${show(passed)} was passed.`);
    }
  }
  const { geometry: name = 'lines', rank = 1 } = saved;
  if (geometry.name !== name || geometry.rank !== rank) {
    throw mismatch(
      `The checkpoint has geometry ${name} of rank ${rank}, not ${geometry.name} of rank ${geometry.rank}.`,
    );
  }
  const fixed = saved.fixed && (yield* unpackFrame(saved.fixed));
  if (
    given.fixed &&
    !(yield* isSameData((yield* packAllVectors(given.fixed)).data, saved.fixed?.data))
  ) {
    throw mismatch(`The checkpoint has ${fixed ? 'other' : 'no'} fixed vectors.`);
  }
  const stopping = resolveStopping(mapValues(saved.stopping, loadLimit));
  const parts = yield* restoreParts(saved.components, given, scope);
  if (saved.version < 3 && given.targetEnergy === undefined) {
    stopping.targetEnergy = yield* migratedTarget(
      stopping.targetEnergy,
      parts.energy!,
      { geometry, size },
      warn,
    );
  }
  return {
    ...settled,
    ...stopping,
    ...Object.fromEntries(Object.entries(given).filter(([, value]) => value !== undefined)),
    ...parts,
    fixed,
  };
}

function* restoreSnapshot(saved: SavedSearch): Steps<Snapshot> {
  const number = (name: string, value: unknown): number => checkNumber(name, value, -Infinity);
  const numbers = (name: string, values: number[]): number[] =>
    checkArray(name, values).map((value) => number(name, value));
  const frames = yield* mapInSteps(checkArray('frames', saved.frames ?? []), unpackFrame);
  const loadMember = ({ frame, energy, logEnergy, refinement, source }: SavedMember): Member => {
    const member: Member = {
      frame: typeof frame === 'number' ? frames[frame] : Frame.fromJSON(frame),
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
      leads: checkArray('leads', state.leads ?? []).map((lead) => restoreLead(lead, frames, saved)),
    },
    leader: loadMember(saved.leader),
    history: numbers('history', saved.history),
    trace: numbers('descent', saved.descent ?? []),
  };
}

/** A checkpoint, checked against what was passed with it. None of its energies is trusted yet. */
export interface OpenedSearch {
  domain: Domain;
  options: GeneticAlgorithmOptions;
  snapshot: Snapshot;
  version: number;
  /** Whether its energy is a user's own, of which only the name was saved. */
  customEnergy: boolean;
  warnings: string[];
}

/** `geometry` stands for the option of that name, where the geometry is one that has no name. */
export function* openSearch(
  checkpoint: unknown,
  given: ResumeOptions,
  geometry?: Geometry,
): Steps<OpenedSearch> {
  const warnings: string[] = [];
  checkOptions('GeneticAlgorithm.resume', given, OPTION_KEYS);
  const saved = openVersioned(
    checkpoint,
    'orthoframe/checkpoint',
    CHECKPOINT_VERSION,
  ) as unknown as SavedSearch;
  const scope = { size: saved.size };
  let runsUsersCode = false;
  try {
    for (const key of ['parameters', 'stopping', 'components', 'state', 'leader'] as const) {
      if (!isRecord(saved[key])) throw invalid(key, 'an object', saved[key]);
    }
    geometry ??= resolveGeometry(given.geometry ?? (saved.geometry as GeometryName));
    const options = yield* restoreOptions(saved, given, geometry, scope, (message) =>
      warnings.push(message),
    );
    const snapshot = yield* restoreSnapshot(saved);
    // Making the domain runs a constraint that was passed again, whose faults are not the checkpoint's.
    runsUsersCode = given.constraint !== undefined;
    const domain = resolveDomain(options, geometry);
    carryOver(scope, domain);
    const customEnergy = saved.components.energy.options === undefined;
    return { domain, options, snapshot, version: saved.version, customEnergy, warnings };
  } catch (error) {
    const differs = error instanceof OrthoframeError && error.code === 'CHECKPOINT_MISMATCH';
    if (differs || runsUsersCode) throw error;
    throw malformed(`The checkpoint is damaged: ${messageOf(error)}`);
  }
}
