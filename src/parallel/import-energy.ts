import { describeAsModule } from '../core/description.js';
import { invalid, messageOf, OrthoframeError } from '../core/errors.js';
import type { EnergyFunction } from '../energy/energy-function.js';

/**
 * Loads the energy that a module exports as its default, and marks it so that workers load the
 * same module. Pass an absolute URL, such as `new URL('./energy.js', import.meta.url)`.
 */
export async function importEnergy(url: URL | string): Promise<EnergyFunction> {
  const address = String(url);
  if (!/^[a-z][a-z\d+.-]+:/i.test(address)) {
    throw invalid('url', "absolute, like new URL('./energy.js', import.meta.url)", url);
  }
  let energy: Partial<EnergyFunction> | undefined;
  try {
    ({ default: energy } = (await import(/* @vite-ignore */ /* webpackIgnore: true */ address)) as {
      default?: EnergyFunction;
    });
  } catch (cause) {
    throw new OrthoframeError('INVALID_ENERGY', `Could not load ${address}: ${messageOf(cause)}`, {
      cause,
    });
  }
  if (typeof energy?.evaluate !== 'function') {
    throw new OrthoframeError(
      'INVALID_ENERGY',
      `${address} must export an energy as its default: export default new PairEnergy(…).`,
    );
  }
  describeAsModule(energy, address);
  return energy as EnergyFunction;
}
