import type { Command } from 'commander';
import { weylHeisenbergOrbit } from '../../constructions/weyl-heisenberg.js';
import { isFrame, type Frame } from '../../core/frame.js';
import { UsageError } from '../arguments.js';
import {
  loadAnything,
  loadFrame,
  prepareOutput,
  withInput,
  withOutput,
  type InputFlags,
  type OutputFlags,
} from '../frame-files.js';
import { prepareQasm, withQasm, type QasmFlags } from '../qasm-files.js';

export function addConvert(program: Command): void {
  const command = withInput(
    program.command('convert').description('write a frame in another format'),
  )
    .argument('[output]', 'the same as --out; default: standard output')
    .option('--orbit', 'the file holds a fiducial: write its Weyl–Heisenberg orbit');
  withQasm(withOutput(command)).action(convert);
}

function convert(
  path: string,
  output: string | undefined,
  options: InputFlags & OutputFlags & QasmFlags & { orbit?: boolean },
): void {
  if (output !== undefined && options.out !== undefined) {
    throw new UsageError('give the output once');
  }
  if (options.labels && options.qasm === undefined) throw new UsageError('--labels needs --qasm');
  const out = options.out ?? output ?? (options.qasm === undefined ? '-' : undefined);
  const writer = prepareOutput({ ...options, out });
  const loaded =
    options.orbit || options.qasm !== undefined
      ? loadFrame(path, options)
      : loadAnything(path, options);
  const things = options.orbit ? weylHeisenbergOrbit(loaded as Frame) : loaded;
  if (isFrame(things)) prepareQasm(options, things)(things);
  writer.write(things);
}
