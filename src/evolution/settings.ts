import {
  checkArray,
  checkBoolean,
  checkCallback,
  checkCountLimit,
  checkInteger,
  checkMethod,
  checkOptions,
  checkPositive,
} from '../core/checks.js';
import { nameOf } from '../core/description.js';
import { OrthoframeError } from '../core/errors.js';
import { checkFits, type Frame } from '../core/frame.js';
import { resolveSeed } from '../core/random.js';
import { checkField, checkLimit, checkShape, MAX_ENTRIES, type Space } from '../core/shape.js';
import { RieszEnergy } from '../energy/built-in.js';
import { CoherenceEnergy } from '../energy/coherence-energy.js';
import { checkEnergy, type EnergyFunction } from '../energy/energy-function.js';
import { LbfgsOptimizer } from '../local/lbfgs-optimizer.js';
import type { LocalOptimizer } from '../local/local-optimizer.js';
import { MinimaxOptimizer } from '../local/minimax-optimizer.js';
import type { Components, GeneticAlgorithmOptions } from './options.js';
import { resolveStopping, STOPPING_KEYS, type StoppingRules } from './stopping.js';
import { CapCrossover } from './strategies/crossover.js';
import { PhaseMutation } from './strategies/mutation.js';
import { DiversitySelection } from './strategies/selection.js';
import type { CrossoverStrategy, Move, SelectionStrategy } from './strategy.js';

const COMPONENT_KEYS = [
  'energy',
  'localOptimizer',
  'polishOptimizer',
  'selection',
  'crossover',
  'mutation',
] as const;

/** The plain values that, with the components and the seed, decide the course of a search. */
export interface Parameters {
  populationSize: number;
  parentCount: number;
  crossoverCount: number;
  mutationCount: number;
  relaxChildren: boolean;
  restartAfter: number;
}

export interface Parts {
  energy: EnergyFunction;
  localOptimizer: LocalOptimizer;
  polishOptimizer: LocalOptimizer | undefined;
  selection: SelectionStrategy;
  crossover: CrossoverStrategy;
  moves: Required<Move>[];
}

/** Options, checked and with their defaults filled in. */
export interface Settings extends Parts {
  space: Space;
  seed: number;
  parameters: Parameters;
  stopping: StoppingRules;
  initialFrames: readonly Frame[];
}

/** The options that a checkpoint fixes. */
export const FIXED_KEYS = [
  'dimension',
  'size',
  'field',
  'seed',
  'populationSize',
  'parentCount',
  'crossoverCount',
  'mutationCount',
  'relaxChildren',
  'restartAfter',
] as const;

export const OPTION_KEYS = [
  ...FIXED_KEYS,
  ...COMPONENT_KEYS,
  ...STOPPING_KEYS,
  'initialFrames',
  'onImprovement',
] as const;

export function resolveSettings(options: GeneticAlgorithmOptions): Settings {
  checkOptions('GeneticAlgorithm', options, OPTION_KEYS);
  checkCallback('onImprovement', options.onImprovement);
  const space = resolveSpace(options);
  const initialFrames = [...checkArray('initialFrames', options.initialFrames ?? [])];
  initialFrames.forEach((frame, index) => checkFits(`initialFrames[${index}]`, frame, space));
  return {
    space,
    initialFrames,
    seed: resolveSeed(options.seed),
    parameters: resolveParameters(options),
    stopping: resolveStopping(options),
    ...resolveParts(options),
  };
}

export function resolveSpace(
  options: Pick<GeneticAlgorithmOptions, 'dimension' | 'size' | 'field'>,
): Space {
  const { dimension, size } = options;
  checkShape(dimension, size);
  return { dimension, size, field: checkField(options.field) };
}

export function resolveParameters(options: GeneticAlgorithmOptions): Parameters {
  const most = 1e6;
  const parentCount = checkInteger('parentCount', options.parentCount ?? 4, 1, 1000);
  const pairs = parentCount * (parentCount - 1);
  const populationSize = options.populationSize ?? Math.max(20, parentCount);
  const parameters = {
    parentCount,
    populationSize: checkInteger(
      'populationSize (no less than parentCount)',
      populationSize,
      parentCount,
      most,
    ),
    crossoverCount: checkInteger(
      'crossoverCount',
      options.crossoverCount ?? pairs,
      0,
      pairs && most,
    ),
    mutationCount: checkInteger('mutationCount', options.mutationCount ?? parentCount, 0, most),
    relaxChildren: checkBoolean('relaxChildren', options.relaxChildren ?? false),
    restartAfter: checkCountLimit('restartAfter', options.restartAfter ?? Infinity, 1),
  };
  const frames = Math.max(
    populationSize,
    parentCount + parameters.crossoverCount + parameters.mutationCount,
  );
  checkLimit(
    'dimension × size × population',
    options.dimension * options.size * frames,
    64 * MAX_ENTRIES,
  );
  return parameters;
}

export function isMoveList(mutation: Components['mutation']): mutation is readonly Move[] {
  return Array.isArray(mutation);
}

function resolveParts(options: Components): Parts {
  const optimizer = (name: string, value: LocalOptimizer): LocalOptimizer =>
    checkMethod(name, value, 'minimize');
  const localOptimizer = optimizer(
    'localOptimizer',
    options.localOptimizer ??
      (options.energy instanceof CoherenceEnergy ? new MinimaxOptimizer() : new LbfgsOptimizer()),
  );
  const mutation = options.mutation ?? new PhaseMutation();
  const moves = isMoveList(mutation) ? checkArray('mutation', mutation, 1) : [{ mutation }];
  return {
    energy: checkEnergy(options.energy ?? new RieszEnergy()),
    localOptimizer,
    polishOptimizer:
      options.polishOptimizer && optimizer('polishOptimizer', options.polishOptimizer),
    selection: checkMethod('selection', options.selection ?? new DiversitySelection(), 'select'),
    crossover: checkMethod('crossover', options.crossover ?? new CapCrossover(), 'cross'),
    moves: moves.map((move) => {
      if (move && 'mutate' in Object(move)) {
        const message = 'Each entry of a mutation list must be a move: write { mutation }.';
        throw new OrthoframeError('INVALID_ARGUMENT', message);
      }
      checkOptions('A move', move, ['mutation', 'localOptimizer', 'weight', 'elite', 'label']);
      return {
        mutation: checkMethod('mutation', move.mutation, 'mutate'),
        localOptimizer: optimizer("A move's localOptimizer", move.localOptimizer ?? localOptimizer),
        weight: checkPositive('weight', move.weight ?? 1),
        elite: checkBoolean('elite', move.elite ?? false),
        label: String(move.label ?? nameOf(move.mutation)),
      };
    }),
  };
}
