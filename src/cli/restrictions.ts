// The flags that restrict a search: fixed vectors, a constraint, and weights on pairs.
import { resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import type { Command } from 'commander';
import { ConstantModulus } from '../constraints/constant-modulus.js';
import type { Constraint } from '../constraints/constraint.js';
import type { ConstraintOptions } from '../constraints/domain.js';
import { DiscretePhases } from '../constraints/discrete-phases.js';
import { NonNegative } from '../constraints/non-negative.js';
import { ProductStates } from '../constraints/product-states.js';
import { SparsePattern } from '../constraints/sparse-pattern.js';
import { Tight } from '../constraints/tight.js';
import { factorize } from '../constructions/galois-field.js';
import { show } from '../core/errors.js';
import { range } from '../core/lists.js';
import type { Shape } from '../core/shape.js';
import type { PairWeightOptions } from '../energy/pair-weights.js';
import { readMask } from '../io/mask.js';
import type { ReadOptions } from '../io/options.js';
import { readWeights } from '../io/weights.js';
import { importConstraint } from '../parallel/import-module.js';
import { flags, UsageError } from './arguments.js';
import { readBytes } from './files.js';
import { loadFrame } from './frame-files.js';
import { printWarning } from './terminal.js';

const CONSTRAINTS =
  'constant-modulus, phases:4, non-negative, tight, product[:2,3], sparse:FILE or ./module.js';

export interface RestrictionFlags {
  fixed?: string;
  constraint?: string;
  pairWeights?: string;
}

export function withRestrictions(command: Command): Command {
  return command
    .addOption(flags.field())
    .addOption(flags.geometry())
    .option('--fixed <file>', 'the first vectors, which stay as they are')
    .option('--constraint <kind>', CONSTRAINTS)
    .option('--pair-weights <file>', 'an n×n matrix, symmetric or with one triangle filled');
}

/** The address of a module, if that is what the text names. */
export function moduleUrl(text: string): URL | undefined {
  return /\.[cm]?[jt]s$/.test(text) ? pathToFileURL(resolve(text)) : undefined;
}

export async function restrictionsOf(
  options: RestrictionFlags,
  shape: Shape,
): Promise<ConstraintOptions & PairWeightOptions> {
  const { dimension, size } = shape;
  const { fixed, constraint, pairWeights } = options;
  return {
    ...(fixed !== undefined && { fixed: loadFrame(fixed, { dimension }) }),
    ...(constraint !== undefined && { constraint: await constraintOf(constraint, shape) }),
    ...(pairWeights !== undefined && {
      pairWeights: readWeights(readBytes(pairWeights), size, reading(pairWeights)),
    }),
  };
}

async function constraintOf(text: string, shape: Shape): Promise<Constraint> {
  const { dimension } = shape;
  const url = moduleUrl(text);
  if (url) return importConstraint(url);
  if (text === 'constant-modulus') return new ConstantModulus();
  if (/^phases:\d+$/.test(text)) {
    return new DiscretePhases({ count: Number(text.slice('phases:'.length)) });
  }
  if (text === 'non-negative') return new NonNegative();
  if (text === 'tight') return new Tight();
  if (text === 'product') {
    return new ProductStates({
      dimensions:
        dimension === 1
          ? [1]
          : factorize(dimension).flatMap(({ prime, exponent }) => range(exponent).map(() => prime)),
    });
  }
  if (/^product:\d+([,x]\d+)*$/.test(text)) {
    return new ProductStates({ dimensions: text.match(/\d+/g)!.map(Number) });
  }
  if (text.startsWith('sparse:')) {
    const path = text.slice('sparse:'.length);
    return new SparsePattern({ mask: readMask(readBytes(path), shape, reading(path)) });
  }
  throw new UsageError(`--constraint must be ${CONSTRAINTS}; got ${show(text)}`);
}

function reading(path: string): ReadOptions {
  return { name: path, onWarning: printWarning };
}
