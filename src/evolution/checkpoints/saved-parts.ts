// A search's energy, optimisers and strategies, into a checkpoint and back.
import { FREE } from '../../constraints/free.js';
import { checkArray } from '../../core/checks.js';
import { isSameData } from '../../core/same-data.js';
import { mapInSteps, type Steps } from '../../core/steps.js';
import { mismatch } from '../../core/versioned.js';
import type { Components, ResumeOptions } from '../options.js';
import { restorePart, type Scope, stableNameOf, toPartData } from '../parts.js';
import { isMoveList, type ResolvedMove, type Settings } from '../settings.js';
import type { Move } from '../strategies/strategy.js';

/** A built-in part has options; a custom one has only its name. */
interface SavedPart {
  type: string;
  options?: object;
}

interface SavedMove extends Omit<ResolvedMove, 'mutation' | 'localOptimizer'> {
  mutation: SavedPart;
  /** Left out if it is the search's own. */
  localOptimizer?: SavedPart;
}

export interface SavedParts {
  energy: SavedPart;
  constraint?: SavedPart;
  localOptimizer: SavedPart;
  polishOptimizer?: SavedPart;
  selection: SavedPart;
  crossover: SavedPart;
  moves: readonly SavedMove[];
}

function* savePart(part: object, scope: Scope): Steps<SavedPart> {
  const data = yield* toPartData(part, scope);
  // A module's address is not saved: opening a checkpoint must never run code.
  return data?.modules.length === 0 ? data.description : { type: stableNameOf(part) };
}

export function* saveParts(settings: Settings): Steps<SavedParts> {
  const { domain } = settings;
  const { constraint } = domain;
  const save = (part: object): Steps<SavedPart> => savePart(part, domain);
  return {
    energy: yield* save(settings.energy),
    constraint: constraint === FREE ? undefined : yield* save(constraint),
    localOptimizer: yield* save(settings.localOptimizer),
    polishOptimizer: settings.polishOptimizer && (yield* save(settings.polishOptimizer)),
    selection: yield* save(settings.selection),
    crossover: yield* save(settings.crossover),
    moves: yield* mapInSteps(settings.moves, function* ({ mutation, localOptimizer, ...rest }) {
      const own =
        localOptimizer === settings.localOptimizer ? undefined : yield* save(localOptimizer);
      return { mutation: yield* save(mutation), localOptimizer: own, ...rest };
    }),
  };
}

/** A part in a message, without its tables and long lists. */
function label({ type, options }: SavedPart): string {
  const shorten = (_key: string, value: unknown): unknown =>
    (typeof value === 'string' || Array.isArray(value)) && value.length > 30 ? '…' : value;
  return options
    ? `${type} ${JSON.stringify(options, shorten).replace(/(.{120}).+/, '$1…')}`
    : type;
}

function* restoreSaved<T extends object>(
  role: string,
  saved: SavedPart,
  scope: Scope,
  given: T | undefined,
): Steps<T> {
  const passed = given && (yield* savePart(given, scope));
  if (given && (yield* isSameData(passed, saved))) return given;
  const restored =
    saved.options && (yield* restorePart({ type: saved.type, options: saved.options }));
  if (passed) {
    // Saved by an earlier release, it may lack an option that has a default now.
    if (restored && (yield* isSameData(passed, yield* savePart(restored, scope)))) return given;
    const other = label(passed) === label(saved) ? 'one with other entries' : label(passed);
    throw mismatch(`The checkpoint's ${role} is ${label(saved)}, but ${other} was passed.`);
  }
  if (restored) return restored as T;
  throw mismatch(
    `The checkpoint's ${role}, ${label(saved)}, cannot restore itself. Pass it again as the option ${role}.`,
  );
}

function restoreMoves(
  saved: readonly SavedMove[],
  scope: Scope,
  given: Components['mutation'],
): Steps<Move[]> {
  const moves = given && (isMoveList(given) ? given : [{ mutation: given }]);
  if (moves && moves.length !== saved.length) {
    throw mismatch(
      `The checkpoint has ${saved.length} mutations, but ${moves.length} were passed.`,
    );
  }
  return mapInSteps(
    saved,
    function* ({ mutation, localOptimizer, weight, elite, opening, follows, margin, label }, k) {
      return {
        mutation: yield* restoreSaved('mutation', mutation, scope, moves?.[k].mutation),
        localOptimizer:
          localOptimizer &&
          (yield* restoreSaved('mutation', localOptimizer, scope, moves?.[k].localOptimizer)),
        weight,
        elite,
        opening,
        follows,
        margin,
        label,
      };
    },
  );
}

export function* restoreParts(
  saved: SavedParts,
  given: ResumeOptions,
  scope: Scope,
): Steps<ResumeOptions> {
  const roles = [
    'energy',
    'constraint',
    'localOptimizer',
    'polishOptimizer',
    'selection',
    'crossover',
  ] as const;
  const restored: Record<string, object> = {};
  for (const role of roles) {
    const optional = role === 'constraint' || role === 'polishOptimizer';
    if (saved[role] || !optional) {
      restored[role] = yield* restoreSaved(role, saved[role]!, scope, given[role]);
    } else if (given[role]) throw mismatch(`The checkpoint has no ${role}, but one was passed.`);
  }
  return {
    ...restored,
    mutation: yield* restoreMoves(checkArray('moves', saved.moves, 1), scope, given.mutation),
  };
}
