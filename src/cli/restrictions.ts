// The flags that restrict a search: fixed vectors, a constraint, and weights on pairs.
import { resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import type { Command } from 'commander';
import { ConstantModulus } from '../constraints/constant-modulus.js';
import type { Constraint } from '../constraints/constraint.js';
import type { ConstraintOptions } from '../constraints/domain.js';
import { NonNegative } from '../constraints/non-negative.js';
import { ProductStates } from '../constraints/product-states.js';
import { SparsePattern } from '../constraints/sparse-pattern.js';
import { Tight } from '../constraints/tight.js';
import { factorize } from '../constructions/galois-field.js';
import { pairsBelow } from '../constructions/reflection-groups.js';
import { show } from '../core/errors.js';
import { range } from '../core/lists.js';
import type { Shape } from '../core/shape.js';
import { malformed } from '../core/versioned.js';
import type { PairWeightOptions } from '../energy/pair-weights.js';
import { readMatrix } from '../io/read.js';
import type { PairWeights } from '../kernel/weighted-pairs.js';
import { importConstraint } from '../parallel/import-module.js';
import { flags, UsageError } from './arguments.js';
import { readBytes } from './files.js';
import { loadFrame } from './frame-files.js';
import { printWarning } from './terminal.js';

const CONSTRAINTS =
  'constant-modulus, non-negative, tight, product[:2,3], sparse:FILE or ./module.js';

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
  { dimension, size }: Shape,
): Promise<ConstraintOptions & PairWeightOptions> {
  const { fixed, constraint, pairWeights } = options;
  return {
    ...(fixed !== undefined && { fixed: loadFrame(fixed, { dimension }) }),
    ...(constraint !== undefined && { constraint: await constraintOf(constraint, dimension) }),
    ...(pairWeights !== undefined && { pairWeights: weightsIn(pairWeights, size) }),
  };
}

async function constraintOf(text: string, dimension: number): Promise<Constraint> {
  const url = moduleUrl(text);
  if (url) return importConstraint(url);
  if (text === 'constant-modulus') return new ConstantModulus();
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
    return new SparsePattern({ mask: loadMatrix(text.slice('sparse:'.length)) });
  }
  throw new UsageError(`--constraint must be ${CONSTRAINTS}; got ${show(text)}`);
}

function loadMatrix(path: string, header?: boolean): number[][] {
  return readMatrix(readBytes(path), { name: path, header, onWarning: printWarning });
}

function weightsIn(path: string, size: number): PairWeights {
  // The size says whether a first row of 0, 1, 2, … is a header.
  const plain = loadMatrix(path, false);
  const rows = (plain.length === size + 1 ? plain.slice(1) : plain).map((row, i) =>
    row.length === size + 1 && row[0] - i === plain.at(-1)![0] - size + 1 ? row.slice(1) : row,
  );
  if (rows.length !== size || rows[0].length !== size) {
    throw malformed(
      `${path} holds a ${plain.length}×${plain[0].length} matrix, but pair weights are ${size}×${size}.`,
    );
  }
  const pairs = pairsBelow(size);
  const [upper, lower] = [
    pairs.some(([i, j]) => rows[i][j] !== 0),
    pairs.some(([i, j]) => rows[j][i] !== 0),
  ];
  const odd =
    upper &&
    lower &&
    pairs.find(([i, j]) => Math.abs(rows[i][j] - rows[j][i]) > 1e-9 * Math.abs(rows[i][j]));
  if (odd) {
    throw malformed(
      `${path} gives the pair ${odd.join(', ')} two weights. Make the matrix symmetric, or fill one triangle.`,
    );
  }
  return (i, j) => (upper ? rows[i][j] : rows[j][i]);
}
