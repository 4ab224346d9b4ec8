import { DOMAIN_KEYS, type DomainOptions, resolveDomain } from '../constraints/domain.js';
import { checkChoice, checkInteger } from '../core/checks.js';
import { refusal, show } from '../core/errors.js';
import { RieszEnergy } from '../energy/built-in.js';
import { CoherenceEnergy } from '../energy/coherence-energy.js';
import { checkEnergy, type EnergyFunction } from '../energy/energy-function.js';
import { checkWeightedSize, type PairWeightOptions } from '../energy/pair-weights.js';
import type { Goal } from '../energy/score.js';
import type { Criterion } from './choice.js';

/** Options of {@link referenceStates}. */
export interface ReferenceStateOptions extends DomainOptions, PairWeightOptions {
  /** The levels of the qudit. `qubits` may stand for it. */
  dimension: number;
  /** It counts any fixed states. */
  classes: number;
  /** Default 0, so that the same call gives the same states. */
  seed?: number;
  /** What to minimise in place of the Riesz energy. */
  energy?: EnergyFunction;
  /**
   * How to choose among the low-energy candidates: the most even shares of the space, the least
   * coherence, or the largest mesh norm. Default: the shares, or with an `energy` the lowest.
   */
  criterion?: 'shares' | 'coherence' | 'meshNorm';
}

/** The same options, with `qubits` in place of `dimension`. */
export type OnQubits<Options extends { dimension: number }> = Omit<Options, 'dimension'> & {
  /** The dimension is 2 to this power. */
  qubits: number;
  dimension?: number;
};

/** More would not leave room for one state. */
const MOST_QUBITS = 22;

export const STATE_KEYS = [
  'dimension',
  'qubits',
  'classes',
  'criterion',
  'energy',
  'pairWeights',
  ...DOMAIN_KEYS,
] as const;

export type StateOptions = ReferenceStateOptions | OnQubits<ReferenceStateOptions>;

export function dimensionOf({
  dimension,
  qubits,
}: {
  dimension?: number;
  qubits?: number;
}): number | undefined {
  if (qubits === undefined) return dimension;
  const levels = 1 << checkInteger('qubits', qubits, 1, MOST_QUBITS);
  if (dimension === undefined || dimension === levels) return levels;
  throw refusal(
    `${qubits} qubits have the dimension ${levels}, but dimension is ${show(dimension)}. Leave one of them out.`,
  );
}

/** The minima of the energy are the candidates. */
export function resolveStates(options: StateOptions): Goal & { criterion: Criterion } {
  const { pairWeights } = options;
  const domain = resolveDomain({
    ...options,
    dimension: dimensionOf(options)!,
    size: checkInteger('classes', options.classes, 1),
  });
  const criterion = checkChoice('criterion', options.criterion ?? 'shares', [
    'shares',
    'coherence',
    'meshNorm',
  ]);
  if (options.energy !== undefined) {
    if (pairWeights === undefined) {
      return { domain, criterion, energy: checkEnergy(options.energy) };
    }
    throw refusal('energy and pairWeights cannot be combined. Put the weights into the energy.');
  }
  // In a sum, one heavy pair would drown all the others.
  const energy =
    pairWeights === undefined ? new RieszEnergy() : new CoherenceEnergy({ pairWeights });
  if (pairWeights) checkWeightedSize(domain.size);
  return { domain, criterion, energy };
}
