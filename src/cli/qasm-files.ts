// One OpenQASM file for each state.
import { mkdirSync } from 'node:fs';
import { join } from 'node:path';
import { type Command, Option } from 'commander';
import type { Frame } from '../core/frame.js';
import type { Shape } from '../core/shape.js';
import { inverseCircuit } from '../quantum/circuit.js';
import { preparationCircuit, qubitsFor, type PreparationOptions } from '../quantum/preparation.js';
import { toQasm } from '../quantum/qasm.js';
import { UsageError } from './arguments.js';
import { attempt, checkWritable, writeAtomically } from './files.js';

export interface QasmFlags extends PreparationOptions {
  qasm?: string;
  qasmVersion?: '2' | '3';
  inverse?: boolean;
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
    .addOption(labelsOption());
}

/** Checks the flags and the folder at once, and returns the function that writes the files. */
export function prepareQasm(
  options: QasmFlags,
  { dimension, size }: Shape,
): (states: Frame) => void {
  const { qasm: folder, qasmVersion, qubitOrder, inverse = false, labels } = options;
  if (folder === undefined) {
    if (qasmVersion ?? qubitOrder ?? labels ?? options.inverse) {
      throw new UsageError('--qasm-version, --qubit-order, --inverse and --labels need --qasm');
    }
    return () => {};
  }
  if (labels && labels.length !== size) {
    throw new UsageError(`--labels has ${labels.length} names for ${size} states`);
  }
  qubitsFor(dimension);
  attempt('create', folder, () => mkdirSync(folder, { recursive: true }));
  checkWritable(join(folder, 'state.qasm'));
  return (states) => {
    for (let i = 0; i < size; i++) {
      const circuit = preparationCircuit(states, i, { qubitOrder });
      const label = [...(labels?.[i] ?? '').replace(/[^\p{L}\p{N}]+/gu, '_')].slice(0, 40).join('');
      const name = [
        inverse ? 'inverse' : 'state',
        String(i).padStart(String(size - 1).length, '0'),
        ...(label ? [label] : []),
      ].join('-');
      const comment = `${inverse ? 'Undoes' : 'Prepares'} state ${i}${labels ? ` (${labels[i]})` : ''}, ${qubitOrder ?? 'little-endian'}`;
      const text = toQasm(inverse ? inverseCircuit(circuit) : circuit, {
        version: qasmVersion === '3' ? 3 : 2,
        comment,
        measure: inverse,
      });
      writeAtomically(join(folder, `${name}.qasm`), text);
    }
  };
}
