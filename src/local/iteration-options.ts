import { checkInteger, checkNumber, checkOptions } from '../core/checks.js';

/** When an optimiser stops. Each optimiser's constructor gives its defaults. */
export interface IterationOptions {
  maxIterations?: number;
  /** The estimated distance to a minimum at which to stop. */
  tolerance?: number;
}

export function resolveIterations<T extends IterationOptions>(
  owner: string,
  options: T,
  defaults: Required<IterationOptions>,
  otherKeys: readonly (keyof T & string)[] = [],
): Required<IterationOptions> {
  checkOptions(owner, options, ['maxIterations', 'tolerance', ...otherKeys]);
  return {
    maxIterations: checkInteger(
      'maxIterations',
      options.maxIterations ?? defaults.maxIterations,
      0,
    ),
    tolerance: checkNumber('tolerance', options.tolerance ?? defaults.tolerance, 1e-16, 1),
  };
}
