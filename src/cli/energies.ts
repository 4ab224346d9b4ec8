// The flags that name an energy.
import type { Command } from 'commander';
import { show } from '../core/errors.js';
import { PFrameEnergy, RieszEnergy, SmoothCoherenceEnergy } from '../energy/built-in.js';
import type { EnergyFunction } from '../energy/energy-function.js';
import type { PairWeightOptions } from '../energy/pair-weights.js';
import { importEnergy } from '../parallel/import-module.js';
import { positiveNumber, required, UsageError } from './arguments.js';
import { moduleUrl } from './restrictions.js';

const ENERGIES = 'riesz, p-frame, smooth-coherence or ./module.js';

export interface EnergyFlags {
  energy?: string;
  exponent?: number;
}

export function withEnergy(command: Command): Command {
  return command
    .option('--energy <name>', `${ENERGIES}; default: riesz`)
    .option('--exponent <value>', 's for riesz (default 2d), p for the others', positiveNumber);
}

/** Nothing if no flag speaks of one. */
export async function energyOf(
  { energy, exponent }: EnergyFlags,
  { pairWeights }: PairWeightOptions,
): Promise<EnergyFunction | undefined> {
  const url = energy && moduleUrl(energy);
  if (url && (exponent ?? pairWeights)) {
    throw new UsageError(
      '--exponent and --pair-weights are for the built-in energies; set them in the module',
    );
  }
  if (url) return importEnergy(url);
  if (energy === 'p-frame') {
    return new PFrameEnergy({ p: required(exponent, '--exponent <value>'), pairWeights });
  }
  if (energy === 'smooth-coherence') {
    return new SmoothCoherenceEnergy({ p: required(exponent, '--exponent <value>'), pairWeights });
  }
  if (energy !== undefined && energy !== 'riesz') {
    throw new UsageError(`--energy must be ${ENERGIES}; got ${show(energy)}`);
  }
  return (energy ?? exponent ?? pairWeights) === undefined
    ? undefined
    : new RieszEnergy({ s: exponent, pairWeights });
}
