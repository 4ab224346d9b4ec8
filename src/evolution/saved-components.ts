// A search's energy, optimisers and strategies, into a checkpoint and back.
import { checkArray } from '../core/checks.js';
import { descriptionOf, MODULE, nameOf } from '../core/description.js';
import { mismatch } from '../core/versioned.js';
import type { Components } from './options.js';
import { restoreBuiltIn } from './registry.js';
import { isMoveList, type Parts } from './settings.js';
import type { Move } from './strategy.js';

/** A built-in component has options; a custom one has only its name. */
interface SavedComponent {
  type: string;
  options?: object;
}

interface SavedMove extends Required<Pick<Move, 'weight' | 'elite' | 'label'>> {
  mutation: SavedComponent;
  /** Left out if it is the search's own. */
  localOptimizer?: SavedComponent;
}

export interface SavedComponents {
  energy: SavedComponent;
  localOptimizer: SavedComponent;
  polishOptimizer?: SavedComponent;
  selection: SavedComponent;
  crossover: SavedComponent;
  moves: readonly SavedMove[];
}

function saveComponent(component: object): SavedComponent {
  const description = descriptionOf(component);
  // A module's address is not saved: opening a checkpoint must never run code.
  return description && description.type !== MODULE ? description : { type: nameOf(component) };
}

export function saveComponents(parts: Parts): SavedComponents {
  return {
    energy: saveComponent(parts.energy),
    localOptimizer: saveComponent(parts.localOptimizer),
    polishOptimizer: parts.polishOptimizer && saveComponent(parts.polishOptimizer),
    selection: saveComponent(parts.selection),
    crossover: saveComponent(parts.crossover),
    moves: parts.moves.map(({ mutation, localOptimizer, ...rest }) => ({
      mutation: saveComponent(mutation),
      localOptimizer:
        localOptimizer === parts.localOptimizer ? undefined : saveComponent(localOptimizer),
      ...rest,
    })),
  };
}

function restoreComponent<T extends object>(role: string, saved: SavedComponent, given?: T): T {
  const label = ({ type, options }: SavedComponent): string =>
    `${type}${options ? ` ${JSON.stringify(options).slice(0, 120)}` : ''}`;
  if (given) {
    const passed = saveComponent(given);
    if (
      passed.type === saved.type &&
      JSON.stringify(passed.options) === JSON.stringify(saved.options)
    ) {
      return given;
    }
    throw mismatch(`The checkpoint's ${role} is ${label(saved)}, but ${label(passed)} was passed.`);
  }
  const restored = saved.options && restoreBuiltIn({ type: saved.type, options: saved.options });
  if (restored) return restored as T;
  throw mismatch(
    `The checkpoint's ${role}, ${label(saved)}, cannot restore itself. Pass it again as the option ${role}.`,
  );
}

function restoreMoves(saved: readonly SavedMove[], given: Components['mutation']): Move[] {
  const moves = given && (isMoveList(given) ? given : [{ mutation: given }]);
  if (moves && moves.length !== saved.length) {
    throw mismatch(
      `The checkpoint has ${saved.length} mutations, but ${moves.length} were passed.`,
    );
  }
  return saved.map(({ mutation, localOptimizer, weight, elite, label }, k) => ({
    mutation: restoreComponent('mutation', mutation, moves?.[k].mutation),
    localOptimizer:
      localOptimizer && restoreComponent('mutation', localOptimizer, moves?.[k].localOptimizer),
    weight,
    elite,
    label,
  }));
}

export function restoreComponents(saved: SavedComponents, given: Components): Components {
  const { polishOptimizer } = saved;
  if (given.polishOptimizer && !polishOptimizer) {
    throw mismatch('The checkpoint has no polishOptimizer, but one was passed.');
  }
  return {
    energy: restoreComponent('energy', saved.energy, given.energy),
    localOptimizer: restoreComponent('localOptimizer', saved.localOptimizer, given.localOptimizer),
    polishOptimizer:
      polishOptimizer &&
      restoreComponent('polishOptimizer', polishOptimizer, given.polishOptimizer),
    selection: restoreComponent('selection', saved.selection, given.selection),
    crossover: restoreComponent('crossover', saved.crossover, given.crossover),
    mutation: restoreMoves(checkArray('moves', saved.moves, 1), given.mutation),
  };
}
