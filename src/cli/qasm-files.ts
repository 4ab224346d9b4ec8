// One OpenQASM file for each state, and one that measures them all.
import { existsSync, mkdirSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { type Command, Option } from 'commander';
import type { Frame } from '../core/frame.js';
import { range } from '../core/lists.js';
import type { Shape } from '../core/shape.js';
import { inverseCircuit } from '../quantum/circuit.js';
import { measurementCircuit, measurementQubits } from '../quantum/measurement.js';
import { preparationCircuit, preparationQubits } from '../quantum/preparation.js';
import { toQasm } from '../quantum/qasm.js';
import type { PreparationOptions } from '../quantum/wires.js';
import { UsageError } from './arguments.js';
import { attempt, checkWritable, writeAtomically } from './files.js';
import { printWarning } from './terminal.js';

/** In code points, of which each may take four of a name's 255 bytes. */
const LONGEST_LABEL = 40;
const MOST_LISTED = 5;
const CIRCUIT_FILE = /^(?:(?:state|inverse)-\d+(?:-.*)?|measurement)\.qasm$/;
const MEASUREMENT_FILE = 'measurement.qasm';

export interface QasmFlags extends PreparationOptions {
  qasm?: string;
  qasmVersion?: '2' | '3';
  inverse?: boolean;
  measurement?: boolean;
  labels?: string[];
}

export function labelsOption(): Option {
  return new Option('--labels <names>', 'one for each state, with commas between').argParser(
    (text) => text.split(',').map((label) => label.trim()),
  );
}

export function withQasm(command: Command): Command {
  return command
    .option('--qasm <folder>', 'write the circuit that prepares each state')
    .addOption(new Option('--qasm-version <number>', 'default: 2').choices(['2', '3']))
    .addOption(
      new Option(
        '--qubit-order <order>',
        'default: little-endian, where qubit 0 is the least significant',
      ).choices(['little-endian', 'big-endian']),
    )
    .option(
      '--inverse',
      'write the inverse circuits, and measure: all zeros has the probability of the fidelity',
    )
    .option(
      '--measurement',
      `also write ${MEASUREMENT_FILE}, one circuit whose counts score every class`,
    )
    .addOption(labelsOption());
}

/** Checks the flags and the folder at once, and returns the function that writes the files. */
export function prepareQasm(
  options: QasmFlags,
  { dimension, size }: Shape,
): (states: Frame) => void {
  const { qasm: folder, qasmVersion, qubitOrder, inverse = false, measurement, labels } = options;
  if (labels && labels.length !== size) {
    throw new UsageError(`--labels has ${labels.length} names for ${size} states`);
  }
  if (folder === undefined) {
    if (qasmVersion ?? qubitOrder ?? options.inverse ?? measurement) {
      throw new UsageError(
        '--qasm-version, --qubit-order, --inverse and --measurement need --qasm',
      );
    }
    return () => {};
  }
  preparationQubits(dimension);
  if (measurement) measurementQubits({ dimension, size });
  const version = qasmVersion === '3' ? 3 : 2;
  const order = qubitOrder ?? 'little-endian';
  attempt('create', folder, () => mkdirSync(folder, { recursive: true }));
  checkWritable(join(folder, 'state.qasm'));
  const stems = range(size).map((i) => stemOf(i, size, labels?.[i]));
  return (states) => {
    const ours: string[] = [];
    for (let i = 0; i < size; i++) {
      const circuit = preparationCircuit(states, i, { qubitOrder });
      const nameOf = (undoes: boolean): string =>
        `${undoes ? 'inverse' : 'state'}-${stems[i]}.qasm`;
      const textOf = (undoes: boolean): string =>
        toQasm(undoes ? inverseCircuit(circuit) : circuit, {
          version,
          comment: `${undoes ? 'Undoes' : 'Prepares'} state ${i}${labels ? ` (${labels[i]})` : ''}, ${order}`,
          measure: undoes,
        });
      writeAtomically(join(folder, nameOf(inverse)), textOf(inverse));
      ours.push(nameOf(inverse));
      // A circuit of the other kind belongs here if it is of the same state.
      const twin = join(folder, nameOf(!inverse));
      const saved = existsSync(twin) && attempt('read', twin, () => readFileSync(twin, 'utf8'));
      if (saved && saved === textOf(!inverse)) ours.push(nameOf(!inverse));
    }
    if (measurement) {
      const names = labels ? ` (${labels.join(', ')})` : '';
      const comment = `Outcome i is state i${names}, and from ${size} on none of them, ${order}`;
      const circuit = measurementCircuit(states, { qubitOrder });
      writeAtomically(
        join(folder, MEASUREMENT_FILE),
        toQasm(circuit, { version, comment, measure: true }),
      );
      ours.push(MEASUREMENT_FILE);
    }
    warnOfLeftovers(folder, ours);
  };
}

/** The index, and the label's letters and digits with their marks and joiners. */
function stemOf(index: number, size: number, label = ''): string {
  const plain = label.replace(
    /(?:^[\p{M}\p{Join_Control}]|[^\p{L}\p{N}\p{M}\p{Join_Control}])[^\p{L}\p{N}]*/gu,
    '_',
  );
  // The cut falls between two letters, so that none loses its marks.
  const [kept = ''] = new RegExp(`^.{0,${LONGEST_LABEL}}(?!\\p{M})`, 'u').exec(plain) ?? [];
  return [String(index).padStart(String(size - 1).length, '0'), ...(kept ? [kept] : [])].join('-');
}

/** A program that loads the whole folder would take circuits of other states for ours. */
function warnOfLeftovers(folder: string, names: string[]): void {
  // Some file systems store names in another normal form.
  const ours = new Set(names.map((name) => name.normalize()));
  const left = attempt('read', folder, () => readdirSync(folder))
    .filter((name) => CIRCUIT_FILE.test(name) && !ours.has(name.normalize()))
    .sort();
  if (left.length === 0) return;
  const more = left.length > MOST_LISTED ? ` and ${left.length - MOST_LISTED} more` : '';
  printWarning(
    `${folder} also holds circuits from an earlier run: ${left.slice(0, MOST_LISTED).join(', ')}${more}. Delete them, or use another folder.`,
  );
}
