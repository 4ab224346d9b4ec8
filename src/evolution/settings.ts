import { type Domain, DOMAIN_KEYS, type DomainOptions } from '../constraints/domain.js';
import {
  checkArray,
  checkBoolean,
  checkChoice,
  checkCountLimit,
  checkInteger,
  checkMethod,
  checkNumber,
  checkOptions,
  checkPositive,
} from '../core/checks.js';
import { refusal } from '../core/errors.js';
import { CHECK } from '../core/hidden.js';
import { resolveSeed } from '../core/random.js';
import { checkLimit, MAX_ENTRIES, type Shape } from '../core/shape.js';
import { RieszEnergy } from '../energy/built-in.js';
import { CoherenceEnergy } from '../energy/coherence-energy.js';
import { checkEnergy, type EnergyFunction } from '../energy/energy-function.js';
import { isBuiltIn, type LocalOptimizer, type SteppedOptimizer } from '../local/local-optimizer.js';
import { MinimaxOptimizer } from '../local/minimax/minimax-optimizer.js';
import { LbfgsOptimizer } from '../local/smooth/lbfgs-optimizer.js';
import { LEAD_KINDS } from '../plan/plan.js';
import type { Components, GeneticAlgorithmOptions } from './options.js';
import { stableNameOf } from './parts.js';
import { resolveStopping, STOPPING_KEYS, type StoppingRules } from './stopping.js';
import { CapCrossover } from './strategies/crossover.js';
import { PhaseMutation } from './strategies/phase-mutation.js';
import { DiversitySelection } from './strategies/selection.js';
import type { CrossoverStrategy, Move, SelectionStrategy } from './strategies/strategy.js';

/** The plain values that, with the parts and the seed, decide the course of a search. */
export type Schedule = Required<Pick<GeneticAlgorithmOptions, (typeof SCHEDULE_KEYS)[number]>>;

export type ResolvedMove = Required<Omit<Move, 'opening' | 'follows' | 'margin'>> &
  Pick<Move, 'opening' | 'follows' | 'margin'>;

/** Options, checked and with their defaults filled in. */
export interface Settings {
  domain: Domain;
  seed: number;
  schedule: Schedule;
  stopping: StoppingRules;
  checkpointIntervalMs: number;
  energy: EnergyFunction;
  localOptimizer: LocalOptimizer;
  polishOptimizer: LocalOptimizer | undefined;
  selection: SelectionStrategy;
  crossover: CrossoverStrategy;
  moves: ResolvedMove[];
}

const SCHEDULE_KEYS = [
  'populationSize',
  'parentCount',
  'crossoverCount',
  'mutationCount',
  'relaxChildren',
  'restartAfter',
  'polishResult',
] as const;

export const OPTION_KEYS = [
  'dimension',
  'size',
  ...DOMAIN_KEYS,
  'seed',
  ...SCHEDULE_KEYS,
  'energy',
  'localOptimizer',
  'polishOptimizer',
  'selection',
  'crossover',
  'mutation',
  ...STOPPING_KEYS,
  'initialFrames',
  'onImprovement',
  'onCheckpoint',
  'checkpointIntervalMs',
] as const;

/** All options but those that make up the domain, and the frames to start from. */
export type EngineOptions = Omit<
  GeneticAlgorithmOptions,
  keyof Shape | keyof DomainOptions | 'initialFrames'
>;

export function resolveSettings(domain: Domain, options: EngineOptions): Settings {
  const energy = checkEnergy(options.energy ?? new RieszEnergy());
  return {
    domain,
    energy,
    seed: resolveSeed(options.seed),
    schedule: resolveSchedule(domain, options),
    stopping: resolveStopping(options),
    checkpointIntervalMs: checkNumber(
      'checkpointIntervalMs',
      options.checkpointIntervalMs ?? 5000,
      0,
    ),
    ...resolveStrategies(options, energy, domain),
  };
}

export function resolveSchedule({ dimension, size }: Shape, options: EngineOptions): Schedule {
  const most = 1e6;
  const parentCount = checkInteger('parentCount', options.parentCount ?? 4, 1, 1000);
  const pairs = parentCount * (parentCount - 1);
  const populationSize = options.populationSize ?? Math.max(20, parentCount);
  const schedule = {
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
    polishResult: checkBoolean('polishResult', options.polishResult ?? false),
  };
  const frames = Math.max(
    populationSize,
    parentCount + schedule.crossoverCount + schedule.mutationCount,
  );
  checkLimit('dimension × size × population', dimension * size * frames, 64 * MAX_ENTRIES);
  return schedule;
}

export function isMoveList(mutation: Components['mutation']): mutation is readonly Move[] {
  return Array.isArray(mutation);
}

function resolveStrategies(
  options: Components,
  energy: EnergyFunction,
  domain: Domain,
): Pick<Settings, 'localOptimizer' | 'polishOptimizer' | 'selection' | 'crossover' | 'moves'> {
  const optimizer = (name: string, value: LocalOptimizer): LocalOptimizer => {
    if (isBuiltIn(checkMethod(name, value, 'minimize'))) {
      (value as SteppedOptimizer)[CHECK](energy, domain);
    }
    return value;
  };
  const localOptimizer = optimizer(
    'localOptimizer',
    options.localOptimizer ??
      (options.energy instanceof CoherenceEnergy ? new MinimaxOptimizer() : new LbfgsOptimizer()),
  );
  const mutation = options.mutation ?? new PhaseMutation();
  const moves = isMoveList(mutation) ? checkArray('mutation', mutation, 1) : [{ mutation }];
  return {
    localOptimizer,
    polishOptimizer:
      options.polishOptimizer && optimizer('polishOptimizer', options.polishOptimizer),
    selection: checkMethod('selection', options.selection ?? new DiversitySelection(), 'select'),
    crossover: checkMethod('crossover', options.crossover ?? new CapCrossover(), 'cross'),
    moves: moves.map((move) => {
      if (move && 'mutate' in Object(move)) {
        throw refusal('Each entry of a mutation list must be a move: write { mutation }.');
      }
      checkOptions('A move', move, [
        'mutation',
        'localOptimizer',
        'weight',
        'elite',
        'opening',
        'follows',
        'margin',
        'label',
      ]);
      return {
        mutation: checkMethod('mutation', move.mutation, 'mutate'),
        localOptimizer: optimizer("A move's localOptimizer", move.localOptimizer ?? localOptimizer),
        weight: checkPositive('weight', move.weight ?? 1),
        elite: checkBoolean('elite', move.elite ?? false),
        opening:
          move.opening === undefined
            ? undefined
            : checkNumber('opening', checkPositive('opening', move.opening), 0, 1),
        follows: move.follows && checkChoice('follows', move.follows, LEAD_KINDS),
        margin: move.margin && checkNumber('margin', move.margin, -1, 1),
        label: String(move.label ?? stableNameOf(move.mutation)),
      };
    }),
  };
}
