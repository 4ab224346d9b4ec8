// Frames to and from the disk, with the flags that steer that.
import { extname } from 'node:path';
import { type Command, Option } from 'commander';
import type { Frame } from '../core/frame.js';
import { type Format, FORMATS, type ReadOptions } from '../io/options.js';
import { readFrame } from '../io/read.js';
import { writeFrame } from '../io/write.js';
import { flags, UsageError } from './arguments.js';
import { checkWritable, readBytes, writeAtomically } from './files.js';

const FORMAT_OF_EXTENSION: Partial<Record<string, Format>> = {
  '.json': 'json',
  '.txt': 'sloanes',
  '.csv': 'delimited',
  '.tsv': 'delimited',
  '.npy': 'npy',
  '.mat': 'mat',
};

export interface InputFlags extends Omit<ReadOptions, 'name' | 'format'> {
  from?: Format;
}

export interface OutputFlags {
  out?: string;
  format?: Format;
}

export function withInput(command: Command): Command {
  return command
    .argument('<file>', 'a frame in any format; - for standard input')
    .addOption(flags.dimension())
    .addOption(
      new Option('--from <format>', "the file's format; default: told from its content").choices(
        FORMATS,
      ),
    )
    .addOption(
      new Option('--vectors <layout>', 'which way the vectors lie').choices(['rows', 'columns']),
    )
    .addOption(
      new Option('--parts <layout>', 'real and imaginary parts in adjacent columns').choices([
        'adjacent',
      ]),
    )
    .option('--header', 'a first row of column numbers is a header')
    .option('--no-header', 'it is a vector')
    .option('--variable <name>', 'the array to take from a MAT file');
}

export function withOutput(command: Command): Command {
  return command
    .option('-o, --out <file>', 'save the frame (.json, .txt, .csv, .tsv, .npy or .mat)')
    .addOption(
      new Option('--format <format>', 'the format to write; default: from the extension').choices(
        FORMATS,
      ),
    );
}

export function loadFrame(path: string, input: InputFlags = {}, bytes = readBytes(path)): Frame {
  const { from, dimension, vectors, parts, header, variable } = input;
  const name = path === '-' ? 'standard input' : path;
  return readFrame(bytes, { name, format: from, dimension, vectors, parts, header, variable });
}

/** Checks the output at once, and returns the function that writes it. */
export function prepareOutput({ out, format }: OutputFlags): (frame: Frame) => void {
  if (out === undefined) {
    if (format !== undefined) throw new UsageError('--format needs --out');
    return () => {};
  }
  const extension = extname(out).toLowerCase();
  const chosen = format ?? FORMAT_OF_EXTENSION[extension];
  if (!chosen) {
    const known = Object.keys(FORMAT_OF_EXTENSION).join(', ');
    throw new UsageError(
      `cannot tell a format from the name ${out}; end it in one of ${known}, or pass --format`,
    );
  }
  checkWritable(out);
  const tabs = chosen === 'delimited' && extension === '.tsv';
  return (frame) =>
    writeAtomically(out, writeFrame(frame, chosen, tabs ? { separator: '\t' } : {}));
}
